using ShipmentSim.Text;

namespace ShipmentSim.Files.Tables;

/// <summary>The rows that were not used, by reason. Each is counted, and the first few of each kind are named.</summary>
internal sealed class SkipLog
{
    private const int MostRanges = 12;
    private readonly Dictionary<string, (int Count, List<(int From, int To)> Lines)> reasons = [];
    private (int First, int Last) span;

    /// <summary>The stretch of the table in which rows were read.</summary>
    public string Used => $"{span.First}-{span.Last}";

    public void Read(int line) => span = (span.First == 0 ? line : span.First, line);

    public void Add(int line, string reason)
    {
        var (count, lines) = reasons.TryGetValue(reason, out var known) ? known : (0, []);
        reasons[reason] = (count + 1, lines);
        if (lines is [.., var last] && last.To == line - 1)
            lines[^1] = (last.From, line);
        else if (lines.Count <= MostRanges)
            lines.Add((line, line));
    }

    public IEnumerable<string> Messages() =>
        reasons.Select(entry =>
        {
            var (count, lines) = entry.Value;
            string where = string.Join(
                ", ",
                lines.Take(MostRanges).Select(range => range.From == range.To ? $"{range.From}" : $"{range.From} to {range.To}")
            );
            return count == 1
                ? $"Skipped row {where}: {entry.Key}."
                : $"Skipped {Numbers.Count(count)} rows ({where}{(lines.Count > MostRanges ? " and more" : "")}): {entry.Key}.";
        });
}
