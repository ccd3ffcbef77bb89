using EcsHybrid.Tests.Support;
using Parquet;
using static EcsHybrid.Tests.Analysis.Samples;
using static EcsHybrid.Tests.Execution.Scripted;

namespace EcsHybrid.Tests.Formats;

/// <summary>Resuming and merging, which go from Parquet back to rows. tests/interop has hyparquet read files.</summary>
public sealed class ParquetTests : IDisposable
{
    private const string Name = "events.parquet";
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private static Result Script(int events, int interruptAt = 0)
    {
        var (session, fills) = (Session.Current, 0);
        return Booked(_ =>
            {
                if (Interlocked.Increment(ref fills) == interruptAt)
                    session.Interrupt();
            })
            .GenerateEvents(events, Name, "events.hepmc2");
    }

    private static async Task<(int[] Serials, int Groups, Dictionary<string, string> Notes)> Read(string path)
    {
        await using var reader = await ParquetReader.CreateAsync(path);
        List<int> serials = [];
        for (var g = 0; g < reader.RowGroupCount; g++)
        {
            using var group = reader.OpenRowGroupReader(g);
            var values = new int[group.RowCount];
            await group.ReadAsync<int>(reader.Schema.DataFields.Single(f => f.Name == "event"), values.AsMemory());
            serials.AddRange(values);
        }
        return ([.. serials], reader.RowGroupCount, new(reader.CustomMetadata));
    }

    [Fact]
    public async Task An_interrupted_run_leaves_a_whole_file_and_resumes_to_the_bytes_of_an_unbroken_one()
    {
        const int Events = 30_000;
        Play(Into(scratch["whole"]) with { Threads = 2 }, () => Script(Events));
        var options = Into(scratch["broken"]) with { Resume = true, Threads = 1 };
        Assert.Throws<OperationCanceledException>(() => Play(options, () => Script(Events, interruptAt: 15_000)));
        var sofar = (int)Result.Load(scratch["broken"])[0].Sample!.Count;
        Assert.InRange(sofar, 1, Events - 1);
        Assert.Equal(Enumerable.Range(1, sofar), (await Read(scratch[$"broken/{Name}"])).Serials);

        // As after a kill between finishing the files and saving that: they hold more than the checkpoint covers.
        foreach (var path in Directory.GetFiles(scratch["broken/checkpoint"]))
            scratch.Write($"late/checkpoint/{Path.GetFileName(path)}", await File.ReadAllTextAsync(path));
        foreach (var name in new[] { Name, "events.hepmc2", ".ecs-files" })
            File.Copy(scratch[$"whole/{name}"], scratch[$"late/{name}"]);

        foreach (var folder in new[] { "broken", "late" })
        {
            Play(options with { OutputFolder = scratch[folder] }, () => Script(Events));
            Assert.Equal(Hashes(scratch["whole"]), Hashes(scratch[folder]));
        }

        var (serials, groups, _) = await Read(scratch[$"broken/{Name}"]);
        Assert.Equal(Enumerable.Range(1, Events), serials);
        Assert.InRange(groups, 2, 4);
    }

    [Fact]
    public async Task Jobs_and_seeds_merge_with_every_event_once_and_the_merged_cross_section()
    {
        foreach (var job in new[] { 0, 1 })
            Play(Into(scratch["jobs"]) with { Job = new(job, 2) }, () => Script(700));
        Play(Into(scratch["seed"]) with { Seed = 5 }, () => Script(700));
        foreach (var (folder, inputs, events) in new[] { ("two", "jobs", 1400), ("three", "two seed", 2100) })
        {
            var merged = Merge.Run(inputs.Split(' ').Select(input => scratch[input]), scratch[folder])[0];
            var (serials, _, notes) = await Read(scratch[$"{folder}/{Name}"]);
            var text = scratch[$"{folder}/events.hepmc2"];
            Assert.Equal(Enumerable.Range(1, events), serials);
            Assert.Equal(serials, Lines(text, "E ").Select(fields => (int)Number(fields[1])));
            Assert.Equal(merged.CrossSection.Picobarns, Number(notes["cross_section_pb"]));
            Assert.Equal(merged.CrossSection.Picobarns, Number(Lines(text, "C ")[^1][1]));
        }
    }

    [Theory]
    [InlineData("cut short")]
    [InlineData("changed")]
    [InlineData("deleted")]
    public void A_damaged_file_is_not_merged(string how)
    {
        Play(Into(scratch["one"]), () => Script(300));
        var path = scratch[$"one/{Name}"];
        var bytes = File.ReadAllBytes(path);
        bytes[bytes.Length / 2] ^= 1;
        File.Delete(path);
        if (how != "deleted")
            File.WriteAllBytes(path, how == "changed" ? bytes : bytes[..^100]);
        Refused(() => Merge.Run([scratch["one"]], scratch["out"]), "cut short or changed");
    }

    [Fact]
    public async Task A_run_interrupted_before_its_first_event_leaves_a_file_without_rows()
    {
        using (var file = EventFile.Create(scratch[Name], Name, []))
            file.Finish("""{ "weight_names": "Default" }"""u8.ToArray(), []);
        Assert.Empty((await Read(scratch[Name])).Serials);
        Assert.Equal([scratch[Name]], Directory.GetFiles(scratch.Path));
    }

    [Fact]
    public void Gzip_is_refused() => Refused(() => EventFormat.Check("events.parquet.gz"), "Leave the .gz out");
}
