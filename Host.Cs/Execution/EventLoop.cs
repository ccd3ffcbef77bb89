using EcsHybrid.Physics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>Events that go to the script and not to files. They leave no result and no checkpoint.</summary>
internal static class EventLoop
{
    /// <summary>A loop may end early, so it does not count all its trials ahead to normalise weights in pb.</summary>
    private const long MostCounted = 1 << 21;

    /// <summary>Threads run only while the loop waits for them, a few batches at a time.</summary>
    public static IEnumerable<Event> Events(Session session, Recipe recipe)
    {
        using var shop = new Workshop(session, recipe, Workshop.NumberingFor(session, recipe.Goal));
        (Unweighter sieve, long limit) = Unweighting.Prepare(shop, MostCounted);
        string[] notes = shop.Notes;
        shop.Dispose();
        Array.ForEach(notes, Terminal.Warn);

        Pass pass = shop.Production(fills: false, sieve with { Copy = (t, _) => t.Freeze() }, limit);
        string[] names = [.. sieve.Carried.Select(i => recipe.Plan.Weights[i])];
        (Tally tally, EventCursor cursor, long left) = (shop.NewTally(), shop.NewCursor(), recipe.Goal.Events!.Value);
        var waiting = new List<KeptTrial>();
        try
        {
            while (left > 0 && tally.Trials < session.MaxTrials)
            {
                shop.Run(
                    pass,
                    tally.Trials,
                    Math.Min(tally.Trials + Math.Max(shop.BatchSize, 16_384L) * shop.Threads, session.MaxTrials),
                    Take,
                    GoOn);
                foreach (KeptTrial kept in waiting)
                    yield return cursor.Keep((Trial)kept.Copy!, names, kept.Weights);
                waiting.Clear();
            }

            if (left > 0)
                Terminal.Warn(
                    Invariant(
                        $"The loop stopped at the limit of {session.MaxTrials} trials, {left} events short of {recipe.Goal}."
                    ));
        }
        finally
        {
            var record = new RunRecord(
                recipe.Plan,
                [],
                true,
                "",
                [],
                tally,
                Unweighting.EmptySample(sieve, recipe.Goal));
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

    public static Event Replay(Session session, Recipe recipe, long number)
    {
        (Numbering numbering, long trial) = Numbering.Split(number);
        using var shop = new Workshop(session, recipe, numbering);
        while (shop.Numbering != numbering)
            shop.Relearn(NextMiss(shop) ?? throw NotAnEvent(number));
        KeptTrial[] found = [];
        shop.Run(
            shop.Production(fills: false, new OneTrial(trial, [.. Enumerable.Range(0, recipe.Plan.Weights.Length)])),
            trial,
            trial + 1,
            batch => (found = [.. batch.Kept]).Length == 0,
            () => true);
        return found is [var kept]
            ? shop.NewCursor().Keep((Trial)kept.Copy!, recipe.Plan.Weights, kept.Weights)
            : throw NotAnEvent(number);
    }

    /// <summary>Runs again the trials that made the run learn again.</summary>
    private static Miss? NextMiss(Workshop shop)
    {
        Tally tally = shop.NewTally();
        Estimator sums = shop.SumsOf(tally);
        Miss? miss = null;
        shop.Run(
            shop.Production(fills: false),
            0,
            shop.LatestMiss,
            batch =>
            {
                batch.AddTo(tally);
                return (miss = shop.Missed(sums)) is null;
            },
            () => shop.Watch("adapting"));
        return miss;
    }

    private static EcsException NotAnEvent(long number) =>
        new(
            Invariant($"Trial {number} does not pass this run's cuts, so it is none of its events. A replay needs the ")
                + "settings, the cuts and the seed that made the event, and its Number rather than its place in a file.");
}
