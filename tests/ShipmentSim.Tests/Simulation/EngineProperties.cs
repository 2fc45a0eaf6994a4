namespace ShipmentSim.Tests.Simulation;

public class EngineProperties
{
    [SeededProperty(200)]
    public void In_a_fluid_world_the_engines_agree_to_rounding_on_the_same_draws(WorldCase given)
    {
        var scenario = given.Scenario.Set("demand=fluid") with
        {
            Horizon = given.Policy.LotsPerShipment * given.Policy.LotSize / given.Scenario.DemandRate * 0.9137,
        };
        var options = new SimulateOptions
        {
            Lots = 1500,
            Estimator = Estimator.Plain,
            Threads = 1,
        };
        var cycles = Simulator.Simulate(scenario, given.Policy, options with { Engine = Engine.Cycles });
        var events = Simulator.Simulate(scenario, given.Policy, options with { Engine = Engine.Events });
        foreach (var line in Ledger.Lines)
            Near(events.Lines[line].Mean, cycles.Lines[line].Mean, 1e-10, 1e-14 * scenario.HoldingCost * given.Policy.LotSize);
        Assert.Equal(events.ShippingCycle!.OverrunChance.Mean, cycles.ShippingCycle!.OverrunChance.Mean, 12);
    }

    [SeededProperty(120)]
    public void With_customers_the_engines_agree_within_their_intervals(WorldCase given)
    {
        var scenario = given.Scenario.Set("demand=customers backlog_fill=instant");
        var cycles = Simulator.Simulate(
            scenario,
            given.Policy,
            new()
            {
                Lots = 60_000,
                Engine = Engine.Cycles,
                Confidence = Sure,
                Seed = 1,
            }
        );
        var events = Simulator.Simulate(
            scenario,
            given.Policy,
            new()
            {
                Lots = 15_000,
                Engine = Engine.Events,
                Confidence = Sure,
                Seed = 2,
            }
        );
        AssertOverlap(cycles, events);
    }

    [SeededProperty(120)]
    public void The_estimators_agree(WorldCase given)
    {
        var options = new SimulateOptions { Lots = 20_000, Confidence = Sure };
        AssertOverlap(
            Simulator.Simulate(given.Scenario, given.Policy, options),
            Simulator.Simulate(given.Scenario, given.Policy, options with { Estimator = Estimator.Plain, Seed = 5 })
        );
    }

    [SeededProperty(200)]
    public void Units_are_conserved_at_every_event(WorldCase given)
    {
        double rounding = 1e-10 * given.Policy.LotSize,
            time = 0;
        foreach (var step in Simulator.Trace(given.Scenario, given.Policy, 13))
        {
            Near(step.Lot * given.Policy.LotSize, step.GoodStock + step.DefectiveStock + step.Sold + step.Shipped, 0, rounding);
            Near(step.Demanded, step.Sold + step.Backlog + step.Lost, 0, rounding);
            Assert.True(Math.Min(step.GoodStock, Math.Min(step.Backlog, step.DefectiveStock)) >= -rounding && step.Time >= time);
            time = step.Time;
        }
    }

    [SeededProperty(200)]
    public void The_cash_of_a_trace_is_what_its_own_rows_add_up_to(WorldCase given)
    {
        // A fluid's backlog is a curve between rows unless everyone waits, and the paper's extra charge is in no level.
        var scenario = given
            .Scenario.Set(given.Scenario.Assumptions.Demand == Demand.Fluid ? "delta=0" : "")
            .Set(given.Scenario.Assumptions.DefectiveHolding == DefectiveHolding.Paper ? "defective_holding=to-cycle-end" : "");
        var policy = given.Policy with { StockoutTime = given.Policy.StockoutTime * (scenario.Impatience == 0 ? 0.01 : 1) };
        if (
            scenario.Assumptions.BacklogFill == BacklogFill.AsScreened
            && scenario.ScreeningRate * (1 - scenario.Defects.Mean) < 1.1 * scenario.DemandRate
        )
        {
            scenario = scenario.Set("backlog_fill=instant");
        }

        var trace = Simulator.Trace(scenario, policy, 13).ToList();
        var last = trace[^1];

        double sales = scenario.Price * last.Sold + scenario.SalvagePrice * last.Shipped;
        double costs =
            last.Lot * (scenario.OrderingCost + (scenario.UnitCost + scenario.ScreeningCost) * policy.LotSize)
            + scenario.ShippingCost * trace.Count(step => step.Kind == EventKind.ShipmentLeaves)
            + scenario.HoldingCost
                * (Area(trace, scenario, step => step.GoodStock) + Area(trace, scenario, step => step.DefectiveStock, steps: true))
            + scenario.BackorderCost * Area(trace, scenario, step => step.Backlog)
            + scenario.LostSaleCost * last.Lost;
        Near(sales - costs, last.Cash, 0, 1e-9 * (sales + costs));
    }

    [SeededProperty(100)]
    public void Changing_the_units_of_time_and_money_changes_nothing_else(WorldCase given)
    {
        // Powers of two, so that not even rounding differs.
        var other = Units.Change(given, time: 256, money: 1.0 / 64, quantity: given.Scenario.Assumptions.Demand == Demand.Fluid ? 1024 : 1);
        var options = new SimulateOptions { Lots = 2000, Threads = 1 };
        var before = Simulator.Simulate(given.Scenario, given.Policy, options);
        var after = Simulator.Simulate(other.Scenario, other.Policy, options);
        foreach (var line in Ledger.Lines)
            Near(before.Lines[line].Mean, after.Lines[line].Mean * 256 * 64, 1e-9, 1e-9 * before.Lines[line].HalfWidth);
    }

    /// <summary>The area under a level. Customers and defectives move in steps; a flow moves in straight lines.</summary>
    internal static double Area(List<TraceEvent> trace, Scenario scenario, Func<TraceEvent, double> level, bool steps = false) =>
        trace
            .Zip(trace.Skip(1), (from, to) =>
                (to.Time - from.Time) * (steps || scenario.Assumptions.Demand != Demand.Fluid ? level(from) : (level(from) + level(to)) / 2)
            )
            .Sum();

    private static void AssertOverlap(SimulationResult one, SimulationResult other)
    {
        foreach (
            var (first, second) in Ledger.Lines.Select(line => (one.Lines[line], other.Lines[line])).Append((one.Profit, other.Profit))
        )
        {
            Assert.True(first.Low <= second.High && second.Low <= first.High, $"{first} against {second}");
        }
    }
}
