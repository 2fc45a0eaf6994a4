using ShipmentSim.Scenarios;
using ShipmentSim.Statistics;

namespace ShipmentSim.Simulation;

/// <summary>Two policies measured on the same random numbers.</summary>
/// <param name="Base">The first one's run.</param>
/// <param name="Gain">The second one's profit less the first one's.</param>
internal sealed record PolicyComparison(RateEstimator Base, PointEstimate Gain)
{
    public static PolicyComparison Run(Scenario scenario, Policy first, Policy second, RunOptions options)
    {
        Experiment one = new(scenario, first, options),
            other = new(scenario, second, options);

        // The length is set beforehand, so the intervals need no allowance for looking: a fraction of a second's work,
        // or more where lots are so costly that this would buy too few.
        long LotsOf(Experiment run) => Math.Clamp(run.LotsFor(1e8), Math.Min(1 << 15, run.LotsFor(3e9)), 1 << 22);
        long lots = Math.Max(
            options.MaxLots ?? Math.Min(LotsOf(one), LotsOf(other)),
            256L * Math.Max(first.LotsPerShipment, second.LotsPerShipment)
        );
        var sample = one.Run(lots);
        var profit = sample.Profit;
        return new PolicyComparison(
            sample,
            one.Prepared.Policy == other.Prepared.Policy
                ? profit.Less(profit) with
                {
                    Rounding = 0,
                    Unseen = [],
                }
                : other.Run(lots).Profit.Less(profit)
        );
    }
}
