namespace ShipmentSim.Sampling;

/// <summary>The random streams of one block. Each depends on the seed, the block, the lane and the purpose, and nothing else.</summary>
internal readonly record struct Streams(long Seed, long Block)
{
    /// <summary>The independent runs in a block, however many of them the processor takes at once.</summary>
    public const int Lanes = 8;

    /// <summary>A seed whose streams are independent of those of the given one, and of those under other labels.</summary>
    public static long Fresh(long seed, long label) => (long)(SplitMix.Derive(~(ulong)seed, (ulong)label) >> 11);

    public Xoshiro For(int lane, int purpose)
    {
        var seeder = new SplitMix(SplitMix.Derive(SplitMix.Derive((ulong)Seed, (ulong)Block), (ulong)(purpose * Lanes + lane)));
        return new Xoshiro(seeder.NextBits(), seeder.NextBits(), seeder.NextBits(), seeder.NextBits());
    }
}
