using ShipmentSim.Systems;

namespace ShipmentSim.Reports.Pages;

internal static class PolicyCells
{
    public static string[] Symbols(SystemModel system) => [.. system.Decisions.Select(decision => decision.Symbol)];

    /// <summary>The decisions for a table, or blanks if there is no policy.</summary>
    public static string[] Of(SystemModel system, PolicyPoint? policy) => policy?.RoughValues() ?? [.. system.Decisions.Select(_ => "")];
}
