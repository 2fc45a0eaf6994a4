using ShipmentSim.Scenarios;

namespace ShipmentSim.Studies;

/// <summary>One point of a sweep, before it is run.</summary>
/// <param name="Set">The keys that it changes.</param>
internal sealed record SweepPoint(IReadOnlyList<Setting> Set)
{
    /// <summary>In a sensitivity table, the share by which the key was changed.</summary>
    public double? Change { get; init; }

    /// <summary>The cells of a table's row that are not keys.</summary>
    public IReadOnlyList<string> Extra { get; init; } = [];

    /// <summary>Why the point cannot be run, if that is known already.</summary>
    public string? Error { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Scenario ApplyTo(Scenario scenario) => new ScenarioDraft(scenario).Override(Set).Build();
}

/// <summary>One point of a sweep: its verification, or why there is none.</summary>
public sealed class SweepRow
{
    internal SweepRow(SweepPoint point, Verification? result, string? error) => (Point, Result, Error) = (point, result, error);

    /// <summary>The keys changed, each with its value as text.</summary>
    public IReadOnlyDictionary<string, string> Set => Point.Set.ToDictionary(setting => setting.Key, setting => setting.AsText());

    /// <summary>The verification at this point, or null if the point is bad.</summary>
    public Verification? Result { get; }

    /// <summary>What is wrong with this point, or null if nothing is.</summary>
    public string? Error { get; }

    internal SweepPoint Point { get; }
}
