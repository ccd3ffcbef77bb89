using System.Xml.Linq;
using EcsHybrid.Tests.Support;
using static EcsHybrid.Tests.Analysis.Samples;
using static EcsHybrid.Tests.Execution.Scripted;

namespace EcsHybrid.Tests.Formats;

/// <summary>What a shower needs of our files. tests/pythia has Pythia itself take them.</summary>
public sealed class ShowerTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private Dictionary<string, string> Settings(string name) =>
        File.ReadLines(scratch[name + ".cmnd"])
            .Where(line => line is not ("" or ['!', ..]))
            .Select(line => line.Split(" = "))
            .ToDictionary(parts => parts[0], parts => parts[1]);

    private Result Write(Run run, int events, params string[] files)
    {
        (run.Quiet, run.OverweightTolerance) = (true, 0.05);
        return Play(Into(scratch["out"]), () => run.GenerateEvents(events, files));
    }

    /// <summary>Each event's particles, as their numbers, and its scales by the particles' places from 0.</summary>
    private IEnumerable<(double[][] Particles, Dictionary<int, double> Scales)> Events(string name) =>
        XElement.Load(scratch[name]).Elements("event").Select(e => (
            e.Nodes().OfType<XText>().First().Value.Split('\n')
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Where(fields => fields.Length == 13)
                .Select(fields => Array.ConvertAll(fields, Number))
                .ToArray(),
            e.Elements("scales").Attributes()
                .ToDictionary(a => (int)Number(a.Name.LocalName["pt_start_".Length..]) - 1, a => Number(a.Value))));

    [Fact]
    public void Only_a_lost_electron_is_kept_from_radiating_in_the_paper_s_mode()
    {
        Write(new Run("e- ve~ u d~", sqrtS: 190), 3000, "e.lhe", "e.hepmc");
        var settings = Settings("out/e.lhe");
        Assert.Equal(("e.lhe", "3000"), (settings["Beams:LHEF"], settings["Main:numberOfEvents"]));
        Assert.Equal(("off", "off"), (settings["PDF:lepton"], settings["PartonLevel:ISR"]));
        Assert.Equal("on", settings["TimeShower:QEDshowerByL"]);
        Assert.Equal("on", settings["Beams:setProductionScalesFromLHEF"]);
        Assert.Equal("0", settings["TauDecays:externalMode"]);
        Assert.DoesNotContain("Check:event", settings.Keys);
        Assert.Single(Directory.GetFiles(scratch["out"], "*.cmnd"));

        var kinds = new HashSet<(bool, bool)>();
        foreach (var (particles, scales) in Events("out/e.lhe"))
        {
            var place = Array.FindLastIndex(particles, p => p[0] == 11);
            var electron = particles[place];
            var (isLost, isFromW) = (electron[8] / electron[9] > Math.Cos(Math.PI / 18), electron[2] > 2);
            kinds.Add((isLost, isFromW));
            if (isLost)
                Assert.InRange(scales[place], double.Epsilon, 1e-10);
            else
                Assert.Equal(!isFromW, scales.TryGetValue(place, out var scale) && scale > 0.1);
        }
        Assert.Equal(4, kinds.Count);
    }

    [Fact]
    public void Coherent_files_keep_the_resonance_masses_and_leave_no_photon_to_the_shower()
    {
        var run = new Run("mu- vm~ u d~", new Beams(100, 90) { CrossingAngle = 0.02 }) { Isr = Isr.Coherent };
        Write(run, 500, "e.lhe", "e.hepmc", "e.hepmc2");
        var settings = Settings("out/e.lhe");
        foreach (var key in new[] { "ByL", "ByQ", "ByOther" })
            Assert.Equal("off", settings["TimeShower:QEDshower" + key]);
        Assert.Equal(("off", "off"), (settings["LesHouches:matchInOut"], settings["Check:event"]));

        var events = Events("out/e.lhe").Select(e => e.Particles).ToArray();
        Assert.Contains(events, e => e.Count(p => p[0] == 22 && p[2] == 3) > 1);
        double[] written = [.. events.SelectMany(e => e.Where(p => p[1] == 2).Select(p => p[10]))];
        Assert.Equal(written, Lines(scratch["out/e.hepmc"], "P ").Where(p => p[9] == "22").Select(p => Number(p[8])));
        Assert.Equal(written, Lines(scratch["out/e.hepmc2"], "P ").Where(p => p[8] == "22").Select(p => Number(p[7])));
        foreach (var (e, particles) in run.Events(500).Zip(events))
        {
            foreach (var w in particles.Where(p => Math.Abs(p[0]) == 24))
                Close((w[0] > 0 ? e.Hard["u"] + e.Hard["d~"] : e.Hard["mu-"] + e.Hard["vm~"]).Mass, w[10], 1e-8);
        }
    }

    [Fact]
    public void Settings_follow_their_file_through_jobs_a_merge_and_a_second_run()
    {
        foreach (var job in new[] { 0, 1, 1 })
            Play(Into(scratch["jobs"]) with { Job = new(job, 2) }, () => Booked().GenerateEvents(100, "e.lhe.gz"));
        Merge.Run([scratch["jobs"]], scratch["merged"]);
        Assert.Equal("200", Settings("merged/e.lhe.gz")["Main:numberOfEvents"]);
        Assert.Equal(Settings("jobs/job-1/e.lhe.gz"), Settings("jobs/job-1/earlier-1/e.lhe.gz"));
        Assert.NotEqual(Settings("jobs/job-0/e.lhe.gz")["Random:seed"], Settings("jobs/job-1/e.lhe.gz")["Random:seed"]);
    }

    [Fact]
    public void A_name_that_Pythia_would_misread_gets_a_warning() =>
        Assert.Single(Write(Booked(), 10, "a b.lhe", "a b.hepmc").Warnings, w => w.Contains("name the file 'a b."));

    [Fact]
    public void Light_quark_pairs_get_a_warning_with_their_share_and_a_cut_that_ends_it()
    {
        static bool IsIt(string warning) => warning.Contains("run.Cut(e => e.CanHadronise)", StringComparison.Ordinal);
        var run = new Run("e- e+ c c~", sqrtS: 20) { Isr = Isr.None };
        var warning = Assert.Single(Write(run, 1000, "e.lhe").Warnings, IsIt);
        var light = run.Events(1000).Count(e => e.Quarks.Total.Mass < 2 * 1.86966);
        Assert.InRange(light, 100, 900);
        Assert.Equal(light / 10.0, Number(warning.Split(' ')[0]), 1e-9);
        Assert.Contains(warning, Result.Load(scratch["out"])[0].Warnings);
        Assert.Contains(warning, Merge.Run([scratch["out"]], scratch["merged"])[0].Warnings);

        run.Cut(e => e.CanHadronise);
        Assert.DoesNotContain(Write(run, 1000, "e.lhe").Warnings, IsIt);
        Assert.InRange(run.Events(1000).Min(e => e.Quarks.Total.Mass), 2 * 1.86966, 3.8);
    }
}
