using System.Buffers;
using System.Collections.Concurrent;
using EcsHybrid.Physics;
using MathNet.Numerics.Distributions;

namespace EcsHybrid;

/// <summary>
/// Streams a run's events to its files. Any thread formats and compresses a block; blocks are written in order.
/// </summary>
internal sealed class EventWriter : IDisposable
{
    private const int EventsPerBlock = 512;

    private readonly AdaptedGenerator adapted;
    private readonly int[] carried;
    private readonly long firstSerial;
    private readonly string[] paths;
    private readonly EventFileInfo info;
    private readonly List<(EventFormat Format, EventFile File)> files = [];
    private readonly ConcurrentBag<Buffers> spare = [];
    private readonly Dictionary<long, Buffers[]> ready = [];
    private long posted,
        written;
    private bool failed;

    public EventWriter(AdaptedGenerator adapted, string[] paths, SampleRecord sample)
    {
        (this.adapted, this.paths, carried) = (adapted, paths, sample.FileWeights);
        PreparedRun prepared = adapted.Prepared;
        firstSerial = adapted.Numbering.Job * prepared.Goal.Events!.Value + 1;
        info = Describe(adapted.Session, prepared.Setup, prepared.Plan, sample) with
        {
            VertexSpread = prepared.VertexSpread,
        };
        try
        {
            foreach ((int i, string path) in paths.Index())
            {
                EventFormat format = EventFormat.For(path, info);
                files.Add(
                    (
                        format,
                        sample.Files.Length == 0
                            ? EventFile.Create(path, prepared.Goal.Files[i], format.Header(default))
                            : EventFile.Reopen(path, sample.Files[i])));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public FileRecord[] Files => [.. files.Select(target => target.File.Record)];

    /// <summary>Makes whole the files of a run that cannot go on, with the events that its checkpoint covers.</summary>
    public static void FinishAsTheyAre(Session session, Setup setup, RunRecord run, string[] paths)
    {
        foreach ((string path, FileRecord record) in paths.Zip(run.Sample?.Files ?? []))
        {
            EventFormat format = EventFormat.For(path, Describe(session, setup, run.Plan, run.Sample!));
            using EventFile file = EventFile.Reopen(path, record);
            file.Finish(format.Header(Totals(run)), format.Footer);
        }
    }

    public static EventFileTotals Totals(RunRecord run)
    {
        Measurement sigma = new Estimator(run).Measure(CellMap.Total);
        return new(
            sigma.Value,
            sigma.Error,
            run.Sample!.Count,
            run.Sample.LargestWeight,
            run.Sample.HasNegativeWeights);
    }

    public static (double Value, double Error)[] CrossSections(Estimator sums, int[] weights) =>
        [.. weights.Select(i => sums.Under(i).Measure(CellMap.Total)).Select(sigma => (sigma.Value, sigma.Error))];

    public EventRecord Copy(Trial trial, double[] weights)
    {
        EventRecord record = EventRecord.Of(
            trial, adapted.Prepared.Setup.States[trial.State], adapted.Numbering.Of(trial.Number), weights);
        return info.VertexSpread is var (x, y, z, t) && info.VertexSpread != default
            ? record with { Vertex = (Gaussian(x, 0), Gaussian(y, 1), Gaussian(z, 2), Gaussian(t, 3)) }
            : record;

        double Gaussian(double sigma, int k) => Normal.InvCDF(0, sigma, trial.Uniform(Draw.Vertex, k));
    }

    /// <summary>
    /// Leaves these events, which follow <paramref name="earlier"/> others, for the threads to write.
    /// </summary>
    public void Post(KeptTrial[] events, long earlier, Estimator sums)
    {
        if (files.Count == 0 || events.Length == 0)
            return;
        (double, double)[] crossSections = CrossSections(sums, carried);

        // Blocks of one size, since a short one compresses badly.
        int blocks = (events.Length - 1) / EventsPerBlock + 1, size = (events.Length - 1) / blocks + 1;
        foreach ((int i, KeptTrial[] block) in events.Chunk(size).Index())
        {
            long turn = posted++,
                serial = firstSerial + earlier + i * size;
            adapted.Post(() => Write(turn, block, serial, crossSections));
        }
    }

    public void Flush() => files.ForEach(target => target.File.Flush());

    public void Finish(RunRecord run)
    {
        Array.ForEach(paths, path => PythiaFile.Write(path, info, run.Sample!.Count));
        files.ForEach(target => target.File.Finish(target.Format.Header(Totals(run)), target.Format.Footer));
    }

    public void Dispose() => files.ForEach(target => target.File.Dispose());

    private static EventFileInfo Describe(Session session, Setup setup, RunPlan plan, SampleRecord sample)
    {
        IEnumerable<Setting> settings = session.Options.Job is Job job
            ? [.. plan.Settings, Setting.Of(job.Index, "Job")]
            : plan.Settings;
        return new(
            setup.Beams,
            setup.ElectronMass,
            (setup.PolarisationMinus, setup.PolarisationPlus),
            sample.Weights != EventWeights.Unit,
            [.. sample.FileWeights.Select(i => plan.Weights[i])],
            [
                .. settings
                    .Concat(session.Origin.Describe())
                    .Concat(plan.Cuts.Select(cut => new Setting("Cut", cut)))
                    .Select(s => (s.Key, s.Value)),
            ],
            session.Options.Sources,
            setup.Model.Alpha,
            setup.Model.AlphaS)
        {
            Version = plan.Version(),
            Isr = setup.Isr,
            ScreeningCone = setup.ScreeningCone,
        };
    }

    /// <summary>
    /// Waits while too many blocks are ahead of the oldest, so that a stalled thread costs no memory.
    /// </summary>
    private void Write(long turn, KeptTrial[] block, long serial, (double, double)[] crossSections)
    {
        lock (ready)
        {
            while (!failed && turn - written > 2 * adapted.Threads)
                Monitor.Wait(ready);
            if (failed)
                return;
        }

        bool delivered = false;
        try
        {
            Deliver(turn, Format(block, serial, crossSections));
            delivered = true;
        }
        finally
        {
            lock (ready)
            {
                failed |= !delivered;
                Monitor.PulseAll(ready);
            }
        }
    }

    private Buffers[] Format(KeptTrial[] block, long serial, (double, double)[] crossSections)
    {
        Buffers[] buffers = [.. files.Select(_ => spare.TryTake(out Buffers? pair) ? pair : new(new(), new()))];
        foreach (KeptTrial kept in block)
        {
            var record = (EventRecord)kept.Copy!;
            record.Serial = checked((int)serial++);
            for (int i = 0; i < files.Count; i++)
                files[i].Format.Write(record, crossSections, buffers[i].Text);
        }

        for (int i = 0; i < files.Count; i++)
        {
            if (files[i].File.IsGzipped)
                Gzip.Compress(buffers[i].Text.WrittenSpan, buffers[i].Packed);
        }

        return buffers;
    }

    private void Deliver(long turn, Buffers[] buffers)
    {
        lock (ready)
        {
            ready[turn] = buffers;
            for (; ready.Remove(written, out var next); written++)
            {
                foreach (((_, EventFile file), Buffers pair) in files.Zip(next))
                {
                    file.Append((file.IsGzipped ? pair.Packed : pair.Text).WrittenSpan);
                    pair.Text.ResetWrittenCount();
                    pair.Packed.ResetWrittenCount();
                    spare.Add(pair);
                }
            }
        }
    }

    private sealed record Buffers(ArrayBufferWriter<byte> Text, ArrayBufferWriter<byte> Packed);
}
