using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace ShipmentSim.Files.Tables;

/// <summary>Splits text into rows and cells, having worked out what separates them.</summary>
internal static partial class TextRows
{
    public const string Spaces = " ";
    private const int SampleLength = 1_000_000;
    private const string WideSpaces = "  ",
        OneColumn = "";

    /// <summary>The rows, which can be read more than once, and the separator.</summary>
    public static (IEnumerable<Row> Rows, string Separator) Split(Func<TextReader> text, string path, DecimalMark? mark)
    {
        string opening = Opening(text);
        // Excel's own way of naming the separator.
        if (opening.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && opening.IndexOf('\n') == 5)
            return (Rows(text, opening[4..5], path), opening[4..5]);

        // What stands between quotes says nothing of the separator.
        string unquoted = Quoted().Replace(opening, "x");
        List<Row> Sample(string separator) =>
            [
                .. Rows(() => new StringReader(separator is Spaces or WideSpaces or OneColumn ? opening : unquoted), separator, path: null)
                    .Where(row => !row.IsEmpty && !row.IsComment)
                    .Take(TableHead.SampleRows),
            ];
        string[] separators = ["\t", ";", "|", ","];
        string? found = separators.FirstOrDefault(separator => Separates(Sample(separator), separator, mark));
        if (found is null)
        {
            // Names and numbers may hold single spaces, so wide gaps are the better guide wherever they make even rows.
            var (narrow, wide) = (Sample(Spaces), Sample(WideSpaces));
            found =
                Evenness(wide) is ( > 1, var wideShare)
                && wideShare >= Evenness(narrow).Share
                && narrow.Skip(narrow.Count / 2).Any(row => !row.Cells.All(cell => cell.IsNumeric))
                    ? WideSpaces
                : Evenness(narrow).Width > 1
                && !Sample(OneColumn).Skip(narrow.Count / 2).All(row => row[0].IsNumeric && !BareNumbers().IsMatch(row[0].Text))
                    ? Spaces
                : OneColumn;
        }
        return (Rows(text, found, path), found);
    }

    /// <summary>The commonest number of cells in the later rows, and the share of those rows that have it.</summary>
    public static (int Width, double Share) Evenness(List<Row> sample)
    {
        var later = sample[(sample.Count / 2)..];
        var commonest = later
            .CountBy(row => row.Cells.Length)
            .OrderByDescending(group => group.Value)
            .ThenByDescending(group => group.Key)
            .FirstOrDefault();
        return (commonest.Key, (double)commonest.Value / Math.Max(1, later.Count));
    }

    /// <summary>The first lines, whole.</summary>
    private static string Opening(Func<TextReader> text)
    {
        using var reader = text();
        var lines = new StringBuilder();
        for (int count = 0; count < 20 * TableHead.SampleRows && lines.Length < SampleLength && reader.ReadLine() is { } line; count++)
            lines.Append(line).Append('\n');
        return lines.ToString();
    }

    private static bool Separates(List<Row> sample, string separator, DecimalMark? mark)
    {
        var split = sample.FindAll(row => row.Cells.Length > 1);
        if (split.Count == 0 || (Evenness(sample).Width < 2 && 2 * split.Count < sample.Count))
            return false;
        if (separator != ",")
            return true;

        // A comma between two digits may be a decimal mark. One comma that is not, as in a header, settles it.
        static bool BetweenDigits(Row row) =>
            row.Cells.Zip(row.Cells.Skip(1)).All(pair => pair is ({ Text: [.., >= '0' and <= '9'] }, { Text: [>= '0' and <= '9', ..] }));
        int width = Evenness(split).Width;
        bool hasSpaces = split.TrueForAll(row => !BetweenDigits(row) || row.Cells.Any(cell => SpacedNumbers().IsMatch(cell.Text)));
        if (
            split.Exists(row => row.Cells.Length >= width && !BetweenDigits(row))
            && (!hasSpaces || !split.Exists(BetweenDigits) || sample[0].Cells.Length >= width)
        )
        {
            return true;
        }

        bool looksDecimal =
            width == 2
            && (
                split.TrueForAll(row => row[0].Text == "0" || row[1].Text.EndsWith('%'))
                || split.Exists(row => row[1].Text is ['0', _, ..])
                || sample.Exists(row => row.Cells.Length == 1)
            );
        return mark != DecimalMark.Comma && !looksDecimal && !hasSpaces;
    }

    /// <param name="text">Opens the file's text.</param>
    /// <param name="separator">What separates cells.</param>
    /// <param name="path">The file to blame for a stray quote, or null to read on regardless.</param>
    private static IEnumerable<Row> Rows(Func<TextReader> text, string separator, string? path) =>
        separator is Spaces or WideSpaces or OneColumn ? SpacedRows(text, separator) : DelimitedRows(text, separator, path);

    private static IEnumerable<Row> DelimitedRows(Func<TextReader> text, string separator, string? path)
    {
        using var parser = new CsvParser(
            text(),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = separator,
                IgnoreBlankLines = false,
                BadDataFound = null,
                TrimOptions = TrimOptions.Trim,
                WhiteSpaceChars = [' '],
            }
        );
        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            // A quote that is never closed swallows the rows after it, up to the next quote or the end of the file.
            if (
                path is not null
                && parser.RawRow > line
                && (parser.RawRecord.Count('"') % 2 == 1 || SwallowsRows(parser.Record!, separator))
            )
            {
                throw new InputException(
                    "has a quote that is not closed, so later rows would be lost. Close it, or remove it.",
                    place: $"{path}:{line}"
                );
            }

            var cells = new Cell[parser.Count];
            for (int i = 0; i < cells.Length; i++)
                cells[i] = new Cell(Trim(parser[i]));
            yield return new Row(line, cells);
        }
    }

    private static bool SwallowsRows(string[] cells, string separator) =>
        cells.Length > 1
        && cells.Any(cell =>
            cell.Split('\n')
                .Skip(1)
                .Any(line =>
                    line.Split(separator) is var parts
                    && parts.Length >= cells.Length
                    && parts.Count(part => new Cell(part.Trim()).IsNumeric) >= 2
                )
        );

    private static IEnumerable<Row> SpacedRows(Func<TextReader> text, string separator)
    {
        using var reader = text();
        for (int line = 1; reader.ReadLine() is { } row; line++)
        {
            var words =
                separator == OneColumn ? [row]
                : separator == WideSpaces ? WideGap().Split(row.Trim())
                : row.Contains('"') ? Word().Matches(row).Select(word => word.Value)
                : row.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            yield return new Row(line, [.. words.Select(word => new Cell(Trim(word.Trim() is ['"', .. var quoted, '"'] ? quoted : word)))]);
        }
    }

    public static string Trim(string cell) => cell.Trim().Trim('\u200B', '\uFEFF');

    [GeneratedRegex(@"(?<=^|[,;|\t\n] *)""(?>[^""]+|"""")*""(?= *([,;|\t\n]|$))")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"[ \t]{2,}|\t")]
    private static partial Regex WideGap();

    [GeneratedRegex("\"[^\"]*\"|[^ \t]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^[0-9]+( +[0-9]+)+$")]
    private static partial Regex BareNumbers();

    [GeneratedRegex(@"[\w%] +[0-9]")]
    private static partial Regex SpacedNumbers();
}
