using System.Runtime.CompilerServices;
using ShipmentSim.Numerics;
using ShipmentSim.Scenarios;

namespace ShipmentSim.Paper.Engines;

/// <summary>
/// The moments of the fractions that the sampler draws. They centre the control variates, so they come from the
/// sampler itself: were they the formulas' E[p] and Var(p), a slip there would be confirmed.
/// </summary>
internal sealed record FractionMoments(double Mean, double Variance, double Fourth)
{
    private static readonly ConditionalWeakTable<DefectDistribution, FractionMoments> Known = [];

    public static FractionMoments Of(DefectDistribution defects) => Known.GetValue(defects, Measure);

    private static FractionMoments Measure(DefectDistribution defects)
    {
        if (defects.Quantile(0) == defects.Quantile(1))
            return new FractionMoments(defects.Quantile(0), 0, 0);
        double mean = defects.ExpectSampled(fraction => fraction);
        return new FractionMoments(
            mean,
            defects.ExpectSampled(fraction => Elementary.Square(fraction - mean)),
            defects.ExpectSampled(fraction => Elementary.Square(Elementary.Square(fraction - mean)))
        );
    }
}
