using ShipmentSim.Reports;
using ShipmentSim.Reports.Tables;

namespace ShipmentSim.Cli.Output;

/// <summary>Prints a page. The answer comes last, where the eye is when a command ends.</summary>
internal static class PagePrinter
{
    private static readonly (string Word, int Colour)[] Verdicts = [("onfirmed", 34), ("efuted", 31), ("nconclusive", 33)];

    public static void Print(Page page, Terminal terminal)
    {
        PrintHead(page, terminal);
        foreach (var table in page.Tables)
            PrintTable(table, terminal);
        PrintFoot(page, terminal);
    }

    public static void PrintHead(Page page, Terminal terminal)
    {
        int width = page.Facts.Select(fact => fact.Name.Length + 2).DefaultIfEmpty(0).Max();
        PrintBlock(
            PlainText
                .Wrap(page.Title)
                .Concat(
                    page.Facts.SelectMany(fact => PlainText.Wrap((fact.Name + ":").PadRight(width) + fact.Value, new string(' ', width)))
                ),
            terminal
        );
    }

    public static void PrintTable(Table table, Terminal terminal) => PrintBlock(PlainText.Lines(table), terminal);

    public static void PrintNotes(IReadOnlyList<string> notes, Terminal terminal)
    {
        if (notes.Count > 0)
            PrintBlock(notes.SelectMany(note => PlainText.Wrap(note, "  ")), terminal);
    }

    public static void PrintFoot(Page page, Terminal terminal)
    {
        PrintNotes(page.Notes, terminal);
        if (page.Listing is { } listing)
            terminal.Out.WriteLine(listing);
        foreach (string line in PlainText.Wrap(page.Answer))
            terminal.Out.WriteLine(Colour(line, terminal));
    }

    private static void PrintBlock(IEnumerable<string> lines, Terminal terminal)
    {
        terminal.Progress?.Clear();
        foreach (string line in lines)
            terminal.Out.WriteLine(Colour(line, terminal));
        terminal.Out.WriteLine();
        terminal.Out.Flush();
    }

    /// <summary>Colours a verdict that ends a row or begins the answer.</summary>
    private static string Colour(string line, Terminal terminal)
    {
        foreach (var (word, colour) in terminal.HasColour ? Verdicts : [])
        {
            int start =
                line.EndsWith(word, StringComparison.Ordinal) ? line.Length - word.Length - 1
                : line.IndexOf(word + ":", StringComparison.Ordinal) == 1 ? 0
                : -1;
            if (start >= 0)
                return line.Insert(start + word.Length + 1, "\e[0m").Insert(start, $"\e[1;{colour}m");
        }
        return line;
    }
}
