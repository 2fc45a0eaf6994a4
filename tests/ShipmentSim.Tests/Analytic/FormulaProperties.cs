using MathNet.Numerics;
using ShipmentSim.Paper.Engines;
using ShipmentSim.Tests.Simulation;

namespace ShipmentSim.Tests.Analytic;

public class FormulaProperties
{
    [Theory]
    [InlineData("example-1/as-derived")]
    [InlineData("example-1/independent-lots")]
    [InlineData("example-1/beta")]
    [InlineData("example-1/triangular")]
    [InlineData("example-1/impatience-0")]
    [InlineData("example-1/impatience-1e-09")]
    [InlineData("example-1/impatience-5000")]
    [InlineData("rough/as-derived")]
    [InlineData("rough/independent-lots")]
    public void The_lines_meet_the_reference(string name)
    {
        var (scenario, policy, rates, _) = ReferenceLedgers.Cases[name];
        var claim = (
            scenario.Assumptions.DefectDraw == DefectDraw.PerShipment ? AnalyticModel.DasRoy : AnalyticModel.DasRoyIndependent
        ).Evaluate(scenario, policy);
        foreach (var line in Ledger.Lines)
            Near(rates[(int)line], claim.Lines[line], 1e-13);
        Near(rates[^1], claim.Profit!.Value, 1e-13);
    }

    [SeededProperty(300)]
    public void Appendices_A_and_B_equal_quadrature(CoveredCase given)
    {
        var (scenario, time) = (given.Scenario, given.Policy.StockoutTime);
        var closed = StockoutIntegrals.Of(scenario, time);
        var numerical = new FluidStockouts(scenario, new World(new()), time).Typical;
        Near(closed.Lost, numerical.Lost, 1e-12);
        Near(closed.Waited, numerical.Waited, 1e-12);
        Near(scenario.DemandRate * time, closed.Backlog + closed.Lost, 1e-14);

        // And by a library's rule, straight from Eq. (1).
        double span = scenario.Impatience * time;
        if (span is > 1e-3 and < 30)
        {
            double area = Integrate.GaussLegendre(
                t => scenario.DemandRate / scenario.Impatience * (Math.Exp(-scenario.Impatience * (time - t)) - Math.Exp(-span)),
                0,
                time,
                64
            );
            Near(area, closed.Waited, 1e-9);
        }
    }

    [SeededProperty]
    public void Tables_for_random_stockouts_equal_direct_quadrature(WorldCase given)
    {
        var world = new World(given.Scenario.Assumptions);
        var direct = new FluidStockouts(given.Scenario, world, given.Policy.StockoutTime).Typical;
        var tabled = new FluidStockouts(given.Scenario, world, 1).OfLength(given.Policy.StockoutTime);
        Near(direct.Lost, tabled.Lost, 1e-12, 1e-28 * given.Policy.LotSize);
        Near(direct.Waited, tabled.Waited, 1e-11, 1e-12 * direct.Lost * direct.Length);
    }

    [SeededProperty(150)]
    public void Appendices_A_to_D_equal_the_areas_in_a_trace(CoveredCase given)
    {
        var policy = given.Policy;
        var scenario = given.Scenario.Set("x=inf") with
        {
            Defects = DefectDistribution.Constant(given.Scenario.Defects.Mean),
            Impatience = policy.StockoutTime > 0 ? Math.Min(given.Scenario.Impatience, 2 / policy.StockoutTime) : 0,
        };
        var trace = Simulator.Trace(scenario, policy, policy.LotsPerShipment).SkipWhile(step => step.Lot == 0).ToList();
        double length = trace[^1].Time - trace[0].Time;
        var lines = AnalyticModel.DasRoy.Evaluate(scenario, policy).Lines;

        Near(
            lines[LedgerLine.HoldingGood],
            scenario.HoldingCost * EngineProperties.Area(trace, scenario, step => step.GoodStock) / length,
            1e-10
        );
        Near(
            lines[LedgerLine.HoldingDefective],
            scenario.HoldingCost * EngineProperties.Area(trace, scenario, step => step.DefectiveStock, steps: true) / length,
            1e-10
        );
        Near(lines[LedgerLine.LostSales], scenario.LostSaleCost * (trace[^1].Lost - trace[0].Lost) / length, 1e-10);

        // The backlog is a curve, and the trapezoid rule on 32 steps is good to about (2 / 32)² / 12 of it.
        Near(
            lines[LedgerLine.Backorder],
            scenario.BackorderCost * EngineProperties.Area(trace, scenario, step => step.Backlog) / length,
            1e-3
        );
    }

    [SeededProperty(150)]
    public void Each_model_is_confirmed_to_parts_per_million_in_its_own_world(CoveredCase given, byte choice)
    {
        var model = new[] { AnalyticModel.DasRoy, AnalyticModel.DasRoyIndependent, AnalyticModel.MaddahJaber }[choice % 3];
        var policy = model == AnalyticModel.MaddahJaber ? given.Policy with { StockoutTime = 0 } : given.Policy;
        var scenario = given.Scenario with { Assumptions = model.ExactWhen };
        var simulated = Simulator.Simulate(scenario, policy, new() { Lots = 400_000, Confidence = Sure });
        var claim = model.Evaluate(scenario, policy);
        foreach (var line in Ledger.Lines)
        {
            Covers(simulated.Lines[line], claim.Lines[line], line.Key());
            Assert.InRange(simulated.Lines[line].HalfWidth, 0, (line == LedgerLine.HoldingDefective ? 1e-2 : 1e-6) * claim.Lines[line]);
        }
    }
}
