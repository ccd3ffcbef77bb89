using System.Text.Json.Nodes;
using static EcsHybrid.PlotlyJson;

namespace EcsHybrid;

/// <summary>
/// An entry of a plot's legend. All the layers that share it have one colour, and are hidden together.
/// </summary>
internal sealed class LegendEntry(int index, string? name)
{
    public int Index => index;

    public string? Name => name;

    public bool IsHidden { get; set; }
}

/// <summary>One thing drawn on a <see cref="Plot"/>.</summary>
internal abstract record Layer(LegendEntry Entry)
{
    /// <summary>The first trace stands for the layer in the legend.</summary>
    public abstract JsonObject[] Traces();

    protected JsonObject Stroke(double width, bool dashed = false) =>
        new()
        {
            ["color"] = Colour(Entry.Index),
            ["width"] = width,
            ["dash"] = dashed ? "dash" : "solid",
        };

    protected static JsonObject Scatter(string mode, IEnumerable<double> x, IEnumerable<double> y) =>
        new()
        {
            ["type"] = "scatter",
            ["mode"] = mode,
            ["x"] = Coordinates(x),
            ["y"] = Values(y),
        };
}

/// <summary>Measurements with their error bars, as markers or as the steps of a histogram.</summary>
internal sealed record SeriesLayer(LegendEntry Entry, Series Series, bool AsSteps, bool IsRatio) : Layer(Entry)
{
    /// <summary>A browser chokes on more error bars than this, so a histogram's errors are then shaded.</summary>
    public const int MostErrorBars = 2000;

    public override JsonObject[] Traces()
    {
        // An empty bin has a density of zero, but no ratio.
        Point[] points = [.. Series.Where(p => !IsRatio || p.Y != default)];
        JsonObject[] traces =
            !AsSteps ? [Markers(points)]
            : points.Length <= MostErrorBars ? [Steps(points), Markers(points)]
            : [Steps(points), .. new ErrorBandLayer(Entry, new(points)).Traces()];
        foreach (var trace in IsRatio ? traces : [])
            trace["yaxis"] = "y2";
        return traces;
    }

    private JsonObject Markers(Point[] points)
    {
        var markers = Scatter("markers", points.Select(p => p.X), points.Select(p => p.Y.Value));
        markers["marker"] = new JsonObject
        {
            ["color"] = Colour(Entry.Index),
            ["symbol"] = Symbol(Entry.Index),
            ["size"] = 6,
            ["opacity"] = AsSteps ? 0 : 1,
        };
        markers["error_y"] = new JsonObject
        {
            ["array"] = Values(points.Select(p => p.Y.Error)),
            ["color"] = Colour(Entry.Index),
            ["thickness"] = 1,
            ["width"] = 0,
        };
        return markers;
    }

    private JsonObject Steps(Point[] points)
    {
        var corners = new List<(double X, double Y)>();
        foreach (var point in points)
        {
            if (corners.Count > 0 && corners[^1].X != point.Low && point.Low < point.High)
                corners.Add((double.NaN, double.NaN));
            corners.AddRange((point.Low, point.Y.Value), (point.High, point.Y.Value));
        }
        var steps = Scatter("lines", corners.Select(c => c.X), corners.Select(c => c.Y));
        (steps["line"], steps["hoverinfo"]) = (Stroke(1.6), "skip");
        return steps;
    }
}

/// <summary>A line through points.</summary>
internal sealed record LineLayer(LegendEntry Entry, (double X, double Y)[] Points, bool Dashed) : Layer(Entry)
{
    public override JsonObject[] Traces()
    {
        var line = Scatter("lines", Points.Select(p => p.X), Points.Select(p => p.Y));
        line["line"] = Stroke(1.8, Dashed);
        return [line];
    }
}

/// <summary>The area within one error of a series.</summary>
internal sealed record ErrorBandLayer(LegendEntry Entry, Series Series) : Layer(Entry)
{
    public override JsonObject[] Traces()
    {
        IEnumerable<(double X, double Y)> Edge(int side) =>
            Series.SelectMany(p => new[] { p.Low, p.High }.Select(x => (x, p.Y.Value + side * p.Y.Error)));
        (double X, double Y)[] outline = [.. Edge(1), .. Edge(-1).Reverse()];
        var band = Scatter("none", outline.Select(p => p.X), outline.Select(p => p.Y));
        (band["fill"], band["fillcolor"], band["hoverinfo"]) = ("toself", Colour(Entry.Index) + "40", "skip");
        return [band];
    }
}

/// <summary>
/// Lines on which a function of two variables takes given values: the first solid, the others dashed.
/// </summary>
internal sealed record ContourLayer(LegendEntry Entry, Field Field, double[] Levels) : Layer(Entry)
{
    public override JsonObject[] Traces() =>
        [
            .. Levels.Select(
                (level, i) =>
                {
                    var contour = Field.Trace("contour", logZ: false);
                    contour["contours"] = new JsonObject
                    {
                        ["start"] = level,
                        ["end"] = level,
                        ["size"] = 1,
                        ["coloring"] = "none",
                    };
                    (contour["autocontour"], contour["showscale"], contour["line"]) = (
                        false,
                        false,
                        Stroke(1.8, dashed: i > 0)
                    );
                    return contour;
                }
            ),
        ];
}
