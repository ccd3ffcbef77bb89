using EcsHybrid.Tests.Support;
using static EcsHybrid.Tests.Analysis.Samples;

namespace EcsHybrid.Tests.Analysis;

/// <summary>Runs of two fermions, with a photon, with gluons and with sets of graphs.</summary>
public class AnyLegsTests
{
    [Fact]
    public void A_soft_photon_and_radiation_on_top_of_one_are_refused()
    {
        var run = new Run("mu- vm~ u d~ a", 190);
        Refused(() => run.Generate(events: 10), "YFS", "Isr = Isr.None");
        run.Isr = Isr.None;
        Refused(() => run.Generate(events: 10), "soft", "e[\"a\"].E > 1");
        run.Cut(e => e["a"].E > 1 || e["mu-"].CosTheta < -0.9);
        Refused(() => run.Generate(events: 10), "soft");
    }

    [Fact]
    public void A_polynomial_is_refused_where_a_photon_makes_the_rate_quartic()
    {
        Result Generate(string state, AnomalousCouplings? direct = null)
        {
            var run = new Run(state, 500) { Isr = Isr.None, Quiet = true };
            run.Parameters = new() { Couplings = direct ?? new() };
            run.Cut(e => e["a"].Pt > 50);
            if (direct is null)
                run.Polynomial(Coupling.DeltaKappaGamma);
            return run.Generate(precision: 5e-3);
        }

        Refused(() => Generate("mu- vm~ u d~ a"), "two anomalous vertices", "run.Vary");
        var far = new AnomalousCouplings { DeltaKappaGamma = 2 };
        Agree(Generate("ve ve~ a", far).CrossSection, Generate("ve ve~ a").At(far).CrossSection, 0.02);
    }

    [Theory]
    [InlineData(Isr.None)]
    [InlineData(Isr.Collinear)]
    [InlineData(Isr.Yfs)]
    public void Bhabha_scattering_needs_a_least_angle(Isr isr)
    {
        var run = new Run("e- e+", 91) { Isr = isr };
        Refused(() => run.Generate(events: 10), "diverges", "least angle");
        run.Cut(e => e["e-"].Theta < 0.1 && (isr == Isr.None || e.EnergyLoss > 0.1));
        Refused(() => run.Generate(events: 10), "diverges", "least angle");
    }

    [Fact]
    public void A_single_tag_of_Bhabha_scattering_is_not_swamped_by_kicks()
    {
        Run Tagged(Isr isr)
        {
            var run = new Run("e- e+", 91) { Isr = isr, Quiet = true };
            run.Cut(e => e["e-"].Theta is > 0.03 and < 0.06 && e["e-"].E > 20);
            return run;
        }

        var (yfs, born) = (Tagged(Isr.Yfs).Generate(precision: 1e-2), Tagged(Isr.None).Generate(precision: 1e-2));
        Assert.InRange(yfs.RatioTo(born).Value, 0.95, 1.3);
        var turned = Tagged(Isr.Yfs);
        turned.Orientation = Orientation.Plain;
        Refused(() => turned.Generate(events: 10), "diverges", "Orientation.EachLine");
    }

    [Fact]
    public void A_set_of_graphs_says_if_it_breaks_gauge_invariance_or_does_nothing()
    {
        IReadOnlyList<string> Warnings(string state, GraphSet set) =>
            new Run(state, 190) { Parameters = Parameters.Default with { Graphs = set }, Quiet = true }
                .Generate(events: 20_000)
                .Warnings;

        Assert.Contains(Warnings("mu- vm~ u d~", GraphSet.WPairs), text => text.Contains("breaks gauge invariance"));
        Assert.Contains(Warnings("mu- vm~ u d~", GraphSet.AllButSingleW), text => text.Contains("has no effect"));
        Assert.Empty(Warnings("mu- vm~ e+ ve", GraphSet.AllButSingleW));
        Refused(() => Warnings("mu- vm~ u d~", GraphSet.ZPairs), "GraphSet.ZPairs has no graph");
        Assert.False(new MatrixElement("e- ve~ u d~ a", new() { Graphs = GraphSet.AllButWPairs }).IsGaugeInvariant);
        Assert.True(new MatrixElement("e- ve~ u d~", new() { Graphs = GraphSet.SingleW }).IsGaugeInvariant);
    }

    [Fact]
    public void The_annihilation_graphs_of_single_W_are_those_of_the_muon()
    {
        var parameters = Parameters.Default.WithMass("mu-", Parameters.Default.Mass("e-")) with { Higgs = false };
        var e = new Run("mu- vm~ u d~", 190) { Parameters = parameters }.Events(1).First().Hard;
        FourMomentum[] point = [e.BeamMinus, e.BeamPlus, e["mu-"], e["vm~"], e["u"], e["d~"]];
        Close(
            new MatrixElement("mu- vm~ u d~", parameters).Squared(point),
            new MatrixElement("e- ve~ u d~", parameters with { Graphs = GraphSet.AllButSingleW }).Squared(point));
    }

    [Fact]
    public void Gluons_cross_the_colour_lines_in_their_share_of_the_events()
    {
        using var folder = new ScratchFolder();
        var run = new Run("u u~ s s~", 190) { Parameters = Parameters.Default with { Gluons = true }, Quiet = true };

        // W pairs that decay through V_us would cross the lines too.
        run.Corrections = Corrections.None;
        run.Cut(e => (e["u"] + e["u~"]).Mass > 10 && (e["s"] + e["s~"]).Mass > 10);
        run.Vary("electroweak", p => p with { Gluons = false });
        var path = Path.Combine(folder.Path, "jets.lhe");
        var result = run.GenerateEvents(4000, path);
        var lines = File.ReadAllLines(path).Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        var joined = lines.Where(line => line is ["2", "1", ..]).Zip(lines.Where(line => line is ["-2", "1", ..]));
        double uncrossed = joined.Average(pair => pair.First[4] == pair.Second[5] ? 1 : 0);
        Assert.Equal(result["electroweak"].RatioTo(result).Value, uncrossed, 0.03);
    }

    [Fact]
    public void Settings_of_the_new_graphs_are_not_ignored_in_silence()
    {
        var run = WPair();
        (run.Isr, run.Corrections) = (Isr.None, Corrections.None);
        run.Parameters = Parameters.Default with { Gluons = true, PhotonAlpha = 0.001 };
        var warnings = run.Generate(events: 20_000).Warnings;
        Assert.Contains(warnings, text => text.Contains("Gluons is set, but has no effect"));
        Assert.Contains(warnings, text => text.Contains("PhotonAlpha is set, but has no effect"));
        run.Isr = Isr.Yfs;
        run.Vary("weaker", p => p with { PhotonAlpha = 0.0005 });
        Refused(() => run.Generate(events: 10), "'weaker'", "PhotonAlpha");
    }

    [Fact]
    public void Helicities_are_counted_and_checked()
    {
        var element = new MatrixElement("mu- mu+");
        var e = new Run("mu- mu+", 10).Events(1).First().Hard;
        FourMomentum[] point = [e.BeamMinus, e.BeamPlus, e["mu-"], e["mu+"]];
        Close(element.Squared(point), element.Squared(point, helicities: [0, 0]));
        Refused(() => element.Squared(point, helicities: [1, -1, 1, -1]), "Give 2 helicities");
        Refused(() => element.Squared(point, helicities: [2, 0]), "-1, +1, or 0");
    }
}
