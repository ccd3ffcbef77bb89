using System.Diagnostics;
using EcsHybrid.Physics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>One run from its first trial, or from its checkpoint, to its goal or an interrupt.</summary>
internal sealed class Production : IDisposable
{
    /// <summary>The time between checkpoints doubles from the first of these to the second.</summary>
    private const double FirstPause = 0.25,
        LongestPause = 30;

    private readonly AdaptedGenerator adapted;
    private readonly Goal goal;
    private readonly string[] notes;
    private readonly double[] lambdas;
    private readonly long lastTrial;
    private readonly EventWriter? writer;
    private Tally tally;
    private Estimator sums;
    private Pass pass;
    private Miss? miss;
    private SampleRecord? sample;

    public Production(AdaptedGenerator adapted, string[] paths, RunRecord? saved)
    {
        (this.adapted, goal, notes, lambdas) = (adapted, adapted.Prepared.Goal, adapted.Notes, adapted.Lambdas);
        Array.ForEach(saved?.Misses ?? [], adapted.Relearn);
        tally = saved?.Tally ?? adapted.NewTally();
        lastTrial = Math.Min(goal.Trials ?? Limits.Trials, adapted.Session.MaxTrials);
        pass = adapted.Production(fills: true, null, lastTrial);
        if (goal.Events is not null)
        {
            (Unweighter selector, long limit) = Unweighting.Prepare(adapted, Limits.Trials);
            bool writesQuarks = paths.Length > 0 && adapted.Prepared.Setup.States.Any(s => s.Any(Particle.isQuark));
            sample = saved?.Sample
                ?? Unweighting.EmptySample(selector, goal) with { Strings = writesQuarks ? new(0, 0) : null };
            writer = new EventWriter(adapted, paths, sample);
            pass = pass with
            {
                Selector = paths.Length == 0 ? selector : selector with { Copy = writer.Copy },
                Limit = limit,
            };
        }

        sums = adapted.SumsOf(tally);
        miss = Missed();
    }

    private double Share => goal.Share(sums, sample?.Count ?? 0);

    private bool IsDone => miss is null && (tally.Trials >= lastTrial || Share >= 1);

    /// <summary>Adapts, checks that any checkpoint had the same sampler, and runs. See <see cref="Run"/>.</summary>
    public static RunRecord Produce(
        Session session, PreparedRun prepared, string[] paths, Checkpoint? saved, Action<RunRecord>? save)
    {
        using var adapted = new AdaptedGenerator(session, prepared);
        if (saved is not null)
            Checkpoints.RequireSameSampler(saved, adapted.Fingerprint, adapted.Lambdas);
        using var production = new Production(adapted, paths, saved?.Run);
        return production.Run(save);
    }

    /// <summary>Returns the run's record, which is incomplete after an interrupt.</summary>
    /// <param name="save">Stores a checkpoint; null if there is nowhere to put one.</param>
    public RunRecord Run(Action<RunRecord>? save)
    {
        for (
            double pause = FirstPause;
            !IsDone && !adapted.Session.IsInterrupted;
            pause = Math.Min(2 * pause, LongestPause))
        {
            if (miss is not null && !StartAgain(miss))
                break;
            var clock = Stopwatch.StartNew();
            adapted.Run(pass, tally.Trials, lastTrial, Take, () =>
            {
                adapted.Progress.Show(
                    "generating",
                    Math.Max(Share, (double)tally.Trials / adapted.Session.Options.MaxTrials ?? 0),
                    () => new CrossSection(sums.Measure(CellMap.Total)).ToString(),
                        tally);
                return !adapted.Session.IsInterrupted && (save is null || clock.Elapsed.TotalSeconds < pause);
            });
            if (save is not null && !IsDone)
            {
                writer?.Flush();
                save(Record(false));
            }
        }

        if (IsDone)
            NothingPasses.Check(adapted.Prepared, tally, atEnd: true);
        RunRecord record = Record(IsDone);
        writer?.Finish(record);
        if (record.Complete)
            save?.Invoke(record);
        return record;
    }

    public void Dispose() => writer?.Dispose();

    /// <summary>Events that are written cannot be taken back, so only a run without them learns again.</summary>
    private Miss? Missed() => sample is null ? adapted.Missed(sums) : null;

    /// <summary>
    /// Drops the trials so far, whose variance is mostly that of their outliers. Returns false if an interrupt comes
    /// first.
    /// </summary>
    private bool StartAgain(Miss found)
    {
        try
        {
            adapted.Relearn(found);
        }
        catch (OperationCanceledException) when (adapted.Session.IsInterrupted)
        {
            return false;
        }

        (tally, pass, miss) = (adapted.NewTally(), adapted.Production(fills: true, null, lastTrial), null);
        sums = adapted.SumsOf(tally);
        return true;
    }

    private bool Take(Batch batch)
    {
        batch.AddTo(tally);
        NothingPasses.Check(adapted.Prepared, tally, atEnd: false);
        if (sample is not null)
        {
            KeptTrial[] events = [.. batch.Kept.Take((int)(goal.Events!.Value - sample.Count))];
            writer!.Post(events, sample.Count, sums);
            sample = sample.With(events);
        }

        miss = Missed();
        return miss is null && !IsDone && !adapted.Session.IsInterrupted;
    }

    private RunRecord Record(bool complete)
    {
        string[] capped =
            complete && Share < 1
                ? [Invariant($"The run stopped at the limit of {lastTrial} trials, before it reached {goal}.")]
                : [];
        IEnumerable<string?> shortfalls = complete ? goal.Bins.Select(bins => bins.Shortfall(sums)) : [];
        return new(
            adapted.Prepared.Plan,
            adapted.Session.Options.Job is Job job ? [job.Index] : [],
            complete,
            adapted.Fingerprint,
            [.. notes, .. capped, .. shortfalls.OfType<string>()],
            tally,
            sample is null ? null : sample with { Files = writer!.Files },
            lambdas,
            adapted.Misses);
    }
}
