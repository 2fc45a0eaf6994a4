using ShipmentSim.Numerics;
using ShipmentSim.Scenarios;
using ShipmentSim.Text;

namespace ShipmentSim.Statistics;

/// <summary>Fits a distribution of defect fractions to inspection records, given in the order in which the lots came.</summary>
/// <remarks>Each method throws <see cref="InputException"/> if there are fewer than two records, or one is impossible.</remarks>
public static class DefectFitter
{
    // So many that nothing of the shape is lost, and few enough that the scenario file stays well within its limit.
    private const int MostEmpiricalValues = 10_000;

    /// <summary>Fits a beta-binomial, so that sampling noise is not taken for spread between lots.</summary>
    /// <param name="records">Each lot's count of defective units, and of units inspected.</param>
    /// <param name="empirical">Whether to give the observed fractions themselves instead.</param>
    public static DefectFit FromCounts(IReadOnlyList<(long Defective, long Inspected)> records, bool empirical = false)
    {
        RequireRecords(
            records.Count,
            records
                .Index()
                .Where(record => record.Item.Defective < 0 || record.Item.Inspected < Math.Max(1, record.Item.Defective))
                .Select(record =>
                    $"Record {record.Index + 1} has {record.Item.Defective} defective of {record.Item.Inspected} inspected, which "
                    + "cannot be."
                )
        );
        // There may be tens of millions, so they are not copied.
        var (defective, inspected) = (
            records.Select(record => (double)record.Defective),
            records.Select(record => (double)record.Inspected)
        );
        var fractions = records.Select(record => (double)record.Defective / record.Inspected);
        double pooled = defective.Sum() / inspected.Sum();
        RefuseAllDefective(pooled);
        if (empirical)
        {
            return Describe(
                Empirical(fractions),
                fractions,
                inspected,
                pooled,
                "These fractions include the noise of sampling, so they spread more than the lots do."
            );
        }

        return pooled > 0 && BetaLikelihood.FromCounts(defective, inspected) is var (alpha, beta)
            ? Describe((Beta(alpha, beta), "beta-binomial, by maximum likelihood"), fractions, inspected, pooled)
            : Describe((Constant(pooled), "constant, as the counts show no spread beyond sampling noise"), fractions, inspected, pooled);
    }

    /// <summary>Fits a beta to fractions that are taken as exact.</summary>
    /// <param name="fractions">Each lot's defective share, from 0 to 1.</param>
    /// <param name="empirical">Whether to give the fractions themselves instead.</param>
    public static DefectFit FromFractions(IReadOnlyList<double> fractions, bool empirical = false)
    {
        RequireRecords(
            fractions.Count,
            fractions
                .Index()
                .Where(record => record.Item is not (>= 0 and <= 1))
                .Select(record => $"Record {record.Index + 1} is {Numbers.Exact(record.Item)}, which is not a fraction from 0 to 1.")
        );
        var values = fractions;
        double mean = values.Average(),
            variance = values.Average(value => Elementary.Square(value - mean)),
            concentration = mean * (1 - mean) / variance - 1;
        RefuseAllDefective(mean);
        if (empirical)
            return Describe(Empirical(values), values, null, mean);
        if (!(concentration < 1e9))
            return Describe((Constant(mean), "constant, as the fractions do not vary"), values, null, mean);

        // A beta's likelihood is zero or infinite at 0 and 1. Matching moments keeps those lots, and keeps what the formulas use.
        int extremes = values.Count(value => value is 0 or 1);
        if (extremes > 0)
        {
            return Describe(
                (Beta(mean * concentration, (1 - mean) * concentration), "beta, by its mean and variance"),
                values,
                null,
                mean,
                $"{Numbers.Count(extremes)} of the fractions are exactly 0 or 1, which a beta never gives. They were kept. "
                    + "If they come from samples, fit the counts instead."
            );
        }
        var (alpha, beta) = BetaLikelihood.FromFractions(values);
        return Describe((Beta(alpha, beta), "beta, by maximum likelihood"), values, null, mean);
    }

    private static void RequireRecords(int count, IEnumerable<string> impossible)
    {
        InputException.ThrowIfAny(impossible.Take(10).Select(message => new Problem(message)));
        if (count < 2)
            throw new InputException($"A fit needs the records of at least two lots, but there {(count == 1 ? "is one" : "are none")}.");
    }

