using System.Buffers;
using System.Globalization;
using ShipmentSim.Scenarios;
using ShipmentSim.Statistics;
using ShipmentSim.Text;

namespace ShipmentSim.Files.Results;

/// <summary>Writes CSV rows. Numbers keep every digit, and no text can become a spreadsheet formula.</summary>
internal static class Csv
{
    // Semicolons and tabs too, since a spreadsheet may split on them and so begin a new cell.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\";\t\r\n");

    public static string[] PolicyHeader { get; } = ["lots_per_shipment", "lot_size", "stockout_time"];

    public static void Row(this TextWriter writer, params IEnumerable<object?> cells)
    {
        writer.Write(string.Join(',', cells.Select(Cell)));
        writer.Write('\n');
    }

    public static object?[] Cells(Policy? policy) => [policy?.LotsPerShipment, policy?.LotSize, policy?.StockoutTime];

    public static object?[] Cells(Estimate? estimate) => [estimate?.Mean, estimate?.Low, estimate?.High];

    public static string[] EstimateHeader(string name) => [name, name + "_low", name + "_high"];

    private static string Cell(object? value) =>
        value switch
        {
            null => "",
            double number => Numbers.Exact(number),
            bool flag => flag ? "true" : "false",
            IFormattable whole => whole.ToString(null, CultureInfo.InvariantCulture),
            double[] list => Quoted(Defused(string.Join(' ', list.Select(Numbers.Exact)))),
            _ => Quoted(Defused((string)value)),
        };

    /// <summary>A leading apostrophe marks text. A plain negative number is no formula, and stays as it is.</summary>
    private static string Defused(string text) =>
        text is ['\t' or '\r' or '\n', ..]
        || (text.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..] && !IsNegativeNumber(text))
            ? "'" + text
            : text;

    private static bool IsNegativeNumber(string text) =>
        text is ['-', >= '0' and <= '9', ..] && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private static string Quoted(string text) =>
        text.AsSpan().IndexOfAny(NeedQuotes) < 0 ? text : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
