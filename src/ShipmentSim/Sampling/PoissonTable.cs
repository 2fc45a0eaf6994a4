using System.Runtime.CompilerServices;

namespace ShipmentSim.Sampling;

/// <summary>Poisson samples for a mean that is used again and again: inversion, with a guide table that jumps to the answer.</summary>
internal sealed class PoissonTable
{
    private const double LargestMean = 1e6;
    private readonly double[] cumulative;
    private readonly int[] guide;
    private readonly int first;

    private PoissonTable(double mean)
    {
        // Beyond these counts lies less than the 2^-53 that a uniform can resolve.
        double reach = 9 * Math.Sqrt(mean) + 30;
        first = (int)Math.Max(0, mean - reach);
        cumulative = new double[(int)(mean + reach) - first];
        int mode = (int)mean - first;
        cumulative[mode] = 1;
        for (int i = mode + 1; i < cumulative.Length; i++)
            cumulative[i] = cumulative[i - 1] * mean / (first + i);
        for (int i = mode - 1; i >= 0; i--)
            cumulative[i] = cumulative[i + 1] * (first + i + 1) / mean;
        for (int i = 1; i < cumulative.Length; i++)
            cumulative[i] += cumulative[i - 1];
        for (int i = 0; i < cumulative.Length; i++)
            cumulative[i] /= cumulative[^1];

        guide = new int[4 * cumulative.Length];
        for (int slot = 0, i = 0; slot < guide.Length; guide[slot++] = i)
        {
            while (cumulative[i] < (double)slot / guide.Length)
                i++;
        }
    }

    /// <summary>A table, or null if the mean is too large for one to be worth making.</summary>
    public static PoissonTable? For(double mean) => mean <= LargestMean ? new PoissonTable(mean) : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Sample(ulong bits)
    {
        double share = Xoshiro.ToUniform(bits);
        int i = guide[(int)Math.BigMul(bits, (ulong)guide.Length, out _)];
        while (cumulative[i] < share)
            i++;
        return first + i;
    }
}
