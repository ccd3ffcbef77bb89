using EcsHybrid.Tests.Support;
using static EcsHybrid.Tests.Analysis.Samples;
using static EcsHybrid.Tests.Execution.Scripted;

namespace EcsHybrid.Tests.Analysis;

/// <summary>
/// The default settings on the set-ups of Belle II and FCC-ee. tests/reference/README.md has the references.
/// </summary>
public class DefaultsTests
{
    private const string Muons = "e- e+ mu- mu+";

    private static readonly Func<Event, bool> Tag = e => Math.Abs(e["e-"].CosTheta) < 0.94 && e["e-"].E > 10,
        HardMuons = e => e["mu-"].Pt > 5 && e["mu+"].Pt > 5;

    [Fact]
    public void A_setting_follows_the_conventions_until_it_is_set()
    {
        static (Normalisation, Orientation, double) Of(Run run) =>
            (run.Normalisation, run.Orientation, run.MaxEnergyLoss);
        var run = new Run(Muons, 190);
        Assert.Equal((Normalisation.Epsilon, Orientation.EachLine, 1), Of(run));
        run.Parameters = Parameters.Lep2 with { MassW = 80.5 };
        Assert.Equal((Normalisation.HalfEpsilon, Orientation.KeepSmallestTransfer, 0.99), Of(run));
        (run.Normalisation, run.Orientation, run.MaxEnergyLoss) = Of(run);
        run.Parameters = Parameters.Default;
        Assert.Equal((Normalisation.HalfEpsilon, Orientation.KeepSmallestTransfer, 0.99), Of(run));
    }

    [Fact]
    public void A_variation_keeps_the_conventions_of_its_run()
    {
        var run = new Run("mu- mu+ b b~", 240);
        run.Vary("paper", p => p with { Conventions = Conventions.Paper });
        var result = run.Generate(events: 5000);
        Assert.Equal(result.CrossSection, result["paper"].CrossSection);
    }

    [Theory]
    [InlineData(190, true)]
    [InlineData(240, false)]
    public void Recoil_fakes_no_tag(double sqrtS, bool onElectron)
    {
        Result With(Isr isr) => Cut(new(Muons, sqrtS) { Isr = isr }, onElectron ? Tag : HardMuons).Generate(0.02);
        var result = With(Isr.Yfs);
        Assert.InRange(result.RatioTo(With(Isr.Collinear)).Value, 0.9, 1.12);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void A_track_of_four_electrons_at_Belle_II_has_about_its_Born_rate()
    {
        var run =
            Cut(new("e- e+ e- e+", Beams.BelleII), e => e.Charged.Any(p => p.Pt > 1 && p.Theta is > 0.297 and < 2.618));
        Assert.InRange(run.Generate(0.1).CrossSection.Picobarns, 0.8 * 660, 2 * 660);
    }

    [Theory]
    [InlineData(Orientation.KeepSmallestTransfer, true)]
    [InlineData(Orientation.EachLine, false)]
    public void A_rate_that_kicks_make_is_warned_of(Orientation orientation, bool screening) =>
        Warns(Cut(new(Muons, 240) { Orientation = orientation, Screening = screening },
            orientation == Orientation.EachLine ? e => e["e-"].Pt > 5 : HardMuons), "only through the kick");

    [Theory]
    [InlineData(10.58, -1.40, 1.76)]
    [InlineData(190, -0.48, 1.47)]
    public void An_untagged_rate_has_the_exact_corrections(double sqrtS, double photons, double polarisation)
    {
        Result With(Isr isr) =>
            Cut(new(Muons, sqrtS) { Isr = isr, Parameters = Parameters.Default with { Alpha = 1 / 137.036 } }, e =>
                (e["mu-"] + e["mu+"]).Mass > 1)
                .Generate(3e-3);
        var (born, radiated) = (With(Isr.None), With(Isr.Yfs));
        Assert.Equal(photons, 100 * (radiated.RatioTo(born).Value - 1), tolerance: 2);
        Assert.Equal(polarisation, 100 * (born.RatioTo(born[Weight.NoRunningAlpha]).Value - 1), tolerance: 0.1);
        Assert.Empty(radiated.Warnings);
    }

    [Fact]
    public void The_papers_normalisation_is_warned_of_where_it_matters()
    {
        Warns(new(Muons, 10.58) { Normalisation = Normalisation.HalfEpsilon }, "favour ln ε");
        Assert.Empty(SingleW().Generate(0.02).Warnings);
    }

    [Theory]
    [InlineData("b", "b~", 3.94)]
    [InlineData("c", "c~", 0.196)]
    [InlineData("ta-", "ta+", 0.424)]
    public void The_Higgs_boson_decays_at_its_known_rates(string fermion, string anti, double femtobarns)
    {
        var run = Cut(new($"mu- mu+ {fermion} {anti}", 240), e => Math.Abs((e[fermion] + e[anti]).Mass - 125.2) < 1);
        run.Vary("continuum", p => p with { Higgs = false });

        // c c̄ lies half a per cent inside the tolerance.
        var result = run.Generate(1e-3);
        Close(femtobarns, result.DifferenceFrom(result["continuum"]).Femtobarns, 0.05);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("GammaH", StringComparison.Ordinal));
    }

