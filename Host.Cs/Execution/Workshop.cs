using System.Collections.Concurrent;
using System.Diagnostics;
using EcsHybrid.Physics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>An adapted generator with its threads, which runs passes of trials and shows their progress.</summary>
internal sealed class Workshop : IDisposable
{
    /// <summary>Long enough for a steady rate, and short enough that a refusal loses nothing.</summary>
    private const double ForecastSeconds = 2;

    private readonly StateTable[] tables;
    private readonly Generator generator;
    private readonly Crew<Hand> crew;
    private readonly ConcurrentBag<Batch> spare = [];
    private readonly ProgressDisplay? display;
    private readonly Sampler sampler;
    private (string Stage, long Time, long Trials, bool Judged) start;

    public Workshop(Session session, Recipe recipe, Numbering numbering)
    {
        if (CrewThread.IsCurrent)
            throw new EcsException(
                "A cut or a histogram cannot start a run of its own. Generate before, and use its result in the lambda."
            );
        (Session, Recipe, Numbering) = (session, recipe, numbering);
        tables = [.. recipe.Setup.States.Select(state => new StateTable(state))];
        generator = new Generator(recipe.Setup);
        crew = new(session.Threads, () => new Hand(recipe, generator.NewWorker(), generator.BatchSize, NewCursor()));
        display = session.ShowsProgress ? new ProgressDisplay(recipe.Plan.Name) : null;
        var probe = new SoftPhotonProbe(recipe);
        try
        {
            sampler = Adapt(probe);
        }
        catch
        {
            Dispose();
            throw;
        }

        Notes = [.. recipe.Notes, .. probe.Warnings()];
    }

    public Session Session { get; }
    public Recipe Recipe { get; }
    public Numbering Numbering { get; }

    /// <summary>The warnings known before production.</summary>
    public string[] Notes { get; }

    public int BatchSize => generator.BatchSize;
    public int Threads => crew.Threads;
    public string Fingerprint => Invariant($"{sampler.Trials} {sampler.Passed} {sampler.RelativeVariance}");

    /// <summary>The trials that the job's results are made of.</summary>
    public RandomStream Production => new(Recipe.Seed, Numbering.Job, 0);

    /// <summary>Trials that enter no result, and are the same in every job.</summary>
    public RandomStream Pilot => new(Recipe.Seed, 0, 1);

    public static Numbering NumberingFor(Session session, Goal goal) =>
        new(session.Options.Job?.Index ?? 0, Numbering.LevelFor(Math.Max(goal.Aim, Goal.AimOf(session.MaxTrials))));

    public EventCursor NewCursor() => new(tables, Numbering);

    public Tally NewTally() => Tally.Empty(Recipe.Plan, Recipe.Map.Cells * Recipe.Map.Stride);

    /// <summary>See <see cref="Crew{THand}.Post"/>.</summary>
    public void Post(Action chore) => crew.Post(chore);

    /// <summary>
    /// Runs the batches that hold the trials from one number up to another. See <see cref="Crew{THand}.Work"/>.
    /// </summary>
    public void Run(Pass pass, long from, long to, Func<Batch, bool> take, Func<bool> goOn) =>
        crew.Work(
            from / BatchSize,
            (to + BatchSize - 1) / BatchSize,
            window: pass.Sieve is null ? 16
                : BatchSize > 4096 ? 1
                : 4,
            (hand, index) =>
                hand.Run(sampler, pass, index, spare.TryTake(out Batch? batch) ? batch : new Batch(Recipe)),
            batch =>
            {
                bool more = take(batch);
                batch.Kept.Clear();
                spare.Add(batch);
                return more;
            },
            goOn
        );

    /// <summary>Shows how far a stage is, and refuses it if its first seconds forecast too long a time.</summary>
    public void Show(string stage, double? share, Func<string>? detail, Tally? tally = null)
    {
        display?.Show(stage, share, detail);
        if (share is not double done)
            return;
        if (start.Stage != stage)
            start = (stage, Stopwatch.GetTimestamp(), tally?.Trials ?? 0, false);
        double seconds = Stopwatch.GetElapsedTime(start.Time).TotalSeconds;

        // After a resume the trials give the rate, since one large weight sets the share of a precision back.
        double gained = tally is { Trials: > 0 } ? done * (tally.Trials - start.Trials) / tally.Trials : done;
        if (start.Judged || seconds < Math.Min(ForecastSeconds, Recipe.MaxDuration.TotalSeconds) || gained <= 0)
            return;
        start.Judged = true;
        var forecast = TimeSpan.FromSeconds(Math.Min(seconds * (1 - done) / gained, 9e11));
        if (forecast > Recipe.MaxDuration)
            throw new EcsException(
                Invariant(
                    $"'{Recipe.Plan.Name}' would take about {Durations.Format(forecast)} to reach {Recipe.Goal} on {Threads} thread{(Threads == 1 ? "" : "s")}. "
                )
                    + Invariant(
                        $"Ask for less, spread it over jobs, or allow it with run.MaxDuration = TimeSpan.FromDays({Math.Ceiling(2 * forecast.TotalDays)})."
                    )
                    + (tally is null ? "" : Poles.Explain(tally))
            );
    }

    /// <summary>The <c>goOn</c> of a stage that leaves nothing worth saving.</summary>
    public bool Watch(string stage, double? share = null, Func<string>? detail = null)
    {
        Session.ThrowIfInterrupted();
        Show(stage, share, detail);
        return true;
    }

    /// <summary>Stops a run whose selections let nothing through, which adaptation cannot see.</summary>
    public void RequireEvents(Tally tally, bool atEnd)
    {
        long weighed = tally.Passed[Recipe.Cuts.Length];
        if (tally.Largest.Count == 0 && (weighed >= (atEnd ? 1000 : 1_000_000) || tally.Trials >= 50_000_000))
            throw NothingPasses(tally.Trials, tally.Passed);
    }

    public void Dispose() => display?.Dispose();

    private Sampler Adapt(SoftPhotonProbe probe)
    {
        long[] passed = new long[1 + Recipe.Cuts.Length];
        long trials = 0;
        Sampler adapted = generator.Adapt(Recipe.Seed, Numbering.Aim, lessons =>
        {
            var learnt = new List<Statistics>(lessons.Length);
            crew.Work(
                0,
                lessons.Length,
                lessons.Length,
                (hand, i) => hand.Learn(lessons[i], i == 0 ? probe.ForLesson() : null),
                lesson =>
                {
                    learnt.Add(lesson.Statistics);
                    trials += lesson.Statistics.Trials;
                    for (int step = 0; step < passed.Length; step++)
                        passed[step] += lesson.Passed[step];
                    return true;
                },
                () => Watch("adapting", null, () => Invariant($"{trials:N0} trials"))
            );
            return [.. learnt];
        });
        return adapted.Passed > 0 ? adapted : throw NothingPasses(trials, passed);
    }

    private EcsException NothingPasses(long trials, long[] passed)
    {
        int step = Array.IndexOf(passed, 0);
        return new(
            step > 0
                ? Invariant(
                    $"Nothing passes the {SoftPhotonProbe.BookingsOf(Recipe)[step - 1]}: it rejected all {passed[step - 1]} events that reached it. "
                )
                    + "Loosen it, and check its units (GeV, radians), that it agrees with the cuts before it, and "
                    + "that it compares no NaN."
                : Invariant($"None of {trials} trials of '{Recipe.Plan.Name}' has a finite weight other than 0. ")
                    + "Check that the energy is clear of the threshold, and that no coupling or CKM element that "
                    + "the state needs is 0."
        );
    }
}
