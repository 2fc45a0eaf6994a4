using System.Text.RegularExpressions;
using ShipmentSim.Text;

namespace ShipmentSim.Files.Tables;

/// <summary>Finds the columns of inspection records: by the user's word, or else by their headings if those leave no doubt.</summary>
internal static partial class RecordColumns
{
    private const string Remedy = "Name them with --defective COL --inspected COL, or with --fraction COL; COL is a heading or a position.";

    private enum Role
    {
        None,
        Defective,
        Inspected,
        Fraction,

        // It may be the number inspected, or the size of a lot that was only sampled, or a serial number.
        MaybeInspected,
    }

    public static bool IsKnown(string heading) => RoleOf(heading) != Role.None;

    /// <summary>The column of fractions alone, or that of the defectives and then that of the units inspected.</summary>
    public static int[] Find(DataTable table, RecordsOptions options)
    {
        if (options.Fraction is not null)
        {
            return (options.Defective ?? options.Inspected) is null
                ? [Named(table, options.Fraction, "--fraction")]
                : throw new InputException("cannot be given with --defective or --inspected. Give fractions or counts.", "--fraction");
        }
        List<int> With(Role role) => [.. Enumerable.Range(0, table.Headings.Count).Where(column => RoleOf(table.Headings[column]) == role)];
        List<int> defective = options.Defective is null ? With(Role.Defective) : [Named(table, options.Defective, "--defective")];
        List<int> inspected =
            options.Inspected is not null ? [Named(table, options.Inspected, "--inspected")]
            : With(Role.Inspected) is [_, ..] sure ? sure
            : With(Role.MaybeInspected);
        if (defective is [var bad] && inspected is [var all])
        {
            return bad != all
                ? [bad, all]
                : throw new InputException("is the same column as --inspected. Name two columns.", "--defective");
        }

        if ((options.Defective ?? options.Inspected) is null && (defective.Count == 0 || inspected.Count == 0))
        {
            if (With(Role.Fraction) is [var fraction])
                return [fraction];
            if (table.Headings.Count == 1)
                return [0];
        }
        throw new InputException($"does not make plain which columns to use. {table.ListColumns()} {Remedy}", place: table.Path);
    }

    private static int Named(DataTable table, string name, string option)
    {
        Func<string, string>[] spellings =
        [
            heading => heading.Trim(),
            heading => Names.Fold(heading),
            heading => Names.Fold(DataTable.Bare(heading)),
        ];
        foreach (var spell in spellings)
        {
            var matches = Enumerable.Range(0, table.Headings.Count).Where(column => spell(table.Headings[column]) == spell(name)).ToList();
            if (matches is [var only])
                return only;
            if (matches.Count > 1)
            {
                throw new InputException(
                    $"{Spelling.Quote(name)} heads more than one column. Give its position. {table.ListColumns()}",
                    option
                );
            }
        }
        if (int.TryParse(name, out int position) && position >= 1 && position <= table.Headings.Count)
            return position - 1;
        if (name is [>= 'A' and <= 'Z' and var letter] && letter - 'A' < table.Headings.Count && table.IsWorkbook)
            return letter - 'A';
        string suggestion = Spelling.Nearest(name, table.Headings) is { } meant ? $"Did you mean {Spelling.Quote(meant)}? " : "";
        throw new InputException($"there is no column {Spelling.Quote(name)}. {suggestion}{table.ListColumns()}", option);
    }

    private static Role RoleOf(string heading)
    {
        string words =
            heading.Length > 100
                ? ""
                : NotLetters().Replace(CamelHump().Replace(DataTable.Bare(heading), " ").ToLowerInvariant(), " ").Trim();
        string core = Filler().Replace(words, "").Trim();
        bool isShare = DataTable.IsPercent(heading) || Share().IsMatch(words);
        core = Share().Replace(core, "").Trim();
        return isShare
            ? (core.Length == 0 && words != "rate") || Bad().IsMatch(core)
                ? Role.Fraction
                : Role.None
            : Bad().IsMatch(core)
                ? Role.Defective
                : Checked().IsMatch(core) || words is "sample size" or "samplesize"
                    ? Role.Inspected
                    : words is "p" or "p hat"
                        ? Role.Fraction
                        : words
                            is "n"
                                or "size"
                                or "lot size"
                                or "batch size"
                                or "subgroup size"
                                or "total"
                                or "total number"
                                or "total units"
                                or "units"
                                or "quantity"
                                or "qty"
                            ? Role.MaybeInspected
                            : Role.None;
    }

    [GeneratedRegex("(?<=[a-z])(?=[A-Z])")]
    private static partial Regex CamelHump();

    [GeneratedRegex(@"[^\p{L}]+")]
    private static partial Regex NotLetters();

    [GeneratedRegex(@"\b(?:number|num|no|nr|n|of|count|qty|quantity|units?|items?|parts?|pieces|pcs|total|found|size)\b")]
    private static partial Regex Filler();

    [GeneratedRegex(@"\b(?:fraction|frac|proportion|share|rate|ratio|percent|percentage|pct)\b")]
    private static partial Regex Share();

    [GeneratedRegex(
        "^(?:d|def|defects?|defectives?|reject(?:s|ed|ion)?|non ?conforming|fail(?:s|ed|ures?)?|faulty|bad|scrap(?:ped)?|imperfect)$"
    )]
    private static partial Regex Bad();

    [GeneratedRegex("^(?:inspected|sampled|tested|checked|examined|screened)$")]
    private static partial Regex Checked();
}
