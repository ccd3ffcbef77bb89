using System.Collections;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>A measurement at one place.</summary>
/// <param name="X">The place; for a bin, its centre.</param>
/// <param name="Y">The measurement.</param>
public readonly record struct Point(double X, Measurement Y)
{
    /// <summary>The lower edge of the point's bin; X if it has none.</summary>
    public double Low { get; init; } = X;

    /// <summary>The upper edge of the point's bin; X if it has none.</summary>
    public double High { get; init; } = X;

    /// <summary>The place and the measurement.</summary>
    public override string ToString() => Invariant($"{X,12:G6}  {Y}");
}

/// <summary>Measurements along one variable: a histogram's bins, a ratio or a scan.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1710", Justification = "The physicists' word.")]
public sealed class Series : IReadOnlyList<Point>
{
    private readonly Point[] points;

    /// <summary>A series of these points.</summary>
    public Series(IEnumerable<Point> points, string name = "") =>
        (this.points, Name) = ([.. Require.Given(points)], name ?? "");

    /// <summary>What a legend calls it.</summary>
    public string Name { get; }

    /// <summary>The number of points.</summary>
    public int Count => points.Length;

    /// <summary>A point by its place in the list.</summary>
    public Point this[int index] => points[index];

    /// <summary>The natural logarithm of each measurement. Points that are not positive are left out.</summary>
    public Series Log() =>
        new(
            points.Where(p => p.Y.Value > 0).Select(p => p with { Y = new(Math.Log(p.Y.Value), p.Y.RelativeError) }),
            Name);

    /// <summary>The decimal logarithm of each measurement. Points that are not positive are left out.</summary>
    public Series Log10() => new(Log().Select(p => p with { Y = p.Y / Math.Log(10) }), Name);

    /// <summary>The same measurements at other places, such as <c>MapX(Math.Log)</c>.</summary>
    public Series MapX(Func<double, double> map)
    {
        Require.Given(map);
        return new(
            points.Select(p => new Point(map(p.X), p.Y)
            {
                Low = Math.Min(map(p.Low), map(p.High)),
                High = Math.Max(map(p.Low), map(p.High)),
            }),
            Name);
    }

    /// <summary>
    /// Fits y = a + b·x by weighted least squares to the points from one x to another, taken as independent. Empty
    /// bins, which are 0 ± 0, are left out.
    /// </summary>
    public LineFit FitLine(double from = double.NegativeInfinity, double to = double.PositiveInfinity) =>
        new([.. points.Where(p => p.X >= from && p.X <= to && p.Y != default)]);

    /// <inheritdoc/>
    public IEnumerator<Point> GetEnumerator() => points.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>One point a line.</summary>
    public override string ToString() => string.Join('\n', points);
}
