using System.Runtime.CompilerServices;
using ShipmentSim.Sampling;

namespace ShipmentSim.Paper.Engines.Cycles;

/// <summary>The time that k Poisson customers take to arrive: gamma with shape k, by Marsaglia and Tsang's method (2000).</summary>
internal static class SellingTime
{
    /// <summary>For each lane, the time to sell its shelf, in mean gaps between customers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static T Sample<T>(T shelf, double[] state, int firstLane)
        where T : struct, ILanes<T>
    {
        var random = new LaneRandom<T>(state, firstLane);
        T radius = random.NextUniform(),
            angle = random.NextUniform(),
            test = random.NextUniform();
        random.Save(state, firstLane);

        T normal = (Log(radius) * -2).Sqrt() * Cos(angle * Math.Tau);
        T scale = T.Max(shelf, 1) - 1.0 / 3,
            step = normal / (scale * 9).Sqrt(),
            root = 1 + step,
            time = scale * root * root * root;

        // By Taylor's remainder the chance of rejection is at most this bound over min(1, root), so logarithms are seldom needed.
        T bound = scale * 0.75 * (step * step) * (step * step);
        if (!T.AllLess(bound, (1 - test) * T.Min(root, 1)))
            time = Settle(scale, normal, test);
        return T.IfLess(shelf, 0.5, 0, time);
    }

    /// <summary>
    /// The full test. A rejected lane goes on alone, on a stream seeded by its own draw, so no lane's numbers depend on
    /// another's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Settle<T>(T scale, T normal, T test)
        where T : struct, ILanes<T>
    {
        var times = new double[T.Count];
        for (int lane = 0; lane < T.Count; lane++)
            times[lane] = Gamma(scale[lane], normal[lane], test[lane]);
        return T.Load(times, 0);
    }

    private static double Gamma(double scale, double normal, double test)
    {
        for (
            var random = new SplitMix(BitConverter.DoubleToUInt64Bits(test));
            ;
            (normal, test) = (random.NextNormal(), random.NextUniform())
        )
        {
            double step = normal / Math.Sqrt(9 * scale),
                root = 1 + step,
                cube = root * root * root;
            if (
                scale * 0.75 * (step * step) * (step * step) < (1 - test) * Math.Min(root, 1)
                || (cube > 0 && Math.Log(test) < normal * normal / 2 + scale * (1 - cube + Math.Log(cube)))
            )
            {
                return scale * root * root * root;
            }
        }
    }

    // Kept out of line: inlined, these long functions use up the compiler's budget for the short ones around them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Log<T>(T value)
        where T : struct, ILanes<T> => value.Log();

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Cos<T>(T value)
        where T : struct, ILanes<T> => value.Cos();
}
