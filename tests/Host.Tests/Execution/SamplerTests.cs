using EcsHybrid.Tests.Support;
using static EcsHybrid.Tests.Analysis.Samples;
using static EcsHybrid.Tests.Execution.Scripted;

namespace EcsHybrid.Tests.Execution;

/// <summary>Regions and tails that a sampler can lose. `bench -- seeds` has the same over 50 seeds.</summary>
public class SamplerTests
{
    [Fact]
    public void A_narrow_window_is_found_beside_a_wide_region()
    {
        var (window, wide) = (Pairs(m => m is > 9.5 and < 10.5).InPicobarns / 100, Pairs(m => m > 60).InPicobarns);
        var sum = new Measurement(window.Value + wide.Value, double.Hypot(window.Error, wide.Error));
        foreach (var seed in new[] { 2, 6 })
            Agree(sum, Pairs(m => m is (> 9.995 and < 10.005) or > 60, seed).InPicobarns, 0.025);
    }

    [Fact]
    public void The_continuum_under_a_narrow_peak_is_kept()
    {
        static Run Taus(double halfWidth)
        {
            var run = new Run("e- e+ ta- ta+", 250);
            run.Cut(e => Math.Abs((e["ta-"] + e["ta+"]).Mass - 125.2) < halfWidth);
            return run;
        }

        var (peak, flat) = (Taus(0.02), Taus(4));
        peak.Vary("continuum", p => p with { Higgs = false });
        flat.Parameters = Parameters.Default with { Higgs = false };
        Agree(flat.Generate(0.02).CrossSection.InPicobarns / 200,
            peak.Generate(0.01)["continuum"].CrossSection.InPicobarns, 0.06);
    }

    [Fact]
    public void A_tail_is_marked_everywhere_until_its_bins_are_asked_for()
    {
        using var scratch = new ScratchFolder();
        var run = new Run("e- e+ mu- mu+", 240) { Name = "tail", Quiet = true };
        run.Histogram("m", Axis.Variable(0.2, 1, 85, 97, 240), MuonMass);
        var rough = Play(Into(scratch.Path), () => run.Generate(events: 20_000));
        Assert.Equal(
            [true, false, false], rough.Histogram("m").Bins.Select(bin => bin.IsReliable).Where((_, i) => i != 1));
        Assert.Contains("the histogram 'm' in the bins", Assert.Single(rough.Warnings), StringComparison.Ordinal);
        Assert.Matches(@"unreliable │ +\?+", rough.Histogram("m").ToString());
        Assert.Matches(@"\n0,0.2,.*,1\n.*\n2,85,.*,0\n", Text(scratch["csv/tail/m.csv"]));
        Assert.Matches("UnreliableBins: \"[12]-3\"", Text(scratch["histograms.yoda"]));
        Assert.Matches(@"""reliable"": \[\s+true,\s+\w+,\s+false,\s+false", Text(scratch["result.json"]));
        Assert.Contains("unreliable error", Text(scratch["report.html"]), StringComparison.Ordinal);

        run.BinPrecision("m", 0.05);
        var fine = run.Generate(0.02);
        Assert.All(fine.Histogram("m").Bins, bin =>
            Assert.True(bin.IsReliable && bin.CrossSection.RelativeError <= 0.05));
        Agree(Pairs(m => m is > 85 and < 97), fine.Histogram("m").Bins[2].CrossSection, 0.06);
        Assert.Empty(fine.Warnings);
    }

    [Fact]
    public void A_bins_moments_are_those_of_its_own_weight()
    {
        var run = WPair();
        run.Vary("heavy", p => p with { MassW = 81.4 });
        run.Histogram2D("map", Axis.Linear(1, 0, 200), Axis.Linear(1, 0, 200), e => (e.Quarks.Total.Mass, e["mu-"].E));
        run.Mean("x", e => e.Quarks.Total.Mass);
        run.Mean("yy", e => e["mu-"].E * e["mu-"].E);
        run.Mean("xy", e => e.Quarks.Total.Mass * e["mu-"].E);
        var heavy = run.Generate(events: 5000)["heavy"];
        var bin = heavy.Histogram2D("map")[0, 0];
        Close(heavy.Mean("x").Value, bin.SumWX / bin.SumW);
        Close(heavy.Mean("yy").Value, bin.SumWY2 / bin.SumW);
        Close(heavy.Mean("xy").Value, bin.SumWXY / bin.SumW);
    }

    [Fact]
    public void A_region_that_only_production_finds_is_learnt_and_the_run_still_resumes_and_replays()
    {
        // The cut's second region is closed until production begins, as if adaptation had missed it.
        static (Result Result, Event Largest) Script(bool interrupt)
        {
            var (session, run) = (Session.Current, new Run("ve ve~ mu- mu+", 250) { Isr = Isr.None, Quiet = true });
            run.Cut("mass", e => MuonMass(e) > 140 || (MuonMass(e) > 60 && e.Number % 10 != 0));
            run.Mean("interrupt", e =>
            {
                if (interrupt && e.Number > 1e18)
                    session.Interrupt();
                return 1;
            });
            var result = run.Generate(0.03);
            return (result, run.Replay(result.Record.Tally.Largest[0].Number));
        }

        using var scratch = new ScratchFolder();
        var (result, largest) = Play(Into(scratch["whole"]), () => Script(false));
        Assert.NotEmpty(result.Record.Misses!);
        Assert.Equal(result.Record.Tally.Largest[0].Weight, largest.Weight);
        var plain = new Run("ve ve~ mu- mu+", 250) { Isr = Isr.None };
        plain.Cut(e => MuonMass(e) > 60);
        Agree(plain.Generate(0.01).CrossSection, result.CrossSection, 0.035);

        var options = Into(scratch["broken"]) with { Resume = true };
        Assert.Throws<OperationCanceledException>(() => Play(options, () => Script(true)));
        Play(options, () => Script(false));
        Assert.Equal(Hashes(scratch["whole"]), Hashes(scratch["broken"]));
    }

    private static double MuonMass(Event e) => (e["mu-"] + e["mu+"]).Mass;

    private static CrossSection Pairs(Func<double, bool> mass, int seed = 1)
    {
        var run = new Run("e- e+ mu- mu+", 240) { Seed = seed };
        run.Cut("mass", e => mass(MuonMass(e)));
        return run.Generate(0.015).CrossSection;
    }
}
