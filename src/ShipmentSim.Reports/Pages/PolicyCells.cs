using ShipmentSim.Systems;
using ShipmentSim.Text;

namespace ShipmentSim.Reports.Pages;

internal static class PolicyCells
{
    public static string[] Symbols(SystemModel system) => [.. system.Decisions.Select(decision => decision.Symbol)];

    /// <summary>The decisions for a table, or blanks if there is no policy.</summary>
    public static string[] Of(SystemModel system, PolicyPoint? policy) =>
        [.. system.Decisions.Select((decision, i) => policy is null ? "" : Significant(policy[i], decision.Digits))];

    /// <summary>A policy in running text, to the few digits that a search by simulation supports.</summary>
    public static string Rough(SystemModel system, PolicyPoint policy) =>
        string.Join(", ", Symbols(system).Zip(Of(system, policy), (symbol, value) => $"{symbol} = {value}"));

    private static string Significant(double value, int digits) =>
        value is >= 1e-6 and < 1e12 && !double.IsInteger(value)
            ? Numbers.Fixed(value, Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(value))))
        : value is >= 1 and < 1e12 ? Numbers.Fixed(value, 0)
        : Numbers.Short(value, digits);
}
