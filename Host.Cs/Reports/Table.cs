using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>Rows under headings. Print it, or add it to the <see cref="Report"/>.</summary>
public sealed class Table
{
    private readonly string[] headings;
    private readonly List<string[]> rows = [];

    /// <summary>An empty table with these columns.</summary>
    public Table(params IEnumerable<string> headings)
    {
        this.headings = [.. Require.Given(headings).Select(Cell)];
        if (this.headings.Length == 0)
            throw new EcsException("A table needs a heading for each column, as in new Table(\"√s\", \"σ\").");
    }

    internal int Count => rows.Count;

    /// <summary>
    /// Adds a row: one text, number, measurement or cross section for each column. Null leaves a cell empty.
    /// </summary>
    public Table Row(params object?[] cells)
    {
        cells ??= [null];
        if (cells.Length != headings.Length)
            throw new EcsException(
                Invariant(
                    $"A row has {cells.Length} cells, but the table has {headings.Length} columns. Give null for an empty cell."
                )
            );
        rows.Add([.. cells.Select(Cell)]);
        return this;
    }

    /// <summary>The table as aligned text.</summary>
    public override string ToString() => string.Join('\n', Lines(default));

    internal IEnumerable<string> Lines(Style style)
    {
        var widths = headings
            .Select((heading, i) => rows.Select(row => row[i].Length).Append(heading.Length).Max())
            .ToArray();
        var numeric = NumericColumns();
        string Line(string[] cells) =>
            string.Join(
                    "   ",
                    cells.Select((cell, i) => numeric[i] ? cell.PadLeft(widths[i]) : cell.PadRight(widths[i]))
                )
                .TrimEnd();
        return rows.Select(Line).Prepend(style.Faint(Line(headings)));
    }

    internal string ToHtml()
    {
        var numeric = NumericColumns();
        string Line(string tag, string[] cells) =>
            $"<tr>{string.Concat(cells.Select((cell, i) => $"<{tag}{(numeric[i] ? " class=\"number\"" : "")}>{Markup.Text(cell)}</{tag}>"))}</tr>\n";
        return new StringBuilder($"<div class=\"table\"><table>\n<thead>{Line("th", headings)}</thead>\n<tbody>\n")
            .AppendJoin("", rows.Select(row => Line("td", row)))
            .Append("</tbody></table></div>\n")
            .ToString();
    }

    private static string Cell(object? value) =>
        Markup.OneLine(
            value switch
            {
                double or float => ((IFormattable)value).ToString("G6", CultureInfo.InvariantCulture),
                _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
            }
        );

    /// <summary>Columns of numbers stand to the right.</summary>
    private bool[] NumericColumns() =>
        [
            .. headings.Select(
                (_, i) =>
                    rows.TrueForAll(row =>
                        row[i].Length == 0 || row[i].TrimStart('+', '-', '−', '(') is [>= '0' and <= '9', ..]
                    )
            ),
        ];
}
