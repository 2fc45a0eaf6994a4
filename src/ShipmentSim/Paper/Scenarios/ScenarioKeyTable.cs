using ShipmentSim.Systems;
using ShipmentSim.Text;

namespace ShipmentSim.Scenarios;

/// <summary>A scenario's keys, as the general machinery asks for them.</summary>
internal sealed class ScenarioKeyTable : KeyTable
{
    public static ScenarioKeyTable Instance { get; } = new();

    public override IReadOnlyList<string> All => ScenarioKeys.Spellings;

    public override string? Find(string written) => ScenarioKeys.Find(written);

    public override Problem Unknown(string written, string? place) => ScenarioKeys.Unknown(written, place);

    public override bool IsParameter(string key) => !key.Contains('.') || ScenarioKeys.IsDefects(key);

    public override bool IsWord(string key) => ScenarioKeys.IsWord(key);

    public override string Brief(string key) =>
        ScenarioKeys.All.FirstOrDefault(known => known.Name == key) is { Symbol: { } symbol } ? symbol
        : ScenarioKeys.IsDefects(key) ? key
        : ScenarioKeys.LastPart(key);

    public override bool IsFraction(string key) => ScenarioKeys.IsFraction(key);

    public override string UnitOf(string key) => ScenarioKeys.UnitOf(key);

    /// <summary>A symbol in the other case will do if it is no symbol itself. "Demand" most likely means its rate.</summary>
    public override string? FindHeading(string heading) =>
        Names.Fold(heading) == "demand"
            ? null
            : Find(heading) ?? ScenarioKeys.All.FirstOrDefault(key => heading.Equals(key.Symbol, StringComparison.OrdinalIgnoreCase))?.Name;

    public override string? Lookalike(string heading) =>
        heading switch
        {
            "H" => "holding_cost",
            "d" => "demand_rate",
            _ => Names.Fold(heading) == "demand" ? "demand_rate or assumptions.demand" : null,
        };
}
