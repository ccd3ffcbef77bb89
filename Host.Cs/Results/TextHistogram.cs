using static System.FormattableString;

namespace EcsHybrid;

/// <summary>Histograms drawn with block characters.</summary>
internal static class TextHistogram
{
    private const int Height = 10;
    private const int Margin = 12;
    private const int MostColumns = 66;
    private const int MostRows = 20;
    private const string Eighths = " ▁▂▃▄▅▆▇█";
    private const string Shades = " ·░▒▓█";

    public static string Of(Histogram histogram, Style style = default, int width = 80)
    {
        var unit = histogram.Total.CrossSection.Unit;
        var densities = histogram.Bins.Select(bin => bin.Density.Value / unit.Picobarns).ToArray();
        var cells = new Cells(histogram.Axis, Columns(width));
        var heights = cells.Average(i => densities[i]);
        var scale = new Scale(heights);

        List<string> lines = [Title(histogram.Title, $"dσ/dx in {unit.Name} per unit", scale, style)];
        for (var row = Height - 1; row >= 0; row--)
        {
            var bars = heights.Select(h =>
                Eighths[Math.Clamp((int)Math.Round(8 * (Height * scale.Fraction(h) - row)), 0, 8)]
            );
            var label = row == Height - 1 || row == Height / 2 - 1 ? Number(scale.Value((row + 1.0) / Height)) : null;
            lines.Add(Row(label, bars, style));
        }
        var marks = cells.Average(i => histogram.Bins[i] is { Entries: > 0, IsReliable: false } ? 1 : 0);
        if (marks.Any(mark => mark > 0))
            lines.Add("unreliable │".PadLeft(Margin)
                + style.Alert(string.Concat(marks.Select(mark => mark > 0 ? '?' : ' ')).TrimEnd()));
        lines.AddRange(cells.Ruler(Number(scale.Value(0)), Labels.Or(histogram.Label, histogram.Name)));
        (string Name, Bin Bin)[] sums =
        [
            ("total", histogram.Total),
            ("underflow", histogram.Underflow),
            ("overflow", histogram.Overflow),
        ];
        lines.Add(
            Footer(
                sums.Where(s => s.Name == "total" || s.Bin.Entries > 0).Select(s => $"{s.Name} {s.Bin.CrossSection}"),
                style
            )
        );
        return string.Join('\n', lines);
    }

    public static string Of(Histogram2D histogram, Style style = default, int width = 80)
    {
        var unit = histogram.Total.CrossSection.Unit;
        var (columns, rows) = (new Cells(histogram.XAxis, Columns(width)), new Cells(histogram.YAxis, MostRows));
        var byBin = Enumerable
            .Range(0, histogram.YAxis.Count)
            .Select(j => columns.Average(i => histogram[i, j].Density.Value / unit.Picobarns))
            .ToArray();
        var byColumn = Enumerable
            .Range(0, columns.Count)
            .Select(column => rows.Average(j => byBin[j][column]))
            .ToArray();
        var scale = new Scale([.. byColumn.SelectMany(column => column)]);

        var quantity =
            $"{Labels.Or(histogram.YLabel, "y")} upwards; █ is {Number(scale.Value(1))} {unit.Name} per unit area";
        List<string> lines = [Title(histogram.Title, quantity, scale, style)];
        for (var row = rows.Count - 1; row >= 0; row--)
        {
            var shades = byColumn.Select(column =>
                Shades[(int)Math.Ceiling(scale.Fraction(column[row]) * (Shades.Length - 1))]
            );
            lines.Add(Row(row == rows.Count - 1 ? Number(histogram.YAxis.Edges[^1]) : null, shades, style));
        }
        string[] outside = histogram.Outside.Entries > 0 ? [$"outside {histogram.Outside.CrossSection}"] : [];
        string[] doubtful = histogram.Doubtful().Count() is > 0 and var count
            ? [Invariant($"{count} unreliable bins")]
            : [];
        lines.AddRange(columns.Ruler(Number(histogram.YAxis.Edges[0]), Labels.Or(histogram.XLabel, "x")));
        lines.Add(Footer([$"total {histogram.Total.CrossSection}", .. outside, .. doubtful], style));
        return string.Join('\n', lines);
    }

