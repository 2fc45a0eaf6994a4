using ShipmentSim.Files.Tables;
using ShipmentSim.Statistics;
using ShipmentSim.Text;

namespace ShipmentSim.Files;

/// <summary>How to read inspection records. A column is a heading, or a position from 1; one left null is found by its heading.</summary>
public sealed record RecordsOptions : TableOptions
{
    /// <summary>The column that counts defective units.</summary>
    public string? Defective { get; init; }

    /// <summary>The column that counts units inspected.</summary>
    public string? Inspected { get; init; }

    /// <summary>The column of defect fractions, in place of the two counts.</summary>
    public string? Fraction { get; init; }

    /// <summary>Whether to give the observed fractions themselves, and fit nothing.</summary>
    public bool Empirical { get; init; }
}

/// <summary>Inspection records, a lot to a row, in CSV, TSV, columns of text or an Excel workbook of at most 200 MB unpacked.</summary>
public static class RecordsFile
{
    private const int MostProblems = 10;

    /// <summary>Reads the records and fits a distribution to them. The fit's warnings name every row that was skipped.</summary>
    /// <exception cref="InputException">It names each row that is impossible, or what is ambiguous.</exception>
    public static DefectFit Fit(string path, RecordsOptions? options = null) => Read(path, options ?? new()).Fit;

    /// <summary>The fit, and in words the columns that it came from.</summary>
    internal static (DefectFit Fit, string Columns) Read(string path, RecordsOptions options)
    {
        string?[] named = [options.Defective, options.Inspected, options.Fraction];
        var table = new DataTable(path, options, heading =>
            RecordColumns.IsKnown(heading) || named.Any(name => name is not null && Names.Fold(name) == Names.Fold(heading))
        );
        int[] columns = RecordColumns.Find(table, options);
        var numbers = new NumberColumns(table, columns, columns, areCounts: columns.Length == 2);
        var (log, subtotals, problems) = (new SkipLog(), new Subtotals(), new List<Problem>());
        List<(long, long)> counts = [];
        List<double> fractions = [];
        Row? marked = null,
            unmarked = null;
        foreach (var row in numbers.Rows(log).TakeWhile(_ => problems.Count < MostProblems))
        {
            var (first, second) = (numbers.Read(row, columns[0]), numbers.Read(row, columns[^1]));
            if (Objection(table, numbers, row, columns, first, second) is { } objection)
                problems.AddRange(table.Fault(row, objection).Problems);
            else if (first is null || second is null)
                log.Add(row.Line, $"no value in {table.NameOf(columns[first is null ? 0 : 1])}, which is not taken for a zero");
            else if (columns.Length == 1)
                fractions.Add(first.Value);
            else if (second == 0)
                log.Add(row.Line, "nothing was inspected");
            else if (subtotals.IsSum(first.Value, second.Value))
                log.Add(row.Line, "it is the sum of rows above it");
            else
                counts.Add(((long)first, (long)second));
            if (first > 0)
                (marked, unmarked) = NumberColumns.IsMarkedPercent(row[columns[0]]) ? (marked ?? row, unmarked) : (marked, unmarked ?? row);
        }
        InputException.ThrowIfAny(problems);
        if (
            marked is not null
            && unmarked is not null
            && !DataTable.IsPercent(table.Headings[columns[0]])
            && unmarked[columns[0]].Number is null
        )
        {
            table.Warnings.Add(
                $"Row {marked.Line} has a percent sign and row {unmarked.Line} has none. Values with none were read as fractions."
            );
        }

        bool inPercent = columns.Length == 1 && DataTable.IsPercent(table.Headings[columns[0]]);
        if (inPercent && unmarked is not null && fractions.Max() < 0.01)
        {
            table.Warnings.Add(
                "The heading says percent, so every value was read as under 1%. If they are fractions, take the % out of the heading."
            );
        }

        try
        {
            var fit =
                columns.Length == 1
                    ? DefectFitter.FromFractions(fractions, options.Empirical)
                    : DefectFitter.FromCounts(counts, options.Empirical);
            return (
                fit.After([.. table.Warnings, .. log.Messages()]),
                columns.Length == 1
                    ? $"{(inPercent ? "percentages" : "fractions")} from {table.NameOf(columns[0])}"
                    : $"defectives from {table.NameOf(columns[0])}, units inspected from {table.NameOf(columns[1])}"
            );
        }
        catch (InputException refusal)
        {
            throw new InputException([.. refusal.Problems, .. log.Messages().Select(message => new Problem(message))]).At(_ => path);
        }
    }

    private static string? Objection(DataTable table, NumberColumns numbers, Row row, int[] columns, double? first, double? second)
    {
        string? Of(int column, double? value) =>
            value switch
            {
                null => row[column].IsMissing ? null : numbers.NotANumber(row, column),
                _ when columns.Length == 2 => value is >= 0 and <= 1e12
                && double.IsInteger(value.Value)
                && !NumberColumns.IsMarkedPercent(row[column])
                    ? null
                    : $"{table.NameOf(column)} holds {Spelling.Quote(row[column].Text)}, which is not a count of units. "
                        + "Mend it, or for fractions use --fraction.",
                >= 0 and <= 1 => null,
                _ => $"{table.NameOf(column)} holds {Spelling.Quote(row[column].Text)}, which is not a fraction from 0 to 1. "
                    + "For percentages, put % in the heading; for counts, use --defective and --inspected.",
            };
        return Of(columns[0], first)
            ?? Of(columns[^1], second)
            ?? (
                first > second
                    ? $"it has more defective ({Numbers.Short(first.Value, 15)}) than inspected ({Numbers.Short(second.Value, 15)}). "
                        + "Mend it, or check which column is which."
                    : null
            );
    }
}
