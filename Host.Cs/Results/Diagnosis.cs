using EcsHybrid.Physics;
using MathNet.Numerics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>The numerical guards: what a run's sums say about how far they can be trusted.</summary>
internal static class Diagnosis
{
    /// <summary>The share of Σw² in the few largest weights beyond which they dominate.</summary>
    private const double DominantShare = 0.5;

    /// <summary>A healthy run shows a drift as unlikely as this once in so many runs.</summary>
    private const double DriftProbability = 1e-4;

    /// <summary>A variation is too far when it keeps less than this share of the effective events.</summary>
    private const double LeastEffectiveShare = 0.1;

    public static IEnumerable<string> Of(Estimator run)
    {
        RunRecord record = run.Record;
        string?[] warnings =
        [
            record.Complete
                ? null
                : Invariant($"The run was interrupted after {record.Tally.Trials} trials, before its goal."),
            NonFinite(record.Tally),
            record.Tally.Passed[^1] < Reliability.LeastEvents
                ? Invariant(
                    $"Only {record.Tally.Passed[^1]} trials passed the cuts, too few for a reliable error. Generate more."
                )
                : Outliers(run) ?? Drift(run),
            Overweight(record),
            LightStrings(record),
            .. MethodChecks.Of(run),

            // The first release kept no fourth powers, and its results stay as they were.
            record.Plan.IsOfFirstRelease() || record.Tally.Passed[^1] < Reliability.LeastEvents
                ? null
                : ReliabilityWarning.Of(new Result(record)),
            .. Enumerable
                .Range(record.Plan.OwnWeights(), record.Plan.Weights.Length - record.Plan.OwnWeights())
                .Select(i => TooFar(run.Under(i))),
        ];
        return warnings.OfType<string>();
    }

    /// <summary>For events that leave no result: only what concerns the events themselves.</summary>
    public static IEnumerable<string> OfEvents(RunRecord record) =>
        new[] { NonFinite(record.Tally), Overweight(record) }.OfType<string>().Concat(MethodChecks.Of(new(record)));

    /// <summary>Whether the few largest weights make most of a cell's variance.</summary>
    public static bool AreDominant(Estimator run, int cell) => ShareOfLargest(run, cell) > DominantShare;

    public static string? TooFar(Estimator varied)
    {
        double events = varied.EffectiveEvents(),
            own = varied.Under(0).EffectiveEvents();
        return events < LeastEffectiveShare * own
            ? Invariant(
                $"The variation '{varied.WeightName}' is too far from the sampled point to trust: its weights are worth {events:F0} events, against {own:F0}. Make a run at that point."
            )
            : null;
    }

    /// <summary>
    /// A narrow peak that no trial hits leaves no trace in the sums, so it is judged beforehand: one Breit–Wigner
    /// reweighted to another keeps 1/[1 + (4ΔM² + ΔΓ²)/2ΓΓ′] of its effective events.
    /// </summary>
    public static bool MovesHiggsPeak(Parameters own, Parameters varied)
    {
        double distance = 4 * Math.Pow(varied.MassH - own.MassH, 2) + Math.Pow(varied.GammaH - own.GammaH, 2);
        return varied.Higgs
            && (!own.Higgs || 1 / (1 + distance / (2 * own.GammaH * varied.GammaH)) < LeastEffectiveShare);
    }

    /// <summary>A sentence on the pole that a run's largest weight lies at; empty if it lies at none.</summary>
    public static string ExplainPole(Tally tally) => tally.Largest is [{ Pole: not 0 and int parent }, ..]
        ? $" The largest weight comes from a {Particle.name(parent).TrimEnd('-')} on its mass shell, which decays to "
            + "three of the fermions. That is pair production, which EcsHybrid does not simulate, and σ diverges "
            + "there: cut the mass of those three above the parent's."
        : "";

