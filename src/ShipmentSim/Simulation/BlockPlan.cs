using ShipmentSim.Sampling;

namespace ShipmentSim.Simulation;

/// <summary>How lots are cut into blocks. It depends on the job alone, never on the threads or shards that run it.</summary>
/// <param name="Blocks">The blocks, each of eight batches.</param>
/// <param name="Shipments">The shipments of one lane, summed over the blocks.</param>
/// <param name="LotsPerShipment">n.</param>
internal readonly record struct BlockPlan(int Blocks, long Shipments, int LotsPerShipment)
{
    /// <summary>256 batches: enough that fitting a dozen controls costs little, and few enough that each is near normal.</summary>
    public const int UsualBlocks = 32;

    public const int FewestBlocks = 4;
    private const int MostBlocks = 4096;

    public long Lots => Shipments * Streams.Lanes * LotsPerShipment;

    /// <summary>A plan for at least some lots. A long job gets more blocks, so that it can be shared out and saved as it goes.</summary>
    public static BlockPlan For(double lots, int lotsPerShipment, double work = 0)
    {
        long shipments = Math.Max(FewestBlocks, (long)Math.Ceiling(lots / (Streams.Lanes * lotsPerShipment)));
        return new BlockPlan((int)Math.Min(shipments, Math.Clamp(work / 5e7, UsualBlocks, MostBlocks)), shipments, lotsPerShipment);
    }

    public long ShipmentsIn(int block) => Shipments / Blocks + (block < Shipments % Blocks ? 1 : 0);
}
