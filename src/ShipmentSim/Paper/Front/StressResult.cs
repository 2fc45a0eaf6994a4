using ShipmentSim.Analytic;
using ShipmentSim.Scenarios;
using ShipmentSim.Statistics;

namespace ShipmentSim.Studies;

/// <summary>What one changed assumption does to a formula and to its policy, in money per unit of time.</summary>
public sealed record StressRow
{
    internal StressRow(string name, string explanation) => (Name, Explanation) = (name, explanation);

    /// <summary>The row's name, such as <c>impatient-early</c>.</summary>
    public string Name { get; }

    /// <summary>What changes, in a few words.</summary>
    public string Explanation { get; }

    /// <summary>The true profit of the model's policy less the claimed profit; null if that policy has no long-run rate here.</summary>
    public Estimate? Error { get; internal init; }

    /// <summary>The best profit in this world less the true profit of the model's policy; null if either does not exist.</summary>
    public Estimate? Regret { get; internal init; }

    /// <summary>The best policy that the search found in this world.</summary>
    public Policy? BestPolicy { get; internal init; }

    /// <summary>Why a figure is missing, if one is.</summary>
    public string? Note { get; internal init; }
}

/// <summary>Which assumptions matter. All its intervals hold together, at the confidence asked for.</summary>
public sealed class StressResult
{
    internal StressResult(Solution solution, StressOptions options, IReadOnlyList<StressRow> rows, IReadOnlyList<string> warnings) =>
        (Solution, Options, Rows, Warnings) = (solution, options, rows, warnings);

    /// <summary>The model's policy and claim, which each row puts to the test.</summary>
    public Solution Solution { get; }

    /// <summary>The options that it ran with.</summary>
    public StressOptions Options { get; }

    /// <summary>The rows, the costliest first.</summary>
    public IReadOnlyList<StressRow> Rows { get; }

    /// <summary>Anything that the user should know.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The simulated operating cost of the model's policy in the model's own world: the yardstick for the rows.</summary>
    internal double OperatingCost { get; init; }
}
