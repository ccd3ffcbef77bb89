using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// A figure with an x and a y axis, built from layers. Each method adds one and returns the plot. Each name gets a
/// colour and a place in the legend; a layer with no name goes with the one before it.
/// </summary>
public sealed partial class Plot(string title) : Figure(title)
{
    private const int FunctionSteps = 400;

    private readonly List<LegendEntry> entries = [];
    private readonly List<Layer> layers = [];
    private readonly List<(double From, double To, LegendEntry Entry)> bands = [];
    private readonly List<(double X, double Y, string Text, LegendEntry Entry)> notes = [];
    private LegendEntry? last;
    private Field? heatMap;

    /// <summary>What the first histogram or heat map suggests for settings that were not given.</summary>
    private (string? X, string? Y, string? Z, bool LogX, bool LogY)? suggested;

    /// <summary>Whether the x axis is logarithmic. By default it is if the first histogram's bins are.</summary>
    public bool? LogX { get; init; }

    /// <summary>Whether the y axis is logarithmic.</summary>
    public bool? LogY { get; init; }

    /// <summary>The ends of the x axis. By default it holds all layers.</summary>
    public (double Low, double High)? XRange { get; init; }

    /// <summary>The ends of the y axis. By default it holds all layers.</summary>
    public (double Low, double High)? YRange { get; init; }

    /// <summary>The label of the lower panel.</summary>
    public string RatioLabel { get; init; } = "ratio";

    /// <summary>The ends of the lower panel. By default it holds the well-measured points.</summary>
    public (double Low, double High)? RatioRange { get; init; }

    /// <summary>
    /// Adds a histogram as dσ/dx in pb per unit, with error bars. It is named after its weight by default.
    /// </summary>
    public Plot Histogram(Histogram histogram, string? name = null)
    {
        Require.Given(histogram);
        suggested ??= (
            Labels.Or(histogram.Label, histogram.Name),
            "dσ/dx [pb per unit]",
            null,
            histogram.Axis.IsLogarithmic,
            false
        );
        name ??=
            histogram.WeightName == Weight.Default ? histogram.Title : $"{histogram.Title} [{histogram.WeightName}]";
        return Steps(histogram.ToSeries(), Names.Unique([.. entries.Select(e => e.Name ?? ""), name])[^1]);
    }

    /// <summary>
    /// Adds histograms with the same bins, and a lower panel with the ratio of each to the first. Errors are correlated
    /// where the histograms come from one run.
    /// </summary>
    public Plot Compare(params IEnumerable<(Histogram Histogram, string Name)> histograms)
    {
        Histogram? first = null;
        foreach (var (histogram, name) in Require.Given(histograms))
        {
            Histogram(histogram, name);
            if (first is not null)
                Ratio(histogram.RatioTo(first));
            first ??= histogram;
        }
        return this;
    }

    /// <summary>Adds markers with error bars.</summary>
    public Plot Points(Series series, string? name = null) => Add(series, name, asSteps: false, isRatio: false);

    /// <summary>Adds a step over each point's bin, with error bars.</summary>
    public Plot Steps(Series series, string? name = null) => Add(series, name, asSteps: true, isRatio: false);

    /// <summary>Adds a series to the lower panel.</summary>
    public Plot Ratio(Series series, string? name = null) =>
        Add(series, name, asSteps: Require.Given(series).All(p => p.Low < p.High), isRatio: true);

    /// <summary>Adds a line through these points.</summary>
    public Plot Line(IEnumerable<(double X, double Y)> points, string? name = null, bool dashed = false) =>
        Add(new LineLayer(Entry(name), [.. Require.Given(points)], dashed));

    /// <summary>Adds the graph of a function between two values of x.</summary>
    public Plot Function(
        Func<double, double> function,
        double from,
        double to,
        string? name = null,
        bool dashed = false
    )
    {
        Require.Given(function);
        CheckRange((from, to), IsLogX, "The range of a function");
        var axis = IsLogX ? Axis.Log(FunctionSteps, from, to) : Axis.Linear(FunctionSteps, from, to);
        return Line(axis.Edges.Select(x => (x, function(x))), name, dashed);
    }

