using static EcsHybrid.Tests.Analysis.Samples;

namespace EcsHybrid.Tests.Events;

public class EventTests
{
    [Fact]
    public void An_event_kept_past_its_lambda_refuses_to_show_anything()
    {
        (Event Event, Momenta Quarks) kept = default;
        Refused(() => _ = kept.Event["u"], "no longer valid");
        using var session = Session.Open(new() { Threads = 1 });
        var run = WPair();
        var first = true;
        run.Cut("hoarder", e =>
        {
            if (first)
                (kept, first) = ((e, e.Quarks), false);
            return kept.Event["u"].E > 0;
        });
        Refused(() => run.Generate(events: 10), "cut 'hoarder'", "no longer valid");
        Refused(() => _ = kept.Quarks[0], "no longer valid");
    }

    [Fact]
    public void Identical_particles_are_ordered_by_energy_and_are_the_same_in_every_frame()
    {
        var run = new Run("mu- mu+ mu- mu+", 190) { EventWeights = EventWeights.Weighted };
        foreach (var e in run.Events(500).ToList())
        {
            Assert.True(e["mu-"].E >= e.Second("mu-").E);
            Assert.Equal([e["mu+"], e.Second("mu+")], e.All("mu+"));
            Assert.Equal(e.Fermions.OrderByDescending(p => p.E), e.ChargedLeptons);
            Assert.Equal(e.Photons.OrderByDescending(k => k.E), e.Photons);
            Assert.Equal(4, e.Fermions.Distinct().Count());
            Close((e["mu-"] + e["mu+"]).Mass, (e.Hard["mu-"] + e.Hard["mu+"]).Mass, 1e-6);
            Assert.Equal((0, 0, false), (e.Quarks.Count, e.All("e-").Count, e.Has("e-")));
        }
    }

    [Fact]
    public void Each_frame_is_what_it_says()
    {
        var beams = new Beams(120, 80) { CrossingAngle = 0.02, Spread = (0.01, 0.002) };
        var run = new Run("e- ve~ u d~", beams) { EventWeights = EventWeights.Weighted };
        run.Cut(e => e.Quarks.Total.Mass > 45);
        var events = run.Events(2000).ToList();
        foreach (var e in events)
        {
            var excess = e.Fermions.Total + e.Photons.Total - e.BeamMinus - e.BeamPlus;
            Assert.True(Math.Abs(excess.E) + excess.P < 1e-8);
            Assert.True((e.Rest.BeamMinus + e.Rest.BeamPlus).P < 1e-9 && e.Rest.BeamMinus.Theta == 0);
            Assert.True(e.Hard.Fermions.Total.P < 1e-8);
            Assert.Equal(1 - e.Fermions.Total.MassSquared / (e.BeamMinus + e.BeamPlus).MassSquared, e.EnergyLoss, 1e-9);
            Assert.Equal((e.BeamMinus - e["e-"]).MassSquared, e.TransferMinus, 1e-8);
            var edge = 2 * e.Hard.BeamMinus.E * Math.Sin(run.ScreeningCone / 2);
            Assert.Equal((e.Hard.BeamMinus - e.Hard["e-"]).MassSquared > -edge * edge, e.IsScreenedMinus);
            Assert.Equal((e["ve~"], e["e-"], 3), (e.Neutrinos.Single(), e.ChargedLeptons.Single(), e.Charged.Count));
        }
        Assert.InRange(Math.Sqrt(events.Average(e => Math.Pow(e.BeamMinus.E / 120 - 1, 2))), 0.009, 0.011);
        Refused(() => _ = events[0].Hard.Photons, "no photons");
        Refused(() => _ = events[0].TransferPlus, "has no e+");
    }

    [Theory]
    [InlineData("u", 0b0010100)]
    [InlineData("d~", 0b0001000)]
    [InlineData("ve~", 0b0100000)]
    [InlineData("a", 0b1000000)]
    [InlineData("uu", 0)]
    [InlineData("d~~", 0)]
    [InlineData("vee~", 0)]
    [InlineData("\u7E64~", 0)]
    [InlineData("\0", 0)]
    [InlineData("", 0)]
    [InlineData(null, 0)]
    public void Only_its_exact_name_finds_a_leg(string? name, int legs) =>
        Assert.Equal(legs, new StateTable([2, -1, 2, -12, 22]).Find(name));

    [Fact]
    public void A_trial_allocates_nothing()
    {
        using var session = Session.Open(new() { Threads = 1 });
        var run = SingleW();
        run.Histogram("mass", Axis.Linear(60, 45, 120), e => (e["u"] + e.Hard["d~"]).Mass + e.Photons.Total.E);
        run.Histogram2D("map", Axis.Log(5, 1, 100), Axis.Variable(0, 10, 100), e => (e.Charged[0].E, e.Quarks[1].E));
        var (calls, quiet, before) = (0, 0, 0L);
        run.Mean("bytes", _ =>
        {
            var now = GC.GetAllocatedBytesForCurrentThread();
            (calls, quiet, before) = (calls + 1, quiet + (now == before ? 1 : 0), now);
            return 0;
        });
        run.Generate(events: 300_000);

        // The probe of adaptation allocates, for some thousands of events, and so does the start of a batch.
        Assert.True(calls > 200_000 && quiet > calls - 10_000, $"{calls - quiet} of {calls} trials allocated");
    }
}
