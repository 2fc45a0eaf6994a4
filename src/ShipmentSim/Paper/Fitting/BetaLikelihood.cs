using MathNet.Numerics;
using ShipmentSim.Numerics;

namespace ShipmentSim.Statistics;

/// <summary>
/// Maximum likelihood for a beta, from counts or from fractions. It searches the mean and the concentration, alpha + beta.
/// </summary>
internal static class BetaLikelihood
{
    private const double LeastConcentration = 0.01,
        MostConcentration = 1e9;

    /// <summary>The beta-binomial fit, or null if the counts vary no more than sampling alone would make them.</summary>
    public static (double Alpha, double Beta)? FromCounts(IEnumerable<double> defective, IEnumerable<double> inspected)
    {
        // The likelihood depends only on how often each count occurs, so its cost does not grow with the rows.
        static (double Count, double Lots)[] Tabulate(IEnumerable<double> counts) =>
            [.. counts.CountBy(count => count).Select(group => (group.Key, (double)group.Value))];
        static double Total((double Count, double Lots)[] table, double shape) =>
            table.Sum(entry => entry.Lots * ExcessOfRising(shape, entry.Count));
        var (bad, good, all) = (
            Tabulate(defective),
            Tabulate(inspected.Zip(defective, (size, count) => size - count)),
            Tabulate(inspected)
        );
        double badUnits = defective.Sum(),
            goodUnits = inspected.Sum() - badUnits,
            pooled = badUnits / (badUnits + goodUnits);

        // Less the log-likelihood of a constant fraction, which is its limit as the concentration grows.
        var (alpha, beta, gain) = Maximise(pooled, (mean, concentration) =>
            badUnits * Math.Log(mean / pooled)
            + goodUnits * Elementary.LogOnePlus((pooled - mean) / (1 - pooled))
            + Total(bad, mean * concentration)
            + Total(good, (1 - mean) * concentration)
            - Total(all, concentration)
        );
        return gain > 1e-6 + 1e-14 * (badUnits + goodUnits) ? (alpha, beta) : null;
    }

    /// <summary>The fit to fractions that all lie strictly between 0 and 1.</summary>
    public static (double Alpha, double Beta) FromFractions(IReadOnlyList<double> fractions)
    {
        double logBad = fractions.Average(Math.Log),
            logGood = fractions.Average(fraction => Elementary.LogOnePlus(-fraction));
        var (alpha, beta, _) = Maximise(fractions.Average(), (mean, concentration) =>
            concentration * (mean * logBad + (1 - mean) * logGood)
            - SpecialFunctions.BetaLn(mean * concentration, (1 - mean) * concentration)
        );
        return (alpha, beta);
    }

    /// <summary>
    /// ln(a (a + 1) ... (a + k - 1) / a^k). For a large a, Stirling's series keeps the digits that two log-gammas would cancel.
    /// </summary>
    private static double ExcessOfRising(double a, double k)
    {
        static double Stirling(double x) => (1.0 / 12 - (1.0 / 360 - 1.0 / 1260 / (x * x)) / (x * x)) / x;
        return k <= 1 ? 0
            : a < 50 ? SpecialFunctions.GammaLn(a + k) - SpecialFunctions.GammaLn(a) - k * Math.Log(a)
            : (a + k - 0.5) * Elementary.LogOnePlus(k / a) - k + Stirling(a + k) - Stirling(a);
    }

    private static (double Alpha, double Beta, double Value) Maximise(double meanGuess, Func<double, double, double> logLikelihood)
    {
        static double Logistic(double logOdds) => 1 / (1 + Math.Exp(-logOdds));
        static Peak Refine(Func<double, double> function, double low, double high, double start, double tolerance) =>
            LineSearch.Polish(
                function,
                low,
                high,
                LineSearch.Maximise(function, low, high, new Peak(start, function(start)), tolerance),
                1e-2
            );

        double guess = Math.Log(meanGuess / (1 - meanGuess)),
            least = Math.Log(LeastConcentration),
            most = Math.Log(MostConcentration);
        Peak BestMean(double logConcentration) =>
            Refine(logOdds => logLikelihood(Logistic(logOdds), Math.Exp(logConcentration)), guess - 10, guess + 10, guess, 1e-5);

        const int Steps = 12;
        double stride = (most - least) / Steps,
            near = Enumerable.Range(0, Steps + 1).Select(i => least + i * stride).MaxBy(at => BestMean(at).Value);
        var peak = Refine(at => BestMean(at).Value, Math.Max(least, near - stride), Math.Min(most, near + stride), near, 1e-4);
        double mean = Logistic(BestMean(peak.At).At);
        return (mean * Math.Exp(peak.At), (1 - mean) * Math.Exp(peak.At), peak.Value);
    }
}
