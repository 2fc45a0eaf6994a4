using ShipmentSim.Numerics;
using ShipmentSim.Sampling;
using ShipmentSim.Scenarios;
using ShipmentSim.Text;

namespace ShipmentSim.Paper.Studies;

/// <summary>
/// Random scenarios, each with a whole policy, on the scale of the user's own. They range over what hides slips in tame
/// examples: many and widely spread defects, a large delta t2, slow screening, large n and lopsided costs.
/// </summary>
internal sealed class TrialGenerator(Scenario origin, bool holdsDefects, long seed)
{
    private SplitMix random = new(SplitMix.Derive((ulong)seed, 0));

    /// <param name="enlargement">A factor on the lot size.</param>
    public Scenario Draw(double enlargement)
    {
        var usual = Scenario.Example1;
        double money = Math.Max(origin.Price / usual.Price, origin.HoldingCost / usual.HoldingCost) is > 0 and var scale ? scale : 1;

        // A cost of zero hides every slip in its own line, so it stays zero only half of the time.
        double Cost(Func<Scenario, double> of) =>
            Round(
                (
                    of(origin) > 0 ? of(origin)
                    : Chance(0.5) ? 0
                    : money * of(usual)
                ) * Between(0.05, 20)
            );

        double demand = Round(origin.DemandRate * Between(0.1, 10));
        double top = holdsDefects ? origin.Defects.Top : Round(Chance(0.8) ? 0.2 + 0.6 * random.NextUniform() : Between(0.01, 0.2));
        var scenario = origin with
        {
            DemandRate = demand,
            ScreeningRate = Round(demand / (1 - top) * Between(1.1, 20)),
            OrderingCost = Cost(s => s.OrderingCost),
            ShippingCost = Cost(s => s.ShippingCost),
            UnitCost = Cost(s => s.UnitCost),
            ScreeningCost = Cost(s => s.ScreeningCost),
            HoldingCost = Cost(s => s.HoldingCost),
            BackorderCost = Cost(s => s.BackorderCost),
            LostSaleCost = Cost(s => s.LostSaleCost),
            Price = Cost(s => s.Price),
            SalvagePrice = Cost(s => s.SalvagePrice),
            Defects = holdsDefects ? origin.Defects : Defects(top),
            Policy = new(),
        };

        double size = Round((scenario with { Horizon = null }).TypicalSize * Between(0.3, 3) * enlargement);
        double backlog = (0.05 + 0.85 * random.NextUniform()) * (1 - top) * size,
            span = Chance(0.8) ? Between(0.05, 4) : Between(1e-3, 0.05);
        double time = Round(backlog / demand * span / Elementary.OneLessExp(span));
        var policy = new Policy((int)Between(1, 25), size, time);
        return scenario with { Impatience = Round(span / time), Policy = HeldPolicy.Of(policy.RunIn(new World(scenario.Assumptions))) };
    }

    private DefectDistribution Defects(double top) =>
        (int)(6 * random.NextUniform()) switch
        {
            0 => DefectDistribution.Uniform(Round(0.9 * top * random.NextUniform()), top),
            1 => DefectDistribution.Triangular(0, Round(0.9 * top * random.NextUniform()), top),
            2 => Chance(0.5) ? DefectDistribution.Beta(0.5, 2, top) : DefectDistribution.Beta(3, 1, top),
            3 => DefectDistribution.Empirical([0, Round(top / 10), top]),
            _ => DefectDistribution.Uniform(0, top),
        };

    private bool Chance(double chance) => random.NextUniform() < chance;

    private double Between(double low, double high) => low * Math.Pow(high / low, random.NextUniform());

    private static double Round(double value) => Numbers.Round(value, 2);
}