    /// <summary>Shades the whole height between two values of x.</summary>
    public Plot Band(double from, double to, string? name = null)
    {
        CheckRange((Math.Min(from, to), Math.Max(from, to)), IsLogX, "A band");
        bands.Add((from, to, Entry(name)));
        return this;
    }

    /// <summary>Shades the area within one error of a series.</summary>
    public Plot Band(Series series, string? name = null) => Add(new ErrorBandLayer(Entry(name), Require.Given(series)));

    /// <summary>Writes a text centred on a point, in the colour of the layer before it.</summary>
    public Plot Note(double x, double y, string text)
    {
        if (!double.IsFinite(x + y))
            throw new EcsException(Invariant($"The note '{text}' stands at ({x}, {y}). Give it a finite place."));
        notes.Add((x, y, Require.Given(text), Entry(null)));
        return this;
    }

    /// <summary>
    /// Adds the lines on which a function takes these values, from its values at the edges of two axes.
    /// </summary>
    public Plot Contours(
        Axis x,
        Axis y,
        Func<double, double, double> function,
        IEnumerable<double> levels,
        string? name = null
    )
    {
        double[] values = [.. Require.Given(levels)];
        if (values.Length == 0 || !Array.TrueForAll(values, double.IsFinite))
            throw new EcsException($"The contours of the figure '{Title}' need finite levels, such as [2.30, 5.99].");
        var field = Field.AtEdges(x, y, function);
        suggested ??= (null, null, null, x.IsLogarithmic, y.IsLogarithmic);
        return Add(new ContourLayer(Entry(name), field, values));
    }

    /// <summary>Colours the plane by a function's value at the centre of each cell.</summary>
    public Plot HeatMap(Axis x, Axis y, Func<double, double, double> function) =>
        HeatMap(Field.AtCentres(x, y, function), (null, null, null, x.IsLogarithmic, y.IsLogarithmic));

    /// <summary>Colours the plane by a histogram's density, in pb per unit area. Empty bins stay blank.</summary>
    public Plot HeatMap(Histogram2D histogram)
    {
        var (x, y) = (Require.Given(histogram).XAxis, histogram.YAxis);
        var field = Field.OfBins(x, y, (i, j) =>
            histogram[i, j].Entries == 0 ? double.NaN : histogram[i, j].Density.Value
        );
        return HeatMap(
            field,
            (
                Labels.Or(histogram.XLabel, "x"),
                Labels.Or(histogram.YLabel, "y"),
                "d²σ/dx dy [pb per unit area]",
                x.IsLogarithmic,
                y.IsLogarithmic
            )
        );
    }

    /// <summary>The last name's layers show only once the legend is clicked.</summary>
    internal void HideLast() => Entry(null).IsHidden = true;

    internal override void Check()
    {
        base.Check();
        CheckRange(XRange, IsLogX, nameof(XRange));
        CheckRange(YRange, IsLogY, nameof(YRange));
        CheckRange(RatioRange, false, nameof(RatioRange));
    }

    private Plot HeatMap(Field field, (string?, string?, string?, bool, bool) suggestion)
    {
        if (heatMap is not null)
            throw new EcsException(
                $"The figure '{Title}' has a heat map already, which a second would hide. Make another Plot."
            );
        (heatMap, suggested) = (field, suggestion);
        return this;
    }

    private Plot Add(Series series, string? name, bool asSteps, bool isRatio) =>
        Add(new SeriesLayer(Entry(name), Require.Given(series), asSteps, isRatio));

    private Plot Add(Layer layer)
    {
        layers.Add(layer);
        return this;
    }

    private LegendEntry Entry(string? name)
    {
        last = name is null ? last : entries.Find(entry => entry.Name == name);
        if (last is null)
            entries.Add(last = new LegendEntry(entries.Count, name));
        return last;
    }
}
