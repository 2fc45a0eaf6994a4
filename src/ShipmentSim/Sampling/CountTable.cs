using System.Runtime.CompilerServices;

namespace ShipmentSim.Sampling;

/// <summary>A law on the whole numbers, sampled by inversion, with a guide table that jumps to the answer.</summary>
internal sealed class CountTable
{
    // Beyond this weight, beside that of the mode, lies less than the 2^-53 that a uniform can resolve.
    private const double Negligible = 1e-20;

    private readonly double[] cumulative;
    private readonly int[] guide;
    private readonly double first;

    /// <param name="near">A count at or near the mode.</param>
    /// <param name="ratio">The chance of a count over that of the one below it.</param>
    /// <param name="guidesPerCount">More make a draw quicker, and the table slower to make.</param>
    public CountTable(double near, Func<double, double> ratio, int guidesPerCount = 4)
    {
        List<double> weights = [1];
        for (first = near; first > 0 && weights[^1] > Negligible; first--)
            weights.Add(weights[^1] / ratio(first));
        weights.Reverse();
        for (double count = near + 1; weights[^1] > Negligible; count++)
            weights.Add(weights[^1] * ratio(count));
        cumulative = [.. weights];
        for (int i = 1; i < cumulative.Length; i++)
            cumulative[i] += cumulative[i - 1];
        for (int i = 0; i < cumulative.Length; i++)
            cumulative[i] /= cumulative[^1];
        guide = new int[Math.Max(1, guidesPerCount * cumulative.Length)];
        for (int slot = 0, i = 0; slot < guide.Length; guide[slot++] = i)
        {
            while (cumulative[i] < (double)slot / guide.Length)
                i++;
        }
    }

    /// <summary>Each count with its chance.</summary>
    public IEnumerable<(double Value, double Chance)> Atoms =>
        cumulative.Select((share, i) => (first + i, share - (i > 0 ? cumulative[i - 1] : 0)));

    public static CountTable Poisson(double mean, int guidesPerCount = 4) => new(Math.Floor(mean), count => mean / count, guidesPerCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sample(ulong bits) => Above(guide[(int)Math.BigMul(bits, (ulong)guide.Length, out _)], Xoshiro.ToUniform(bits));

    public double Quantile(double share) => Above(guide[(int)(share * (1 - 1e-15) * guide.Length)], share);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Above(int from, double share)
    {
        while (cumulative[from] < share)
            from++;
        return first + from;
    }
}
