using ShipmentSim.Files.Results;
using ShipmentSim.Reports.Pages;
using ShipmentSim.Reports.Tables;
using ShipmentSim.Scenarios;
using ShipmentSim.Studies;
using ShipmentSim.Text;

namespace ShipmentSim.Reports.Sweeps;

/// <summary>Some rows of a sweep as a table.</summary>
internal static class SweepTable
{
    public static Table Of(SweepLayout layout, IReadOnlyList<SweepRow> rows, string remark = "")
    {
        bool oneAtATime = layout.Kind == SweepKind.Each;

        // A catalogue's rows are known by their own first column; listing every key again would only widen the table.
        Column[] names =
            oneAtATime ? [new("key", false), new("change")]
            : layout.ExtraColumns.Count > 0 ? [new(layout.ExtraColumns[0], false)]
            :
            [
                .. layout.Keys.Select(key => new Column(
                    layout.Keys.Count == 1 && !key.Contains('.') ? key : Brief(key),
                    !ScenarioKeys.IsWord(key)
                )),
            ];
        string[] NamesOf(SweepRow row) =>
            oneAtATime ? [row.Point.Set[0].Key, Signed(row.Point.Change!.Value)]
            : layout.ExtraColumns.Count > 0 ? [row.Point.Extra[0]]
            : [.. layout.Keys.Select(key => SweepDigest.Show(row.Point.Set.FirstOrDefault(setting => setting.Key == key)))];

        bool namesGap = !oneAtATime && rows.Any(row => row.Result is { } result && Headline(result).Key != Ledger.ProfitKey);
        string[] GapName(SweepRow row) => namesGap ? [row.Result is { } result ? Headline(result).Key : ""] : [];

        string[] Figures(SweepRow row)
        {
            if (row.Result is not { } result)
                return oneAtATime ? ["", ""] : ["", "", ""];
            string[] profit = VerificationPage.Cells(result.Profit, result.Tolerance);
            return oneAtATime
                ?
                [
                    profit[1],
                    Shift(layout, row) / Math.Abs(layout.Base?.Profit.Simulated.Mean ?? 0) is { } share && double.IsFinite(share)
                        ? Numbers.Fixed(100 * share, 3)
                        : "",
                ]
                : [profit[1], .. VerificationPage.Cells(Headline(result).Comparison, result.Tolerance)[2..4]];
        }

        Column[] figures = oneAtATime ? [new("profit"), new("by %")] : [new("profit"), new("gap"), new("±")];
        string caption =
            $"The formula's policy at each point, and its simulated profit in {Page.Money}"
            + (oneAtATime ? ", with the change from the base." : ". The gap is simulated less claimed; the verdict covers every line.")
            + remark;

        // A policy key that is varied is shown once, among the keys.
        IEnumerable<string> Free(string[] cells) => cells.Where((_, i) => !names.Any(name => name.Heading == PolicyCells.Symbols[i]));
        return new Table(
            oneAtATime ? "sensitivity" : "sweep",
            caption,
            [
                .. names,
                .. Free(PolicyCells.Symbols).Select(symbol => new Column(symbol)),
                .. figures,
                .. namesGap ? [new Column("gap in", false)] : Array.Empty<Column>(),
                new("verdict", false),
            ],
            [
                .. rows.Select(row =>
                    (string[])
                        [
                            .. NamesOf(row),
                            .. Free(PolicyCells.Of(row.Result?.Policy)),
                            .. Figures(row),
                            .. GapName(row),
                            SweepDigest.OutcomeOf(row),
                        ]
                ),
            ]
        )
        {
            KeyColumns = names.Length,
        };
    }

    public static IEnumerable<string> Errors(SweepLayout layout, IEnumerable<SweepRow> rows) =>
        rows.Where(row => row.Error is not null).Select(row => $"{Label(layout, row)}: {row.Error}");

    public static string Label(SweepLayout layout, SweepRow row) =>
        layout.ExtraColumns.Count > 0
            ? $"{layout.ExtraColumns[0]} {row.Point.Extra[0]}"
            : "At " + string.Join(", ", row.Point.Set.Select(setting => $"{setting.Key} = {SweepDigest.Show(setting)}"));

    /// <summary>The claim that stands for a row: the profit, unless the verdict is not the profit's, and then the worst line.</summary>
    public static (string Key, Comparison Comparison) Headline(Verification result) =>
        result.Profit.Verdict == result.Verdict ? (Ledger.ProfitKey, result.Profit) : result.Worst;

    /// <summary>In a sensitivity table, how far a row's profit lies from the base's.</summary>
    public static double? Shift(SweepLayout layout, SweepRow row) => row.Result?.Profit.Simulated.Mean - layout.Base?.Profit.Simulated.Mean;

    public static string Signed(double share) => (share > 0 ? "+" : "") + Numbers.Percent(share);

    private static string Brief(string key) =>
        ScenarioKeys.All.FirstOrDefault(known => known.Name == key) is { Symbol: { } symbol } ? symbol
        : ScenarioKeys.IsDefects(key) ? key
        : ScenarioKeys.LastPart(key);
}
