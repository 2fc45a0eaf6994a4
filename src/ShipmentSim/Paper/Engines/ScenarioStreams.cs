using System.Runtime.CompilerServices;
using ShipmentSim.Sampling;

namespace ShipmentSim.Paper.Engines;

/// <summary>What a stream is for. Keeping purposes apart gives two policies, or two engines, common random numbers.</summary>
internal enum Purpose
{
    Defects,
    Rounding,
    StockoutLength,
    Arrivals,
    Patience,
}

/// <summary>The draws that both engines make alike, so that they meet the same world on one seed.</summary>
internal static class ScenarioStreams
{
    public static Xoshiro For(this Streams streams, int lane, Purpose purpose) => streams.For(lane, (int)purpose);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double NextStockoutLength(this PreparedScenario prepared, ref Xoshiro random, Span<double> tallies)
    {
        if (!prepared.HasRandomStockouts)
            return prepared.Policy.StockoutTime;
        double ratio = Ziggurat.Exponential.Next(ref random);
        tallies[(int)Tally.StockoutLength] += ratio - 1;
        tallies[(int)Tally.SquaredStockoutLength] += ratio * ratio - 2;
        return ratio * prepared.Policy.StockoutTime;
    }
}
