using ShipmentSim.Scenarios;
using ShipmentSim.Statistics;

namespace ShipmentSim.Simulation;

/// <summary>The profit's interval after some of a run's lots.</summary>
/// <param name="Lots">The lots simulated by then.</param>
/// <param name="Profit">The interval then.</param>
public readonly record struct Checkpoint(long Lots, Estimate Profit);

/// <summary>What a policy really earns, in money per unit of time. Each interval holds at the confidence on its own.</summary>
public sealed class SimulationResult
{
    internal SimulationResult(Experiment experiment, RateEstimator sample, RunOptions options, IReadOnlyList<string> warnings)
    {
        (Scenario, Policy, Lots, Engine) = (experiment.Prepared.Scenario, experiment.Prepared.Policy, sample.Lots, experiment.Engine);
        (Options, Warnings) = (options, warnings);
        Profit = sample.Profit.Interval(options.Risk);
        Lines = Ledger.Of(line => sample.Line(line, options.Risk));
        ShippingCycle = Scenario.Horizon is null ? null : new ShippingCycle(sample, options.Risk);
        Convergence = experiment.Convergence(options.Risk);
    }

    /// <summary>The scenario, with every assumption set.</summary>
    public Scenario Scenario { get; }

    /// <summary>The policy as it was run: with single customers, the lot size is whole.</summary>
    public Policy Policy { get; }

    /// <summary>The options that it ran with.</summary>
    public RunOptions Options { get; }

    /// <summary>The engine that ran it.</summary>
    public Engine Engine { get; }

    /// <summary>The lots simulated.</summary>
    public long Lots { get; }

    /// <summary>The profit.</summary>
    public Estimate Profit { get; }

    /// <summary>The ten ledger lines. Costs are positive.</summary>
    public IReadOnlyDictionary<LedgerLine, Estimate> Lines { get; }

    /// <summary>The shipping cycle's length, if the scenario has a horizon.</summary>
    public ShippingCycle? ShippingCycle { get; }

    /// <summary>The profit's interval as the lots accumulated.</summary>
    public IReadOnlyList<Checkpoint> Convergence { get; }

    /// <summary>If the policy was found by <see cref="Simulator.Optimize"/>, the one that the search began from.</summary>
    public Policy? StartPolicy { get; internal init; }

    /// <summary>
    /// If the policy was found by <see cref="Simulator.Optimize"/>, how much more it earns than that one, if that has a long-
    /// run rate.
    /// </summary>
    public Estimate? Gain { get; internal init; }

    /// <summary>Anything that the user should know.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; }
}
