using System.Text;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>The part of the report that describes one run.</summary>
internal static class RunSection
{
    /// <summary>The most weights that one plot holds.</summary>
    private const int MostWeights = 12;

    /// <summary>The most that show until the legend is clicked.</summary>
    private const int MostShown = 4;

    /// <summary>The most stretches of bins that one plot shades.</summary>
    private const int MostMarks = 200;

    private const string Unreliable = "unreliable error";

    public static string Of(Result result, string id, bool isOpen)
    {
        var html = new StringBuilder($"<details class=\"run\" id=\"{id}\"{(isOpen ? " open" : "")}>\n");
        html.Append(
                Invariant(
                    $"<summary><span>{Markup.Text(result.Name)}</span><b>σ = {result.CrossSection}</b></summary>\n"
                )
            )
            .Append(
                Invariant(
                    $"<p class=\"remarks\">{string.Join("<br>", ResultTables.Remarks(result).Select(Markup.Text))}</p>\n"
                )
            )
            .Append("<div class=\"parts\">\n")
            .Append(Part("Final states", ResultTables.States(result)))
            .Append(
                Part(
                    "Named weights",
                    ResultTables.Weights(result),
                    "All come from the same events, so changes have small errors."
                )
            )
            .Append(Part("Means", ResultTables.Means(result)))
            .Append(
                Part(
                    "Cut flow",
                    ResultTables.CutFlow(result),
                    "The sampler learns the cuts, so the counts are not efficiencies."
                )
            )
            .Append("</div>\n");

        Figure[] plots =
        [
            .. result.Histograms.Select(h => Draw(h, result.WeightNames)),
            .. result.Histograms2D.Select(Draw),
        ];
        if (plots.Length > 0)
        {
            var more = result.Histograms.Any(h => WeightsDrawn(h) < result.WeightNames.Count)
                ? " Some weights are only in the YODA and CSV files."
                : "";
            html.Append(
                    Invariant(
                        $"<h3>Histograms</h3>\n<p class=\"note\">Drag to zoom, and double-click to go back. Click the legend to show or hide a weight.{more}</p>\n"
                    )
                )
                .Append(HtmlReport.Figures(plots));
        }

        var settings = new Table("Setting", "Value");
        foreach (var (key, value) in result.Settings)
            settings.Row(key, value);
        return html.Append(
                "<h3>Weight distribution</h3>\n<p class=\"note\">A tail far to the right means that rare events carry much of σ.</p>\n"
            )
            .Append(HtmlReport.Figures([WeightDistribution(result)]))
            .Append(
                Invariant(
                    $"<details class=\"settings\"><summary>Settings</summary>\n{settings.ToHtml()}</details>\n</details>\n"
                )
            )
            .ToString();
    }

    private static string Part(string title, Table table, string? note = null) =>
        table.Count == 0
            ? ""
            : $"<section><h3>{title}</h3>\n{table.ToHtml()}{(note is null ? "" : $"<p class=\"note\">{note}</p>")}</section>\n";

    private static int WeightsDrawn(Histogram histogram) =>
        histogram.Axis.Count > SeriesLayer.MostErrorBars ? 1 : MostWeights;

    private static Plot Draw(Histogram histogram, IReadOnlyList<string> weights)
    {
        var unit = histogram.Total.CrossSection.Unit;
        var plot = new Plot(histogram.Title)
        {
            XLabel = Labels.Or(histogram.Label, histogram.Name),
            YLabel = $"dσ/dx [{unit.Name} per unit]",
            RatioLabel = $"over {histogram.WeightName}",
            LogX = histogram.Axis.IsLogarithmic,
            LogY = Scales.WantsLogarithm(histogram.Bins.Select(bin => bin.Density.Value)),
        };
        Series InUnit(Histogram h) => new(h.ToSeries().Select(point => point with { Y = point.Y / unit.Picobarns }));

        plot.Steps(InUnit(histogram), histogram.WeightName);
        var shown = 1;
        foreach (
            var weight in weights.Where(weight => weight != histogram.WeightName).Take(WeightsDrawn(histogram) - 1)
        )
        {
            plot.Steps(InUnit(histogram[weight]), weight).Ratio(histogram[weight].RatioTo(histogram));
            if (weight is Weight.NoRunningAlpha or Weight.Neither or Weight.OtherNormalisation
                || Weight.OfCoherent.Contains(weight)
                || ++shown > MostShown)
                plot.HideLast();
        }
        foreach (var (low, high) in histogram.Doubtful().Take(MostMarks))
            plot.Band(low, high, Unreliable);
        return plot;
    }

    private static Plot Draw(Histogram2D histogram)
    {
        var densities = Enumerable
            .Range(0, histogram.XAxis.Count)
            .SelectMany(i => Enumerable.Range(0, histogram.YAxis.Count).Select(j => histogram[i, j].Density.Value));
        var plot = new Plot(histogram.Title) { LogZ = Scales.WantsLogarithm(densities) }.HeatMap(histogram);
        static double Centre(Axis axis, int bin) => (axis.Edges[bin] + axis.Edges[bin + 1]) / 2;
        var marks = new Series(
            histogram
                .Doubtful()
                .Take(SeriesLayer.MostErrorBars)
                .Select(bin => new Point(Centre(histogram.XAxis, bin.X), new(Centre(histogram.YAxis, bin.Y), 0))));
        return marks.Count == 0 ? plot : plot.Points(marks, Unreliable);
    }

    private static Plot WeightDistribution(Result result)
    {
        var filled = result
            .WeightDistribution.SkipWhile(p => p.Y.Value == 0)
            .Reverse()
            .SkipWhile(p => p.Y.Value == 0)
            .Reverse();
        return new Plot("Weights")
        {
            XLabel = "|weight| / σ",
            YLabel = "share of σ",
            LogX = true,
            LogY = true,
        }.Steps(new Series(filled));
    }
}
