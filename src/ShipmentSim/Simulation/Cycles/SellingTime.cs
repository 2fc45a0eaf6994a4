using System.Runtime.CompilerServices;
using ShipmentSim.Simulation.Sampling;

namespace ShipmentSim.Simulation.Cycles;

/// <summary>The time that k Poisson customers take to arrive: gamma with shape k, by Marsaglia and Tsang's method (2000).</summary>
internal static class SellingTime
{
    /// <summary>For each lane, the time to sell its shelf, in mean gaps between customers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static T Sample<T>(T shelf, double[] state, int firstLane)
        where T : struct, ILanes<T>
    {
        var random = new LaneRandom<T>(state, firstLane);
        T radius = random.NextUniform(), angle = random.NextUniform(), test = random.NextUniform();
        random.Save(state, firstLane);

        T normal = (Log(radius) * -2).Sqrt() * Cos(angle * Math.Tau);
        T scale = T.Max(shelf, 1) - 1.0 / 3, root = 1 + normal / (scale * 9).Sqrt(), cube = T.Max(root * root * root, 1e-300);
        T height = Log(test), limit = normal * normal * 0.5 + scale * (1 - cube + Log(cube)), time = scale * cube;
        if (!T.AllLess(height, limit))
            time = Redraw(time, scale, test, height - limit);
        return T.IfLess(shelf, 0.5, 0, time);
    }

    /// <summary>A rejected lane goes on alone, on a stream seeded by its own draw, so no lane's numbers depend on another's.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static T Redraw<T>(T time, T scale, T seed, T excess)
        where T : struct, ILanes<T>
    {
        var times = new double[T.Count];
        for (int lane = 0; lane < T.Count; lane++)
            times[lane] = excess[lane] < 0 ? time[lane] : Gamma(scale[lane], new SplitMix(BitConverter.DoubleToUInt64Bits(seed[lane])));
        return T.Load(times, 0);
    }

    private static double Gamma(double scale, SplitMix random)
    {
        while (true)
        {
            double normal = random.NextNormal(), root = 1 + normal / Math.Sqrt(9 * scale), cube = root * root * root;
            if (cube > 0 && Math.Log(random.NextUniform()) < normal * normal / 2 + scale * (1 - cube + Math.Log(cube)))
                return scale * cube;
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
