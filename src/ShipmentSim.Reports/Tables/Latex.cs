using System.Text;

namespace ShipmentSim.Reports.Tables;

/// <summary>A table as LaTeX. One that is too wide for a page is cut into parts, and one that is too long runs over pages.</summary>
internal static class Latex
{
    // What fits an article's page, in small type.
    private const int PageWidth = 72,
        PageRows = 40,
        WidestText = 28;

    public static string Of(Table table)
    {
        int[] widths =
        [
            .. table.Columns.Select((column, i) => table.Rows.Select(row => row[i]).Append(column.Heading).Max(LatexText.Width)),
        ];
        bool isLong = table.Rows.Sum(row => 1 + (row.Max(LatexText.Width) - 1) / WidestText) > PageRows;
        string body = string.Concat(
            Parts(table, widths)
                .Select((columns, part) => Part(table, columns, widths, isLong, part == 0 ? table.Caption : "The same rows, continued."))
        );
        bool hasOthers = body.Contains(@"\anyletter", StringComparison.Ordinal);
        return $"% Needs \\usepackage{{booktabs{(isLong ? ",longtable" : "")}}}"
            + (
                hasOthers
                    ? $". pdflatex shows some letters as numbers; for the letters, use lualatex and a font that has them.\n{LatexText.Fallback}"
                    : ""
            )
            + "\n"
            + body;
    }

    /// <summary>The columns of each part. Those that name the rows are in every one.</summary>
    private static List<List<int>> Parts(Table table, int[] widths)
    {
        int Width(IEnumerable<int> columns) => columns.Sum(column => Math.Min(widths[column], WidestText) + 2);
        List<int> keys =
        [
            .. Enumerable
                .Range(0, Math.Min(table.KeyColumns, table.Columns.Count))
                .TakeWhile(column => column == 0 || Width(Enumerable.Range(0, column + 1)) < PageWidth / 2),
        ];
        List<List<int>> parts =
        [
            [.. keys],
        ];
        for (int column = keys.Count; column < table.Columns.Count; parts[^1].Add(column++))
        {
            if (parts[^1].Count > keys.Count && Width(parts[^1].Append(column)) > PageWidth + 10 && table.Columns[column].Heading != "±")
                parts.Add([.. keys]);
        }

        return parts;
    }

    private static string Part(Table table, List<int> columns, int[] widths, bool isLong, string caption)
    {
        var padding = columns.ToDictionary(column => column, table.Padding);
        string Cell(int row, int column) =>
            table.Rows[row][column] is var text && !table.Columns[column].IsNumber
                ? LatexText.Escape(text)
                : LatexText.Escape(text).Replace("-", "$-$", StringComparison.Ordinal) + Phantom(padding[column][row], text.Contains('.'));
        string shape = string.Concat(
            columns.Select(column =>
                widths[column] > WidestText ? $"p{{{WidestText / 2}em}}"
                : table.Columns[column].IsNumber ? "r"
                : "l"
            )
        );
        string title = $"\\caption{{{LatexText.Escape(caption)}}}",
            head =
                $"\\toprule\n{string.Join(" & ", columns.Select(column => LatexText.Escape(table.Columns[column].Heading)))} \\\\\n\\midrule\n";
        const string Type = "\\small\n\\setlength{\\tabcolsep}{4pt}\n";
        var latex = new StringBuilder(
            isLong
                ? $"{{{Type}\\begin{{longtable}}{{{shape}}}\n{title} \\\\\n{head}\\endfirsthead\n{head}\\endhead\n"
                : $"\\begin{{table}}\n\\centering\n{Type}{title}\n\\begin{{tabular}}{{{shape}}}\n{head}"
        );
        for (int row = 0; row < table.Rows.Count; row++)
        {
            latex
                .Append(table.HasTotal && row == table.Rows.Count - 1 ? "\\midrule\n" : "")
                .AppendJoin(" & ", columns.Select(column => Cell(row, column)))
                .Append(" \\\\\n");
        }

        return latex.Append("\\bottomrule\n").Append(isLong ? "\\end{longtable}}\n" : "\\end{tabular}\n\\end{table}\n").ToString();
    }

    private static string Phantom(int width, bool hasPoint) =>
        width == 0 ? "" : $"\\phantom{{{(hasPoint ? "0" : ".")}{new string('0', width - 1)}}}";
}
