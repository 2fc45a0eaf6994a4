using System.Text.RegularExpressions;

namespace ShipmentSim.Files.Tables;

/// <summary>Where a table's data begins, below any titles, and what its columns are called.</summary>
/// <param name="Headings">One for each column; blank where there is none.</param>
/// <param name="FirstLine">The first line of the headings, or of the data if there are none.</param>
/// <param name="LastLine">The last line that is not data.</param>
internal sealed partial record TableHead(string[] Headings, int FirstLine, int LastLine)
{
    public const int SampleRows = 400;

    /// <summary>The head that the user has named: one row, or none at 0.</summary>
    public static TableHead At(IEnumerable<Row> rows, int line)
    {
        var sample = rows.SkipWhile(row => row.Line < line).Take(SampleRows).ToList();
        int width =
            sample is [var first, ..] && (line == 0 || (first.Line == line && !first.IsEmpty))
                ? (line == 0 ? sample.Max(row => row.Width) : first.Width)
                : 0;
        return new TableHead(
            [.. Enumerable.Range(0, width).Select(column => line == 0 ? "" : sample[0][column].Text)],
            Math.Max(line, 1),
            line
        );
    }

    /// <param name="rows">The table's rows.</param>
    /// <param name="isSpaced">Whether cells are split at spaces, so that a line of prose looks like a row.</param>
    /// <param name="isKnown">Whether a heading is one that the caller is looking for.</param>
    public static TableHead Find(IEnumerable<Row> rows, bool isSpaced, Func<string, bool> isKnown)
    {
        var sample = rows.Where(row => !row.IsEmpty).Take(SampleRows).ToList();
        if (sample.Count == 0)
            return new TableHead([], 1, 0);

        // The body is what the later rows with numbers have in common.
        var numeric = sample.FindAll(row => !row.IsComment && row.Cells.Any(cell => cell.IsNumeric));
        var body = numeric.Count > 0 ? numeric[(numeric.Count / 2)..] : sample;
        int width = body.CountBy(row => row.Width).MaxBy(group => (group.Value, group.Key)).Key,
            filled = body.Max(row => Math.Min(row.Filled, width));
        var numberColumns = Enumerable
            .Range(0, Math.Min(width, 1000))
            .Where(column => 2 * body.Count(row => row[column].IsNumeric) > body.Count)
            .ToList();
        bool Fits(Row row) => isSpaced ? row.Width == width : 2 * row.Filled > filled;
        bool IsWords(Row row) => Fits(row) && !numberColumns.Exists(column => row[column].IsNumeric);
        bool IsData(Row row) =>
            !row.IsComment && Fits(row) && 2 * numberColumns.Count(column => row[column].IsNumeric) > numberColumns.Count;
        int Known(Row row) => row.Cells.Count(cell => !cell.IsBlank && isKnown(cell.Text));

        // A header may be written as a comment.
        if (isSpaced)
        {
            sample = sample.ConvertAll(row =>
                row[0].Text == "#" && row.Width == width + 1 && Known(row) > 0 ? row with { Cells = row.Cells[1..] } : row
            );
        }

        // Among spaces a line of prose can look like headings, so there they must stand right above the data.
        var candidates = sample
            .Take(100)
            .Where(
                (row, i) =>
                    IsWords(row)
                    && Known(row) > 0
                    && (
                        !isSpaced
                        || numeric.Count == 0
                        || sample.Skip(i + 1).SkipWhile(next => next.Line == row.Line + 1 && !IsData(next)).Take(1).Any(IsData)
                    )
            )
            .ToList();
        int firstData = sample.FindIndex(IsData);
        var header =
            candidates.Count > 0
                ? candidates.Where(row => Known(row) == candidates.Max(Known)).MaxBy(row => row.Filled)
                : sample.Take(Math.Max(0, firstData)).LastOrDefault(IsWords);
        if (header is null)
        {
            int first = sample[Math.Max(0, firstData)].Line;
            return new TableHead([.. Enumerable.Repeat("", body.Max(row => row.Width))], first, first - 1);
        }

        // A heading may run over two lines, or have its unit below it.
        var next = sample.Find(row => row.Line == header.Line + 1);
        var above = sample.Find(row => row.Line == header.Line - 1);

        // Only a row that plainly holds units is taken so; a first row of data with a typo in it must not be.
        bool IsUnits(Row row) =>
            numberColumns.Count > 0
            && !row.Cells.Any(cell => cell.IsNumeric)
            && !row.Cells.SequenceEqual(header.Cells)
            && (isSpaced ? Fits(row) && Known(row) > 0 : numberColumns.Exists(column => Unit().IsMatch(row[column].Text)));
        var (upper, lower) =
            next is not null && IsUnits(next) ? (header, next)
            : isSpaced && above is not null && IsWords(above) && Known(above) > 0 ? (above, header)
            : (header, null);
        string Heading(int column) =>
            lower is null || lower[column].IsBlank ? upper[column].Text
            : isSpaced && !lower[column].Text.Contains('%') ? $"{upper[column].Text} {lower[column].Text}"
            : $"{upper[column].Text} ({lower[column].Text.Trim('(', ')', '[', ']')})";

        // Columns past the last heading count only if the header has blank cells there; otherwise they are a row split wrongly.
        return new TableHead(
            [.. Enumerable.Range(0, Math.Max(upper.Width, Math.Min(upper.Cells.Length, sample.Max(row => row.Width)))).Select(Heading)],
            upper.Line,
            (lower ?? upper).Line
        );
    }

    [GeneratedRegex(
        @"^(?:[(\[].*[)\]]|%|‰|ppm|percent|pcs\.?|pieces|count|(?:units?|\p{Sc}|USD|EUR|GBP)(?: ?(?:/|per ).*)?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Unit();
}
