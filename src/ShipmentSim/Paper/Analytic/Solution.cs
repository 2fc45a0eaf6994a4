using ShipmentSim.Scenarios;

namespace ShipmentSim.Analytic;

/// <summary>The best policy by a formula, and what the formula says that it earns.</summary>
public sealed class Solution
{
    internal Solution(string model, Scenario scenario, Policy policy, Prediction prediction, IReadOnlyList<string> warnings) =>
        (Model, Scenario, Policy, Profit, Lines, Warnings) = (model, scenario, policy, prediction.Profit, prediction.Lines, warnings);

    /// <summary>The formula's name.</summary>
    public string Model { get; }

    /// <summary>The scenario, with every assumption set.</summary>
    public Scenario Scenario { get; }

    /// <summary>The best policy. Its lot size is not rounded.</summary>
    public Policy Policy { get; }

    /// <summary>The claimed profit, or null for a claim about ledger lines alone.</summary>
    public double? Profit { get; }

    /// <summary>The claimed ledger lines.</summary>
    public IReadOnlyDictionary<LedgerLine, double> Lines { get; }

    /// <summary>Limits that bind, and anything else that the user should know.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
