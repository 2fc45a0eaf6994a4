namespace ShipmentSim.Tests.Simulation;

public class ReferenceLedgerTests
{
    public static IEnumerable<object[]> Runs() =>
        from name in ReferenceLedgers.Cases.Keys
        from engine in new[] { Engine.Cycles, Engine.Events }
        from estimator in Enum.GetValues<Estimator>()
        where engine == Engine.Events || name != "rough/customers-as-screened"
        select new object[] { name, engine, estimator };

    [Theory]
    [MemberData(nameof(Runs))]
    public void Each_engine_and_estimator_agrees_with_the_reference(string name, Engine engine, Estimator estimator)
    {
        var (scenario, policy, rates, errors) = ReferenceLedgers.Cases[name];
        long lots =
            engine == Engine.Cycles ? 2_000_000
            : scenario.Assumptions.Demand == Demand.Fluid ? 100_000
            : (long)(1.5e7 / policy.LotSize);
        var result = Simulator.Simulate(
            scenario,
            policy,
            new()
            {
                Engine = engine,
                Estimator = estimator,
                Lots = lots,
                Confidence = Sure,
            }
        );

        Estimate[] estimates = [.. Ledger.Lines.Select(line => result.Lines[line]), result.Profit];
        foreach (var (i, estimate) in estimates.Index())
            Covers(Estimate.Around(estimate.Mean, double.Hypot(estimate.HalfWidth, 5 * (errors?[i] ?? 0))), rates[i], $"line {i}");

        // Agreement means little from an interval that is wide.
        Assert.InRange(result.Profit.HalfWidth, 0, (estimator == Estimator.Plain ? 0.02 : 0.005) * rates[^1]);
        Assert.Equal(engine, result.Engine);
    }

    [Theory]
    [InlineData("example-1/as-derived")]
    [InlineData("example-1/impatience-0")]
    [InlineData("example-1/impatience-1e-09")]
    [InlineData("example-1/impatience-5000")]
    [InlineData("example-1/beta")]
    [InlineData("example-1/triangular")]
    [InlineData("example-1/weibull-patience")]
    [InlineData("example-1/reneging")]
    public void Lines_with_no_noise_left_are_right_to_a_tenth_of_the_rounding_allowance(string name)
    {
        var (scenario, policy, rates, _) = ReferenceLedgers.Cases[name];
        foreach (var engine in new[] { Engine.Cycles, Engine.Events })
        {
            var result = Simulator.Simulate(
                scenario,
                policy,
                new() { Engine = engine, Lots = engine == Engine.Cycles ? 10_000_000 : 100_000 }
            );
            foreach (var line in Ledger.Lines.Where(line => line != LedgerLine.HoldingDefective))
                Near(rates[(int)line], result.Lines[line].Mean, 1e-12);
        }
    }
}
