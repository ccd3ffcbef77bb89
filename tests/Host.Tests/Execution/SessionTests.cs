using System.Xml.Linq;
using EcsHybrid.Tests.Support;
using static EcsHybrid.Tests.Analysis.Samples;
using static EcsHybrid.Tests.Execution.Scripted;

namespace EcsHybrid.Tests.Execution;

public sealed class SessionTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_file_has_the_same_bytes_for_any_number_of_threads()
    {
        foreach (var threads in new[] { 1, 5 })
            Play(Into(scratch[$"{threads}"]) with { Threads = threads }, () =>
                (Booked().Generate(precision: 0.01), Booked().GenerateEvents(5000, "a.lhe", "b.hepmc.gz")));
        Assert.Equal(Hashes(scratch["1"]), Hashes(scratch["5"]));
        Assert.Subset(
            Hashes(scratch["1"]).Keys.ToHashSet(),
            new HashSet<string> { "a.lhe", "b.hepmc.gz", "result.json", "report.html" });
    }

    [Theory]
    [InlineData(EventWeights.Unit)]
    [InlineData(EventWeights.KeepOverweights)]
    public void An_interrupt_leaves_valid_files_and_a_resume_ends_with_the_same_bytes(EventWeights weights)
    {
        Result Script(bool interrupt)
        {
            Booked().Generate(events: 5000);
            var session = Session.Current;
            var fills = 0;
            var run = Booked(_ =>
            {
                if (interrupt && Interlocked.Increment(ref fills) == 15_000)
                    session.Interrupt();
            });
            run.EventWeights = weights;
            return run.GenerateEvents(12_000, "events.lhe.gz");
        }

        var options = Into(scratch["broken"]) with { Threads = 1 };
        Play(Into(scratch["whole"]), () => Script(false));
        Assert.Throws<OperationCanceledException>(() => Play(options, () => Script(true)));
        var partial = Result.Load(scratch["broken"])[1];
        Assert.False(partial.IsComplete);
        Assert.InRange(partial.Sample!.Count, 1, 11_999);
        Assert.Equal(
            partial.Sample.Count,
            XDocument.Parse(Text(scratch["broken/events.lhe.gz"])).Root!.Elements("event").Count());

        // A changed event file is refused, and so is a lost one.
        var bytes = File.ReadAllBytes(scratch["broken/events.lhe.gz"]);
        File.WriteAllBytes(
            scratch["broken/events.lhe.gz"],
            [.. bytes[..50_000], (byte)~bytes[50_000], .. bytes[50_001..]]);
        Refused(
            () => Play(options with { Resume = true }, () => Script(false)),
            "events.lhe.gz is missing, cut short or changed");
        File.WriteAllBytes(scratch["broken/events.lhe.gz"], bytes);

        Play(options with { Resume = true, Threads = 3 }, () => Script(false));
        Assert.Equal(Hashes(scratch["whole"]), Hashes(scratch["broken"]));
    }

    [Fact]
    public void A_resume_says_what_changed_and_touches_nothing()
    {
        var options = Into(scratch.Path) with { Resume = true, Args = ["190"] };
        var first = Play(options, () => Booked().Generate(events: 1000));
        var before = Hashes(scratch.Path);
        void Changed(SessionOptions now, Action<Run> change, string what) => Refused(() => Play(now, () =>
                    {
                        var run = Booked();
                        change(run);
                        return run.Generate(events: 1000);
                    }), "Cannot resume", what);

        Changed(
            options with
            {
                Sources = [("test.csx", "var a = 1;\nvar b = 3;\n")],
            },
            _ => { },
            "line 2 of test.csx (`var b = 2;` against `var b = 3;`)");
        Changed(options with { Args = ["200"] }, _ => { }, "Args (190 against 200)");
        Changed(options with { Seed = 5 }, _ => { }, "--seed (none against 5)");
        Changed(options, run => run.Parameters = run.Parameters with { MassZ = 91 }, "MassZ (91.1882 against 91)");
        Changed(options, run => run.Cut("new", _ => true), "cut 1 (none against new)");
        Assert.Equal(before, Hashes(scratch.Path));
        Assert.Equal(
            first.CrossSection,
            Play(options, () =>
                Booked(_ => Assert.Fail("A finished run is not run again.")).Generate(events: 1000)).CrossSection);
    }

    [Fact]
    public void A_resume_notices_a_cut_that_changed_behind_the_scripts_back()
    {
        Result Script(double least)
        {
            var (session, fills) = (Session.Current, 0);
            var run = Booked(_ =>
            {
                if (Interlocked.Increment(ref fills) == 15_000)
                    session.Interrupt();
            });
            run.Cut(e => e["u"].E > least);
            return run.Generate(events: 50_000);
        }

        var options = Into(scratch.Path) with { Resume = true, Threads = 1 };
        Assert.Throws<OperationCanceledException>(() => Play(options, () => Script(20)));
        Refused(() => Play(options, () => Script(30)), "the events that the cuts pass");
    }

    [Fact]
    public void A_second_run_moves_the_first_aside_and_leaves_other_files_alone()
    {
        Result Script()
        {
            File.WriteAllText(Output.Path("own.txt"), "by the script");
            return Booked().GenerateEvents(10, "events.lhe");
        }

        Play(Into(scratch.Path), Script);
        var first = Hashes(scratch.Path);
        scratch.Write("notes.txt", "by the user");
        Play(Into(scratch.Path) with { Seed = 2 }, Script);
        Assert.Equal(first, Hashes(scratch["earlier-1"]));
        Assert.NotEqual(first["events.lhe"], Hashes(scratch.Path)["events.lhe"]);
        Assert.True(File.Exists(scratch["notes.txt"]));
    }

    [Fact]
    public void A_folder_serves_one_run_at_a_time()
    {
        using (Session.Open(Into(scratch.Path)))
            Refused(() => Session.Open(Into(scratch.Path)), "Another run is using");
        Session.Open(Into(scratch.Path)).Dispose();
    }

    [Fact]
    public void Paths_that_cannot_serve_are_refused_before_any_work()
    {
        Refused(() => Session.Open(Into(Path.Combine(scratch.Write("file", ""), "out"))), "Cannot write");
        using var session = Session.Open(Into(scratch["out"]));
        Refused(() => WPair().GenerateEvents(1, "../events.lhe"), "--out");
        Refused(() => Output.Path("result.json"), "is taken");
    }

    [Fact]
    public void Without_a_session_an_event_file_goes_where_it_is_told_and_replaces_nothing()
    {
        var path = scratch.Write("events.hepmc", "precious");
        var run = WPair();
        run.EventWeights = EventWeights.Weighted;
        var result = run.GenerateEvents(700, path);
        Assert.Equal("precious", File.ReadAllText(scratch["earlier-1-events.hepmc"]));
        Close(result.CrossSection.Picobarns, Lines(path, "W ").Skip(1).Average(fields => Number(fields[1])));
        Assert.Equal(result.CrossSection.Picobarns, Number(Lines(path, "A 0 GenCrossSection")[^1][3]));
    }
}
