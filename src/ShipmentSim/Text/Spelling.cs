namespace ShipmentSim.Text;

/// <summary>Suggestions for misspelt names, and lists in running text.</summary>
internal static class Spelling
{
    /// <summary>"Did you mean ...?" for a near miss, and otherwise the names that would do.</summary>
    public static string Suggest(string word, IEnumerable<string> names)
    {
        var all = names.ToList();
        return Nearest(word, all) is { } nearest ? $"Did you mean {nearest}?" : $"Use {List(all.Take(30), "or")}.";
    }

    public static string? Nearest(string word, IEnumerable<string> names, int mostEdits = int.MaxValue)
    {
        if (word.Length > 100)
            return null;
        return names
            .Select(name => (Name: name, Edits: Distance(word.ToLowerInvariant(), name.ToLowerInvariant())))
            .Where(match => match.Edits <= Math.Max(word.Length, match.Name.Length) / 3 + (word.Length == 2 ? 1 : 0))
            .Where(match => match.Edits <= mostEdits)
            .OrderBy(match => match.Edits)
            .Select(match => match.Name)
            .FirstOrDefault();
    }

    public static string List(IEnumerable<string> items, string conjunction = "and")
    {
        var all = items.ToList();
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }

    public static string Ordinal(int nth) =>
        nth switch
        {
            1 => "first",
            2 => "second",
            3 => "third",
            _ => $"{nth}th",
        };

    public static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>Users' text in a message: on one line, and cut short if it is long.</summary>
    public static string Quote(string text) => $"\"{Printable(text.Length > 60 ? text[..57] + "..." : text)}\"";

    /// <summary>Text with no control characters, which could drive a terminal or break a line.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    /// <summary>Edit distance, with a swap of two neighbours as one edit.</summary>
    private static int Distance(string from, string to)
    {
        var edits = new int[from.Length + 1, to.Length + 1];
        for (int i = 0; i <= from.Length; i++)
        {
            for (int j = 0; j <= to.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }
        return edits[from.Length, to.Length];
    }
}
