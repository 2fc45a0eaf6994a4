using ShipmentSim.Text;

namespace ShipmentSim.Files.Tables;

/// <summary>
/// The columns that a caller reads numbers from. A first pass over the whole table settles the decimal mark from the cells
/// that allow only one, and notices a last row that is the sum of the others.
/// </summary>
internal sealed class NumberColumns
{
    private readonly DataTable table;
    private readonly IReadOnlyList<int> used;
    private readonly Dictionary<int, Evidence> evidence;
    private readonly Dictionary<int, DecimalMark> marks = [];
    private readonly bool[] inPercent;
    private readonly int totalsLine;

    /// <param name="table">The table.</param>
    /// <param name="used">Every column that the caller reads.</param>
    /// <param name="numeric">Those of them that hold numbers.</param>
    /// <param name="areCounts">Whether the numbers must be whole.</param>
    /// <param name="mostRows">The count of rows past which the pass gives up.</param>
    public NumberColumns(DataTable table, IReadOnlyList<int> used, IReadOnlyList<int> numeric, bool areCounts, int mostRows = int.MaxValue)
    {
        (this.table, this.used) = (table, used);
        inPercent = [.. table.Headings.Select(DataTable.IsPercent)];
        evidence = numeric.ToDictionary(column => column, _ => new Evidence());
        Row? last = null,
            beforeLast = null;
        foreach (var row in table.Body(used, null))
        {
            if (Count++ > mostRows)
                return;
            foreach (var (column, seen) in evidence)
                seen.Add(row, row[column]);
            (beforeLast, last) = (last, row);
        }
        foreach (int column in numeric)
            marks[column] = table.Options.DecimalMark ?? Decide(column, areCounts);
        if (beforeLast is not null && IsTotals(last!, beforeLast))
            (totalsLine, Count) = (last!.Line, Count - 1);
    }

    /// <summary>The rows of data.</summary>
    public int Count { get; }

    public IEnumerable<Row> Rows(SkipLog? log)
    {
        foreach (var row in table.Body(used, log))
        {
            if (row.Line == totalsLine)
                log?.Add(row.Line, "it is the sum of the rows above it");
            else
                yield return row;
        }
    }

    /// <summary>A cell's number, or null if it holds none. A heading with a percent sign scales the plain numbers under it.</summary>
    public double? Read(Row row, int column)
    {
        var cell = row[column];
        var (withPoint, withComma) = cell.Readings;
        double? value = marks[column] == DecimalMark.Point ? withPoint : withComma;
        return value is { } plain && inPercent[column] && !IsMarkedPercent(cell) ? Numbers.FromPercent(plain) : value;
    }

    public static bool IsMarkedPercent(Cell cell) => cell.ShownAsPercent || cell.Text.AsSpan().ContainsAny('%', '％');

    public string NotANumber(Row row, int column) =>
        $"{table.NameOf(column)} holds {Spelling.Quote(row[column].Text)}, which is not a number"
        + (
            row[column].IsNumeric
                ? $" with a decimal {Names.Of(marks[column])}. Retype it, or change --decimal."
                : ". Retype it, or empty the cell."
        );

    private DecimalMark Decide(int column, bool areCounts)
    {
        var own = evidence[column];
        if (own is { NeedsPoint: { } point, NeedsComma: { } comma })
        {
            throw table.Fault(
                comma,
                $"{table.NameOf(column)} holds {Spelling.Quote(comma[column].Text)}, as if with a decimal comma, "
                    + $"but row {point.Line} holds {Spelling.Quote(point[column].Text)}, as if with a decimal point. Write them alike."
            );
        }
        if (own.NeedsComma is not null)
            return DecimalMark.Comma;
        if (own.NeedsPoint is not null || own.Ambiguous is not { } atRisk)
            return DecimalMark.Point;

        bool anyPoint = evidence.Values.Any(seen => seen.NeedsPoint is not null),
            anyComma = evidence.Values.Any(seen => seen.NeedsComma is not null);
        if (anyPoint != anyComma)
            return anyPoint ? DecimalMark.Point : DecimalMark.Comma;

        // A count has no decimals, unless a program printed every count with them.
        string text = atRisk[column].Text;
        if (areCounts && evidence.Values.Any(seen => seen.HasPlain))
            return text.Contains(',') ? DecimalMark.Point : DecimalMark.Comma;
        if (table.IsCommaSeparated && !anyComma && !own.HasAmbiguousComma)
            return DecimalMark.Point;
        var (withPoint, withComma) = CellNumber.Read(text);
        throw table.Fault(
            atRisk,
            $"{table.NameOf(column)} holds {Spelling.Quote(text)}, which is ambiguous: "
                + $"{Numbers.Exact(withPoint!.Value)} with a decimal point, "
                + $"or {Numbers.Exact(withComma!.Value)} with a decimal comma. Say which with --decimal point or --decimal comma."
        );
    }

    /// <summary>A sum can be a coincidence in a short table, so there it takes two columns, or a label unlike the one above.</summary>
    private bool IsTotals(Row last, Row beforeLast)
    {
        var sums = evidence.Select(entry => entry.Value.LastIsSum(marks[entry.Key])).OfType<bool>().ToList();
        bool oddLabel = Enumerable
            .Range(0, table.Headings.Count)
            .Except(used)
            .Take(1)
            .Any(column =>
                (last[column].IsBlank && !beforeLast[column].IsBlank) || (beforeLast[column].IsNumeric && !last[column].IsNumeric)
            );
        return sums.Count > 0 && !sums.Contains(false) && Count > 2 && (oddLabel || Count > 10 || (sums.Count > 1 && Count > 3));
    }

    /// <summary>What the cells of one column have shown so far.</summary>
    private sealed class Evidence
    {
        private (double Point, double Comma) sum;
        private (double? Point, double? Comma) last;
        private int positives;

        public Row? NeedsPoint { get; private set; }

        public Row? NeedsComma { get; private set; }

        public Row? Ambiguous { get; private set; }

        public bool HasAmbiguousComma { get; private set; }

        public bool HasPlain { get; private set; }

        public void Add(Row row, Cell cell)
        {
            sum = (sum.Point + (last.Point ?? 0), sum.Comma + (last.Comma ?? 0));
            positives += (last.Point ?? last.Comma) > 0 ? 1 : 0;
            last = cell.Readings;
            if (last is (not null, null))
                NeedsPoint ??= row;
            else if (last is (null, not null))
                NeedsComma ??= row;
            else if (last.Point != last.Comma)
                (Ambiguous, HasAmbiguousComma) = (Ambiguous ?? row, HasAmbiguousComma || cell.Text.Contains(','));
            else
                HasPlain |= last.Point is not null;
        }

        /// <summary>Null if the last cell says nothing either way.</summary>
        public bool? LastIsSum(DecimalMark mark)
        {
            var (total, value) = mark == DecimalMark.Point ? (sum.Point, last.Point) : (sum.Comma, last.Comma);
            return value is null || (total == 0 && value == 0)
                ? null
                : positives > 1 && Math.Abs(total - value.Value) <= 1e-9 * Math.Abs(total) && double.IsFinite(total);
        }
    }
}
