using BenchmarkDotNet.Attributes;
using ShipmentSim.Paper.Engines;
using ShipmentSim.Paper.Engines.Cycles;
using ShipmentSim.Sampling;
using ShipmentSim.Scenarios;
using ShipmentSim.Simulation;

namespace ShipmentSim.Benchmarks;

/// <summary>The time per lot of one block of the cycle engine, on the widest vectors and on the portable ones.</summary>
public class Kernels
{
    private const int Shipments = 2048,
        Lots = Shipments * 4 * Streams.Lanes;
    private readonly double[] tallies = new double[Streams.Lanes * AllTallies.Count];
    private CycleEngine? widest,
        portable;

    [Params("fluid, plain", "fluid", "fluid, beta", "fluid, correlated", "fluid, random stock-outs", "customers")]
    public string World { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        var fluid = Scenario.Example1.With("demand", "fluid");
        var prepared = PreparedScenario
            .For(
                World switch
                {
                    "fluid, beta" => fluid with { Defects = DefectDistribution.Beta(2, 2, 0.04) },
                    "fluid, correlated" => fluid.With("defect_correlation", "0.5"),
                    "fluid, random stock-outs" => fluid.With("stockout", "exponential"),
                    "customers" => Scenario.Example1,
                    _ => fluid,
                },
                new Policy(4, 1663.41, 0.00860252)
            )
            .OrThrow();
        var estimator = World == "fluid, plain" ? Estimator.Plain : Estimator.Auto;
        (widest, portable) = (new CycleEngine(prepared, estimator), new CycleEngine(prepared, estimator, typeof(PortableLanes)));
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Lots)]
    public void Widest() => widest!.RunBlock(new Streams(1, 0), Shipments, tallies, default);

    [Benchmark(OperationsPerInvoke = Lots)]
    public void Portable() => portable!.RunBlock(new Streams(1, 0), Shipments, tallies, default);
}
