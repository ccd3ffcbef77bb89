using System.Globalization;
using static EcsHybrid.Tests.Analysis.Samples;

namespace EcsHybrid.Tests.Results;

public class NumberTests
{
    [Theory]
    [InlineData(0.087113, 0.000087, "87.113 ± 0.087 fb")]
    [InlineData(7.2812e9, 2.2e7, "7.281 ± 0.022 mb")]
    [InlineData(18_900, 120, "18.90 ± 0.12 nb")]
    [InlineData(-4.2e-5, 3e-6, "-42.0 ± 3.0 ab")]
    [InlineData(3.21e-13, 1.1e-14, "(3.21 ± 0.11)e-7 ab")]
    [InlineData(0, 0, "0 ± 0 pb")]
    public void A_cross_section_prints_in_a_fitting_unit_in_any_locale(double picobarns, double error, string text)
    {
        var before = CultureInfo.CurrentCulture;
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NegativeSign) = (",", "−");
        CultureInfo.CurrentCulture = commas;
        var printed = $"{new CrossSection(new(picobarns, error))} {1 - 2 * new Measurement(0.75, 0.125):F2}";
        CultureInfo.CurrentCulture = before;
        Assert.Equal(text + " -0.50 ± 0.25", printed);
    }

    [Fact]
    public void A_cross_section_takes_a_numeric_format() =>
        Assert.Equal("87.1 ± 0.1 fb", $"{new CrossSection(new(0.087113, 0.000087)):F1}");

    [Fact]
    public void An_axis_puts_every_value_between_its_edges()
    {
        var random = new Random(1);
        Axis[] axes =
        [
            Axis.Linear(7, -0.3, 1.1),
            Axis.Linear(1000, 1e6, 1e6 + 1e-3),
            Axis.Log(33, 1e-9, 3),
            Axis.Log(9, 80, 81),
            Axis.Variable(0, 1, 2.2, 3),
        ];
        foreach (var axis in axes)
        {
            var edges = axis.Edges;
            var values = edges.SelectMany(edge =>
                new[] { Math.BitDecrement(edge), edge, Math.BitIncrement(edge), edge * 2 * random.NextDouble() });
            foreach (var x in values.Append(double.NegativeInfinity).Append(double.PositiveInfinity))
                Assert.Equal(edges.Count(edge => edge <= x), axis.Find(x));
        }
        Assert.Equal([1e-3, 1e-2, 0.1, 1], Axis.Log(3, 1e-3, 1).Edges);
    }

    [Fact]
    public void A_line_fit_solves_the_normal_equations()
    {
        Point[] points = [new(1, new(2.1, 0.1)), new(2, new(3.9, 0.3)), new(4, new(8.3, 0.2)), new(5, new(9.6, 0.4))];
        var fit = new Series([.. points, new(3, default), new(9, new(0, 1))]).FitLine(to: 6);
        double S(Func<Point, double> f) => points.Sum(p => f(p) / (p.Y.Error * p.Y.Error));
        var (s, sx, sy, sxx, sxy) = (
            S(_ => 1),
            S(p => p.X),
            S(p => p.Y.Value),
            S(p => p.X * p.X),
            S(p => p.X * p.Y.Value));
        var determinant = s * sxx - sx * sx;
        var (a, b) = ((sxx * sy - sx * sxy) / determinant, (s * sxy - sx * sy) / determinant);
        double[] expected =
        [
            a,
            b,
            Math.Sqrt(sxx / determinant),
            Math.Sqrt(s / determinant),
            -sx / determinant,
            S(p => Math.Pow(p.Y.Value - a - b * p.X, 2)),
            2,
        ];
        double[] actual =
        [
            fit.Intercept.Value,
            fit.Slope.Value,
            fit.Intercept.Error,
            fit.Slope.Error,
            fit.Covariance,
            fit.ChiSquared,
            fit.DegreesOfFreedom,
        ];
        Assert.All(expected.Zip(actual), pair => Close(pair.First, pair.Second));
        Refused(() => new Series(points).FitLine(from: 4.5), "two places");
    }

    [Fact]
    public void A_power_law_is_straight_in_logarithms()
    {
        var series = new Series(new[] { 1.0, 2, 5 }.Select(x => new Point(x, new(3 * x * x, 0.3 * x * x))));
        var logs = series.Log10().MapX(Math.Log10);
        Close(2, logs.FitLine().Slope.Value);
        Close(0.1 / Math.Log(10), logs[2].Y.Error);
    }
}
