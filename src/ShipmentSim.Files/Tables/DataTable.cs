using System.Text.RegularExpressions;
using ShipmentSim.Text;

namespace ShipmentSim.Files.Tables;

/// <summary>The one reader of tables: CSV, TSV, columns of text and Excel workbooks, as people really save them.</summary>
internal sealed partial class DataTable
{
    public const int MostMegabytes = 200;
    public const string SizeRemedy = "Split it, or drop the columns that are not needed.";
    private readonly IEnumerable<Row> rows;
    private readonly TableHead head;
    private readonly string? separator;

    /// <param name="path">The file.</param>
    /// <param name="options">What the file cannot say for itself.</param>
    /// <param name="isKnown">Whether a heading is one that the caller is looking for.</param>
    public DataTable(string path, TableOptions options, Func<string, bool> isKnown)
    {
        (Path, Options) = (path, options);
        byte[] bytes = Disk.Read(path, MostMegabytes, SizeRemedy);
        if (Workbook.Holds(bytes))
            rows = Workbook.Read(bytes, path, options.Sheet, Warnings);
        else if (options.Sheet is not null)
            throw new InputException("is not a workbook, so it has no sheets. Leave out --sheet.", place: path);
        else
            (rows, separator) = TextRows.Split(TextDecoder.Decode(bytes, path, Warnings), path, options.DecimalMark);
        head = TableHead.Find(rows, IsSpaced, isKnown);
        if (Headings.Count == 0)
            throw new InputException("is empty. Is it the right file?", place: path);
    }

    public string Path { get; }

    public TableOptions Options { get; }

    public List<string> Warnings { get; } = [];

    public IReadOnlyList<string> Headings => head.Headings;

    /// <summary>Whether commas separate the cells, in which case a point is the decimal mark unless the numbers show otherwise.</summary>
    public bool IsCommaSeparated => separator == ",";

    public bool IsWorkbook => separator is null;

    private bool IsSpaced => separator is [' ', ..];

    /// <summary>A heading without its unit in brackets, and without a comment sign before it.</summary>
    public static string Bare(string heading) => Unit().Replace(heading, "").TrimStart('#').Trim();

    public static bool IsPercent(string heading) => Percent().IsMatch(heading);

    /// <summary>A column as a message should name it.</summary>
    public string NameOf(int column) => Headings[column].Length > 0 ? $"column {Spelling.Quote(Headings[column])}" : $"column {column + 1}";

    public string ListColumns()
    {
        var first = Body([], null).FirstOrDefault();
        return "The columns are "
            + Spelling.List(
                Headings
                    .Take(40)
                    .Select(
                        (heading, column) =>
                            $"{column + 1} "
                            + $"{(heading.Length > 0 ? Spelling.Quote(heading) : $"(beginning {Spelling.Quote(first?[column].Text ?? "")})")}"
                    )
            )
            + ".";
    }

    public InputException Fault(Row row, string message) => new($"row {row.Line}: {message}", place: $"{Path}:{row.Line}");

    /// <summary>The rows of data, afresh each time.</summary>
    /// <param name="used">The columns that the caller will read.</param>
    /// <param name="log">Told of every other row but the header.</param>
    public IEnumerable<Row> Body(IReadOnlyList<int> used, SkipLog? log)
    {
        // Blank rows at the very end are how files end, and nobody needs to hear of them.
        int lastFilled = 0;
        foreach (var row in rows)
        {
            if (row.IsEmpty)
                continue;
            for (int line = lastFilled + 1; log is not null && line < row.Line; line++)
                log.Add(line, "blank, or only a rule");
            lastFilled = row.Line + (separator is null ? 0 : row.Cells.Sum(cell => cell.Text.Count('\n')));
            if (row.Line >= head.FirstLine && row.Line <= head.LastLine)
                continue;
            if ((row.Line < head.FirstLine ? "a title or note above the table" : WhyNotData(row, used)) is { } reason)
                log?.Add(row.Line, reason);
            else
                yield return row;
        }
    }

    private string? WhyNotData(Row row, IReadOnlyList<int> used)
    {
        if (row.IsComment && (IsSpaced || row.Filled == 1 || !used.All(column => row[column].IsNumeric)))
            return "a comment";
        if (Array.Find(row.Cells, cell => !cell.IsBlank) is { Text: { Length: < 60 } label } && Totals().IsMatch(label))
            return "totals or a summary";
        if (!used.Any(column => row[column].IsNumeric))
        {
            if (
                Headings
                    .Index()
                    .All(heading => Bare(heading.Item).Equals(Bare(row[heading.Index].Text), StringComparison.OrdinalIgnoreCase))
            )
            {
                return "the header again";
            }

            if (
                Headings.Count > 1
                && (
                    IsSpaced
                        ? row.Width != Headings.Count
                        : row.Filled == 1 && row[0].Text.Contains(' ') && used.All(column => column == 0 || row[column].IsBlank)
                )
            )
            {
                return "a note, with no values";
            }
        }
        if (row.Width > Headings.Count)
        {
            throw Fault(
                row,
                $"it has {row.Width} cells, but the table has {Headings.Count} columns. "
                    + (
                        IsCommaSeparated
                            ? "Put quotes around a cell that holds a comma, as in \"1,234\"."
                            : "Give each column a heading, or save the table as CSV."
                    )
            );
        }
        if (IsSpaced && row.Width < Headings.Count)
        {
            throw Fault(
                row,
                $"it has {row.Width} cells for {Headings.Count} columns, and spaces cannot show which is empty. "
                    + "Write NA in its place, or save the table as CSV."
            );
        }

        return null;
    }

    [GeneratedRegex(@"\s*[(\[][^()\[\]]*[)\]]\s*$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"%|percent|(?<![a-z])pct(?![a-z])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Percent();

    // "Total", "Supplier A total" and "Total January" are; an item called "Total Care shampoo" is not.
    [GeneratedRegex(
        @"^(?:(?:.* )?(?:sub-?)?totals?|(?:grand |sub-? ?)?totals? (?:for |of )?(?:all )?(?:\S+|\S+ [0-9]+|\(.*\))|totale|totaal|sum(?: .*)?"
            + @"|(?:zwischen|gesamt)?summe(?: .*)?|summa|suma|gesamt|overall|average|avg|mean)[ :.]*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Totals();
}
