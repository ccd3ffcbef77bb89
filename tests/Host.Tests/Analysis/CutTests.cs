using static EcsHybrid.Tests.Analysis.Samples;

namespace EcsHybrid.Tests.Analysis;

public class CutTests
{
    private static readonly Lazy<Result> Wide = new(() =>
    {
        var run = SingleW();
        run.Histogram("mass", Axis.Variable(45, 76, 77, 190), e => e.Quarks.Total.Mass);
        return run.Generate(events: 300_000);
    });

    [Fact]
    public void A_cut_that_removes_nothing_changes_no_bit()
    {
        var run = SingleW();
        run.Cut(e => e["u"].E > 0);
        Assert.Equal(SingleW().Generate(events: 10_000).CrossSection, run.Generate(events: 10_000).CrossSection);
    }

    [Fact]
    public void Complementary_cuts_add_up()
    {
        var forward = With(run => run.Cut("forward", e => e["u"].Pz, min: 0), 2, 6e-3).InPicobarns;
        var backward = With(run => run.Cut("backward", e => e["u"].Pz, max: 0), 3, 6e-3).InPicobarns;
        Agree(
            Wide.Value.CrossSection.InPicobarns,
            new(forward.Value + backward.Value, double.Hypot(forward.Error, backward.Error)),
            0.006
        );
    }

    [Fact]
    public void A_narrow_mass_window_agrees_with_the_bin_of_a_wide_run() =>
        Agree(
            Wide.Value.Histogram("mass").Bins[1].CrossSection,
            With(run => run.Cut("slice", e => e.Quarks.Total.Mass, 76, 77), 4, 0.01),
            0.025
        );

    [Fact]
    public void An_electron_below_a_microradian_agrees_with_the_bin_of_a_wide_run()
    {
        // The window is about 1/1300 of Table 2, so the wide run stops at a hundred times its angle.
        var wide = SingleW();
        wide.Cut(e => e["e-"].Theta < 1e-4);
        wide.Histogram("angle", Axis.Variable(0, 1e-6), e => e["e-"].Theta);
        Agree(
            wide.Generate(events: 300_000).Histogram("angle").Bins[0].CrossSection,
            With(run => run.Cut(e => e["e-"].Theta < 1e-6), 5, 0.01),
            0.05
        );
    }

    [Fact]
    public void A_selection_gives_the_cut_flow_its_cross_sections()
    {
        var run = SingleW();
        run.Selection("peak", e => e.Quarks.Total.Mass > 77);
        var result = run.Generate(events: 30_001);
        Assert.Equal(
            ["inside phase space", "e[\"e-\"].CosTheta >= 0.997", "e.Quarks.Total.Mass >= 45", "peak"],
            result.CutFlow.Select(step => step.Name)
        );
        Assert.Equal(result.CutFlow.OrderByDescending(step => step.Trials), result.CutFlow);
        Assert.Equal(
            [null, null, SingleW().Generate(events: 30_001).CrossSection, result.CrossSection],
            result.CutFlow.Select(step => step.CrossSection)
        );
        Assert.Equal(30_001, result.Trials);
        Assert.InRange(result.CrossSection.Picobarns / result.CutFlow[2].CrossSection!.Value.Picobarns, 0.7, 0.95);
    }

    [Fact]
    public void Only_lambdas_that_depend_on_the_softest_photons_are_warned_of()
    {
        var run = WPair();
        var eta = Axis.Linear(20, -14, 14);
        run.Cut("few photons", e => e.Photons.Count < 3);
        run.Cut("little energy", e => e.Photons.Total.E < 50);
        run.Histogram("all", eta, e => e.Photons.Select(k => k.Eta));
        run.Histogram("meant", eta, e => e.Photons.Select(k => k.Eta), countsSoftPhotons: true);
        run.Histogram("hard", eta, e => e.Photons.Where(k => k.E > 0.1).Select(k => k.Eta));
        run.Histogram("spectrum", Axis.Log(10, 0.01, 100), e => e.Photons.Select(k => k.E));
        run.Histogram("tiny loss", Axis.Log(8, 1e-10, 1e-2), e => e.EnergyLoss);
        run.Histogram("loss", Axis.Linear(10, 0, 1), e => e.EnergyLoss);
        run.Mean("count", e => e.Photons.Count);
        run.Mean("energy", e => e.Photons.Total.E);
        var named = run.Generate(events: 5000)
            .Warnings.Where(w => w.Contains("InfraredCut", StringComparison.Ordinal))
            .Select(w => w.Split('\'')[1]);
        Assert.Equal(["few photons", "all", "tiny loss", "count"], named);
    }

    [Fact]
    public void A_lambda_may_rely_on_a_photon_that_a_cut_saw()
    {
        var run = WPair();
        run.Cut(e => e.Photons.Count > 0, countsSoftPhotons: true);
        run.Histogram("hardest", Axis.Linear(10, 0, 100), e => e.Photons[0].E);
        var result = run.Generate(events: 5000);
        Assert.Equal(result.Accepted, result.Histogram("hardest").Total.Entries);
        Assert.Contains(result.Warnings, w => w.Contains("'hardest' changes", StringComparison.Ordinal));
    }

    private static CrossSection With(Action<Run> cut, long seed, double precision)
    {
        var run = SingleW(seed: seed);
        cut(run);
        var sigma = run.Generate(precision).CrossSection;
        Assert.InRange(sigma.RelativeError, 0, precision);
        return sigma;
    }
}
