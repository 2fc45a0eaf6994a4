using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using ShipmentSim.Paper.Engines;
using ShipmentSim.Text;

namespace ShipmentSim.Tests.Support;

/// <summary>A seeded property over <see cref="Generators"/>.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class SeededPropertyAttribute : PropertyAttribute
{
    public SeededPropertyAttribute(int cases = 100) =>
        (MaxTest, Replay, Arbitrary, QuietOnSuccess) = (cases, "(2011,2013)", [typeof(Generators)], true);
}

/// <summary>A scenario and a policy. It prints as a scenario file.</summary>
public record Setup(Scenario Scenario, Policy Policy)
{
    public sealed override string ToString() => "\n" + ScenarioFile.Format(Scenario with { Policy = HeldPolicy.Of(Policy) });
}

/// <summary>Magnitudes over many orders, in the default assumptions but fluid, with every lot covering its backlog.</summary>
public sealed record CoveredCase(Scenario Scenario, Policy Policy) : Setup(Scenario, Policy);

/// <summary>Any combination of assumptions, with short lots allowed, and lots small enough to follow customer by customer.</summary>
public sealed record WorldCase(Scenario Scenario, Policy Policy) : Setup(Scenario, Policy);

public static class Generators
{
    public static Arbitrary<CoveredCase> Covered() =>
        Arb.From(
            from scenario in Scenarios()
            from policy in Policies(scenario, Magnitude(0.1, 1e7), 1 - scenario.Defects.Largest)
            select new CoveredCase(scenario.Set("demand=fluid"), policy),
            given =>
                Simpler(given)
                    .Select(simpler => new CoveredCase(simpler.Scenario, simpler.Policy))
                    .Where(simpler =>
                        simpler.Scenario.Assumptions.Demand == Demand.Fluid
                        && !PreparedScenario.For(simpler.Scenario, simpler.Policy).OrThrow().CanRunShort
                    )
        );

    public static Arbitrary<WorldCase> Worlds() =>
        Arb.From(
            (
                from scenario in Scenarios()
                from world in Assumed()
                from policy in Policies(scenario, Magnitude(3, 60).Select(size => Math.Round(size)), 1 - scenario.Defects.Mean)
                select new WorldCase(scenario with { Assumptions = world }, policy)
            ).Where(IsQuick),
            given => Simpler(given).Select(simpler => new WorldCase(simpler.Scenario, simpler.Policy)).Where(IsQuick)
        );

    /// <summary>Log-uniform, to three digits.</summary>
    public static Gen<double> Magnitude(double low, double high) =>
        Share().Select(share => Numbers.Round(low * Math.Pow(high / low, share), 3));

    private static Gen<double> Share() => Gen.Choose(0, 1000).Select(step => step / 1000.0);

    private static Gen<double> Sometimes(double special, Gen<double> usual) => Gen.Frequency((1, Gen.Constant(special)), (7, usual));

    private static Gen<Scenario> Scenarios() =>
        from demand in Magnitude(1e-2, 1e7)
        from screening in Sometimes(double.PositiveInfinity, Magnitude(0.5, 100))
        from money in Magnitude(1e-3, 1e5)
        from costs in Magnitude(0.03, 30).ArrayOf(8)
        from impatience in Sometimes(0, Magnitude(1e-6, 1e3))
        from defects in Defects()
        select new Scenario
        {
            DemandRate = demand,
            ScreeningRate = demand * screening,
            OrderingCost = money * costs[0],
            ShippingCost = money * costs[1],
            UnitCost = money,
            ScreeningCost = money * costs[2] / 100,
            HoldingCost = money * costs[3] / 5,
            BackorderCost = money * costs[4] / 5,
            LostSaleCost = money * costs[5],
            Price = money * (3 + costs[6]),
            SalvagePrice = money * costs[7] / 30,
            Impatience = impatience,
            Defects = defects,
        };

    private static Gen<DefectDistribution> Defects() =>
        from top in Magnitude(1e-3, 0.7)
        from low in Share()
        from middle in Share()
        from shape in Gen.Elements((0.4, 0.7), (2.0, 5.0), (40.0, 9.0))
        from kind in Gen.Choose(0, 4)
        select kind switch
        {
            0 => DefectDistribution.Uniform(top * low, top),
            1 => DefectDistribution.Constant(top),
            2 => DefectDistribution.Triangular(top * low * middle, top * middle, top),
            3 => DefectDistribution.Beta(shape.Item1, shape.Item2, top),
            _ => DefectDistribution.Empirical([top * low, top * middle, top, 0]),
        };

    private static Gen<Policy> Policies(Scenario scenario, Gen<double> sizes, double yield) =>
        from lots in Gen.Choose(1, 6)
        from size in sizes
        from load in Sometimes(0, Share())
        select new Policy(lots, size, 0.95 * load * yield * size / scenario.DemandRate);

    private static Gen<Assumptions> Assumed() =>
        from flags in Gen.Choose(0, 1).ArrayOf(5)
        from correlation in Gen.Elements(0, 0, -0.6, 0.8)
        from shape in Gen.Elements(1, 1, 0.5, 3.0)
        from holding in Gen.Elements(Enum.GetValues<DefectiveHolding>())
        select new Assumptions
        {
            DefectDraw = (DefectDraw)flags[0],
            Demand = (Demand)flags[1],
            Waiting = (Waiting)flags[2],
            Stockout = (Stockout)flags[3],
            BacklogFill = (BacklogFill)flags[4],
            DefectCorrelation = correlation,
            PatienceShape = shape,
            DefectiveHolding = holding,
        };

    private static bool IsQuick(Setup given) => PreparedScenario.For(given.Scenario, given.Policy).Value is { WarmUpLots: < 200 };

    /// <summary>The same case with one number rounded to one digit, one assumption dropped, or simpler defects or policy.</summary>
    private static IEnumerable<Setup> Simpler(Setup given)
    {
        var (scenario, policy) = given;
        IEnumerable<Setup> simpler =
        [
            .. ScenarioKeys.Required.Select(key => new Setup(
                key.Write(scenario, new(key.Name, Numbers.Round((double)key.Read(scenario)!, 1))),
                policy
            )),
            .. ScenarioKeys
                .All.Where(key => ScenarioKeys.IsAssumption(key.Name) && key.Read(scenario) is not null)
                .Select(key => new Setup(key.Write(scenario, new(key.Name, key.Read(Example1.Resolve(new()))!)), policy)),
            new(scenario with { Defects = DefectDistribution.Uniform(0, Numbers.Round(scenario.Defects.Largest, 1)) }, policy),
            new(scenario, policy with { LotsPerShipment = Math.Max(1, policy.LotsPerShipment - 1) }),
            new(scenario, policy with { LotSize = Numbers.Round(policy.LotSize, 1) }),
            new(scenario, policy with { StockoutTime = Numbers.Round(policy.StockoutTime, 1) }),
        ];
        return simpler.Where(candidate =>
            (candidate.Scenario, candidate.Policy) != (scenario, policy)
            && PreparedScenario.For(candidate.Scenario, candidate.Policy).Value is not null
        );
    }
}
