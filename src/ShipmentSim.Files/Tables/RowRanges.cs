using System.Globalization;
using ShipmentSim.Text;

namespace ShipmentSim.Files.Tables;

/// <summary>Rows as the user names them, such as <c>2-7,9,12-</c>.</summary>
internal sealed class RowRanges
{
    private readonly (int From, int To)[] ranges;

    private RowRanges((int, int)[] ranges) => this.ranges = ranges;

    public int Last => ranges.Max(range => range.To);

    public static RowRanges? Parse(string? text, string option)
    {
        InputException Refusal() => new($"{Spelling.Quote(text)} is not a list of rows. Write it like 2-7,9,12-.", option);
        int Line(string digits, int otherwise) =>
            digits.Length == 0 ? otherwise
            : int.TryParse(digits, CultureInfo.InvariantCulture, out int line) && line > 0 ? line
            : throw Refusal();
        return text is null
            ? null
            : new([
                .. text.Split(',')
                    .Select(range =>
                        range.Split(['-', ':'], StringSplitOptions.TrimEntries) switch
                        {
                            [{ Length: > 0 } only] => (Line(only, 0), Line(only, 0)),
                            [var from, var to] when Line(from, 1) <= Line(to, int.MaxValue) => (Line(from, 1), Line(to, int.MaxValue)),
                            _ => throw Refusal(),
                        }
                    ),
            ]);
    }

    public bool Contains(int line) => Array.Exists(ranges, range => range.From <= line && line <= range.To);

    public bool NamesAlone(int line) => ranges.Contains((line, line));
}