    [Fact]
    public void Partial_widths_beyond_the_whole_are_warned_of()
    {
        Parameters[] wrong =
        [
            Parameters.Default.WithYukawaMass("b", 4.183),
            Parameters.Default with { Conventions = Conventions.Paper },
            Parameters.Default with { MassH = 200, GammaH = 0.1 },
        ];
        Assert.All(wrong, parameters => Warns(new("mu- mu+ b b~", 350) { Parameters = parameters }, "more than GammaH"));
        Refused(() => Parameters.Default.WithYukawaMass("e-", 1), "does not couple");
    }

    [Fact]
    public void Photons_at_Belle_II_couple_at_their_own_scales()
    {
        // 0.354 pb with 1/137.036. Each of the two photons adds 2Δα, which is 1.9 to 7.5 % from threshold to √s.
        var result = new Run("mu- mu+ mu- mu+", Beams.BelleII).Generate(0.01);
        Assert.InRange(result.CrossSection.Picobarns / 0.354, 1.04, 1.13);
        var fixedAlpha = new Run("mu- mu+ mu- mu+", Beams.BelleII) { RunningAlpha = false, Seed = 2 };
        Agree(fixedAlpha.Generate(0.01).CrossSection, result[Weight.NoRunningAlpha].CrossSection, 0.02);
    }

    [Fact]
    public void No_energy_loss_is_left_out_in_silence()
    {
        var all = new Run("mu- mu+ b b~", 3000);
        all.Mean("below 300 GeV", e => e.EnergyLoss > 0.99 ? 1 : 0);
        // Runs with the limit at 0.99 and at 0.9999 give 1.036 and 1.092 fb, each ± 0.003, in the paper's conventions.
        Assert.Equal(1 - 1.036 / 1.092, all.Generate(3e-3).Mean("below 300 GeV").Value, tolerance: 0.008);
        Warns(new("mu- mu+ b b~", 3000) { MaxEnergyLoss = 0.99 }, "MaxEnergyLoss = 0.99 leaves out about");
        Warns(new("mu- mu+ b b~", 3000) { Parameters = Parameters.Lep2 }, "MaxEnergyLoss = 0.99 leaves out about");
    }

    [Fact]
    public void A_technical_value_is_warned_of_only_where_it_biases_the_run()
    {
        Warns(new("mu- vm~ u d~", 161) { InfraredCut = 1e-2 }, "InfraredCut = 0.01 is too large");
        Warns(new("mu- vm~ u d~", 190) { ResidualOrder = 0 }, "ResidualOrder = 0 lowers");
        Warns(Cut(new("mu- vm~ u d~", 200) { InfraredCut = 5e-3 }, e => e.Fermions.Total.Pt < 0.01),
            "depends on InfraredCut");
        var harmless = new Run("mu- vm~ u d~", 200) { InfraredCut = 1e-3, ResidualOrder = 2, MaxEnergyLoss = 0.99 };
        Assert.Empty(harmless.Generate(0.02).Warnings);
    }

