namespace EcsHybrid;

/// <summary>One run for each value of the energy or of a parameter.</summary>
public sealed class Scan
{
    private Scan(double[] values, Result[] results) => (Values, Results) = (values.AsReadOnly(), results.AsReadOnly());

    /// <summary>The scanned values.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>The result at each.</summary>
    public IReadOnlyList<Result> Results { get; }

    /// <summary>The cross sections in pb against the values.</summary>
    public Series CrossSections => Select(result => result.CrossSection.InPicobarns);

    /// <summary>
    /// Generates the run that <paramref name="run"/> makes for each value, to a relative error. Each point has random
    /// numbers of its own, so their errors are independent.
    /// </summary>
    public static Scan Over(IEnumerable<double> values, Func<double, Run> run, double precision)
    {
        double[] points = [.. Require.Given(values).Take(Limits.ScanPoints + 1)];
        Require.Between(points.Length, 1, Limits.ScanPoints, name: "The number of values in a scan");
        Require.Given(run);

        // Every point is checked before the first is generated, so that a mistake in the last shows at once.
        PreparedRun[] runs =
        [
            .. points.Select((x, i) => Require.Given(run(x), "The scan's run").ForScan(Goal.ToPrecision(precision), i)),
        ];
        return new(points, [.. runs.Select(prepared => Session.Current.Generate(prepared))]);
    }

    /// <summary>Any measurement of each result against the values.</summary>
    public Series Select(Func<Result, Measurement> measure)
    {
        Require.Given(measure);
        return new(Values.Zip(Results, (x, result) => new Point(x, measure(result))));
    }

    /// <summary>One value and its cross section a line.</summary>
    public override string ToString() =>
        string.Join(
            '\n',
            Values.Zip(Results, (x, result) => FormattableString.Invariant($"{x,12:G6}  {result.CrossSection}")));
}
