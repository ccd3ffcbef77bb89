using System.Globalization;

namespace EcsHybrid;

/// <summary>
/// Cross sections and histograms as comma-separated values (RFC 4180). Lines that start with # come first.
/// </summary>
internal static class Csv
{
    private static string Signature => $"# EcsHybrid,{Product.Version}\n";

    public static void WriteCrossSections(TextWriter file, IReadOnlyList<Result> results)
    {
        file.Write(Signature);
        Row(file, ["run", "sqrt_s_gev", "weight", "sigma_pb", "error_pb", "trials", "reliable"]);
        foreach (var result in results)
        {
            foreach (var weight in result.WeightNames)
                Row(
                    file,
                    [
                        result.Name,
                        result.SqrtS,
                        weight,
                        .. Cells(result[weight].CrossSection.InPicobarns),
                        result.Trials,
                        Flag(result[weight].IsReliable),
                    ]
                );
        }
    }

    public static void Write(TextWriter file, Result result, Histogram histogram)
    {
        Header(file, result, histogram.Title, ["low", "high"]);
        var weights = result.WeightNames.Select(name => histogram[name]).ToArray();
        var bins = weights.Select(h => (Bin[])[h.Underflow, .. h.Bins, h.Overflow]).ToArray();
        for (var i = 0; i < bins[0].Length; i++)
        {
            var bin = bins[0][i];
            object?[] place =
                i == 0 ? ["underflow", null, bin.High]
                : i == bins[0].Length - 1 ? ["overflow", bin.Low, null]
                : [i - 1, bin.Low, bin.High];
            Contents(
                file,
                place,
                bin.Entries,
                place[0] is int ? bin.Density : null,
                bins.Select(b => b[i].CrossSection),
                bin.IsReliable
            );
        }
    }

    public static void Write(TextWriter file, Result result, Histogram2D histogram)
    {
        Header(file, result, histogram.Title, ["x_low", "x_high", "y_low", "y_high"]);
        var weights = result.WeightNames.Select(name => histogram[name]).ToArray();
        var (x, y) = (histogram.XAxis.Edges, histogram.YAxis.Edges);
        for (var bin = 0; bin < (x.Count - 1) * (y.Count - 1); bin++)
        {
            var (i, j) = Math.DivRem(bin, y.Count - 1);
            Contents(
                file,
                [bin, x[i], x[i + 1], y[j], y[j + 1]],
                histogram[i, j].Entries,
                histogram[i, j].Density,
                weights.Select(h => h[i, j].CrossSection),
                histogram[i, j].IsReliable
            );
        }
        Contents(
            file,
            ["outside", null, null, null, null],
            histogram.Outside.Entries,
            null,
            weights.Select(h => h.Outside.CrossSection),
            histogram.Outside.IsReliable
        );
    }

    /// <summary>
    /// A spreadsheet runs a cell that starts like a formula, quoted or not, so such a text gets an apostrophe.
    /// </summary>
    public static string Cell(string text)
    {
        text = Markup.OneLine(text);
        var isFormula =
            text.TrimStart() is ['=' or '+' or '-' or '@', ..]
            && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        if (isFormula)
            text = "'" + text;
        return text.AsSpan().ContainsAny("\",;#")
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    private static void Header(TextWriter file, Result result, string title, string[] edges)
    {
        file.Write(Signature);
        foreach (var (key, value) in result.Settings.Prepend(new("Title", title)))
            file.Write($"# setting,{Cell(key)},{Cell(value)}\n");
        var others = result.WeightNames.Skip(1).SelectMany(name => new[] { $"sigma_pb[{name}]", $"error_pb[{name}]" });
        string[] contents = ["entries", "density_pb", "density_error_pb", "sigma_pb", "error_pb"];
        Row(file, ["bin", .. edges, .. contents, .. others, "reliable"]);
    }

    private static void Contents(
        TextWriter file,
        object?[] place,
        long entries,
        Measurement? density,
        IEnumerable<CrossSection> weights,
        bool isReliable
    ) =>
        Row(
            file,
            [.. place, entries, .. Cells(density), .. weights.SelectMany(sigma => Cells(sigma.InPicobarns)),
                Flag(isReliable)]);

    private static int Flag(bool value) => value ? 1 : 0;

    private static object?[] Cells(Measurement? measurement) => [measurement?.Value, measurement?.Error];

    private static void Row(TextWriter file, object?[] cells) =>
        file.Write(
            string.Join(
                ',',
                cells.Select(c => c is string text ? Cell(text) : Convert.ToString(c, CultureInfo.InvariantCulture))
            ) + '\n'
        );
}
