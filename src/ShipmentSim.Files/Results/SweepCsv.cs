using ShipmentSim.Scenarios;
using ShipmentSim.Studies;
using ShipmentSim.Text;

namespace ShipmentSim.Files.Results;

/// <summary>A sweep as CSV, a line for each row.</summary>
internal static class SweepCsv
{
    public static void Write(TextWriter csv, SweepLayout layout, IEnumerable<SweepRow> rows)
    {
        bool oneAtATime = layout.Kind == SweepKind.Each;
        string[] results =
        [
            "verdict",
            "tolerance",
            .. Csv.PolicyHeader,
            "lots",
            .. Ledger
                .Lines.Select(line => line.Key())
                .Prepend(Ledger.ProfitKey)
                .SelectMany(key => (string[])[.. Csv.EstimateHeader(key), key + "_claimed", key + "_verdict"]),
            "seed",
            "warnings",
            "error",
        ];
        string[] own = [.. oneAtATime ? ["key", "change", "value"] : layout.Keys, .. results];
        csv.Row([.. layout.ExtraColumns.Select(heading => own.Contains(heading) ? "input_" + heading : heading), .. own]);
        foreach (var row in rows)
        {
            var (set, result) = (row.Point.Set, row.Result);
            csv.Row([
                .. row.Point.Extra,
                .. oneAtATime
                    ? [set[0].Key, row.Point.Change, set[0].Value]
                    : layout.Keys.Select(key => set.FirstOrDefault(setting => setting.Key == key)?.Value),
                result is null ? null : Names.Of(result.Verdict),
                result?.Tolerance,
                .. Csv.Cells(result?.Policy),
                result?.Lots,
                .. Ledger.Lines.Select(line => result?.Lines[line]).Prepend(result?.Profit).SelectMany(Cells),
                layout.Options.Seed,
                string.Join(' ', result?.Warnings ?? []),
                row.Error,
            ]);
            csv.Flush();
        }
    }

    private static object?[] Cells(Comparison? part) =>
        [.. Csv.Cells(part?.Simulated), part?.Claimed, part?.Verdict is { } verdict ? Names.Of(verdict) : null];
}
