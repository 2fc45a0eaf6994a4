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
