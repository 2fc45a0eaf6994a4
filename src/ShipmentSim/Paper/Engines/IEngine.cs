using ShipmentSim.Sampling;
using ShipmentSim.Simulation;

namespace ShipmentSim.Paper.Engines;

/// <summary>A way to run the system.</summary>
internal interface IEngine
{
    Engine Kind { get; }

    /// <summary>A lot's rough cost, in nanoseconds on one core. Budgets go by this and never by the clock, so results repeat.</summary>
    double WorkPerLot { get; }

    /// <summary>Runs each of a block's lanes from a steady state for some shipments, and writes their tallies lane after lane.</summary>
    void RunBlock(Streams streams, long shipments, Span<double> tallies, CancellationToken cancellation);
}
