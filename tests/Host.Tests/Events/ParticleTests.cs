using static EcsHybrid.Tests.Analysis.Samples;

namespace EcsHybrid.Tests.Events;

public class ParticleTests
{
    [Fact]
    public void Particles_know_their_names_charges_and_helicities()
    {
        foreach (var e in WPair().Events(200))
        {
            Assert.Equal(e.Fermions.Concat(e.Photons), e.Particles.Select(particle => particle.Momentum));
            Assert.Equal(0, e.Particles.Sum(particle => particle.Charge), 1e-15);
            var lepton = e.ChargedLeptons.Particles.Single();
            Assert.Equal(("mu-", 13, -1.0), (lepton.Name, lepton.Code, lepton.Charge));
            Assert.Equal((2 / 3.0, e.Rest["u"]), (e.Particle("u").Charge, e.Rest.Particle("u").Momentum));
            Assert.Equal((1, -1), (e.Particle("vm~").Helicity, e.Particle("u").Helicity));
            Assert.All(e.Photons.Particles, photon => Assert.Equal(("a", 0), (photon.Name, photon.Helicity)));
        }
    }

    [Fact]
    public void The_taus_of_a_Z_have_its_polarisation()
    {
        var parameters = new Parameters { Graphs = GraphSet.AllButPhotonExchange };
        var run = new Run("ta- ta+", parameters.MassZ) { Parameters = parameters, Quiet = true };
        run.Mean("tau", e => e.Particle("ta-").Helicity);
        run.Mean("both", e => e.Particle("ta-").Helicity * e.Particle("ta+").Helicity);
        var result = run.Generate(events: 200_000);
        double v = 1 - 4 * (1 - Math.Pow(parameters.MassW / parameters.MassZ, 2));
        Agree(new Measurement(-2 * v / (1 + v * v), 0), result.Mean("tau"), 0.02);
        Assert.InRange(result.Mean("both").Value, -1, -0.99);
    }

    [Fact]
    public void The_helicities_of_slow_taus_are_those_that_the_detector_sees()
    {
        var run = new Run("ta- ta+", new Beams(8, 0.5) { CrossingAngle = 0.3 })
        {
            Isr = Isr.None,
            RunningAlpha = false,
            Polarisation = (-1, 1),
        };
        var element = new MatrixElement("ta- ta+");
        var (drawn, expected, atRest) = (0.0, 0.0, 0.0);
        foreach (var e in run.Events(5000))
        {
            drawn += e.Particle("ta-").Helicity / 5000.0;
            expected += Mean(e) / 5000;
            atRest += Mean(e.Rest) / 5000;
        }

        Assert.Equal(expected, drawn, 4 / Math.Sqrt(5000));
        Assert.True(Math.Abs(expected - atRest) > 0.5);

        double Mean(Event e)
        {
            FourMomentum[] point = [e.BeamMinus, e.BeamPlus, e["ta-"], e["ta+"]];
            return 2 * element.Squared(point, (-1, 1), helicities: [1, 0]) / element.Squared(point, (-1, 1)) - 1;
        }
    }

    [Fact]
    public void A_cut_cannot_ask_for_a_helicity_but_a_selection_can()
    {
        var run = WPair();
        run.Selection("left", e => e.Particle("mu-").Helicity < 0);
        var flow = run.Generate(events: 20_000).CutFlow;
        Assert.True(flow[^1].CrossSection?.Picobarns > 0.5);
        run.Cut("early", e => e.Particle("mu-").Helicity < 0);
        Refused(() => run.Generate(events: 10), "cut 'early'", "run.Selection");
    }

    [Fact]
    public void Dressing_adds_each_near_photon_to_the_nearest_charge()
    {
        var run = new Run("mu- vm~ u d~ a", new Beams(120, 80));
        (run.Isr, run.EventWeights) = (Isr.Collinear, EventWeights.Weighted);
        run.Cut(e => e["a"].E > 1);
        var absorbed = 0;
        foreach (var e in run.Events(1000))
        {
            var dressed = e.Dressed(0.3);
            var near = e.Photons.ToLookup(k =>
                e.Charged.Particles.MinBy(p => p.Momentum.AngleTo(k)) is var p && p.Momentum.AngleTo(k) < 0.3
                    ? p.Name
                    : null);
            Assert.Equal(near[null], dressed.Photons);
            Assert.Equal(e.Rest.Photons.OrderByDescending(k => k.E), e.Rest.Photons);
            Assert.Equal(near[null].Contains(e["a"]), dressed.Has("a"));
            foreach (var name in new[] { "mu-", "vm~", "u", "d~" })
                Close(e[name].E + near[name].Sum(k => k.E), dressed[name].E);
            Close(dressed["mu-"].Mass, dressed.Rest["mu-"].Mass, 1e-6);
            Assert.Equal(e.Particles.Select(p => p.Momentum), e.Dressed(0).Particles.Select(p => p.Momentum));
            Assert.Empty(dressed.Dressed(Math.PI).Photons);
            absorbed += dressed.Has("a") ? 0 : 1;
        }

        Assert.InRange(absorbed, 100, 900);
        Refused(() => run.Events(1).First().Dressed(10), "dressing angle", "radians");
    }

    [Fact]
    public void A_replay_shows_the_factors_of_its_weight()
    {
        var run = SingleW();
        var e = run.Replay(run.Events(1).First().Number);
        Close(e.Weight, e.Factors.Values.Aggregate((product, factor) => product * factor));
        Assert.All(["MatrixElement", "Screening", "RunningAlpha"], name => Assert.Contains(name, e.ToString()));
    }
}
