using MathNet.Numerics;
using ShipmentSim.Scenarios;

namespace ShipmentSim.Statistics;

/// <summary>The share of lots in each bin of observed fraction, as seen and as two distributions predict, sampling noise and all.</summary>
internal sealed class FitHistogram
{
    private const int Nodes = 400,
        MostSizes = 12;
    private readonly (double Size, double Share)[] sizes;
    private readonly double start;
    private readonly int bins;

    /// <param name="fractions">The observed fractions.</param>
    /// <param name="lots">How many there are.</param>
    /// <param name="inspected">The sample sizes, or null if the fractions are exact.</param>
    /// <param name="fitted">One distribution of the true fraction.</param>
    /// <param name="uniform">Another.</param>
    public FitHistogram(
        IEnumerable<double> fractions,
        int lots,
        IEnumerable<double>? inspected,
        DefectDistribution fitted,
        DefectDistribution uniform
    )
    {
        sizes = inspected is null ? [] : Representatives(inspected, lots);
        double low = Math.Min(fractions.Min(), uniform.Quantile(0)),
            high = Math.Max(fractions.Max(), uniform.Largest);
        Width = high > low ? (high - low) / Math.Clamp(Math.Ceiling(1.6 * Math.Sqrt(lots)), 5, 40) : Math.Max(high, 0.01) / 5;

        // Samples of one size give only whole multiples of 1 / size, so each bin takes the same number of those.
        if (sizes is [var (size, _)])
            (Width, low) = (Math.Max(1, Math.Round(Width * size)) / size, (Math.Floor(low * size) - 0.5) / size);
        start = low - 1e-6 * Width;
        bins = (int)((high - start) / Width) + 1;
        if (sizes is not [_] && high > low)
            (Width, bins) = (Width * (1 + 1e-6), bins - 1);

        Seen = new double[bins];
        foreach (double fraction in fractions)
            Seen[Math.Min((int)((fraction - start) / Width), bins - 1)] += 1.0 / lots;
        (Fitted, Uniform) = (Predict(fitted), Predict(uniform));
    }

    public double Width { get; }

    public double[] Seen { get; }

    /// <summary>The predicted share of lots below each edge of the bins.</summary>
    public double[] Fitted { get; }

    public double[] Uniform { get; }

    public double Centre(int bin) => start + (bin + 0.5) * Width;

    public double Distance(double[] predicted) => predicted.Select((share, edge) => Math.Abs(share - Seen.Take(edge).Sum())).Max();

    /// <summary>Each distinct size if they are few, and otherwise evenly spaced quantiles of them.</summary>
    private static (double, double)[] Representatives(IEnumerable<double> inspected, int lots)
    {
        var counts = inspected.CountBy(size => size).OrderBy(group => group.Key).ToList();
        double At(int rank) => counts.First(group => (rank -= group.Value) < 0).Key;
        return counts.Count <= MostSizes
            ? [.. counts.Select(group => (group.Key, (double)group.Value / lots))]
            :
            [
                .. Enumerable
                    .Range(0, MostSizes)
                    .CountBy(i => At((int)((i + 0.5) / MostSizes * lots)))
                    .Select(group => (group.Key, (double)group.Value / MostSizes)),
            ];
    }

    private double[] Predict(DefectDistribution defects)
    {
        var nodes = Enumerable.Range(0, Nodes).Select(i => defects.Quantile((i + 0.5) / Nodes)).CountBy(fraction => fraction).ToList();
        double Below(double edge) =>
            sizes.Length == 0
                ? defects.ShareUpTo(edge)
                : sizes.Sum(sample =>
                    sample.Share * nodes.Sum(node => node.Value * AtMost(Math.Floor(edge * sample.Size), sample.Size, node.Key))
                ) / Nodes;
        return [.. Enumerable.Range(0, bins + 1).Select(edge => Below(start + edge * Width))];
    }

    /// <summary>The binomial distribution function.</summary>
    private static double AtMost(double count, double size, double chance) =>
        count < 0 ? 0
        : count >= size || chance == 0 ? 1
        : SpecialFunctions.BetaRegularized(size - count, count + 1, 1 - chance);
}
