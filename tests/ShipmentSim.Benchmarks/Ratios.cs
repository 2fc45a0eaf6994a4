using System.Diagnostics;
using System.Runtime.InteropServices;
using ShipmentSim.Scenarios;
using ShipmentSim.Simulation;

namespace ShipmentSim.Benchmarks;

/// <summary>
/// Runs ShipmentSim and the baselines in turn on Example 1. Each ratio is taken within a round, so a busy machine slows
/// both sides.
/// </summary>
internal static class Ratios
{
    private const int Rounds = 7;
    private static readonly Policy Policy = new(4, 1663.41, 0.00860252);
    private static readonly Scenario Customers = Scenario.Example1,
        Fluid = Customers.With("demand", "fluid");

    /// <returns>Whether every target was met.</returns>
    public static bool Run(Bench bench)
    {
        string native = Path.Combine(bench.Folder, "vector");
        string[] width = RuntimeInformation.ProcessArchitecture == Architecture.X64 ? ["-mprefer-vector-width=512"] : [];
        bench.Run("gcc", ["-O3", "-march=native", .. width, Bench.Baseline("vector.c"), "-lm", "-o", native]);

        SimulateOptions plain = new()
        {
            Lots = 1_500_000_000,
            Estimator = Estimator.Plain,
            Threads = 1,
        };
        SimulateOptions cycles = new() { Lots = 25_000_000, Threads = 1 },
            events =
                new()
                {
                    Lots = 20_000,
                    Engine = Engine.Events,
                    Threads = 1,
                };
        (double, double) AgainstSimPy(SimulateOptions options, double perLot, string unit) =>
            (perLot * Speed(Customers, options), bench.Python("processes.py", "400")[unit]);
        double Together(int copies) =>
            Enumerable.Range(0, copies).AsParallel().Select(_ => bench.Run(native, "1e9")["lots_per_second"]).Sum();

        Console.WriteLine(
            $"| Measure | Target | Median of {Rounds} | Range | Ours | Baseline |\n| --- | ---: | ---: | ---: | ---: | ---: |"
        );
        bool[] met =
        [
            Report("Cycle engine, fluid, plain: lots per second against vector C", 0.8, () =>
                (Speed(Fluid, plain), bench.Run(native, "1.5e9")["lots_per_second"])
            ),
            Report("The same against NumPy", null, () => (Speed(Fluid, plain), bench.Python("arrays.py", "4e7")["lots_per_second"])),
            Report("Cycle engine, customers: lots per second against SimPy", 10_000, () => AgainstSimPy(cycles, 1, "lots_per_second")),
            Report("Event engine: customers per second against SimPy", 30, () => AgainstSimPy(events, 0.98 * 1663, "customers_per_second")),
            Report("Two threads against one, fluid", 1.7, () => Scaling(Fluid, plain)),
            Report("Two threads against one, customers", 1.7, () => Scaling(Customers, cycles)),
            Report("What the machine allows: two copies of vector C against one", null, () => (Together(2), Together(1))),
            Report("Plain variance over default variance, fluid", 100_000, () => Variances(Fluid)),
            Report("Plain variance over default variance, customers", 1_500, () => Variances(Customers)),
        ];

        double shorter = bench.Tool("simulate example.toml --lots 3e7").Megabytes,
            longer = bench.Tool("simulate example.toml --lots 3e8").Megabytes;
        Console.WriteLine(
            $"\nPeak memory of simulate: {shorter:0} MB at 3e7 lots and {longer:0} MB at 3e8. Target: under 200 MB, and level.\n"
        );
        return met.All(target => target) && longer < 200 && longer < 1.2 * shorter;
    }

    private static bool Report(string name, double? target, Func<(double Ours, double Baseline)> round)
    {
        round(); // The first round compiles the code.
        var rounds = Enumerable.Range(0, Rounds).Select(_ => round()).ToList();
        var ratios = rounds.ConvertAll(result => result.Ours / result.Baseline);
        static string Show(double value) => Text.Numbers.Short(value, 3);
        double median = Bench.Median(ratios);
        Console.WriteLine(
            $"| {name} | {(target is { } least ? Show(least) : "")} | {Show(median)}{(median < target ? " (missed)" : "")} | "
                + $"{Show(ratios.Min())} to {Show(ratios.Max())} "
                + $"| {Show(Bench.Median(rounds.Select(result => result.Ours)))} | "
                + $"{Show(Bench.Median(rounds.Select(result => result.Baseline)))} |"
        );
        return !(median < target);
    }

    private static double Speed(Scenario scenario, SimulateOptions options)
    {
        var clock = Stopwatch.StartNew();
        return Simulator.Simulate(scenario, Policy, options).Lots / clock.Elapsed.TotalSeconds;
    }

    /// <summary>Two threads get twice the lots, so that both sides are timed over as long a spell.</summary>
    private static (double, double) Scaling(Scenario scenario, SimulateOptions options) =>
        (Speed(scenario, options with { Threads = 2, Lots = 2 * options.Lots }), Speed(scenario, options));

    /// <summary>The variance of the profit per lot under each estimator, from a million lots on a fresh seed.</summary>
    private static (double, double) Variances(Scenario scenario)
    {
        var options = new SimulateOptions { Lots = 1_000_000, Seed = Random.Shared.Next() };
        double Of(Estimator estimator) =>
            1e6 * Math.Pow(Simulator.Simulate(scenario, Policy, options with { Estimator = estimator }).Profit.HalfWidth / 1.97, 2);
        return (Of(Estimator.Plain), Of(Estimator.Auto));
    }
}
