using ShipmentSim.Numerics;
using ShipmentSim.Sampling;

namespace ShipmentSim.Scenarios.Distributions;

internal sealed class BetaDefects : DefectDistribution
{
    private const double SmallestShare = 1.0 / (1L << 53);
    private const double BelowOne = 1 - SmallestShare;

    // Sweeps make the same distribution again and again, and its tables take milliseconds to fit.
    private static readonly RecentCache<(double Alpha, double Beta), Tail> Tails = new(shape => new Tail(shape.Alpha, shape.Beta));
    private readonly Tail lower,
        upper;

    public BetaDefects(double alpha, double beta, double max)
    {
        var problems = new List<Problem>();
        Require.Collect(problems, () => Require.Between(alpha, 1e-4, 1e9, "defects.alpha"));
        Require.Collect(problems, () => Require.Between(beta, 1e-4, 1e9, "defects.beta"));
        InputException.ThrowIfAny([.. problems, max == 1 ? null : Require.FractionProblem(max, "defects.max")]);
        (Alpha, BetaShape, Largest) = (alpha, beta, max);
        (lower, upper) = (Tails[(alpha, beta)], Tails[(beta, alpha)]);
    }

    public double Alpha { get; }

    public double BetaShape { get; }

    public override double Mean => Largest * Alpha / (Alpha + BetaShape);

    public override double Variance => Elementary.Square(Largest / (Alpha + BetaShape)) * Alpha * BetaShape / (Alpha + BetaShape + 1);

    internal override string Kind => "beta";

    internal override IReadOnlyList<(string Key, object Value)> Parameters =>
        Largest == 1 ? [("alpha", Alpha), ("beta", BetaShape)] : [("alpha", Alpha), ("beta", BetaShape), ("max", Largest)];

    internal override double Largest { get; }

    internal override double Top => Largest * Math.Min(1 - upper.Law.Quantile(1e-6), BelowOne);

    public override double Expect(Func<double, double> ofFraction) => lower.Law.Expect(value => ofFraction(Largest * value));

    internal override double Quantile(double share) =>
        share < 0.5
            ? Scaled(lower.Quantiles.At(Math.Max(share, SmallestShare)))
            : Scaled(1 - upper.Quantiles.At(Math.Clamp(1 - share, SmallestShare, 0.5 - SmallestShare)));

    internal override double ShareUpTo(double fraction) => fraction >= Largest ? 1 : lower.Law.ShareUpTo(fraction / Largest);

    internal override double ExpectSampled(Func<double, double> ofFraction)
    {
        double sum = 0;
        for (double start = SmallestShare; start < 0.5; start *= 2)
        {
            sum +=
                lower.Quantiles.IntegrateOctave(start, value => ofFraction(Scaled(value)))
                + upper.Quantiles.IntegrateOctave(start, value => ofFraction(Scaled(1 - value)));
        }
        return sum;
    }

    private double Scaled(double value) => Largest * Math.Clamp(value, 0, BelowOne);

    /// <summary>The lower half of a beta. The upper half is the lower half of its mirror image.</summary>
    private sealed class Tail
    {
        public Tail(double alpha, double beta)
        {
            Law = new BetaLaw(alpha, beta);

            // An octave's error counts toward a mean in proportion to its probability, so far tails may be coarser.
            double scale = Math.Max(1e-13 * Math.Min(alpha, beta) / (alpha + beta), 1e-15);
            Quantiles = new OctaveTable(Law.Quantile, (share, _) => Math.Min(scale / share, 1e-6));
        }

        public BetaLaw Law { get; }

        public OctaveTable Quantiles { get; }
    }
}
