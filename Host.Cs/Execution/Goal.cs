using static System.FormattableString;

namespace EcsHybrid;

/// <summary>When a run ends: at a relative error, after a number of trials, or with a number of events.</summary>
internal sealed record Goal
{
    /// <summary>A variance is not trusted to stop a run before this many trials have contributed.</summary>
    public const double LeastAccepted = 2000;

    public double? Precision { get; private init; }
    public long? Trials { get; private init; }
    public long? Events { get; private init; }
    public EventWeights Weights { get; private init; }
    public double Tolerance { get; private init; }
    public string[] Files { get; private init; } = [];

    /// <summary>They draw the trials under any goal, and end the run only with a precision.</summary>
    public BinGoal[] Bins { get; init; } = [];

    /// <summary>The precision that the run will roughly reach, which sets the effort of adaptation.</summary>
    public double Aim =>
        Precision is double precision ? Bins.Select(bins => bins.Aim).Append(precision).Min()
        : Trials is long trials ? AimOf(trials)
        : Math.Min(3e-3, AimOf(60.0 * Events!.Value));

    /// <summary>A relative variance of 4 a trial is typical.</summary>
    public static double AimOf(double trials) => Math.Sqrt(4 / trials);

    public static Goal ToPrecision(double precision) =>
        new()
        {
            Precision = Require.Between(
                precision,
                1e-9,
                0.5,
                "It is a relative error: 1e-3 for a per mille. For a number of trials, write Generate(events: n).",
                nameof(precision)),
        };

    public static Goal ToTrials(long events) =>
        new() { Trials = (long)Require.Between(events, 1, Limits.Trials, name: nameof(events)) };

    public static Goal ToEvents(long count, EventWeights weights, double tolerance, string[] files)
    {
        Require.Between(
            count,
            1,
            int.MaxValue,
            "Event files number their events with 32 bits.",
            "The number of events");
        foreach (string file in files)
            EventFormat.Check(Require.Given(file));
        if (files.Distinct().Count() < files.Length)
            throw new EcsException("The same event file is named twice. Give each a name of its own.");
        return new()
        {
            Events = count,
            Weights = weights,
            Tolerance = tolerance,
            Files = files,
        };
    }

    public IEnumerable<Setting> Describe() =>
        Precision is double precision ? [Setting.Of(precision, nameof(Precision))]
        : Trials is long trials ? [Setting.Of(trials, nameof(Trials))]
        :
        [
            Setting.Of(Events!, SettingKeys.Events),
            Setting.Of(Weights, nameof(EventWeights)),
            Setting.Of(Tolerance, "OverweightTolerance"),
            new(SettingKeys.Files, string.Join(", ", Files)),
        ];

    /// <summary>
    /// How much of the goal is reached; 1 or more ends the run. A run must not stop because its variance happens to
    /// look small, so the variance is raised by its own standard error, √(Σw⁴)/Σw².
    /// </summary>
    public double Share(Estimator sums, long events)
    {
        Tally tally = sums.Record.Tally;
        if (Precision is not double precision)
            return Trials is long trials ? (double)tally.Trials / trials : (double)events / Events!.Value;
        double squares = sums.Trials * sums.Product(sums.Cell(CellMap.Total), sums);
        if (squares == 0)
            return 0;
        double variance =
            Math.Pow(sums.Measure(CellMap.Total).RelativeError, 2) * (1 + Math.Sqrt(tally.SumW4) / squares);
        double share = Math.Min(precision * precision / variance, tally.Passed[^1] / LeastAccepted);
        return Bins.Aggregate(share, (least, bins) => Math.Min(least, bins.Share(sums)));
    }

    public override string ToString() =>
        Precision is double precision ? Invariant($"a precision of {precision}")
        : Trials is long trials ? Invariant($"{trials} trials")
        : Invariant($"{Events} events");
}
