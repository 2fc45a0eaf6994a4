using ShipmentSim.Reports.Figures;
using ShipmentSim.Scenarios;
using ShipmentSim.Simulation;
using ShipmentSim.Statistics;
using ShipmentSim.Text;

namespace ShipmentSim.Reports.Pages;

internal static class SimulationPage
{
    public static Page Of(SimulationResult result)
    {
        int finest = Math.Max(2, result.Profit.Decimals + 1);
        string[] Row(string name, Estimate estimate) => [name, .. estimate.Cells(finest)];

        string answer = $"The policy {result.Policy} earns {result.Profit} per unit of time.";
        if (result.StartPolicy is { } start)
        {
            answer +=
                start == result.Policy ? " The search by simulation found none better."
                : result.Gain is not { } gain ? $" It was found by simulation. The formula's {start} has no long-run rate in this world."
                : $" It was found by simulation, and on fresh random numbers earns {gain} more than the formula's {start}.";
        }
        if (result.ShippingCycle is { } cycle)
        {
            answer +=
                $" A shipping cycle lasts {cycle.MeanLength} on average, with a standard deviation of {cycle.StandardDeviation}. "
                + $"It overruns the horizon of {Numbers.Short(result.Scenario.Horizon!.Value)} in {cycle.OverrunChance.Times(100)} "
                + "percent of cases.";
        }
        return new Page($"A simulation of {Page.NameOf(result.Scenario)}", answer)
        {
            Facts = Page.FactsOfOneRun(result.Scenario, result.Policy, result.Options, result.Lots, result.Engine),
            Tables =
            [
                new(
                    "ledger",
                    $"The simulated ledger, in {Page.Money}, with the half-width of each "
                        + $"{Numbers.Percent(result.Options.Confidence, 8)} interval.",
                    [new("line", false), new("simulated"), new("±")],
                    [.. Ledger.Lines.Select(line => Row(line.Key(), result.Lines[line])), Row(Ledger.ProfitKey, result.Profit)]
                )
                {
                    HasTotal = true,
                },
            ],
            Figures = () => [Convergence(result.Convergence), Stock(result)],
            Warnings = result.Warnings,
            Scenario = result.Scenario,
        };
    }

    public static Figure Convergence(IReadOnlyList<Checkpoint> checkpoints, double? claimed = null, double tolerance = 0)
    {
        FigurePoint[] points = [.. checkpoints.Select(point => FigurePoint.Of(point.Lots, point.Profit))];

        // A band far wider than the intervals would flatten them.
        bool showsBand =
            claimed is { } centre
            && tolerance < 10 * checkpoints.Max(point => Math.Abs(point.Profit.Mean - centre) + point.Profit.HalfWidth);
        string against = claimed is null
            ? ""
            : ", against the formula's value" + (showsBand ? "" : ". All that is shown lies well within the tolerance");
        return new Figure(
            "convergence",
            $"The profit's interval as the lots accumulate{against}.",
            [
                new Panel(
                    new Axis("Lots simulated") { IsLog = true },
                    new Axis($"Profit ({Page.Money})"),
                    [
                        new Series(
                            "tolerance",
                            Mark.Zone,
                            showsBand ? [FigurePoint.Of(0, Estimate.Around(claimed!.Value, tolerance))] : []
                        ),
                        new Series("interval", Mark.Band, points) { InLegend = false },
                        new Series("simulated, with its interval", Mark.Points, points),
                        new Series("claimed", Mark.Level, claimed is { } value ? [new(0, value)] : [], 1),
                    ]
                ),
            ]
        );
    }

    /// <summary>A few cycles from the event engine. Lots too large to follow customer by customer are shown as a flow.</summary>
    private static Figure Stock(SimulationResult result)
    {
        int lots = Math.Clamp(result.Policy.LotsPerShipment + 1, 4, 12);
        bool tooMany = result.Policy.LotSize + result.Scenario.DemandRate * result.Policy.StockoutTime > 1e5;
        var scenario = tooMany
            ? result.Scenario with
            {
                Assumptions = result.Scenario.Assumptions with { Demand = Demand.Fluid },
            }
            : result.Scenario;
        return StockDiagram.Of(
            "stock",
            $"The first {lots} lots of one run of the event engine{(tooMany ? ", with demand as a steady flow" : "")}.",
            Simulator.Trace(scenario, result.Policy, lots, result.Options)
        );
    }
}
