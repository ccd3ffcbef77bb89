namespace EcsHybrid;

/// <summary>
/// A distribution in absolute units, under one weight. Errors are summed per event, however many values it gave.
/// </summary>
public sealed class Histogram
{
    private readonly Estimator estimator;
    private readonly int index;

    internal Histogram(Estimator estimator, int index) => (this.estimator, this.index) = (estimator, index);

    /// <summary>The name under which it was booked.</summary>
    public string Name => Plan.Name;

    /// <summary>Its title; its name if it was given none.</summary>
    public string Title => Plan.Title;

    /// <summary>What its axis is called; may be empty.</summary>
    public string Label => Plan.Axes[0].Label;

    /// <summary>The weight that it shows.</summary>
    public string WeightName => estimator.WeightName;

    /// <summary>Its edges.</summary>
    public Axis Axis => field ??= Plan.Axes[0].ToAxis();

    /// <summary>The bins, from the lowest.</summary>
    public IReadOnlyList<Bin> Bins => field ??= [.. Enumerable.Range(1, Axis.Count).Select(At)];

    /// <summary>What fell below the first edge.</summary>
    public Bin Underflow => At(0);

    /// <summary>What fell at or above the last edge.</summary>
    public Bin Overflow => At(Axis.Count + 1);

    /// <summary>All bins with the underflow and the overflow.</summary>
    public Bin Total =>
        new(estimator, estimator.TotalOf(index), (double.NegativeInfinity, double.PositiveInfinity), false);

    private HistogramPlan Plan => estimator.Record.Plan.Histograms[index];

    private int FirstCell => estimator.Map.Histograms[index];

    /// <summary>The same histogram under a standard <see cref="Weight"/> or a named variation.</summary>
    public Histogram this[string weight] => new(estimator.Under(weight), index);

    /// <summary>dσ/dx in each bin, in pb per unit.</summary>
    public Series ToSeries() => new(Bins.Select(bin => bin.With(bin.Density)), Title);

    /// <summary>
    /// The ratio to a histogram with the same axis, in each bin where that one is not empty. Errors are correlated
    /// within a run, and independent between runs. Two different histograms of one run need
    /// <see cref="Run.Correlate"/>.
    /// </summary>
    public Series RatioTo(Histogram other)
    {
        if (!Axis.Matches(Require.Given(other).Axis))
            throw new EcsException(
                $"A ratio needs equal axes, but '{Name}' has {Axis} and '{other.Name}' has {other.Axis}.");
        int? cross = CrossCells(other);
        return new(
            Enumerable
                .Range(1, Axis.Count)
                .Where(binIndex => other.Bins[binIndex - 1].SumW != 0)
                .Select(binIndex =>
                    Bins[binIndex - 1]
                        .With(
                            Estimator.Ratio(
                                Bins[binIndex - 1].CrossSection.InPicobarns,
                                other.Bins[binIndex - 1].CrossSection.InPicobarns,
                                cross is int first
                                    ? estimator.Covariance(
                                        FirstCell + binIndex,
                                        other.estimator,
                                        other.FirstCell + binIndex,
                                        first + binIndex)
                                    : 0))),
            Name == other.Name && WeightName != other.WeightName
                ? $"{WeightName} / {other.WeightName}"
                : $"{Name} / {other.Name}");
    }

    /// <summary>
    /// A bin's cross section as a polynomial in the couplings given to <see cref="Run.Polynomial"/>. Bins count from 0.
    /// </summary>
    public Polynomial Polynomial(int bin) =>
        new(estimator, FirstCell + 1 + (int)Require.Between(bin, 0, Axis.Count - 1, name: "The bin"));

    /// <summary>The histogram, drawn in text.</summary>
    public override string ToString() => TextHistogram.Of(this);

    /// <summary>The stretches of bins that have events but no reliable error.</summary>
    internal IEnumerable<(double Low, double High)> Doubtful() =>
        Bins.Index()
            .Where(bin => bin.Item is { Entries: > 0, IsReliable: false })
            .Select((bin, rank) => (Stretch: bin.Index - rank, bin.Item))
            .GroupBy(bin => bin.Stretch, bin => bin.Item)
            .Select(stretch => (stretch.First().Low, stretch.Last().High));

    private Bin At(int binIndex) =>
        new(estimator, estimator.Cell(FirstCell + binIndex), Axis.Range(binIndex), Axis.IsLogarithmic);

    private int? CrossCells(Histogram other)
    {
        if (!estimator.SharesTrialsWith(other.estimator))
            return null;
        if (index == other.index)
            return FirstCell;
        int pair = Array.IndexOf(
            estimator.Record.Plan.Correlations,
            new(Math.Min(index, other.index), Math.Max(index, other.index)));
        return pair >= 0
            ? estimator.Map.Correlations[pair]
            : throw new EcsException(
                $"'{Name}' and '{other.Name}' were filled by the same events, so the error of their ratio needs "
                    + "their covariance. "
                    + $"Call run.Correlate(\"{Name}\", \"{other.Name}\") before generating.");
    }
}

/// <summary>One bin of a <see cref="Histogram"/>.</summary>
public sealed class Bin
{
    internal Bin(Estimator estimator, ReadOnlySpan<double> cell, (double Low, double High) range, bool logarithmic)
    {
        (Low, High) = range;
        Centre = logarithmic && double.IsFinite(Low) ? Math.Sqrt(Low * High) : 0.5 * (Low + High);
        CrossSection = new(estimator.Measure(cell));
        (Entries, IsReliable) = ((long)cell[CellMap.Entries], estimator.IsReliable(cell));
        (SumWX, SumWX2) = (estimator.Moment(cell, CellMap.SumWX), estimator.Moment(cell, CellMap.SumWX2));
    }

    /// <summary>The lower edge.</summary>
    public double Low { get; }

    /// <summary>The upper edge.</summary>
    public double High { get; }

    /// <summary>The middle of the bin; on a logarithmic axis, the geometric mean of its edges.</summary>
    public double Centre { get; }

    /// <summary>The cross section in the bin. An event counts once for each value that it gave.</summary>
    public CrossSection CrossSection { get; }

    /// <summary>The cross section over the bin's width, in pb per unit.</summary>
    public Measurement Density => CrossSection.InPicobarns / (High - Low);

    /// <summary>The number of values that fell in it.</summary>
    public long Entries { get; }

    /// <summary>
    /// False if its weights are worth under 100 events, or a few make its variance. It may then be far too low.
    /// </summary>
    public bool IsReliable { get; }

    internal double SumW => CrossSection.Picobarns;

    internal double SumW2 => Math.Pow(CrossSection.InPicobarns.Error, 2);

    internal double SumWX { get; }

    internal double SumWX2 { get; }

    /// <summary>The edges and the cross section.</summary>
    public override string ToString() => FormattableString.Invariant($"[{Low:G6}, {High:G6}): {CrossSection}");

    internal Point With(Measurement y) => new(Centre, y) { Low = Low, High = High };
}
