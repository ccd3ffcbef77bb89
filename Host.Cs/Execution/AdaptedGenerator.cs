using EcsHybrid.Physics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>A generator adapted to one run, with its threads. It learns again from what production finds.</summary>
internal sealed class AdaptedGenerator : IDisposable
{
    /// <summary>The trials of each pilot that finds the bins' cross sections for <see cref="Emphasis"/>.</summary>
    private const int BinPilot = 100_000;

    private readonly TrialPool pool;
    private readonly SoftPhotonProbe probe;
    private readonly Sampler firstSampler;
    private Adaptation.Training training;

    /// <summary>Adapts for the session's job, with the effort that the goal asks for.</summary>
    public AdaptedGenerator(Session session, PreparedRun prepared)
        : this(session, prepared, NumberingFor(session, prepared.Goal)) { }

    public AdaptedGenerator(Session session, PreparedRun prepared, Numbering numbering)
    {
        if (PoolThread.IsCurrent)
            throw new EcsException(
                "A cut or a histogram cannot start a run of its own. Generate before, and use its result in the lambda."
            );
        (Session, Prepared, Numbering) = (session, prepared, numbering with { Restarts = 0 });
        pool = new(prepared, new Generator(prepared.Setup), session.Threads, trials =>
            Progress!.Watch("adapting", null, () => Invariant($"{trials:N0} trials")));
        Progress = new(session, prepared);
        probe = new SoftPhotonProbe(prepared);
        try
        {
            training = Adapt();
        }
        catch
        {
            Dispose();
            throw;
        }

        firstSampler = training.Sampler;
    }

    public Session Session { get; }
    public PreparedRun Prepared { get; }
    public RunProgress Progress { get; }
    public Numbering Numbering { get; private set; }

    /// <summary>What has made the run learn again.</summary>
    public Miss[] Misses { get; private set; } = [];

    /// <summary>The warnings known before production.</summary>
    public string[] Notes =>
        field ??= [.. Prepared.Notes, .. probe.Warnings(), .. new BiasChecks(Prepared, pool, firstSampler).Warnings()];

    /// <summary>See <see cref="LambdaProbe"/>.</summary>
    public double[] Lambdas => field ??= LambdaProbe.Take(Prepared, pool);

    public int BatchSize => pool.Generator.BatchSize;
    public int Threads => Session.Threads;

    /// <summary>Of the first adaptation, which all jobs share.</summary>
    public string Fingerprint =>
        Invariant($"{firstSampler.Trials} {firstSampler.Passed} {firstSampler.RelativeVariance}");

    /// <summary>The trials that the job's results are made of. Each restart has its own.</summary>
    public Pass Production(bool fills, EventSelector? selector = null, long limit = long.MaxValue) =>
        new(new(Prepared.Seed, Numbering.Job, Misses.Length == 0 ? 0 : 8 + Misses.Length), fills, selector, limit)
        {
            Numbering = Numbering,
        };

    /// <summary>Trials that enter no result, and are the same in every job.</summary>
    public RandomStream Pilot => new(Prepared.Seed, 0, 1);

    public EventCursor NewCursor() => pool.NewCursor(Numbering);

    public Tally NewTally() => pool.NewTally();

    public Estimator SumsOf(Tally tally) => new(new RunRecord(Prepared.Plan, [], false, "", [], tally, null));

    /// <summary>See <see cref="OrderedPool{TWorker}.Post"/>.</summary>
    public void Post(Action task) => pool.Workers.Post(task);

    /// <summary>See <see cref="TrialPool.Run"/>.</summary>
    public void Run(Pass pass, long from, long to, Func<Batch, bool> take, Func<bool> goOn) =>
        pool.Run(training.Sampler, pass, from, to, take, goOn);

    /// <summary>The most trials after which a run still starts again: some twenty times what it should need.</summary>
    public long LatestMiss => (long)Math.Max(1e7, 100 / (Numbering.Aim * Numbering.Aim));

    /// <summary>
    /// The trials that adaptation has missed, if a few make most of production's variance. It must not depend on the
    /// goal, since a replay has none. No learning helps at a fermion's pole, or in what a selection singles out.
    /// </summary>
    public Miss? Missed(Estimator sums)
    {
        Tally tally = sums.Record.Tally;
        return
            Misses.Length < Numbering.MostRestarts
            && tally.Trials % BatchSize == 0
            && tally.Trials <= LatestMiss
            && tally.Passed[^1] >= Goal.LeastAccepted
            && tally.Largest is [{ Pole: 0 }, ..]
            && Diagnosis.AreDominant(
                sums, Prepared.Selections.Length == 0 ? CellMap.Total : Prepared.Map.BeforeSelection(0))
            ? new(tally.Trials, [.. tally.Largest.Select(trial => Numbering.Split(trial.Number).Trial)])
            : null;
    }

    /// <summary>Adapts to what production has found. Production must then start again.</summary>
    public void Relearn(Miss miss)
    {
        training = pool.Generator.Relearn(
            Prepared.Seed, Numbering.Aim, pool, training, Production(fills: false).Stream, miss.Among, miss.Trials);
        Misses = [.. Misses, miss];
        Numbering = Numbering with { Restarts = Misses.Length };
    }

    public void Dispose() => Progress.Dispose();

    private static Numbering NumberingFor(Session session, Goal goal) =>
        new(session.Options.Job?.Index ?? 0, Numbering.LevelFor(Math.Max(goal.Aim, Goal.AimOf(session.MaxTrials))));

    private Adaptation.Training Adapt()
    {
        bool hasBins = Prepared.Goal.Bins.Length > 0;
        pool.Probe = probe;
        Adaptation.Training trained =
            Train(hasBins ? Math.Max(0.01, Numbering.Aim) : Numbering.Aim, Prepared.Cuts.Length > 0);
        pool.Probe = null;
        if (!hasBins)
            return trained;

        // The untrained channels see far into the tails. Each training then shows the bins better than the last.
        List<Estimator> pilots = [PilotOf(pool.Generator.Untrained())];
        foreach (double aim in (double[])[Math.Max(0.003, Numbering.Aim), Numbering.Aim])
        {
            pilots.Add(PilotOf(trained.Sampler));
            pool.Emphasis = new(Prepared, Numbering.Aim, pilots);
            trained = Train(aim, searches: true);
        }

        return trained;
    }

    private Adaptation.Training Train(double aim, bool searches)
    {
        Adaptation.Training trained = pool.Generator.Adapt(Prepared.Seed, aim, searches, pool);
        return trained.Sampler.Passed > 0
            ? trained
            : throw NothingPasses.Error(Prepared, trained.Sampler.Trials, pool.Passed);
    }

    private Estimator PilotOf(Sampler sampler)
    {
        Tally tally = NewTally();
        pool.Pilot(sampler, new(Pilot, Fills: true), BinPilot, batch => batch.AddTo(tally));
        return SumsOf(tally);
    }
}
