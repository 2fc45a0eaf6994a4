using ShipmentSim.Scenarios;
using ShipmentSim.Text;

namespace ShipmentSim.Reports.Pages;

internal static class PolicyCells
{
    public static string[] Symbols { get; } = ["n", "y", "t2"];

    /// <summary>n, y and t2 for a table, or blanks if there is no policy.</summary>
    public static string[] Of(Policy? policy) =>
        policy is null
            ? ["", "", ""]
            : [Numbers.Count(policy.LotsPerShipment), Significant(policy.LotSize, 4), Significant(policy.StockoutTime, 3)];

    /// <summary>A policy in running text, to the few digits that a search by simulation supports.</summary>
    public static string Rough(Policy policy) => string.Join(", ", Symbols.Zip(Of(policy), (symbol, value) => $"{symbol} = {value}"));

    private static string Significant(double value, int digits) =>
        value is >= 1e-6 and < 1e12 && !double.IsInteger(value)
            ? Numbers.Fixed(value, Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(value))))
        : value is >= 1 and < 1e12 ? Numbers.Fixed(value, 0)
        : Numbers.Short(value, digits);
}
