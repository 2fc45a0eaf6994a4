using MathNet.Numerics.Distributions;
using ShipmentSim.Numerics;

namespace ShipmentSim.Statistics;

/// <summary>Something that a run may have been too short to see as often as it should.</summary>
/// <param name="Expected">How many times the run should have seen it.</param>
/// <param name="Effect">How far one more or less would move the reading.</param>
internal readonly record struct Unseen(double Expected, double Effect);

/// <summary>A simulated quantity, with all that is needed for its interval at any confidence.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="Errors">Each batch's share of the error. Their squares add up to the variance.</param>
/// <param name="Freedom">The degrees of freedom of that variance.</param>
/// <param name="Rounding">A bound on the error of arithmetic, which no amount of sampling removes.</param>
/// <param name="Unseen">The rare events that the variance cannot speak for.</param>
internal sealed record Reading(double Value, double[] Errors, int Freedom, double Rounding, Unseen[] Unseen)
{
    private static readonly RecentCache<(int Freedom, double Risk), double> Quantiles =
        new(key => -StudentT.InvCDF(0, 1, key.Freedom, key.Risk / 2));

    public double StandardError
    {
        get
        {
            double variance = 0;
            foreach (double error in Errors)
                variance += error * error;
            return Math.Sqrt(variance);
        }
    }

    /// <summary>
    /// The interval that misses with at most a given chance. A rare event adds t² of its effects in quadrature, which
    /// is Wilson's bound when none was seen; one far too rare to be seen adds only twice its expected effect.
    /// </summary>
    public Estimate Interval(double risk)
    {
        double t = Quantiles[(Freedom, risk)], squared = Elementary.Square(t * StandardError);
        foreach (var (expected, effect) in Unseen)
            squared += Elementary.Square(Math.Min(t * t, 2 * expected) * effect);
        return Estimate.Around(Value, Math.Sqrt(squared) + Rounding);
    }

    /// <summary>The difference from a reading on the same random numbers, in which their shared noise cancels.</summary>
    public Reading Less(Reading other) => new(
        Value - other.Value,
        [.. Errors.Zip(other.Errors, (mine, theirs) => mine - theirs)],
        Math.Min(Freedom, other.Freedom),
        Rounding + other.Rounding,
        [.. Unseen, .. other.Unseen]);
}
