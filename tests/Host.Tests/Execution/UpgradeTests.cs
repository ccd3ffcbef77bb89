using System.Xml.Linq;
using EcsHybrid.Tests.Support;
using static EcsHybrid.Tests.Analysis.Samples;
using static EcsHybrid.Tests.Execution.Scripted;

namespace EcsHybrid.Tests.Execution;

/// <summary>A resume from the checkpoints of another version.</summary>
public sealed class UpgradeTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_finished_run_is_taken_as_it_is_and_an_unfinished_one_stays_partial()
    {
        var fixtures = Path.Combine(AppContext.BaseDirectory, "Execution", "Fixtures", "interrupted");
        var old = Directory.GetFiles(fixtures, "run-*.json").Order().ToArray();
        foreach (var path in old)
            scratch.Write($"out/checkpoint/{Path.GetFileName(path)}", File.ReadAllText(path));
        var before = old.Select(path => new Result(Checkpoints.Format.Read(path).Run)).ToArray();

        var outcome =
            EcsProcess.Run(scratch.Path, "run", Path.Combine(fixtures, "interrupted.csx"), "--out", "out", "--resume");
        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        Assert.Contains("kept as a partial result", outcome.Errors, StringComparison.Ordinal);
        var after = Result.Load(scratch["out"]);
        Assert.Equal(before.Select(run => (run.CrossSection, run.Trials)),
            after.Take(2).Select(run => (run.CrossSection, run.Trials)));
        Assert.Equal([true, false, true], after.Select(run => run.IsComplete));
        Assert.Equal(["1.0.0", "1.0.0", Product.Version], after.Select(run => run.Record.Plan.Version()));
        Assert.Equal(before[1].Histogram("mass").Bins[1].CrossSection, after[1].Histogram("mass").Bins[1].CrossSection);
    }

    [Fact]
    public void The_event_file_of_a_partial_run_is_made_whole_with_its_own_events()
    {
        static Result Script()
        {
            var (session, fills) = (Session.Current, 0);
            return Booked(_ =>
                {
                    if (Interlocked.Increment(ref fills) == 15_000)
                        session.Interrupt();
                })
                .GenerateEvents(50_000, "events.lhe");
        }

        var options = Into(scratch.Path) with { Resume = true, Threads = 1 };
        Assert.Throws<OperationCanceledException>(() => Play(options, Script));
        var path = scratch["checkpoint/run-0001.json"];
        var saved = Checkpoints.Format.Read(path);
        saved.Run.Plan.Settings[0] = new("Version", "1.0.7");
        Checkpoints.Format.Write(path, saved);

        // As after a kill: no name yet, and more than the checkpoint covers.
        File.Move(scratch["events.lhe"], scratch["events.lhe.part"]);
        File.AppendAllText(scratch["events.lhe.part"], "<event>");

        var partial = Play(options, Script);
        var root = XDocument.Load(scratch["events.lhe"]).Root!;
        Assert.Equal((false, saved.Run.Sample!.Count), (partial.IsComplete, root.Elements("event").LongCount()));
        Assert.Equal("1.0.7", (string)root.Descendants("generator").Single().Attribute("version")!);
        Refused(() => Play(options, () => Booked().GenerateEvents(10, "events.lhe")), "Events (50000 against 10)");
    }
}
