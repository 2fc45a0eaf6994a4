using ShipmentSim.Paper.Engines;
using ShipmentSim.Statistics;

namespace ShipmentSim.Simulation;

/// <summary>How the length of a shipping cycle spreads around the horizon.</summary>
public sealed class ShippingCycle
{
    internal ShippingCycle(RateEstimator sample, double risk)
    {
        double horizon = sample.Prepared.Scenario.Horizon!.Value,
            shipments = (double)sample.Lots / sample.Prepared.Policy.LotsPerShipment;
        var length = sample.PerShipment(Tally.Time);
        MeanLength = length.Interval(risk);

        // The variance is the mean squared distance from the horizon, less the square of the mean distance.
        var squared = sample.PerShipment(Tally.SquaredOverrun);
        double offset = length.Value - horizon;
        var variance = squared
            .Less(
                length with
                {
                    Value = offset * offset,
                    Errors = [.. length.Errors.Select(error => 2 * offset * error)],
                    Rounding = 0,
                    Unseen = [],
                }
            )
            .Interval(risk)
            .Within(0, double.MaxValue);
        StandardDeviation = new Estimate(Math.Sqrt(variance.Mean), Math.Sqrt(variance.Low), Math.Sqrt(variance.High));
        OverrunChance = (sample.PerShipment(Tally.Overruns) with { Unseen = [new Unseen(shipments, 1 / shipments)] })
            .Interval(risk)
            .Within(0, 1);
    }

    /// <summary>The mean length.</summary>
    public Estimate MeanLength { get; }

    /// <summary>The standard deviation of the length.</summary>
    public Estimate StandardDeviation { get; }

    /// <summary>The chance that one shipping cycle lasts longer than the horizon.</summary>
    public Estimate OverrunChance { get; }
}
