using System.Diagnostics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>One run from its first trial, or from its checkpoint, to its goal or an interrupt.</summary>
internal sealed class Production : IDisposable
{
    /// <summary>The time between checkpoints doubles from the first of these to the second.</summary>
    private const double FirstPause = 0.25,
        LongestPause = 30;

    private readonly Workshop shop;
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

    public Production(Workshop shop, string[] paths, RunRecord? saved)
    {
        (this.shop, goal, notes, lambdas) = (shop, shop.Recipe.Goal, shop.Notes, shop.Lambdas);
        Array.ForEach(saved?.Misses ?? [], shop.Relearn);
        tally = saved?.Tally ?? shop.NewTally();
        lastTrial = Math.Min(goal.Trials ?? Limits.Trials, shop.Session.MaxTrials);
        pass = shop.Production(fills: true, null, lastTrial);
        if (goal.Events is not null)
        {
            (Unweighter sieve, long limit) = Unweighting.Prepare(shop, Limits.Trials);
            sample = saved?.Sample ?? Unweighting.EmptySample(sieve, goal);
            writer = new EventWriter(shop, paths, sample);
            pass = pass with { Sieve = paths.Length == 0 ? sieve : sieve with { Copy = writer.Copy }, Limit = limit };
        }

        sums = shop.SumsOf(tally);
        miss = Missed();
    }

    private double Share => goal.Share(sums, sample?.Count ?? 0);

    private bool IsDone => miss is null && (tally.Trials >= lastTrial || Share >= 1);

    /// <summary>Returns the run's record, which is incomplete after an interrupt.</summary>
    /// <param name="save">Stores a checkpoint; null if there is nowhere to put one.</param>
    public RunRecord Run(Action<RunRecord>? save)
    {
        for (
            double pause = FirstPause;
            !IsDone && !shop.Session.IsInterrupted;
            pause = Math.Min(2 * pause, LongestPause))
        {
            if (miss is not null && !StartAgain(miss))
                break;
            var clock = Stopwatch.StartNew();
            shop.Run(pass, tally.Trials, lastTrial, Take, () =>
            {
                shop.Show(
                    "generating",
                    Math.Max(Share, (double)tally.Trials / shop.Session.Options.MaxTrials ?? 0),
                    () => new CrossSection(sums.Measure(CellMap.Total)).ToString(),
                        tally);
                return !shop.Session.IsInterrupted && (save is null || clock.Elapsed.TotalSeconds < pause);
            });
            if (save is not null && !IsDone)
            {
                writer?.Flush();
                save(Record(false));
            }
        }

        if (IsDone)
            shop.RequireEvents(tally, atEnd: true);
        RunRecord record = Record(IsDone);
        writer?.Finish(record);
        if (record.Complete)
            save?.Invoke(record);
        return record;
    }

    public void Dispose() => writer?.Dispose();

    /// <summary>Events that are written cannot be taken back, so only a run without them learns again.</summary>
    private Miss? Missed() => sample is null ? shop.Missed(sums) : null;

    /// <summary>
    /// Drops the trials so far, whose variance is mostly that of their outliers. Returns false if an interrupt comes first.
    /// </summary>
    private bool StartAgain(Miss found)
    {
        try
        {
            shop.Relearn(found);
        }
        catch (OperationCanceledException) when (shop.Session.IsInterrupted)
        {
            return false;
        }

        (tally, pass, miss) = (shop.NewTally(), shop.Production(fills: true, null, lastTrial), null);
        sums = shop.SumsOf(tally);
        return true;
    }

    private bool Take(Batch batch)
    {
        batch.AddTo(tally);
        shop.RequireEvents(tally, atEnd: false);
        if (sample is not null)
        {
            KeptTrial[] events = [.. batch.Kept.Take((int)(goal.Events!.Value - sample.Count))];
            writer!.Post(events, sample.Count, sums);
            sample = sample.With(events);
        }

        miss = Missed();
        return miss is null && !IsDone && !shop.Session.IsInterrupted;
    }

    private RunRecord Record(bool complete)
    {
        string[] capped =
            complete && Share < 1
                ? [Invariant($"The run stopped at the limit of {lastTrial} trials, before it reached {goal}.")]
                : [];
        IEnumerable<string?> shortfalls = complete ? goal.Bins.Select(bins => bins.Shortfall(sums)) : [];
        return new(
            shop.Recipe.Plan,
            shop.Session.Options.Job is Job job ? [job.Index] : [],
            complete,
            shop.Fingerprint,
            [.. notes, .. capped, .. shortfalls.OfType<string>()],
            tally,
            sample is null ? null : sample with { Files = writer!.Files },
            lambdas,
            shop.Misses);
    }
}
