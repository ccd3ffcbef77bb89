using System.Runtime.InteropServices;
using EcsHybrid.Physics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>One pass over a stream of trials.</summary>
/// <param name="Stream">Their random numbers.</param>
/// <param name="Fills">Whether histograms and means are filled.</param>
/// <param name="Selector">What picks the events, if any are wanted.</param>
/// <param name="Limit">The batch in which this trial lies is cut short before it.</param>
internal sealed record Pass(RandomStream Stream, bool Fills, EventSelector? Selector = null, long Limit = long.MaxValue)
{
    /// <summary>How its events are numbered; null for a pilot, whose trials cannot be replayed.</summary>
    public Numbering? Numbering { get; init; }
}

/// <summary>
/// One thread's part of a run: it takes trials through the script's lambdas, and allocates nothing for them.
/// </summary>
internal sealed class AnalysisWorker(PreparedRun prepared, IWorker worker, int batchSize, EventCursor cursor) : ISink
{
    private readonly Filter[] cuts = prepared.Cuts,
        selections = prepared.Selections;
    private readonly CellMap map = prepared.Map;
    private readonly CellWriter cells = new(prepared.Map);
    private readonly List<Hit>[] hits = [.. prepared.Histograms.Select(_ => new List<Hit>())];
    private readonly Divergences divergences = prepared.Divergences;
    private readonly KickProbe kicks = new(prepared);
    private readonly bool isSum = prepared.Plan.States.Length > 1;

    /// <summary>While kept trials are sorted: by number in the batch, the place of each among them, from 1.</summary>
    private readonly int[] places = new int[batchSize];

    private Batch? batch;
    private Pass? pass;
    private SoftPhotonProbe? probe;
    private Emphasis? emphasis;
    private long[] passed = [];
    private long limit;

    /// <summary>The size that a weight needs to be among the batch's largest.</summary>
    private double large;

    /// <summary>
    /// The lambda in hand, by its place among the cuts, selections, histograms and means; −1 outside them.
    /// </summary>
    private int active = -1;

    /// <summary>Does a piece of adaptation, and counts the trials that each cut leaves.</summary>
    public (T Result, long[] Passed) Assist<T>(
        Func<IWorker, ISink, T> work, SoftPhotonProbe? softPhotons, Emphasis? wanted)
    {
        (pass, probe, emphasis, passed, limit) = (null, softPhotons, wanted, new long[1 + cuts.Length], long.MaxValue);
        cursor.Numbering = default;
        return (Guarded(() => work(worker, this)), passed);
    }

    /// <summary>
    /// A batch is always run whole, since only then are its bits fixed; trials past the limit are passed over.
    /// </summary>
    public Batch Run(Sampler sampler, Pass next, long index, Batch target)
    {
        long first = index * batchSize;
        target.Clear();
        cursor.Numbering = next.Numbering ?? default;
        (batch, pass, probe, passed, large) = (target, next, null, target.Tally.Passed, 0);
        limit = next.Limit > first ? Math.Min(next.Limit, first + batchSize) : first + batchSize;
        cells.Begin(target);
        Guarded(() =>
        {
            worker.Run(sampler, next.Stream, first, batchSize, this);
            return target;
        });
        target.Tally.Trials = limit - first;
        target.Tally.Stretches.Add(new(limit - first, cells.Add(CellMap.Total, 0, 0)[CellMap.FirstWeight]));
        SortByNumber(target.Kept, first);
        cells.End();
        return target;
    }

    bool ISink.Accepts(Trial trial)
    {
        Event e = cursor.Open(trial);
        int left = 0;
        for (; left < cuts.Length; left++)
        {
            active = left;
            if (!cuts[left].Passes(e))
                break;
        }

        if (probe is not null)
            Probe(e, left);
        active = -1;
        cursor.Close();
        if (left == cuts.Length)
            divergences.Check(trial, cursor);
        if (trial.Number < limit)
        {
            for (int step = 0; step <= left; step++)
                passed[step]++;
        }

        return left == cuts.Length;
    }

    bool ISink.Record(Trial trial)
    {
        if (trial.Number >= limit)
            return false;
        Tally tally = batch!.Tally;
        if (!cells.Load(trial.Weights) && ++tally.NonFinite <= Tally.Noted)
            tally.NonFiniteEvents.Add(cursor.Numbering.Of(trial.Number));
        Event e = cursor.Open(trial);
        bool selected = Select(e);
        if (selected && pass!.Fills)
            Fill(e);
        active = -1;
        cursor.Close();
        if (!selected)
            return false;
        Count(trial, tally);
        return pass!.Selector?.Picks(trial, cells.Weights) ?? false;
    }

    void ISink.Keep(Trial trial)
    {
        cells.Load(trial.Weights);
        batch!.Kept.Add(pass!.Selector!.Keep(trial, cells.Weights));
    }

