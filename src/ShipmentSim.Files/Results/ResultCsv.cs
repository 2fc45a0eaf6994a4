using ShipmentSim.Analytic;
using ShipmentSim.Scenarios;
using ShipmentSim.Simulation;
using ShipmentSim.Statistics;
using ShipmentSim.Studies;
using ShipmentSim.Text;

namespace ShipmentSim.Files.Results;

/// <summary>The CSV of each kind of result. Column names are promised: add columns at the end, and never rename one.</summary>
internal static class ResultCsv
{
    public static void Write(TextWriter csv, Solution solution)
    {
        csv.Row(["line", "value", .. Csv.PolicyHeader]);
        foreach (var line in Ledger.Lines.Where(solution.Lines.ContainsKey))
            csv.Row([line.Key(), solution.Lines[line], .. Csv.Cells(solution.Policy)]);
        if (solution.Profit is { } profit)
            csv.Row([Ledger.ProfitKey, profit, .. Csv.Cells(solution.Policy)]);
    }

    public static void Write(TextWriter csv, SimulationResult result)
    {
        csv.Row(["line", "mean", "low", "high", .. Csv.PolicyHeader, "lots", "seed"]);
        (string Name, Estimate? Estimate)[] rows =
        [
            .. Ledger.Lines.Select(line => (line.Key(), (Estimate?)result.Lines[line])),
            (Ledger.ProfitKey, result.Profit),
            ("gain", result.Gain),
            ("shipping_cycle_mean_length", result.ShippingCycle?.MeanLength),
            ("shipping_cycle_standard_deviation", result.ShippingCycle?.StandardDeviation),
            ("shipping_cycle_overrun_chance", result.ShippingCycle?.OverrunChance),
        ];
        foreach (var (name, estimate) in rows.Where(row => row.Estimate is not null))
            csv.Row([name, .. Csv.Cells(estimate), .. Csv.Cells(result.Policy), result.Lots, result.Options.Seed]);
    }

    public static void Write(TextWriter csv, Verification? result)
    {
        csv.Row(["line", "mean", "low", "high", "claimed", "verdict", "tolerance", .. Csv.PolicyHeader, "lots", "seed"]);
        foreach (var (key, part) in result?.Parts ?? [])
        {
            csv.Row([
                key,
                .. Csv.Cells(part.Simulated),
                part.Claimed,
                part.Verdict is { } verdict ? Names.Of(verdict) : null,
                result!.Tolerance,
                .. Csv.Cells(result.Policy),
                result.Lots,
                result.Options.Seed,
            ]);
        }
    }

    public static void Write(TextWriter csv, StressResult result)
    {
        csv.Row([
            "name",
            .. Csv.EstimateHeader("error"),
            .. Csv.EstimateHeader("regret"),
            .. Csv.PolicyHeader,
            "explanation",
            "note",
            "seed",
        ]);
        foreach (var row in result.Rows)
        {
            csv.Row([
                row.Name,
                .. Csv.Cells(row.Error),
                .. Csv.Cells(row.Regret),
                .. Csv.Cells(row.BestPolicy),
                row.Explanation,
                row.Note,
                result.Options.Seed,
            ]);
        }
    }

    public static void Write(TextWriter csv, DefectFit fit)
    {
        var defects = ScenarioKeys.SettingsOf(fit.Defects).ToList();
        csv.Row([
            "lots",
            "pooled_fraction",
            "mean_fraction",
            "autocorrelation",
            "distance",
            "uniform_distance",
            .. defects.Select(setting => setting.Key),
        ]);
        csv.Row([
            fit.Lots,
            fit.PooledFraction,
            fit.MeanFraction,
            fit.Autocorrelation,
            fit.Distance,
            fit.UniformDistance,
            .. defects.Select(setting => setting.Value),
        ]);
    }

    public static void Write(TextWriter csv, IEnumerable<TraceEvent> trace)
    {
        csv.Row("time", "event", "lot", "good_stock", "defective_stock", "backlog", "demanded", "sold", "lost", "shipped", "cash");
        foreach (var row in trace)
        {
            csv.Row(
                row.Time,
                Names.Of(row.Kind),
                row.Lot,
                row.GoodStock,
                row.DefectiveStock,
                row.Backlog,
                row.Demanded,
                row.Sold,
                row.Lost,
                row.Shipped,
                row.Cash
            );
        }
    }
}
