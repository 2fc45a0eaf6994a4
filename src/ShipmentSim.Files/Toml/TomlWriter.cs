using System.Text;
using ShipmentSim.Scenarios;
using ShipmentSim.Text;

namespace ShipmentSim.Files.Toml;

/// <summary>Writes settings as TOML that reads back to the same values.</summary>
internal static class TomlWriter
{
    public static string Write(IEnumerable<Setting> settings)
    {
        var text = new StringBuilder();
        foreach (var section in settings.GroupBy(setting => setting.Key.Contains('.') ? setting.Key.Split('.')[0] : ""))
        {
            if (section.Key.Length > 0)
                text.Append(text.Length > 0 ? "\n[" : "[").Append(section.Key).Append("]\n");
            foreach (var setting in section)
                text.Append(ScenarioKeys.LastPart(setting.Key)).Append(" = ").Append(ValueOf(setting.Value)).Append('\n');
        }
        return text.ToString();
    }

    private static string ValueOf(object value) =>
        value switch
        {
            // TOML's integers end at 2^63.
            double number => Math.Abs(number) is >= 1e15 and < double.PositiveInfinity && !Numbers.Exact(number).Contains('e')
                ? Numbers.Exact(number) + ".0"
                : Numbers.Exact(number),
            double[] list => "[\n"
                + string.Concat(list.Chunk(6).Select(row => $"  {string.Join(", ", row.Select(Numbers.Exact))},\n"))
                + "]",
            _ => $"\"{string.Concat(((string)value).Select(Escape))}\"",
        };

    private static string Escape(char letter) =>
        letter is '"' or '\\' ? "\\" + letter
        : char.IsControl(letter) ? $"\\u{(int)letter:X4}"
        : letter.ToString();
}
