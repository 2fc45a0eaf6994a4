using ShipmentSim.Numerics;
using ShipmentSim.Sampling;

namespace ShipmentSim.Scenarios.Distributions;

internal sealed class BetaDefects : DefectDistribution
{
    private readonly BetaLaw law;

    public BetaDefects(double alpha, double beta, double max)
    {
        var problems = new List<Problem>();
        Require.Collect(problems, () => Require.Between(alpha, 1e-4, 1e9, "defects.alpha"));
        Require.Collect(problems, () => Require.Between(beta, 1e-4, 1e9, "defects.beta"));
        InputException.ThrowIfAny([.. problems, max == 1 ? null : Require.FractionProblem(max, "defects.max")]);
        (Alpha, BetaShape, Largest) = (alpha, beta, max);
        law = new BetaLaw(alpha, beta);
    }

    public double Alpha { get; }

    public double BetaShape { get; }

    public override double Mean => Largest * Alpha / (Alpha + BetaShape);

    public override double Variance => Elementary.Square(Largest / (Alpha + BetaShape)) * Alpha * BetaShape / (Alpha + BetaShape + 1);

    internal override string Kind => "beta";

    internal override IReadOnlyList<(string Key, object Value)> Parameters =>
        Largest == 1 ? [("alpha", Alpha), ("beta", BetaShape)] : [("alpha", Alpha), ("beta", BetaShape), ("max", Largest)];

    internal override double Largest { get; }

    internal override double Top => Largest * law.Top(1e-6);

    public override double Expect(Func<double, double> ofFraction) => law.Expect(value => ofFraction(Largest * value));

    internal override double Quantile(double share) => Largest * law.Quantile(share);

    internal override double ShareUpTo(double fraction) => fraction >= Largest ? 1 : law.ShareUpTo(fraction / Largest);

    internal override double ExpectSampled(Func<double, double> ofFraction) => law.ExpectSampled(value => ofFraction(Largest * value));
}
