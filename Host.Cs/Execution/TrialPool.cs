using System.Collections.Concurrent;
using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>The threads of one generator, which run its trials through a script's lambdas.</summary>
/// <param name="prepared">The run.</param>
/// <param name="generator">Its generator, or one that differs from it in a technical setting.</param>
/// <param name="threads">How many.</param>
/// <param name="watch">Runs now and then during work that leaves nothing worth saving, given the trials so far.</param>
internal sealed class TrialPool(PreparedRun prepared, Generator generator, int threads, Func<long, bool> watch)
    : IWorkers
{
    private readonly StateTable[] tables = [.. prepared.Setup.States.Select(state => new StateTable(state))];
    private readonly ConcurrentBag<Batch> spare = [];

    public Generator Generator => generator;

    /// <summary>Looks at the first piece of each <see cref="Map"/>.</summary>
    public SoftPhotonProbe? Probe { get; set; }

    public Emphasis? Emphasis { get; set; }

    /// <summary>Of all trials in <see cref="Map"/>: those inside phase space, then those left after each cut.</summary>
    public long[] Passed { get; } = new long[1 + prepared.Cuts.Length];

    public OrderedPool<AnalysisWorker> Workers =>
        field ??= new(threads, () => new(prepared, generator.NewWorker(), generator.BatchSize, NewCursor()));

    public EventCursor NewCursor(Numbering numbering = default) => new(tables, numbering);

    public Tally NewTally() => Tally.Empty(prepared.Plan, prepared.Map.Cells * prepared.Map.Stride);

    public TrialPool With(Generator other) => new(prepared, other, threads, watch);

    public T[] Map<T>(int count, Func<int, IWorker, ISink, T> work)
    {
        var results = new List<T>(count);
        Workers.Work(
            0,
            count,
            count,
            (analysis, i) =>
                analysis.Assist(
                    (worker, cuts) => work((int)i, worker, cuts), i == 0 ? Probe?.ForRound() : null, Emphasis),
            piece =>
            {
                results.Add(piece.Result);
                for (int step = 0; step < Passed.Length; step++)
                    Passed[step] += piece.Passed[step];
                return true;
            },
            () => watch(Passed[0]));
        return [.. results];
    }

    /// <summary>
    /// Runs the batches that hold the trials from one number up to another.
    /// See <see cref="OrderedPool{TWorker}.Work"/>.
    /// </summary>
    public void Run(Sampler sampler, Pass pass, long from, long to, Func<Batch, bool> take, Func<bool> goOn) =>
        Workers.Work(
            from / generator.BatchSize,
            (to + generator.BatchSize - 1) / generator.BatchSize,
            window: pass.Selector is null ? 16
                : generator.BatchSize > 4096 ? 1
                : 4,
            (analysis, index) =>
                analysis.Run(sampler, pass, index, spare.TryTake(out Batch? batch) ? batch : new Batch(prepared)),
            batch =>
            {
                bool more = take(batch);
                batch.Kept.Clear();
                spare.Add(batch);
                return more;
            },
            goOn
        );

    /// <summary>Hands over each batch of at least this many trials that enter no result.</summary>
    public void Pilot(Sampler sampler, Pass pass, long trials, Action<Batch> take) =>
        Run(sampler, pass, 0, trials, batch =>
        {
            take(batch);
            return true;
        }, () => watch(Passed[0]));
}