    private static int Columns(int width) => Math.Clamp(width - Margin - 2, 20, MostColumns);

    private static string Number(double value) => Invariant($"{value:g4}");

    private static string Title(string title, string quantity, Scale scale, Style style) =>
        $"  {style.Strong(Labels.Plain(title))}  {style.Faint(Labels.Plain($"({quantity}{(scale.IsLogarithmic ? ", log scale" : "")})"))}";

    private static string Row(string? label, IEnumerable<char> cells, Style style) =>
        (label is null ? "│" : $"{label} ┤").PadLeft(Margin) + style.Accent(string.Concat(cells).TrimEnd());

    private static string Footer(IEnumerable<string> sums, Style style) =>
        new string(' ', Margin) + style.Faint(string.Join(", ", sums));

    /// <summary>From values to the share of the full height.</summary>
    private sealed class Scale
    {
        private readonly double bottom;
        private readonly double top;

        public Scale(double[] values)
        {
            IsLogarithmic = Scales.WantsLogarithm(values);
            top = values.Max() > 0 ? values.Max() : 1;
            bottom = IsLogarithmic ? Math.Pow(10, Math.Ceiling(Math.Log10(values.Where(v => v > 0).Min())) - 1) : 0;
        }

        public bool IsLogarithmic { get; }

        public double Fraction(double value) =>
            !(value > 0)
                ? 0
                : Math.Min(1, IsLogarithmic ? Math.Log(value / bottom) / Math.Log(top / bottom) : value / top);

        public double Value(double fraction) =>
            IsLogarithmic ? bottom * Math.Pow(top / bottom, fraction) : top * fraction;
    }

    /// <summary>An axis cut into character cells of equal size: a whole number to a bin, where they fit.</summary>
    private sealed class Cells
    {
        private readonly Axis axis;

        /// <summary>The edges of the bins, counted in cells.</summary>
        private readonly double[] edges;

        public Cells(Axis axis, int most)
        {
            this.axis = axis;
            var places = axis.Edges.Select(edge => axis.IsLogarithmic ? Math.Log(edge) : edge).ToArray();
            var shares = places.Select(place => (place - places[0]) / (places[^1] - places[0])).ToArray();
            var even = shares.Index().All(share => Math.Abs(share.Item * axis.Count - share.Index) < 1e-6);
            Count = even && axis.Count <= most ? most / axis.Count * axis.Count : most;
            edges = [.. shares.Select(share => Math.Round(share * Count, 9))];
        }

        public int Count { get; }

        /// <summary>For each cell, the mean over the bins that it covers.</summary>
        public double[] Average(Func<int, double> valueOfBin)
        {
            var means = new double[Count];
            for (var bin = 0; bin < axis.Count; bin++)
            {
                var value = valueOfBin(bin);
                for (var cell = (int)edges[bin]; cell < edges[bin + 1]; cell++)
                    means[cell] += value * (Math.Min(cell + 1, edges[bin + 1]) - Math.Max(cell, edges[bin]));
            }
            return means;
        }

        /// <summary>The axis with its ends and its middle marked.</summary>
        public string[] Ruler(string bottom, string label)
        {
            var (low, high) = (axis.Edges[0], axis.Edges[^1]);
            var share = (double)(Count / 2) / Count;
            var middle = axis.IsLogarithmic ? low * Math.Pow(high / low, share) : low + share * (high - low);
            static string Centred(string line, int column, string number) =>
                (line + " ").PadRight(column - number.Length / 2) + number;
            var numbers = Centred(
                Centred(Centred("", Margin, Number(low)), Margin + Count / 2, Number(middle)),
                Margin + Count - 1,
                Number(high)
            );
            return
            [
                $"{bottom} └".PadLeft(Margin)
                    + "┬".PadRight(Count / 2, '─')
                    + "┬".PadRight(Count - Count / 2 - 1, '─')
                    + "┬",
                numbers,
                new string(' ', Margin) + Labels.Plain($"{label}{(axis.IsLogarithmic ? ", log scale" : "")}"),
            ];
        }
    }
}
