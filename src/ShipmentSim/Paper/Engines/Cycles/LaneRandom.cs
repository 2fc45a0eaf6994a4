using System.Runtime.CompilerServices;
using ShipmentSim.Sampling;

namespace ShipmentSim.Paper.Engines.Cycles;

/// <summary>One <see cref="Xoshiro"/> in each lane, giving the numbers that it would give alone.</summary>
internal struct LaneRandom<T>
    where T : struct, ILanes<T>
{
    private T s0,
        s1,
        s2,
        s3;

    /// <summary>Takes up the state that a block keeps between chunks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneRandom(double[] state, int firstLane)
    {
        s0 = T.Load(state, firstLane);
        s1 = T.Load(state, firstLane + Streams.Lanes);
        s2 = T.Load(state, firstLane + 2 * Streams.Lanes);
        s3 = T.Load(state, firstLane + 3 * Streams.Lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Save(double[] state, int firstLane)
    {
        s0.Store(state, firstLane);
        s1.Store(state, firstLane + Streams.Lanes);
        s2.Store(state, firstLane + 2 * Streams.Lanes);
        s3.Store(state, firstLane + 3 * Streams.Lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T NextOneToTwo()
    {
        T bits = s0.AddBits(s3).RotateLeft23().AddBits(s0),
            mixed = s3 ^ s1,
            shifted = s1.ShiftLeft17();
        s1 = T.Xor(s1, s2, s0);
        s2 = T.Xor(s2, shifted, s0);
        s0 ^= mixed;
        s3 = mixed.RotateLeft45();
        return bits.ToOneToTwo();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T NextUniform() => NextOneToTwo() - Xoshiro.ToMiddle;
}
