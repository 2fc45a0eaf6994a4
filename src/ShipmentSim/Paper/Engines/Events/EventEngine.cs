using ShipmentSim.Sampling;
using ShipmentSim.Simulation;

namespace ShipmentSim.Paper.Engines.Events;

/// <summary>The engine that runs every world, one event at a time.</summary>
internal sealed class EventEngine(PreparedScenario prepared) : IEngine
{
    public Engine Kind => Engine.Events;

    public double WorkPerLot { get; } =
        250
        + (prepared.World.HasCustomers ? 18 * (prepared.MeanGood + prepared.Stockouts.MeanLost) * (prepared.FillsAsScreened ? 2.5 : 1) : 0);

    public void RunBlock(Streams streams, long shipments, Span<double> tallies, CancellationToken cancellation)
    {
        for (int lane = 0; lane < Streams.Lanes; lane++)
        {
            var warehouse = Warehouse.For(prepared, streams, lane);
            warehouse.FinishCycle(cancellation);
            warehouse.Run(prepared.WarmUpShipments, cancellation);
            warehouse.Run(shipments, cancellation).Totals.CopyTo(tallies[(lane * AllTallies.Count)..]);
        }
    }

    /// <summary>The events of a run's first lane, from its opening stock-out to the end of the stock-out after some lots.</summary>
    public IEnumerable<TraceEvent> Trace(long seed, long lots)
    {
        var warehouse = Warehouse.For(prepared, new Streams(seed, 0), 0, traced: true);
        TraceEvent last;
        do
        {
            yield return last = warehouse.Describe(warehouse.Step());
        } while (last.Kind != EventKind.StockoutEnds || last.Lot < lots);
    }
}
