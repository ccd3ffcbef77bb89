using EcsHybrid.Tests.Support;

namespace EcsHybrid.Tests.Analysis;

/// <summary>What a script meets with <see cref="Isr.Coherent"/>. Its physics is tested in Physics.Tests.</summary>
public class CoherentTests
{
    private static readonly Result WPairs = Coherent("mu- vm~ ta+ vt", 500).Generate(events: 10_000);

    public static TheoryData<string> PaperSettings =>
        ["Screening", "Normalisation", "Orientation", "ScreeningCone", "ResidualOrder", "MaxEnergyLoss"];

    [Theory]
    [MemberData(nameof(PaperSettings))]
    public void A_setting_of_the_papers_method_is_refused(string setting)
    {
        Run run = Coherent("mu- mu+", 10);
        object value = setting switch
        {
            "Screening" => false,
            "Normalisation" => Normalisation.Epsilon,
            "Orientation" => Orientation.EachLine,
            "ResidualOrder" => (object)2,
            _ => 0.5,
        };
        typeof(Run).GetProperty(setting)!.SetValue(run, value);
        Assert.StartsWith(setting + " belongs to the paper's method", Refusal(() => run.Generate(events: 100)));
    }

    [Fact]
    public void What_it_cannot_give_is_refused()
    {
        Assert.Contains("count it twice", Refusal(() => Coherent("mu- mu+ a", 10).Generate(events: 100)));
        Assert.Contains("Isr.Yfs", Refusal(() => _ = WPairs[Weight.NoScreening]));
        Run named = Coherent("mu- mu+", 91);
        named.Vary(Weight.WeakLoops, p => p with { MassZ = 91 });
        Assert.Contains("another name", Refusal(() => named.Generate(events: 100)));
        Run unseen = Coherent("e- e+", 10);
        unseen.Cut(e => e.Photons.Any(k => k.E > 1));
        Assert.Contains("'e- e+ a'", Refusal(() => unseen.Generate(events: 100_000)));
    }

    [Fact]
    public void A_result_states_its_uncertainty_and_the_weak_loops_apart()
    {
        double[] changes = [.. Weight.CoherentChanges.Select(name => WPairs[name].RatioTo(WPairs).Value - 1)];
        Assert.All(changes, change => Assert.InRange(Math.Abs(change), 1e-4, 0.02));
        Assert.Equal(Math.Sqrt(changes.Sum(change => change * change)), WPairs.MethodUncertainty, 12);

        // YFSWW3's electroweak term at 500 GeV is 0.968/1.020.
        Assert.InRange(WPairs[Weight.WeakLoops].RatioTo(WPairs).Value, 0.94, 0.96);
        Assert.Contains("Weak loops are missing", Summary.Of(WPairs));
        Assert.DoesNotContain("Weak loops", Summary.Of(Coherent("mu- mu+", 3).Generate(events: 2000)));
    }

    [Fact]
    public void A_stored_result_keeps_its_weights()
    {
        using var folder = new ScratchFolder();
        string path = folder["coherent.json"];
        WPairs.Save(path);
        Result loaded = Assert.Single(Result.Load(path));
        Assert.Equal(WPairs.WeightNames, loaded.WeightNames);
        Assert.Equal(WPairs.MethodUncertainty, loaded.MethodUncertainty);
    }

    [Fact]
    public void A_variation_has_the_photons_of_its_own_couplings()
    {
        var couplings = new AnomalousCouplings { LambdaGamma = 0.5 };
        Run run = WithPhoton(Parameters.Default);
        run.Vary("lambda", couplings);
        run.Polynomial(Coupling.LambdaGamma);
        Result varied = run.Generate(events: 60_000),
            direct = WithPhoton(Parameters.Default with { Couplings = couplings }).Generate(events: 60_000);
        Assert.InRange(varied["lambda"].CrossSection.InPicobarns.Pull(direct.CrossSection.InPicobarns), -3.5, 3.5);
        Assert.True(varied["lambda"].RatioTo(varied).Value > 1.5);
        Assert.Contains(varied.Warnings, warning => warning.Contains("Polynomial leaves out"));

        static Run WithPhoton(Parameters parameters)
        {
            Run run = Coherent("mu- vm~ ta+ vt", 350);
            run.Parameters = parameters;
            run.Cut(e => e.Dressed(0.3).Photons.Any(k => k.Pt > 20));
            return run;
        }
    }

    [Fact]
    public void The_papers_method_screens_a_light_Bhabha_pair_under_a_wide_photon()
    {
        Result With(Isr isr)
        {
            var run = new Run("e- e+", new Beams(125, 10)) { Isr = isr, Quiet = true };
            run.Cut(e => e.Charged.All(p => Math.Abs(p.CosTheta) < 0.95));
            return run.Generate(precision: 0.03);
        }

        // Screened only within the cone at s′, it would be six times as large.
        Assert.InRange(With(Isr.Yfs).RatioTo(With(Isr.Coherent)).Value, 0.8, 1.2);
    }

    [Fact]
    public void Threads_change_no_bit_and_an_event_can_be_replayed()
    {
        Run run = Coherent("e- ve~ mu+ vm", 200);

        (double, Event) On(int threads)
        {
            using var session = Session.Open(new SessionOptions { Threads = threads });
            return (run.Generate(events: 20_000).CrossSection.Picobarns, run.Events(50).MaxBy(e => e.Photons.Count));
        }

        ((double one, Event first), (double three, Event second)) = (On(1), On(3));
        Assert.Equal(one, three);
        Assert.Equal(first.Number, second.Number);
        Assert.Equal(first.Photons.Select(k => k.E), run.Replay(first.Number).Photons.Select(k => k.E));
    }

    [Fact]
    public void The_transfers_and_the_loss_are_the_Borns()
    {
        Run run = Coherent("e- e+", 100);
        run.Cut(e => Math.Abs(e["e-"].CosTheta) < 0.99 && Math.Abs(e["e+"].CosTheta) < 0.99);
        Event[] events = [.. run.Events(300)];
        Assert.All(events, e =>
        {
            Assert.Equal(1, e.TransferMinus / e.TransferPlus, 6);
            Assert.Equal(1 - e.Hard.Fermions.Total.MassSquared / 1e4, e.EnergyLoss, 9);
            Assert.Equal(e.IsScreenedMinus, e.IsScreenedPlus);
        });
        Assert.InRange(events.Count(e => e.IsScreenedMinus), 150, 299);
    }

    private static Run Coherent(string state, double sqrtS) => new(state, sqrtS) { Isr = Isr.Coherent, Quiet = true };

    private static string Refusal(Action action) => Assert.Throws<EcsException>(action).Message;
}