    double ISink.Emphasis(Trial trial)
    {
        if (emphasis is null)
            return 1;
        Event e = cursor.Open(trial);
        int filters = cuts.Length + selections.Length;
        double sum = emphasis[CellMap.Total];
        active = cuts.Length;
        while (active < filters && selections[active - cuts.Length].Passes(e))
            active++;
        foreach (BinGoal bins in active == filters ? prepared.Goal.Bins : [])
        {
            active = filters + bins.Histogram;
            prepared.Histograms[bins.Histogram].Evaluate(e, hits[bins.Histogram]);
            foreach (Hit hit in hits[bins.Histogram])
                sum += emphasis[map.Histograms[bins.Histogram] + hit.BinIndex];
        }

        active = -1;
        cursor.Close();
        return Math.Sqrt(sum);
    }

    private void SortByNumber(List<KeptTrial> kept, long first)
    {
        KeptTrial[] drawn = [.. kept];
        for (int i = 0; i < drawn.Length; i++)
            places[drawn[i].Number - first] = i + 1;
        kept.Clear();
        for (int number = 0; kept.Count < drawn.Length; places[number++] = 0)
        {
            if (places[number] > 0)
                kept.Add(drawn[places[number] - 1]);
        }
    }

    private bool Select(Event e)
    {
        for (int i = 0; i < selections.Length; i++)
        {
            cells.Add(map.BeforeSelection(i));
            active = cuts.Length + i;
            if (!selections[i].Passes(e))
                return false;
            passed[1 + cuts.Length + i]++;
        }

        return true;
    }

    private void Count(Trial trial, Tally tally)
    {
        cells.Add(CellMap.Total);
        if (isSum)
            cells.Add(map.State(trial.State));
        double w = cells.Weights[0],
            size = Math.Abs(w);
        tally.SumW4 += w * w * (w * w);
        WeightSpectrum.Add(tally.Spectrum, size);
        kicks.Examine(trial, w, size > large, cursor, tally);
        if (size > large)
        {
            tally.NoteLarge(new(cursor.Numbering.Of(trial.Number), w, prepared.Poles.Near(trial)));
            large = tally.Largest.Count == Tally.Noted ? Math.Abs(tally.Largest[^1].Weight) : 0;
        }
    }

    private void Fill(Event e)
    {
        active = cuts.Length + selections.Length;
        for (int i = 0; i < hits.Length; i++, active++)
            FillHistogram(prepared.Histograms[i], e, hits[i], map.Histograms[i]);
        for (int i = 0; i < prepared.Means.Length; i++, active++)
        {
            if (prepared.Means[i].Evaluate(e) is double x)
                cells.AddMean(map.Mean(i), x);
        }

        for (int i = 0; i < map.Correlations.Length; i++)
            Correlate(
                hits[prepared.Plan.Correlations[i].First],
                hits[prepared.Plan.Correlations[i].Second],
                map.Correlations[i]);
    }

    private void FillHistogram(HistogramBooking histogram, Event e, List<Hit> found, int firstCell)
    {
        histogram.Evaluate(e, found);
        ReadOnlySpan<Hit> rest = CollectionsMarshal.AsSpan(found);
        if (histogram.Plan.Several && !rest.IsEmpty)
            cells.Add(firstCell + (int)histogram.Plan.BinsWithOverflow(), rest);
        while (!rest.IsEmpty)
        {
            int same = 1;
            while (same < rest.Length && rest[same].BinIndex == rest[0].BinIndex)
                same++;
            cells.Add(firstCell + rest[0].BinIndex, rest[..same]);
            rest = rest[same..];
        }
    }

    private void Correlate(List<Hit> first, List<Hit> second, int firstCell)
    {
        foreach (Hit a in first)
        {
            foreach (Hit b in second)
            {
                if (a.BinIndex == b.BinIndex)
                    cells.Add(firstCell + a.BinIndex, 0, 1);
            }
        }
    }

    /// <summary>
    /// Shows the probe every lambda that the event reaches. A faulty histogram thus fails as adaptation begins.
    /// </summary>
    private void Probe(Event e, int cutsPassed)
    {
        if (!probe!.Wants(cutsPassed == cuts.Length))
            return;
        cursor.IsProbing = true;
        for (active = 0; active < probe.Bookings.Length; active++)
        {
            if (!probe.Examine(active, e, cursor))
                break;
        }
    }

    private T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception cause) when (active >= 0)
        {
            Booking booking = prepared.Bookings()[active];
            string where =
                pass is { Fills: true, Numbering: not null }
                    ? Invariant($"event {cursor.Numbering.Of(cursor.Trial.Number)}")
                    : "an event";
            active = -1;
            cursor.Close();
            throw booking.Failure(cause, $"{where} of '{cursor.Table.Name}'");
        }
    }
}
