using MathNet.Numerics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>The straight line y = a + b·x that fits some points best.</summary>
public sealed class LineFit
{
    /// <summary>The weighted mean of x. About it the line's height and slope are uncorrelated.</summary>
    private readonly double centre;
    private readonly Measurement height;

    internal LineFit(Point[] points)
    {
        foreach (Point p in points.Where(p => !(p.Y.Error > 0) || !double.IsFinite(p.X + p.Y.Value + p.Y.Error)))
            throw new EcsException(
                Invariant(
                    $"The point at {p.X} is {p.Y}, but a fit needs finite values and errors above 0. Leave it out of the range."
                ));
        if (points.DistinctBy(p => p.X).Count() < 2)
            throw new EcsException(
                Invariant(
                    $"A straight line needs filled points at two places, but the range has {points.Length}. Widen it, or generate more events."
                ));

        double[] weights = [.. points.Select(p => 1 / (p.Y.Error * p.Y.Error))];
        centre = points.Zip(weights, (p, w) => w * p.X).Sum() / weights.Sum();
        double[] x = [.. points.Select(p => p.X - centre)];
        double[] line = Fit.PolynomialWeighted(x, [.. points.Select(p => p.Y.Value)], weights, 1);
        height = new(line[0], 1 / Math.Sqrt(weights.Sum()));
        Slope = new(line[1], 1 / Math.Sqrt(x.Zip(weights, (dx, w) => w * dx * dx).Sum()));
        ChiSquared = points.Sum(p => Math.Pow((p.Y.Value - At(p.X).Value) / p.Y.Error, 2));
        DegreesOfFreedom = points.Length - 2;
    }

    /// <summary>a, the value at x = 0.</summary>
    public Measurement Intercept => At(0);

    /// <summary>b.</summary>
    public Measurement Slope { get; }

    /// <summary>The covariance of a and b.</summary>
    public double Covariance => -centre * Slope.Error * Slope.Error;

    /// <summary>The sum of the squared pulls of the points.</summary>
    public double ChiSquared { get; }

    /// <summary>The number of points less two.</summary>
    public int DegreesOfFreedom { get; }

    /// <summary>The line and its error at x.</summary>
    public Measurement At(double x) =>
        new(height.Value + Slope.Value * (x - centre), double.Hypot(height.Error, Slope.Error * (x - centre)));

    /// <summary>Both coefficients and χ².</summary>
    public override string ToString() =>
        Invariant($"intercept {Intercept}, slope {Slope}, χ²/dof {ChiSquared:F1}/{DegreesOfFreedom}");
}
