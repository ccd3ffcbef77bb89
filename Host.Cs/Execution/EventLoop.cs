using EcsHybrid.Physics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>Events that go to the script and not to files. They leave no result and no checkpoint.</summary>
internal static class EventLoop
{
    /// <summary>A loop may end early, so it does not count all its trials ahead to normalise weights in pb.</summary>
    private const long MostCounted = 1 << 21;

    /// <summary>Threads run only while the loop waits for them, a few batches at a time.</summary>
    public static IEnumerable<Event> Events(Session session, PreparedRun prepared)
    {
        using var adapted = new AdaptedGenerator(session, prepared);
        (Unweighter selector, long limit) = Unweighting.Prepare(adapted, MostCounted);
        string[] notes = adapted.Notes;
        adapted.Dispose();
        Array.ForEach(notes, Terminal.Warn);

        Pass pass = adapted.Production(fills: false, selector with { Copy = (t, _) => t.Freeze() }, limit);
        string[] names = [.. selector.Carried.Select(i => prepared.Plan.Weights[i])];
        (Tally tally, EventCursor cursor, long left) =
            (adapted.NewTally(), adapted.NewCursor(), prepared.Goal.Events!.Value);
        var waiting = new List<KeptTrial>();
        try
        {
            while (left > 0 && tally.Trials < session.MaxTrials)
            {
                adapted.Run(
                    pass,
                    tally.Trials,
                    Math.Min(tally.Trials + Math.Max(adapted.BatchSize, 16_384L) * adapted.Threads, session.MaxTrials),
                    Take,
                    GoOn);
                foreach (KeptTrial kept in waiting)
                    yield return cursor.Keep((Trial)kept.Copy!, names, kept.Weights);
                waiting.Clear();
            }

            if (left > 0)
                Terminal.Warn(
                    Invariant($"The loop stopped at the limit of {session.MaxTrials} trials, ")
                        + Invariant($"{left} events short of {prepared.Goal}."));
        }
        finally
        {
            var record = new RunRecord(
                prepared.Plan,
                [],
                true,
                "",
                [],
                tally,
                Unweighting.EmptySample(selector, prepared.Goal));
            foreach (string warning in Diagnosis.OfEvents(record))
                Terminal.Warn(warning);
        }

        bool Take(Batch batch)
        {
            batch.AddTo(tally);
            int taken = (int)Math.Min(left, batch.Kept.Count);
            waiting.AddRange(batch.Kept.Take(taken));
            return (left -= taken) > 0;
        }

        bool GoOn()
        {
            session.ThrowIfInterrupted();
            return true;
        }
    }

    public static Event Replay(Session session, PreparedRun prepared, long number)
    {
        (Numbering numbering, long trial) = Numbering.Split(number);
        using var adapted = new AdaptedGenerator(session, prepared, numbering);
        while (adapted.Numbering != numbering)
            adapted.Relearn(NextMiss(adapted) ?? throw NotAnEvent(number));
        KeptTrial[] found = [];
        adapted.Run(
            adapted.Production(
                fills: false, new OneTrial(trial, [.. Enumerable.Range(0, prepared.Plan.Weights.Length)])),
            trial,
            trial + 1,
            batch => (found = [.. batch.Kept]).Length == 0,
            () => true);
        return found is [var kept]
            ? adapted.NewCursor().Keep((Trial)kept.Copy!, prepared.Plan.Weights, kept.Weights)
            : throw NotAnEvent(number);
    }

    /// <summary>Runs again the trials that made the run learn again.</summary>
    private static Miss? NextMiss(AdaptedGenerator adapted)
    {
        Tally tally = adapted.NewTally();
        Estimator sums = adapted.SumsOf(tally);
        Miss? miss = null;
        adapted.Run(
            adapted.Production(fills: false),
            0,
            adapted.LatestMiss,
            batch =>
            {
                batch.AddTo(tally);
                return (miss = adapted.Missed(sums)) is null;
            },
            () => adapted.Progress.Watch("adapting"));
        return miss;
    }

    private static EcsException NotAnEvent(long number) =>
        new(
            Invariant($"Trial {number} does not pass this run's cuts, so it is none of its events. A replay needs the ")
                + "settings, the cuts and the seed that made the event, and its Number rather than its place in a file.");
}
