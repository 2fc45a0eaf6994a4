using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ShipmentSim.Sampling;
using ShipmentSim.Scenarios.Distributions;
using ShipmentSim.Simulation;

namespace ShipmentSim.Paper.Engines.Cycles;

/// <summary>The tuned engine: it steps whole cycles, on vector lanes.</summary>
internal sealed class CycleEngine : IEngine
{
    /// <param name="rig">What to run.</param>
    /// <param name="estimator">The plain one needs no controls.</param>
    /// <param name="lanes">The vector type, if not the widest that the processor has.</param>
    public CycleEngine(Rig rig, Estimator estimator, Type? lanes = null)
    {
        Rig = rig;
        DrawsInKernel = rig.Scenario.Defects is UniformDefects && rig.World.Correlation == 0;
        if (rig.Scenario.Defects is UniformDefects uniform)
            (UniformWidth, UniformOffset) = (uniform.Width, uniform.Smallest - uniform.Width * Xoshiro.ToMiddle);
        IsSteady =
            !rig.World.HasCustomers
            && !rig.HasRandomStockouts
            && !rig.FillsAsScreened
            && !rig.CanRunShort
            && rig.Scenario.Defects.Largest < 1;
        WorkPerLot =
            0.7
            + (IsSteady ? 0 : 4)
            + (DrawsInKernel ? 0 : 8)
            + (rig.World.Correlation == 0 ? 0 : 25)
            + (rig.HasRandomStockouts ? 35 : 0)
            + (rig.World.HasCustomers ? 35 + (rig.World.PatienceShape == 1 ? 10 : 30) * rig.MeanDoubtful : 0);

        if (rig.World.HasCustomers && !rig.HasRandomStockouts)
        {
            (PatientCounts, DoubtfulCounts) = (
                PoissonTable.For(rig.Scenario.DemandRate * rig.Policy.StockoutTime - rig.MeanDoubtful),
                PoissonTable.For(rig.MeanDoubtful)
            );
        }

        // Sampled inputs should stay in the first-level cache, and Ctrl-C should not wait long for a chunk.
        int chunkLots = IsSteady && DrawsInKernel ? 8192 : (int)Math.Min(128, 1e6 / WorkPerLot);
        ChunkShipments = Math.Max(1, chunkLots / rig.Policy.LotsPerShipment);
        lanes ??= Vector512.IsHardwareAccelerated && Avx512F.IsSupported ? typeof(WideLanes) : typeof(PortableLanes);
        Kernel = (CycleKernel)
            Activator.CreateInstance(
                typeof(CycleKernel<,,,,>).MakeGenericType(
                    lanes,
                    Switch(DrawsInKernel),
                    Switch(IsSteady),
                    Switch(rig.World.HasCustomers),
                    Switch(estimator != Estimator.Plain)
                )
            )!;
    }

    public Rig Rig { get; }

    public Engine Kind => Engine.Cycles;

    public double WorkPerLot { get; }

    public bool DrawsInKernel { get; }

    /// <summary>A uniform fraction is this times a number in [1, 2), plus the offset.</summary>
    public double UniformWidth { get; }

    public double UniformOffset { get; }

    /// <summary>The laws of the two kinds of customer in a stock-out, if every stock-out is as long.</summary>
    public PoissonTable? PatientCounts { get; }

    public PoissonTable? DoubtfulCounts { get; }

    public bool IsSteady { get; }

    public int ChunkShipments { get; }

    public CycleKernel Kernel { get; }

    /// <summary>Customers who queue for units as they are screened cannot be skipped over.</summary>
    public static bool Covers(Rig rig) => !(rig.World.HasCustomers && rig.FillsAsScreened);

    public void RunBlock(Streams streams, long shipments, Span<double> tallies, CancellationToken cancellation)
    {
        using var block = new CycleBlock(this, streams);
        block.Run(Rig.WarmUpShipments, cancellation);
        block.Run(shipments, cancellation).Totals.CopyTo(tallies);
    }

    private static Type Switch(bool on) => on ? typeof(On) : typeof(Off);
}