    [Fact]
    public void A_setting_without_effect_is_warned_of_and_the_run_goes_on()
    {
        static void Idle(string state, Action<Run> change, string? cause)
        {
            var run = new Run(state, 250);
            change(run);
            var notes = run.Prepare(Goal.ToTrials(1)).Notes;
            Assert.True(cause is null
                ? notes.Length == 0
                : notes.Single().Contains(cause, StringComparison.Ordinal), string.Concat(notes));
        }

        const string wPair = "mu- vm~ u d~";
        var mixed = Parameters.Default with { Ckm = new() { Ud = 0.9 } };
        var anomalous = Parameters.Default with { Couplings = new() { LambdaGamma = 0.1 } };
        Idle(wPair, run => run.Parameters = mixed, null);
        Idle(wPair, run => (run.Parameters, run.Corrections) = (mixed, Corrections.Coulomb), "it needs Corrections.Ckm");
        Idle(Muons, run => run.Parameters = mixed, "Ckm is set, but has no effect");
        Idle(wPair, run => run.Parameters = anomalous, null);
        Idle(Muons, run => run.Parameters = anomalous, "Couplings is set");
        Idle(Muons, run => run.Vary("lambda", anomalous), "'lambda' has no effect");
        Idle(Muons, run => run.Polynomial(Coupling.LambdaZ), "is a constant");
        Idle(Muons, run => run.Parameters = Parameters.Default with { Higgs = false, GammaH = 2 }, "GammaH is set");
        Idle(Muons, run => run.Parameters = Parameters.Default.WithMass("s", 0.2), "WithMass is set");
        Idle(Muons, run => run.Parameters = Parameters.Default.WithMass("ta-", 1.5), null);
        Idle(wPair, run => run.ScreeningCone = 0.3, "ScreeningCone is set");
        Idle(wPair, run => run.Orientation = Orientation.KeepSmallestTransfer, null);
        Idle(
            wPair,
            run => (run.Parameters, run.Orientation) = (Parameters.Lep2, Orientation.KeepBothTransfers),
            "Orientation is set");
        Idle(Muons, run => (run.Isr, run.Normalisation) = (Isr.None, Normalisation.HalfEpsilon), "Normalisation is set");
        Idle(Muons, run => (run.Isr, run.MaxEnergyLoss) = (Isr.None, 0.99), "MaxEnergyLoss is set");
    }

    [Fact]
    public void Events_hold_the_resonances_of_their_graphs()
    {
        using var scratch = new ScratchFolder();
        double[] Shares(Run run, params string[] codes)
        {
            run.OverweightTolerance = 0.02;
            var path = scratch[$"{run.Name}.lhe"];
            run.GenerateEvents(1000, path);
            return [.. codes.Select(code => Lines(path, $"{code} 2 ").Length / 1000.0)];
        }

        Assert.InRange(Shares(new(Muons, 91.2), "23")[0], 0, 0.002);

        // W pairs send the electron into Table 2's cone as often as they do a muon.
        var (singleW, wPairs) = (SingleW(), Cut(WPair(), e => e["mu-"].CosTheta >= 0.997 && e.Quarks.Total.Mass >= 45));
        var shares = Shares(singleW, "-24", "24");
        Assert.Equal(wPairs.Generate(0.03).RatioTo(singleW.Generate(0.03)).Value, shares[0], tolerance: 0.015);
        Assert.InRange(shares[1], 0.85, 0.95);
        Assert.All(Shares(new("mu- vm~ u d~", 1000) { Name = "pairs" }, "-24", "24"), share =>
            Assert.InRange(share, 0.85, 1));
        Assert.All(Shares(Cut(new("mu- mu+ b b~", 240), e => e.Quarks.Total.Mass is > 124 and < 126), "23", "25"),
            share => Assert.InRange(share, 0.8, 1.1));
    }

    private static Run Cut(Run run, Func<Event, bool> cut)
    {
        run.Cut("cut", cut);
        return run;
    }

    private static void Warns(Run run, string text) =>
        Assert.Contains(run.Generate(0.05).Warnings, warning => warning.Contains(text, StringComparison.Ordinal));
}
