using ShipmentSim.Analytic;
using ShipmentSim.Reports.Figures;
using ShipmentSim.Scenarios;
using ShipmentSim.Text;

namespace ShipmentSim.Reports.Pages;

internal static class SolutionPage
{
    public static Page Of(Solution solution)
    {
        var policy = solution.Policy;
        var lines = Ledger.Lines.Where(solution.Lines.ContainsKey).Select(line => (Key: line.Key(), Rate: solution.Lines[line])).ToList();
        List<(string Key, double Rate)> rows = [.. lines, .. solution.Profit is { } total ? new[] { (Ledger.ProfitKey, total) } : []];

        // Cents, or more decimals if the money is in such large units that cents would show nothing.
        double largest = rows.Max(row => Math.Abs(row.Rate));
        int decimals = largest > 0 ? Math.Clamp(5 - (int)Math.Floor(Math.Log10(largest)), 2, 20) : 2;
        string action =
            $"order {Numbers.Short(policy.LotSize)} units at a time, "
            + (
                policy.StockoutTime > 0
                    ? $"stay out of stock for {Numbers.Short(policy.StockoutTime)} before each lot, "
                    : "never run out, "
            )
            + $"and ship the defectives of {(policy.LotsPerShipment == 1 ? "each lot" : $"every {policy.LotsPerShipment} lots")}";
        string answer = solution.Profit is { } profit
            ? $"By {solution.Model}, {action}. The formula claims a profit of {Numbers.Fixed(profit, decimals)}; "
                + "verify tells whether that is true."
            : $"There is no claim about the profit to maximise, so the lines are shown at the policy of das-roy: {action}.";
        return new Page($"The best policy for {Page.NameOf(solution.Scenario)}", answer)
        {
            Facts = [("Model", solution.Model), Page.DefectsFact(solution.Scenario), ("Policy", policy.ToString())],
            Tables =
            [
                new(
                    "ledger",
                    $"The ledger by the formula, in {Page.Money}.",
                    [new("line", false), new("claimed")],
                    [.. rows.Select(row => new[] { row.Key, Numbers.Fixed(row.Rate, decimals) })]
                )
                {
                    HasTotal = solution.Profit is not null && lines.Count > 0,
                },
            ],
            Figures = () => [Breakdown(solution, lines.Count > 0 ? lines : rows)],
            Warnings = solution.Warnings,
            Scenario = solution.Scenario,
        };
    }

    private static Figure Breakdown(Solution solution, List<(string Key, double Rate)> rows)
    {
        var operating = rows.FindAll(row => Ledger.Lines.Any(line => line.IsOperatingCost() && line.Key() == row.Key));
        rows = operating.Count > 0 ? operating : rows;
        return new Figure(
            "costs",
            $"The {(operating.Count > 0 ? "operating costs" : "rates")} that {solution.Model} claims at {solution.Policy}.",
            [
                new Panel(
                    new Axis("") { Categories = [.. rows.Select(row => row.Key)] },
                    new Axis($"Claimed rate ({Page.Money})"),
                    [new Series("claimed", Mark.Bars, [.. rows.Select((row, i) => new FigurePoint(i, row.Rate))]) { InLegend = false }]
                )
                {
                    IsSideways = true,
                },
            ]
        );
    }
}
