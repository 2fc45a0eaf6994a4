using System.CommandLine;

namespace ShipmentSim.Cli.Commands;

/// <summary>The options that several commands take. All are read as text, so that numbers mean the same under every locale.</summary>
internal static class Shared
{
    public static Option<string> Model { get; } = Text("--model", "NAME", "das-roy (the default), das-roy-independent or maddah-jaber.");

    public static Option<string> Claim { get; } =
        Text("--claim", "FILE", "A claim file, in place of --model or of a system file's claims.");

    public static Option<string[]> Set { get; } =
        new("--set") { HelpName = "KEY=VALUE", Description = "Changes a key, as in defects.max=0.1. Repeatable." };

    public static Option<bool> AsDerived { get; } =
        new("--as-derived") { Description = "Simulates the world in which the formula claims to be exact." };

    public static Option<string> Tolerance { get; } =
        Text("--tolerance", "MONEY", "The gap allowed: money, or a percentage of the operating cost. Default 0.1%.");

    public static Option<string> MaxLots { get; } =
        Text("--max-lots", "N", "The most lots, or cycles, that one estimate may take.", "--max-cycles");

    public static Option<string> Seed { get; } = Text("--seed", "N", "The random seed. Default 2011.");

    public static Option<string> Confidence { get; } = Text("--confidence", "LEVEL", "Default 0.95.");

    public static Option<string> Threads { get; } = Text("--threads", "N", "Default: one for each core. It never changes a result.");

    public static Option<string> Engine { get; } = Text("--engine", "NAME", "auto (the default), events or cycles.");

    public static Option<string> Estimator { get; } = Text("--estimator", "NAME", "auto (control variates, the default) or plain.");

    public static Option<string> Format { get; } =
        Text("--format", "NAME", "table (the default), json, csv, or excel (CSV that Excel reads as Unicode).");

    public static Option<string> Report { get; } = Text("--report", "DIR", "Writes index.html, with figures and LaTeX tables, there.");

    public static Option<string> Units { get; } = Text("--units", "TEXT", "The unit of the rates in the report, such as \"EUR per year\".");

    public static Option<string> Decimal { get; } = Text("--decimal", "MARK", "point or comma, if the table's numbers leave it in doubt.");

    public static Option<string> Sheet { get; } = Text("--sheet", "NAME", "The sheet to read, if a workbook has several tables.");

    public static Option<string> HeaderRow { get; } = Text("--header-row", "N", "The row of the headings; 0 if there is none.");

    public static Option<string> Rows { get; } = Text("--rows", "LIST", "The rows of data, as in 2-7,9,12-.");

    public static Option<string> SkipRows { get; } = Text("--skip-rows", "LIST", "Rows to leave out.");

    public static Option<string[]> Where { get; } =
        new("--where") { HelpName = "COL=VALUE", Description = "Reads only the rows that have this value. Repeatable." };

    public static Option<string[]> Unit { get; } =
        new("--unit")
        {
            HelpName = "[COL=]UNIT",
            Description = "fraction, percent, per-mille, ppm, thousands, millions, or a factor. Repeatable.",
        };

    public static Option<string> Encoding { get; } =
        Text("--encoding", "NAME", "The encoding of a text file that is not Unicode, such as shift_jis.");

    public static Option[] Tables => [HeaderRow, Rows, SkipRows, Where, Unit, Decimal, Sheet, Encoding];

    public static Option[] Inputs => [Model, Claim, Set];

    public static Option[] Sampling => [MaxLots, Seed, Confidence, Threads, Engine, Estimator];

    public static Option[] Outputs => [Format, Report, Units];

    public static Option<string> Text(string name, string placeholder, string description, params string[] aliases) =>
        new(name, aliases) { HelpName = placeholder, Description = description };
}
