namespace EcsHybrid;

/// <summary>A distribution in two variables, in absolute units, under one weight.</summary>
public sealed class Histogram2D
{
    private readonly Estimator estimator;
    private readonly int index;

    internal Histogram2D(Estimator estimator, int index) => (this.estimator, this.index) = (estimator, index);

    /// <summary>The name under which it was booked.</summary>
    public string Name => Plan.Name;

    /// <summary>Its title; its name if it was given none.</summary>
    public string Title => Plan.Title;

    /// <summary>What its first axis is called; may be empty.</summary>
    public string XLabel => Plan.Axes[0].Label;

    /// <summary>What its second axis is called; may be empty.</summary>
    public string YLabel => Plan.Axes[1].Label;

    /// <summary>The weight that it shows.</summary>
    public string WeightName => estimator.WeightName;

    /// <summary>The edges in x.</summary>
    public Axis XAxis => field ??= Plan.Axes[0].ToAxis();

    /// <summary>The edges in y.</summary>
    public Axis YAxis => field ??= Plan.Axes[1].ToAxis();

    /// <summary>What fell outside either axis.</summary>
    public Bin2D Outside => new(estimator, estimator.Cell(estimator.Map.Histograms[index]), double.PositiveInfinity);

    /// <summary>All bins and what fell outside.</summary>
    public Bin2D Total => new(estimator, estimator.TotalOf(index), double.PositiveInfinity);

    private HistogramPlan Plan => estimator.Record.Plan.Histograms[index];

    /// <summary>A bin by its places on the two axes, from 0.</summary>
    public Bin2D this[int x, int y] =>
        new(
            estimator,
            estimator.Cell(CellOf(x, y)),
            (XAxis.Edges[x + 1] - XAxis.Edges[x]) * (YAxis.Edges[y + 1] - YAxis.Edges[y]));

    /// <summary>The same histogram under a standard <see cref="Weight"/> or a named variation.</summary>
    public Histogram2D this[string weight] => new(estimator.Under(weight), index);

    /// <summary>A bin's cross section as a polynomial in the couplings given to <see cref="Run.Polynomial"/>.</summary>
    public Polynomial Polynomial(int x, int y) => new(estimator, CellOf(x, y));

    /// <summary>The histogram, drawn in text.</summary>
    public override string ToString() => TextHistogram.Of(this);

    /// <summary>The places of the bins that have events but no reliable error.</summary>
    internal IEnumerable<(int X, int Y)> Doubtful() =>
        from x in Enumerable.Range(0, XAxis.Count)
        from y in Enumerable.Range(0, YAxis.Count)
        where this[x, y] is { Entries: > 0, IsReliable: false }
        select (x, y);

    private int CellOf(int x, int y)
    {
        Require.Between(x, 0, XAxis.Count - 1, name: "The bin in x");
        Require.Between(y, 0, YAxis.Count - 1, name: "The bin in y");
        return estimator.Map.Histograms[index] + 1 + x * YAxis.Count + y;
    }
}

/// <summary>One bin of a <see cref="Histogram2D"/>.</summary>
public sealed class Bin2D
{
    internal Bin2D(Estimator estimator, ReadOnlySpan<double> cell, double area)
    {
        CrossSection = new(estimator.Measure(cell));
        Density = CrossSection.InPicobarns / area;
        (Entries, IsReliable) = ((long)cell[CellMap.Entries], estimator.IsReliable(cell));
        (SumWX, SumWX2) = (estimator.Moment(cell, CellMap.SumWX), estimator.Moment(cell, CellMap.SumWX2));
        (SumWY, SumWY2) = (estimator.Moment(cell, CellMap.SumWY), estimator.Moment(cell, CellMap.SumWY2));
        SumWXY = estimator.Moment(cell, CellMap.SumWXY);
    }

    /// <summary>The cross section in the bin.</summary>
    public CrossSection CrossSection { get; }

    /// <summary>The cross section over the bin's area, in pb per unit of x and of y.</summary>
    public Measurement Density { get; }

    /// <summary>The number of points that fell in it.</summary>
    public long Entries { get; }

    /// <inheritdoc cref="Bin.IsReliable"/>
    public bool IsReliable { get; }

    internal double SumW => CrossSection.Picobarns;

    internal double SumW2 => Math.Pow(CrossSection.InPicobarns.Error, 2);

    internal double SumWX { get; }

    internal double SumWX2 { get; }

    internal double SumWY { get; }

    internal double SumWY2 { get; }

    internal double SumWXY { get; }

    /// <summary>The cross section.</summary>
    public override string ToString() => CrossSection.ToString();
}
