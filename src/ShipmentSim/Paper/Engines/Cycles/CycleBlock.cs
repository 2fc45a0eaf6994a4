using System.Buffers;
using System.Runtime.CompilerServices;
using ShipmentSim.Sampling;
using ShipmentSim.Simulation;

namespace ShipmentSim.Paper.Engines.Cycles;

/// <summary>
/// Eight runs in progress. It samples a chunk's inputs that do not vectorise, lot by lot and lane by lane, and keeps what
/// the kernel needs from one chunk to the next. Inputs are laid out as [lot × 8 + lane].
/// </summary>
internal sealed class CycleBlock : IDisposable
{
    private readonly Batches chunk = new(Streams.Lanes, AllTallies.Count);
    private readonly DefectStream[] defects = new DefectStream[Streams.Lanes];
    private readonly StockoutSampler[] stockouts = new StockoutSampler[Streams.Lanes];

    public CycleBlock(CycleEngine engine, Streams streams)
    {
        Engine = engine;
        int inputs = engine.ChunkShipments * Prepared.Policy.LotsPerShipment * Streams.Lanes,
            stockoutInputs = engine.IsSteady ? Streams.Lanes : inputs;
        Fractions = Rent(engine.DrawsInKernel ? 0 : inputs);
        (StockoutLengths, Joined) = (Rent(stockoutInputs), Rent(stockoutInputs));
        ShippingCycles = Prepared.Scenario.Horizon is null ? null : Rent(engine.ChunkShipments * Streams.Lanes);
        (DefectState, RoundingState, ArrivalState) = (
            Pack(streams, Purpose.Defects),
            Pack(streams, Purpose.Rounding),
            Pack(streams, Purpose.Arrivals)
        );
        for (int lane = 0; lane < Streams.Lanes; lane++)
        {
            defects[lane] = new DefectStream(Prepared, streams.For(lane, Purpose.Defects));
            stockouts[lane] = new StockoutSampler(engine, streams, lane);

            // The first lot meets a backlog like any other, from a stock-out that is not counted.
            stockouts[lane].Fill(1, StockoutLengths, Joined, Tallies(lane));
            Backlog[lane] = Joined[lane];
        }
        Array.Clear(chunk.Values);
    }

    public CycleEngine Engine { get; }

    public PreparedScenario Prepared => Engine.Prepared;

    public double[] Fractions { get; }

    /// <summary>In mean gaps between customers, as the kernel counts time.</summary>
    public double[] StockoutLengths { get; }

    public double[] Joined { get; }

    /// <summary>The length of each of the chunk's shipping cycles, if there is a horizon.</summary>
    public double[]? ShippingCycles { get; }

    public double[] Backlog { get; } = new double[Streams.Lanes];

    public double[] DefectState { get; }

    public double[] RoundingState { get; }

    public double[] ArrivalState { get; }

    /// <summary>What the kernel counted in the last chunk, as [tally × 8 + lane].</summary>
    public double[] KernelTallies { get; } = new double[AllTallies.Count * Streams.Lanes];

    /// <summary>Runs each lane for some shipments, and gives the tallies of just those.</summary>
    public LongSums Run(long shipments, CancellationToken cancellation)
    {
        var sums = new LongSums(chunk.Values.Length);
        for (long left = shipments; left > 0; left -= Engine.ChunkShipments)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = (int)Math.Min(left, Engine.ChunkShipments);
            for (int lane = 0; lane < Streams.Lanes; lane++)
                SampleInputs(lane, count);
            Engine.Kernel.Run(this, count);
            for (int lane = 0; lane < Streams.Lanes; lane++)
                TakeOutputs(lane, count);
            sums.Take(chunk.Values);
        }
        return sums;
    }

    public void Dispose()
    {
        foreach (double[] buffer in (ReadOnlySpan<double[]>)[Fractions, StockoutLengths, Joined, ShippingCycles ?? []])
            ArrayPool<double>.Shared.Return(buffer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SampleInputs(int lane, int shipments)
    {
        int lotsPerShipment = Prepared.Policy.LotsPerShipment,
            lots = shipments * lotsPerShipment;
        var tallies = Tallies(lane);
        tallies[(int)Tally.Lots] = lots;
        tallies[(int)Tally.Shipments] = shipments;
        tallies[(int)Tally.BacklogDrift] = -Backlog[lane];
        for (int shipment = 0, index = lane; !Engine.DrawsInKernel && shipment < shipments; shipment++)
        {
            for (int lot = 0; lot < lotsPerShipment; lot++, index += Streams.Lanes)
                Fractions[index] = defects[lane].Next(lot == 0);
        }

        if (!Engine.IsSteady)
        {
            stockouts[lane].Fill(lots, StockoutLengths, Joined, tallies);
            return;
        }
        tallies[(int)Tally.Lost] = lots * Prepared.Stockouts.Typical.Lost;
        tallies[(int)Tally.BacklogArea] = lots * Prepared.Stockouts.Typical.Waited;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeOutputs(int lane, int shipments)
    {
        var tallies = Tallies(lane);
        for (int tally = 0; tally < tallies.Length; tally++)
            tallies[tally] += KernelTallies[tally * Streams.Lanes + lane];
        tallies[(int)Tally.BacklogDrift] += Backlog[lane];
        for (int shipment = 0; ShippingCycles is not null && shipment < shipments; shipment++)
            Prepared.TallyShippingCycle(ShippingCycles[shipment * Streams.Lanes + lane] / Prepared.Scenario.DemandRate, tallies);
    }

    private Span<double> Tallies(int lane) => chunk.Values.AsSpan(lane * AllTallies.Count, AllTallies.Count);

    private static double[] Rent(int length) => ArrayPool<double>.Shared.Rent(length);

    /// <summary>The lanes' generators, word by word, as <see cref="LaneRandom{T}"/> loads them.</summary>
    internal static double[] Pack(Streams streams, Purpose purpose)
    {
        var state = new double[4 * Streams.Lanes];
        for (int lane = 0; lane < Streams.Lanes; lane++)
        {
            ulong[] words = streams.For(lane, purpose).State;
            for (int word = 0; word < words.Length; word++)
                state[word * Streams.Lanes + lane] = BitConverter.UInt64BitsToDouble(words[word]);
        }
        return state;
    }
}