    private static void RefuseAllDefective(double mean)
    {
        if (mean >= 1)
            throw new InputException("Every unit is defective in these records. Are these the right columns?");
    }

    private static DefectDistribution Constant(double value) => DefectDistribution.Constant(Rounded(value));

    private static double Rounded(double fraction) => Numbers.Round(fraction, 6) is < 1 and var rounded ? rounded : fraction;

    private static DefectDistribution Beta(double alpha, double beta) =>
        Math.Min(alpha, beta) >= 1e-4
            ? DefectDistribution.Beta(Numbers.Round(alpha, 6), Numbers.Round(beta, 6))
            : throw new InputException("Nearly every lot is either perfect or wholly defective, and no beta fits that. Check the columns.");

    private static (DefectDistribution, string) Empirical(IEnumerable<double> fractions)
    {
        if (fractions.Contains(1))
        {
            throw new InputException(
                "A lot is wholly defective, and a scenario's fractions must be below 1. Leave out --empirical, or that lot."
            );
        }

        if (fractions.Count() <= MostEmpiricalValues)
            return (DefectDistribution.Empirical(fractions.Select(Rounded)), "the observed fractions");
        double[] sorted = [.. fractions];
        Array.Sort(sorted);
        int Edge(int group) => (int)((long)group * sorted.Length / MostEmpiricalValues);

        // Groups differ in size by one, which would bias a plain mean of their means, so each is a span of the quantile function.
        double SumUpTo(int group) =>
            ((double)group * sorted.Length / MostEmpiricalValues - Edge(group)) * (group < MostEmpiricalValues ? sorted[Edge(group)] : 0);
        var means = Enumerable
            .Range(0, MostEmpiricalValues)
            .Select(group =>
                (sorted[Edge(group)..Edge(group + 1)].Sum() - SumUpTo(group) + SumUpTo(group + 1)) * MostEmpiricalValues / sorted.Length
            );
        return (
            DefectDistribution.Empirical(means.Select(mean => Rounded(Math.Max(mean, 0)))),
            $"the means of {Numbers.Count(MostEmpiricalValues)} equal groups of the sorted fractions"
        );
    }

    private static DefectFit Describe(
        (DefectDistribution Defects, string Method) fit,
        IEnumerable<double> fractions,
        IEnumerable<double>? inspected,
        double pooled,
        string? caveat = null
    )
    {
        var (defects, method) = fit;
        int lots = fractions.Count();
        double reach = Math.Min(Math.Sqrt(3 * defects.Variance), Math.Min(defects.Mean, 0.999 * (1 - defects.Mean))),
            mean = fractions.Average();
        var uniform = DefectDistribution.Uniform(Rounded(defects.Mean - reach), Rounded(defects.Mean + reach));
        double? lag =
            fractions.Min() == fractions.Max()
                ? null
                : fractions.Zip(fractions.Skip(1), (one, next) => (one - mean) * (next - mean)).Sum()
                    / fractions.Sum(fraction => Elementary.Square(fraction - mean));

        List<string> warnings = caveat is null ? [] : [caveat];
        if (lag is { } correlation && Math.Abs(correlation) > Math.Max(0.05, 2 / Math.Sqrt(lots)))
        {
            warnings.Add(
                $"Successive lots are correlated (lag-1 autocorrelation {Numbers.Fixed(correlation, 2)}), more than chance explains, "
                    + "and the fit treats them as independent. "
                    + "Look for a change in the process, and try --set "
                    + $"assumptions.defect_correlation={Numbers.Fixed(Math.Clamp(correlation, -0.99, 0.99), 2)}."
            );
        }
        if (lots < 10)
            warnings.Add($"With only {lots} lots, the spread between lots is poorly known.");
        if (pooled == 0)
            warnings.Add("No unit in these records is defective. That shows only that defects are rare.");
        return new DefectFit(defects, uniform, method, new FitHistogram(fractions, lots, inspected, defects, uniform))
        {
            Lots = lots,
            Fractions = [.. fractions.Take(DefectFit.MostKept)],
            PooledFraction = pooled,
            MeanFraction = mean,
            Autocorrelation = lag,
            Warnings = warnings,
        };
    }
}
