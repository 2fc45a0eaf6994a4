using ShipmentSim.Scenarios;
using ShipmentSim.Simulation;
using ShipmentSim.Statistics;

namespace ShipmentSim.Studies;

/// <summary>A formula held against the simulation. All its intervals hold together, at the confidence asked for.</summary>
public sealed class Verification
{
    internal Verification(
        string model,
        Scenario scenario,
        Policy policy,
        VerifyOptions options,
        Comparison profit,
        IReadOnlyDictionary<LedgerLine, Comparison> lines
    )
    {
        (Model, Scenario, Policy, Options, Profit, Lines) = (model, scenario, policy, options, profit, lines);
        Verdict =
            Claims.Any(claim => claim.Comparison.Verdict == Verdict.Refuted) ? Verdict.Refuted
            : Claims.All(claim => claim.Comparison.Verdict == Verdict.Confirmed) ? Verdict.Confirmed
            : Verdict.Inconclusive;
    }

    /// <summary>The formula's name.</summary>
    public string Model { get; }

    /// <summary>The scenario, with every assumption set.</summary>
    public Scenario Scenario { get; }

    /// <summary>The policy as it was run and claimed for: with single customers, the lot size is whole.</summary>
    public Policy Policy { get; }

    /// <summary>The options that it ran with.</summary>
    public VerifyOptions Options { get; }

    /// <summary>The engine that ran it.</summary>
    public Engine Engine { get; internal init; }

    /// <summary>The lots simulated.</summary>
    public long Lots { get; internal init; }

    /// <summary>The tolerance, in money per unit of time.</summary>
    public double Tolerance { get; internal init; }

    /// <summary>Confirmed if every claim is, and refuted if any is.</summary>
    public Verdict Verdict { get; }

    /// <summary>The profit.</summary>
    public Comparison Profit { get; }

    /// <summary>The ten ledger lines. Costs are positive.</summary>
    public IReadOnlyDictionary<LedgerLine, Comparison> Lines { get; }

    /// <summary>The profit's interval as the lots accumulated.</summary>
    public IReadOnlyList<Checkpoint> Convergence { get; internal set; } = [];

    /// <summary>Anything that the user should know.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; } = [];

    /// <summary>What holds, what does not and by how much, in plain words.</summary>
    public string Summary => VerdictWords.Of(this);

    /// <summary>The lines and then the profit, under their names in files.</summary>
    internal IEnumerable<(string Key, Comparison Comparison)> Parts =>
        Ledger.Lines.Select(line => (line.Key(), Lines[line])).Append((Ledger.ProfitKey, Profit));

    internal IEnumerable<(string Key, Comparison Comparison)> Claims => Parts.Where(part => part.Comparison.Claimed is not null);

    /// <summary>The claim that is farthest from the truth.</summary>
    internal (string Key, Comparison Comparison) Worst => Claims.MaxBy(claim => Math.Abs(claim.Comparison.Gap!.Value.Mean));

    internal Estimate WorstGapInTolerances => Worst.Comparison.Gap!.Value.Times(1 / Tolerance);

    /// <summary>The summary.</summary>
    public override string ToString() => Summary;
}
