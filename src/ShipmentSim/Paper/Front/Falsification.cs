using ShipmentSim.Scenarios;

namespace ShipmentSim.Studies;

/// <summary>The options of a search for a counterexample.</summary>
public sealed record FalsifyOptions : VerifyOptions
{
    internal const int MostTrials = 1_000_000;

    /// <summary>The most scenarios to try.</summary>
    public int Trials
    {
        get;
        init => field = (int)Require.Whole(value, 1, MostTrials, "trials");
    } = 200;

    /// <summary>The keys or symbols that keep the scenario's values in every trial. <c>defects</c> holds the distribution.</summary>
    public IReadOnlyCollection<string> Hold { get; init; } = [];
}

/// <summary>The outcome of a search for a scenario in which a formula is wrong.</summary>
public sealed class Falsification
{
    internal Falsification(string model, Scenario scenario, FalsifyOptions options) =>
        (Model, Scenario, Options) = (model, scenario, options);

    /// <summary>The formula's name.</summary>
    public string Model { get; }

    /// <summary>The scenario that the search began from, with every assumption set.</summary>
    public Scenario Scenario { get; }

    /// <summary>The options that it ran with.</summary>
    public FalsifyOptions Options { get; }

    /// <summary>Whether a counterexample was found.</summary>
    public bool Found => Counterexample is not null;

    /// <summary>The scenarios tried.</summary>
    public int Trials => Gaps.Count;

    /// <summary>The refutation, on random numbers that the search never saw. Its scenario holds the policy.</summary>
    public Verification? Counterexample { get; internal set; }

    /// <summary>Anything that the user should know.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; } = [];

    /// <summary>For each trial, its largest gap in tolerances; null if it could not be run.</summary>
    internal List<(Verdict Verdict, Statistics.Estimate Gap)?> Gaps { get; } = [];
}
