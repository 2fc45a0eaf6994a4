using ShipmentSim.Text;

namespace ShipmentSim.Formulas;

/// <summary>One formula as the user wrote it.</summary>
/// <param name="Key">Its key in the claim file, such as <c>let.B</c>.</param>
/// <param name="Text">The formula.</param>
/// <param name="Place">The file and line.</param>
internal sealed record Formula(string Key, string Text, string? Place = null)
{
    /// <summary>The key without its section.</summary>
    public string Name => Key[(Key.IndexOf('.') + 1)..];

    public InputException Fault(Node node, string message) => Fault(node.Start, node.End, message);

    /// <summary>A refusal that shows the formula around a place, with carets under it.</summary>
    public InputException Fault(int start, int end, string message)
    {
        const int Margin = 25,
            MostCarets = 40;
        int carets = Math.Clamp(end - start, 1, MostCarets),
            from = Math.Max(0, start - Margin),
            to = Math.Min(Text.Length, start + carets + Margin);
        string before = from > 0 ? "..." : "",
            excerpt = before + Spelling.Printable(Text[from..to]) + (to < Text.Length ? "..." : "");
        return new InputException(
            $"at character {start + 1}: {message}\n    {excerpt}\n    "
                + $"{new string(' ', before.Length + start - from)}{new string('^', carets)}",
            Spelling.Printable(Key),
            Place
        );
    }
}
