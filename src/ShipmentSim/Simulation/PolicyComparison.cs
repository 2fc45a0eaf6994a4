using ShipmentSim.Statistics;
using ShipmentSim.Systems;

namespace ShipmentSim.Simulation;

/// <summary>Two policies measured on the same random numbers.</summary>
/// <param name="Base">The first one's run.</param>
/// <param name="Gain">The second one's profit less the first one's.</param>
internal sealed record PolicyComparison(RateEstimator Base, PointEstimate Gain)
{
    public static PolicyComparison Run(PreparedSystem first, PreparedSystem second, RunOptions options)
    {
        Experiment one = new(first, options),
            other = new(second, options);

        // The length is set beforehand, so the intervals need no allowance for looking: a fraction of a second's work,
        // or more where cycles are so costly that this would buy too few.
        long CyclesOf(Experiment run) => Math.Clamp(run.CyclesFor(1e8), Math.Min(1 << 15, run.CyclesFor(3e9)), 1 << 22);
        long cycles = Math.Max(
            options.MaxLots ?? Math.Min(CyclesOf(one), CyclesOf(other)),
            256L * Math.Max(first.CyclesPerGroup, second.CyclesPerGroup)
        );
        var rates = one.Run(cycles);
        var profit = rates.Profit;
        return new PolicyComparison(
            rates,
            first.Policy.Equals(second.Policy)
                ? profit.Less(profit) with
                {
                    Rounding = 0,
                    Unseen = [],
                }
                : other.Run(cycles).Profit.Less(profit)
        );
    }
}