    /// <summary>In bins of a factor of two, from where the weights begin to matter.</summary>
    public static Series WeightDistribution(Tally tally)
    {
        double total = WeightSpectrum.Over(tally.Spectrum, double.PositiveInfinity).Total,
            mean = total / tally.Trials;
        Point[] points =
        [
            .. Enumerable
                .Range(0, WeightSpectrum.Bins)
                .Chunk(WeightSpectrum.PerOctave)
                .Select(bins =>
                {
                    double share = bins.Sum(bin => WeightSpectrum.Sum(tally.Spectrum, bin)) / total;
                    double count = bins.Sum(bin => WeightSpectrum.Count(tally.Spectrum, bin));
                    double low = WeightSpectrum.LowerEdge(bins[0]) / mean;
                    return new Point(Math.Sqrt(2) * low, new(share, share / Math.Sqrt(Math.Max(1, count))))
                    {
                        Low = low,
                        High = 2 * low,
                    };
                }),
        ];
        int end = Array.FindLastIndex(points, point => point.Y.Value > 0) + 1;
        return new(points.Take(end).SkipWhile(point => point.Y.Value < 1e-7), "weights");
    }

    private static string? NonFinite(Tally tally) =>
        tally.NonFinite == 0
            ? null
            : Invariant(
                $"{tally.NonFinite} of {tally.Trials} trials had a weight that is NaN, infinite or absurdly large, and that weight counts as 0. "
            ) + $"The first events are {string.Join(", ", tally.NonFiniteEvents)}; run.Replay(number) shows them.";

    private static double ShareOfLargest(Estimator run, int cell) =>
        run.Record.Tally.Largest.Sum(trial => trial.Weight * trial.Weight)
        / (run.Trials * run.Product(run.Cell(cell), run));

    private static string? Outliers(Estimator run)
    {
        List<NotedTrial> largest = run.Record.Tally.Largest;
        double share = ShareOfLargest(run, CellMap.Total);
        bool isReliable = run.Record.Plan.IsOfFirstRelease() || run.IsReliable(run.Cell(CellMap.Total));
        if (largest.Count == 0 || (!(share > DominantShare) && isReliable))
            return null;
        double first = Math.Abs(largest[0].Weight / run.Trials / run.Value(run.Cell(CellMap.Total)));
        return Invariant(
                $"{largest.Count} events make {100 * share:F0} % of the variance, so the error is itself uncertain. "
            )
            + Invariant(
                $"Event {largest[0].Number} alone holds {100 * first:G3} % of σ; run.Replay({largest[0].Number}) shows it. "
            )
            + "Ask for a finer precision, which also adapts longer, or cut away the region that it lies in."
            + Diagnosis.ExplainPole(run.Record.Tally);
    }

    /// <summary>χ² of the stretches' means about the whole run's.</summary>
    private static string? Drift(Estimator run)
    {
        List<Stretch> stretches = run.Record.Tally.Stretches;
        Measurement whole = run.Measure(CellMap.Total);
        if (stretches.Count < 2 || whole.Error == 0)
            return null;
        double chiSquared = stretches.Sum(s =>
            Math.Pow((s.Sum / s.Trials - whole.Value) / whole.Error, 2) * s.Trials / run.Trials
        );
        int freedom = stretches.Count - 1;
        return
            chiSquared > 2 * freedom
            && SpecialFunctions.GammaUpperRegularized(freedom / 2.0, Math.Min(chiSquared, 1e6) / 2) < DriftProbability
            ? Invariant(
                $"The estimate drifts: {stretches.Count} stretches of the run disagree with χ² = {chiSquared:F0}. "
            ) + "Check that no cut depends on a variable that changes while the run goes on."
            : null;
    }

    private static string? LightStrings(RunRecord record) =>
        record.Sample?.Strings is { Light: > 0 } strings
            ? Invariant($"{100 * strings.Light / strings.Total:G3} % of the written events, by weight, have a quark ")
                + "pair lighter than two mesons. A shower loses such an event, or forces the pair into one hadron. "
                + "Remove them with run.Cut(e => e.CanHadronise), and take that range from a generator of hadrons."
            : null;

    private static string? Overweight(RunRecord record)
    {
        if (record.Sample is not { Weights: EventWeights.Unit } sample)
            return null;
        double share = new EventSample(record).OverweightShare;
        return share > sample.Tolerance
            ? Invariant(
                $"{100 * share:G2} % of σ lies above the unweighting ceiling, more than the tolerated {100 * sample.Tolerance:G2} %, and the events lack it. "
            ) + "Set EventWeights = EventWeights.KeepOverweights, or a smaller OverweightTolerance."
            : null;
    }
}
