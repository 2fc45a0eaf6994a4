using ShipmentSim.Described;
using ShipmentSim.Reports;

namespace ShipmentSim.Tests.Docs;

/// <summary>The code of docs/library.md. <see cref="ManualTests"/> checks that the page and this file agree.</summary>
public class LibrarySnippets : Sandbox
{
    [Fact]
    public void Solve_and_verify()
    {
        string path = ExampleFile,
            folder = Folder;

        var scenario = ScenarioFile.Read(path);
        var best = AnalyticModel.DasRoy.Solve(scenario);
        var result = Verifier.Verify(AnalyticModel.DasRoy, scenario, best.Policy);
        Console.WriteLine($"{result.Verdict}: {result.Profit.Simulated}");
        Report.Of(result).Save(folder);

        Assert.Contains("Confirmed", File.ReadAllText(PathOf("index.html")));
    }

    [Fact]
    public void Your_formula_as_a_unit_test()
    {
        var mine = AnalyticModel.FromProfit(
            "EOQ with backorders",
            (shop, policy) =>
            {
                double size = policy.LotSize,
                    backlog = shop.DemandRate * policy.StockoutTime;
                double margin = shop.Price - shop.UnitCost - shop.ScreeningCost;
                double perLot = shop.OrderingCost + shop.ShippingCost / policy.LotsPerShipment;
                double stock = shop.HoldingCost * Math.Pow(size - backlog, 2) + shop.BackorderCost * backlog * backlog;
                return shop.DemandRate * (margin - perLot / size) - stock / (2 * size);
            },
            exactWhen: new Assumptions { Demand = Demand.Fluid }
        );

        var perfect = Scenario.Example1 with { Impatience = 0, Defects = DefectDistribution.Constant(0) };
        var result = Verifier.Verify(mine, perfect, new Policy(4, 2000, 0.01), new() { Tolerance = Tolerance.Money(0.01) });
        Assert.True(result.Verdict == Verdict.Confirmed, result.Summary);
    }

    [Fact]
    public void A_system_file()
    {
        string path = Catalogued.FileOf("rework"),
            folder = Folder;

        var system = SystemFile.Read(path).With("p.max", 0.2);
        var best = system.Solve();
        var result = system.With("Q", 2500).Verify();
        Console.WriteLine($"Best Q: {best.Policy["Q"]}. Setups at 2,500: {result.Lines["setup"].Simulated}");
        Report.Of(result).Save(folder);

        Assert.Equal(Verdict.Confirmed, result.Verdict);
    }

    [Fact]
    public void A_system_in_CSharp()
    {
        var shop = new SystemBuilder("Fresh goods, sold oldest first")
            .Parameter("h", 0.2)
            .Parameter("w", 3)
            .Parameter("life", 3, min: 1, max: 8, whole: true)
            .Random("X", "poisson", ("mean", "4"))
            .Decision("S", min: 1, max: 60, whole: true)
            .Costs("holding", "waste", "lost_sales")
            .Build(() =>
            {
                var shelf = new Queue<long>(); // The day on which each unit came.
                long today = 0;
                return cycle =>
                {
                    while (shelf.Count < cycle["S"])
                        shelf.Enqueue(today);
                    for (double wanted = cycle.Draw("X"); wanted > 0; wanted--)
                        cycle.Add("lost_sales", shelf.TryDequeue(out _) ? 0 : 10);
                    cycle.Add("holding", cycle["h"] * shelf.Count);
                    for (today++; shelf.Count > 0 && today - shelf.Peek() >= cycle["life"]; shelf.Dequeue())
                        cycle.Add("waste", cycle["w"]);
                    cycle.Pass(1);
                };
            });
        var best = shop.Optimize(new() { Lots = 100_000 });

        // With a life of one day it is a newsvendor, whose best order is the first that covers 10 / 13.2 of the days.
        Assert.InRange(best.Policy["S"], 7, 9);
        Assert.Equal(5, shop.With("life", 1).Optimize(new() { Lots = 1000 }).Policy["S"]);
    }

    [Fact]
    public void Other_studies()
    {
        var world = Scenario.Example1.With("patience_shape", "2").With("demand", "fluid");
        var better = Simulator.Optimize(world, start: AnalyticModel.DasRoy.Solve(world).Policy);
        var stress = StressTester.Stress(AnalyticModel.DasRoy, Scenario.Example1, new() { Only = ["reneging"] });
        var search = Falsifier.Falsify(AnalyticModel.DasRoy, Scenario.Example1.With("demand", "fluid"));
        var rows = Sweep.Grid(("defects.max", ["0.04", "0.4"])).Run(AnalyticModel.DasRoy, Scenario.Example1);

        Near(752.76, better.Gain!.Value.Mean, 1e-3);
        Assert.Equal("reneging", Assert.Single(stress.Rows).Name);
        Assert.True(search.Found);
        Assert.Equal([Verdict.Confirmed, Verdict.Refuted], rows.Select(row => row.Result!.Verdict));
    }
}
