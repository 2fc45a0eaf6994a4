using ShipmentSim.Numerics;
using ShipmentSim.Paper.Engines;
using ShipmentSim.Paper.Engines.Events;
using ShipmentSim.Sampling;
using ShipmentSim.Scenarios;
using ShipmentSim.Text;

namespace ShipmentSim.Simulation;

/// <summary>Runs the inventory system itself. It knows no profit formula.</summary>
/// <remarks>Each method throws <see cref="InputException"/> if the policy lets the backlog grow without bound.</remarks>
public static class Simulator
{
    private const double UsualPrecision = 2e-4;

    /// <summary>What a policy earns in the scenario's world.</summary>
    public static SimulationResult Simulate(Scenario scenario, Policy policy, SimulateOptions? options = null)
    {
        options ??= new();
        var (experiment, sample, warnings) = Measure(scenario, policy, options);
        return new SimulationResult(experiment, sample, options, warnings);
    }

    /// <summary>
    /// Searches for the best policy by simulation, keeping the scenario's held keys and horizon, and measures the winner on
    /// random numbers that the search never saw.
    /// </summary>
    /// <param name="scenario">The system.</param>
    /// <param name="start">Where the search begins; a formula's optimum serves well.</param>
    /// <param name="options">They set the length of the final measurement.</param>
    public static SimulationResult Optimize(Scenario scenario, Policy start, SimulateOptions? options = null)
    {
        options ??= new();
        var best = PolicyOptimizer.Search(scenario, start, options with { Seed = Streams.Fresh(options.Seed, 1) }).Best;
        var (experiment, sample, warnings) = Measure(scenario, best, options);
        var gain = PreparedScenario.TryMake(scenario, start, out _) is not null
            ? PolicyComparison.Run(scenario, start, best, options with { Progress = null }).Gain
            : null;
        return new SimulationResult(experiment, sample, options, warnings)
        {
            StartPolicy = start.RunIn(experiment.Prepared.World),
            Gain = gain?.Interval(options.Risk),
        };
    }

    /// <summary>Every event of one run, from an opening stock-out to the end of the cycle of the last lot.</summary>
    /// <param name="scenario">The system.</param>
    /// <param name="policy">The policy to run.</param>
    /// <param name="lots">The lots to follow.</param>
    /// <param name="options">Only the seed is used.</param>
    public static IEnumerable<TraceEvent> Trace(Scenario scenario, Policy policy, long lots, RunOptions? options = null) =>
        new EventEngine(new PreparedScenario(scenario, policy)).Trace(
            (options ?? new()).Seed,
            Require.Whole(lots, 1, RunOptions.MostLots, "lots")
        );

    private static (Experiment, RateEstimator, string[] Warnings) Measure(Scenario scenario, Policy policy, SimulateOptions options)
    {
        if (options is { Lots: not null, Precision: not null })
            throw new InputException("cannot be given with a count of lots. Give one or the other.", "precision");
        var experiment = new Experiment(scenario, policy, options);
        if (options.Lots is { } lots)
            return (experiment, experiment.Run(experiment.PlanFor(lots)), []);

        var sample = experiment.Begin();
        while (true)
        {
            double wanted = options.Precision
                ?? UsualPrecision * (sample.OperatingCost > 0 ? sample.OperatingCost : Math.Abs(sample.Profit.Value));
            double reached = sample.Profit.Interval(options.Risk).HalfWidth;
            if (reached <= wanted)
                return (experiment, sample, []);
            bool atRounding = sample.Profit.Rounding >= wanted && reached < 2 * sample.Profit.Rounding;
            if (experiment.IsSpent || atRounding)
            {
                string remedy = atRounding ? "Rounding error allows no better." : "Raise --max-lots to go on.";
                return (
                    experiment,
                    sample,
                    [$"The profit's half-width is {Numbers.Short(reached, 2)}, not the {Numbers.Short(wanted, 2)} wanted. {remedy}"]
                );
            }

            // Aim a little past the forecast, but not far on the word of a short run.
            double needed = 1.15 * experiment.Lots * Elementary.Square(reached / wanted);
            sample = experiment.Extend(Math.Min(needed, 16.0 * experiment.Lots) - experiment.Lots, needed);
        }
    }
}
