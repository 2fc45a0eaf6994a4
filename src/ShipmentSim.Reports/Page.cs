using ShipmentSim.Files;
using ShipmentSim.Reports.Figures;
using ShipmentSim.Reports.Tables;
using ShipmentSim.Scenarios;
using ShipmentSim.Simulation;
using ShipmentSim.Studies;
using ShipmentSim.Text;

namespace ShipmentSim.Reports;

/// <summary>A result, put into words, tables and figures. The terminal and the HTML report both show this.</summary>
/// <param name="Title">What was done, and to what.</param>
/// <param name="Answer">The answer, in plain words.</param>
internal sealed record Page(string Title, string Answer)
{
    public const string Money = "money per unit time";

    /// <summary>The verdict that colours the answer, if there is one.</summary>
    public Verdict? Verdict { get; init; }

    /// <summary>What a reader needs beside the tables: the policy, the world, the seed.</summary>
    public IReadOnlyList<(string Name, string Value)> Facts { get; init; } = [];

    public IReadOnlyList<Table> Tables { get; init; } = [];

    /// <summary>Remarks on the tables' rows.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Text to copy as it stands, shown after the tables.</summary>
    public string? Listing { get; init; }

    /// <summary>Made only for a report, so that a terminal does not pay for them.</summary>
    public Func<IEnumerable<Figure>> Figures { get; init; } = () => [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Scenario? Scenario { get; init; }

    /// <summary>The text of the claim file, if the formula came from one.</summary>
    public string? Claim { get; init; }

    public string? Command { get; init; }

    public string? ScenarioText => Scenario is null ? null : ScenarioFile.Format(Scenario);

    public static string NameOf(Scenario scenario) => string.IsNullOrWhiteSpace(scenario.Name) ? "the scenario" : scenario.Name;

    public static (string, string)[] FactsOfOneRun(Scenario scenario, Policy policy, RunOptions options, long lots, Engine engine) =>
        [("Policy", policy.ToString()), DefectsFact(scenario), WorldFact(scenario), RunFact(options, lots, engine)];

    /// <summary>How demand comes, how defects are drawn and held, and whatever else is not at its default.</summary>
    public static (string, string) WorldFact(Scenario scenario)
    {
        var defaults = scenario with { Assumptions = Assumptions.Defaults };
        var shown = ScenarioKeys.All.Where(key =>
            ScenarioKeys.IsAssumption(key.Name)
            && (key.Name is "assumptions.demand" or "assumptions.defect_draw" || !Equals(key.Read(scenario), key.Read(defaults)))
        );
        return (
            "World",
            string.Join(
                ", ",
                shown.Select(key => $"{ScenarioKeys.LastPart(key.Name)} = {new Setting(key.Name, key.Read(scenario)!).AsText()}")
            )
        );
    }

    public static (string, string) DefectsFact(Scenario scenario) =>
        ("Defects", $"{scenario.Defects}, mean {Numbers.Short(scenario.Defects.Mean, 4)}");

    public static (string, string) ToleranceFact(VerifyOptions options) =>
        ("Tolerance", options.Tolerance.ToString() is var text && text.EndsWith('%') ? text + " of each scenario's operating cost" : text);

    public static (string, string) RunFact(RunOptions options, long? lots = null, Engine? engine = null) =>
        (
            "Run",
            string.Join(
                ", ",
                new[]
                {
                    lots is { } count ? $"{Numbers.Count(count)} lots" : null,
                    engine is { } used ? $"{(used == Engine.Events ? "event" : "cycle")} engine" : null,
                    options.Estimator == Estimator.Plain ? "plain estimator" : null,
                    $"seed {Numbers.Exact(options.Seed)}",
                    $"{Numbers.Percent(options.Confidence, 8)} confidence",
                }.OfType<string>()
            )
        );
}
