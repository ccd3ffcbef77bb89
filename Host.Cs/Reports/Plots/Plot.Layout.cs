using System.Text.Json.Nodes;
using static EcsHybrid.PlotlyJson;

namespace EcsHybrid;

// How a plot's layers and settings become plotly.js's traces and layout.
public sealed partial class Plot
{
    private bool IsLogX => LogX ?? suggested?.LogX ?? false;

    private bool IsLogY => LogY ?? suggested?.LogY ?? false;

    internal override JsonObject ToPlotly()
    {
        var layout = new JsonObject
        {
            ["xaxis"] = AxisLayout(XLabel ?? suggested?.X, IsLogX, XRange ?? RangeOfBins()),
            ["yaxis"] = AxisLayout(YLabel ?? suggested?.Y, IsLogY, YRange ?? RangeOnLogScale()),
            ["shapes"] = new JsonArray([.. bands.Select(Shape)]),
            ["annotations"] = new JsonArray([.. notes.Select(Annotation)]),
        };
        if (!IsLogY && layers.Count > 0 && layers.TrueForAll(layer => layer is SeriesLayer { AsSteps: true }))
            layout["yaxis"]!["rangemode"] = "tozero";

        SeriesLayer[] ratios = [.. layers.OfType<SeriesLayer>().Where(layer => layer.IsRatio)];
        if (ratios.Length > 0)
        {
            var range = RatioRange
                ?? Scales.OfRatios(ratios.SelectMany(layer => layer.Series).Select(point => point.Y));
            layout["yaxis2"] = AxisLayout(RatioLabel, false, range);
        }
        return Describe(Title, [.. HeatMapTrace(), .. Traces()], layout);
    }

    private IEnumerable<JsonObject> Traces()
    {
        var listed = new HashSet<LegendEntry>();
        foreach (var layer in layers)
        {
            foreach (var trace in layer.Traces())
            {
                trace["name"] = Labels.Html(layer.Entry.Name ?? "");
                trace["legendgroup"] = FormattableString.Invariant($"{layer.Entry.Index}");
                trace["showlegend"] = layer.Entry.Name is not null && listed.Add(layer.Entry);
                if (layer.Entry.IsHidden)
                    trace["visible"] = "legendonly";
                yield return trace;
            }
        }
    }

    private JsonObject[] HeatMapTrace()
    {
        if (heatMap is null)
            return [];
        var trace = heatMap.Trace("heatmap", LogZ);
        trace["colorbar"] = new JsonObject { ["title"] = Text((LogZ ? "log₁₀ " : "") + (ZLabel ?? suggested?.Z)) };
        if (ZRange is var (low, high))
            (trace["zmin"], trace["zmax"]) = (OnAxis(low, LogZ), OnAxis(high, LogZ));
        return [trace];
    }

    private JsonObject Shape((double From, double To, LegendEntry Entry) band, int index) =>
        new()
        {
            ["type"] = "rect",
            ["layer"] = "below",
            ["yref"] = "y domain",
            ["x0"] = band.From,
            ["x1"] = band.To,
            ["y0"] = 0,
            ["y1"] = 1,
            ["fillcolor"] = Colour(band.Entry.Index),
            ["opacity"] = 0.14,
            ["line"] = new JsonObject { ["width"] = 0 },
            ["name"] = Labels.Html(band.Entry.Name ?? ""),
            ["showlegend"] =
                band.Entry.Name is not null
                && !layers.Exists(layer => layer.Entry == band.Entry)
                && bands.FindIndex(other => other.Entry == band.Entry) == index,
        };

    private JsonObject Annotation((double X, double Y, string Text, LegendEntry Entry) note)
    {
        var annotation = Text(note.Text);
        var place = Coordinates([OnAxis(note.X, IsLogX), OnAxis(note.Y, IsLogY)]);
        (annotation["x"], annotation["y"]) = (place[0]?.DeepClone(), place[1]?.DeepClone());
        (annotation["showarrow"], annotation["font"]) = (
            false,
            new JsonObject { ["color"] = Colour(note.Entry.Index) }
        );
        return annotation;
    }

    /// <summary>Where there are only histograms, the axis ends with their bins.</summary>
    private (double, double)? RangeOfBins()
    {
        if (!layers.TrueForAll(layer => layer is SeriesLayer { AsSteps: true }))
            return null;
        Point[] bins =
        [
            .. layers
                .Cast<SeriesLayer>()
                .SelectMany(layer => layer.Series)
                .Where(p => p.Low < p.High && (p.Low > 0 || !IsLogX)),
        ];
        return bins.Length == 0 ? null : (bins.Min(p => p.Low), bins.Max(p => p.High));
    }

    /// <summary>An error bar that reaches zero must not stretch a logarithmic axis.</summary>
    private (double, double)? RangeOnLogScale()
    {
        var measured = layers
            .OfType<SeriesLayer>()
            .Where(layer => !layer.IsRatio)
            .SelectMany(layer => layer.Series)
            .Select(p => p.Y.Value);
        var drawn = layers.OfType<LineLayer>().SelectMany(layer => layer.Points).Select(p => p.Y);
        double[] values = [.. measured.Concat(drawn).Where(y => y > 0 && double.IsFinite(y))];
        return !IsLogY || heatMap is not null || values.Length == 0 ? null : (values.Min() / 2, values.Max() * 2);
    }
}
