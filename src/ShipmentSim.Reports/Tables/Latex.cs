using System.Text;
using ShipmentSim.Text;

namespace ShipmentSim.Reports.Tables;

/// <summary>A table as LaTeX, for a document that uses the booktabs package.</summary>
internal static class Latex
{
    public static string Of(Table table)
    {
        int[][] padding = [.. Enumerable.Range(0, table.Columns.Count).Select(table.Padding)];
        string Cell(string text, int row, int column) =>
            !table.Columns[column].IsNumber
                ? Escape(text)
                : Escape(text).Replace("-", "$-$", StringComparison.Ordinal) + Phantom(padding[column][row], text.Contains('.'));

        var latex = new StringBuilder(
            "% Needs \\usepackage{booktabs}\n\\begin{table}\n\\centering\n\\small\n\\setlength{\\tabcolsep}{4pt}\n"
        );
        latex
            .Append("\\caption{")
            .Append(Escape(table.Caption))
            .Append("}\n\\begin{tabular}{")
            .AppendJoin("", table.Columns.Select(column => column.IsNumber ? 'r' : 'l'))
            .Append("}\n\\toprule\n")
            .AppendJoin(" & ", table.Columns.Select(column => Escape(column.Heading)))
            .Append(" \\\\\n\\midrule\n");
        foreach (var (row, cells) in table.Rows.Index())
        {
            if (table.HasTotal && row == table.Rows.Count - 1)
                latex.Append("\\midrule\n");
            latex.AppendJoin(" & ", cells.Select((text, column) => Cell(text, row, column))).Append(" \\\\\n");
        }
        return latex.Append("\\bottomrule\n\\end{tabular}\n\\end{table}\n").ToString();
    }

    private static string Phantom(int width, bool hasPoint) =>
        width == 0 ? "" : $"\\phantom{{{(hasPoint ? "0" : ".")}{new string('0', width - 1)}}}";

    private static string Escape(string text) =>
        string.Concat(
            Spelling
                .Printable(text)
                .Select(letter =>
                    letter switch
                    {
                        '&' or '%' or '$' or '#' or '_' or '{' or '}' => "\\" + letter,
                        '\\' => "\\textbackslash{}",
                        '~' => "\\textasciitilde{}",
                        '^' => "\\textasciicircum{}",
                        '<' => "\\textless{}",
                        '>' => "\\textgreater{}",
                        '|' => "\\textbar{}",

                        // After a line break these would be read as its argument.
                        '[' or ']' or '*' => $"{{{letter}}}",
                        '±' => "$\\pm$",
                        '−' => "$-$",
                        'δ' => "$\\delta$",
                        _ => letter.ToString(),
                    }
                )
        );
}
