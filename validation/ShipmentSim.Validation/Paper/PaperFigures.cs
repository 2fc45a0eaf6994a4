using ShipmentSim.Analytic;
using ShipmentSim.Reports.Figures;
using ShipmentSim.Scenarios;
using ShipmentSim.Simulation;

namespace ShipmentSim.Validation.Paper;

/// <summary>The paper's seven figures, drawn afresh from what their captions say.</summary>
internal static class PaperFigures
{
    private static readonly Axis Profit = new("Profit ($ per year)"),
        Stockout = new("Stock-out time t2 (years)");

    public static void Write(Markdown page, Scenario first, Scenario second)
    {
        page.Heading(2, "The figures");
        page.Say(
            """
            These are drawn from the paper's captions, not from its artwork. On the profit curves, each point is an independent
            simulation of 20 million lots in the formula's own world, with its 95% interval, so about one in twenty should miss.
            They use the plain estimator; the default one's intervals would be too small to see.
            """
        );
        PaperEquations infinite = new(first),
            finite = new(second);
        page.Show(Stock("figure-1", "Figure 1. Stock over two shipping cycles of Example 1, from a trace of the event engine.", first, 2));
        page.Show(
            Stock("figure-2", "Figure 2. Stock over the one shipping cycle of Example 2, which follows an opening stock-out.", second, 1)
        );
        page.Show(Curves("figure-3", "Figure 3. Eq. (4) against t2 for Example 1, with y at its best.", first, [3, 4, 5]));
        page.Show(Curves("figure-4", "Figure 4. Eq. (10) against t2 for Example 2.", second, [4, 5, 6]));
        page.Show(
            new Figure(
                "figure-5",
                "Figure 5. The best profit of the three models at each n. See finding 8 on comparing them.",
                [
                    new Panel(
                        new Axis("Lots per shipment n"),
                        Profit,
                        [
                            .. ByLots("Eq. (4)", AnalyticModel.DasRoy, first, 0),
                            .. ByLots("Eq. (10)", AnalyticModel.DasRoy, second, 1),
                            .. ByLots("Eq. (16)", AnalyticModel.MaddahJaber, first, 2),
                        ]
                    ),
                ]
            )
        );
        page.Show(
            Crossing(
                "figure-6",
                "Figure 6. The two expressions for y in Example 1, at n = 4. They cross at the optimum.",
                "Lot size y (units)",
                ("y*, Eq. (6)", time => infinite.Eq6(4, time)),
                ("y**, Eq. (7)", time => infinite.Eq7(4, time))
            )
        );
        page.Show(
            Crossing(
                "figure-7",
                "Figure 7. The two expressions for n in Example 2. They cross at the continuous optimum.",
                "Lots per shipment n",
                ("n*, Eq. (12)", finite.Eq12),
                ("n**, Eq. (14)", finite.Eq14)
            )
        );
    }

    private static IEnumerable<double> Times(int count) =>
        Enumerable.Range(0, count).Select(i => Math.Round(0.005 + 0.007 * i / (count - 1), 6));

    private static Figure Stock(string name, string caption, Scenario scenario, int shipments)
    {
        var policy = AnalyticModel.DasRoy.Solve(scenario).Policy;
        var figure = StockDiagram.Of(
            name,
            caption,
            Simulator.Trace(scenario.With("demand", "fluid"), policy, shipments * policy.LotsPerShipment)
        );
        return figure with { Panels = [figure.Panels[0], figure.Panels[1] with { X = new Axis("Time (years)") }] };
    }

    private static Figure Curves(string name, string caption, Scenario scenario, int[] counts) =>
        new(
            name,
            caption,
            [
                new Panel(
                    Stockout,
                    Profit,
                    [
                        .. counts.SelectMany(
                            (lots, style) =>
                                Pair($"n = {lots}", style, AnalyticModel.DasRoy, Times(36), Times(8), time => scenario with { Policy = new()
                                        {
                                            LotsPerShipment = lots,
                                            StockoutTime = time,
                                        } })
                        ),
                    ]
                ),
            ]
        );

    private static Series[] ByLots(string name, AnalyticModel model, Scenario scenario, int style)
    {
        double[] counts = [3, 4, 5, 6, 7, 8];
        return Pair(name, style, model, counts, counts, lots => scenario with { Policy = new() { LotsPerShipment = (int)lots } });
    }

    /// <summary>A formula's curve, and simulated points along it.</summary>
    private static Series[] Pair(
        string name,
        int style,
        AnalyticModel model,
        IEnumerable<double> along,
        IEnumerable<double> simulatedAt,
        Func<double, Scenario> scenarioAt
    )
    {
        FigurePoint Simulated(double x, int index) =>
            FigurePoint.Of(
                x,
                Simulator
                    .Simulate(
                        scenarioAt(x) with
                        {
                            Assumptions = model.ExactWhen,
                        },
                        model.Solve(scenarioAt(x)).Policy,
                        new()
                        {
                            Lots = 20_000_000,
                            Estimator = Estimator.Plain,
                            Seed = 100 * style + index,
                        }
                    )
                    .Profit
            );

        return
        [
            new(name, Mark.Line, [.. along.Select(x => new FigurePoint(x, model.Solve(scenarioAt(x)).Profit!.Value))], style),
            new($"{name}, simulated", Mark.Points, [.. simulatedAt.Select(Simulated)], style),
        ];
    }

    private static Figure Crossing(
        string name,
        string caption,
        string label,
        params (string Name, Func<decimal, decimal?> Value)[] curves
    ) =>
        new(
            name,
            caption,
            [
                new Panel(
                    Stockout,
                    new Axis(label),
                    [
                        .. curves.Select(
                            (curve, style) =>
                                new Series(
                                    curve.Name,
                                    Mark.Line,
                                    [.. Times(36).Select(time => new FigurePoint(time, (double)curve.Value((decimal)time)!.Value))],
                                    style
                                )
                        ),
                    ]
                ),
            ]
        );
}
