using System.Reflection;
using static EcsHybrid.Tests.Analysis.Samples;

namespace EcsHybrid.Tests.Analysis;

public class MistakeTests
{
    private static readonly Axis Ten = Axis.Linear(10, 0, 100);

    [Fact]
    public void Every_numeric_setting_refuses_what_is_not_finite_and_names_itself()
    {
        object[] owners = [WPair(), new Parameters(), new CkmMatrix(), new AnomalousCouplings(), new Beams(50, 50)];
        var settings = owners
            .SelectMany(owner =>
                owner.GetType().GetProperties().Where(p => p.CanWrite).Select(property => (owner, property))
            )
            .ToArray();
        var tried = 0;
        foreach (var (owner, property) in settings)
        {
            var type = property.PropertyType;
            double[] bad = [double.NaN, double.PositiveInfinity, -1e9, 1e9];
            object[] values =
                type == typeof(double) ? [.. bad.Cast<object>()]
                : type == typeof((double, double)) ? [.. bad.Select(x => (object)(0.0, x))]
                : type.IsEnum ? [Enum.ToObject(type, 99)]
                : [];
            foreach (var value in values)
            {
                Refused(
                    () => property.SetValue(owner, value, BindingFlags.DoNotWrapExceptions, null, null, null),
                    property.Name
                );
                tried++;
            }
        }
        Assert.True(tried > 100);
    }

    [Fact]
    public void Common_slips_get_their_hints()
    {
        Refused(() => WPair().Polarisation = (-80, 30), "not a percentage", "-0.8");
        Refused(() => WPair().ScreeningCone = 10, "radians");
        Refused(() => _ = Parameters.Lep2 with { Alpha = 137 }, "inverse");
        Refused(() => _ = new Run("e- ve~ u d~", sqrtS: 190_000), "GeV");
        Refused(() => WPair().Generate(100_000), "events: n");
        Refused(() => WPair().Generate(), "one goal");
        Refused(() => WPair().Generate(precision: 0.1, events: 10), "one goal");
        Refused(() => Parameters.Lep2.WithMass("ve", 1), "massless");
        Refused(() => WPair().GenerateEvents(10, "events.root"), ".lhe");
    }

    [Fact]
    public void Settings_in_conflict_are_refused()
    {
        static void Conflict(Action<Run> change, string cause)
        {
            var run = WPair();
            change(run);
            Refused(() => run.Generate(events: 1), cause);
        }

        Conflict(run => (run.Isr, run.InfraredCut) = (Isr.None, 1e-4), "InfraredCut is set");
        Conflict(run => (run.Screening, run.Normalisation) = (false, Normalisation.Epsilon), "Normalisation is set");
        Conflict(run => (run.InfraredCut, run.MaxEnergyLoss) = (1e-2, 1e-3), "below MaxEnergyLoss");
        Conflict(run => run.Parameters = Parameters.Lep2 with { MassW = 95 }, "below MassZ");
        Conflict(run => run.Parameters = Parameters.Lep2 with { GammaW = 0 }, "above 0");
        Conflict(run => run.Vary("other", Parameters.Default), "other fermion masses");
    }

    [Fact]
    public void A_faulty_lambda_is_named_with_its_fault()
    {
        static EcsException Faulty(Action<Run> book, params string[] parts)
        {
            var run = WPair();
            book(run);
            return Refused(() => run.Generate(events: 1_000_000_000), parts);
        }

        Faulty(run => run.Cut(e => e["e-"].E > 1), "cut 'e[\"e-\"].E > 1'", "has no e-");
        Faulty(run => run.Cut("typo", e => e.Has("muon-")), "cut 'typo'", "Did you mean 'mu-'");
        Faulty(run => run.Cut("photon", e => e["a"].E > 1), "are in e.Photons");
        Faulty(run => run.Cut("root", e => Math.Sqrt(-e["u"].E), min: 0), "cut 'root'", "NaN");
        Faulty(run => run.Histogram("h", Ten, e => Math.Log(-e["u"].E)), "histogram 'h'", "NaN");
        Faulty(run => run.Histogram("h", Ten, e => e.Second("u").E), "no second u");
        Faulty(run => run.Histogram("h", Ten, e => e.Photons[0].E), "check Count first");
        Faulty(run => run.Histogram("h", Ten, e => Enumerable.Repeat(1.0, int.MaxValue)), "Does its sequence end?");
        Faulty(run => run.Histogram2D("h", Ten, Ten, e => (1, double.NaN)), "NaN");
        Faulty(run => run.Mean("m", e => e.Weight), "mean 'm'", "run.Events");
        Faulty(run => run.Cut("nested", e => WPair().Generate(events: 1).IsComplete), "cannot start a run");
        var thrown = Faulty(
            run => run.Selection("mine", _ => throw new InvalidOperationException("oops")),
            "selection 'mine'",
            "oops"
        );
        Assert.Contains(
            nameof(MistakeTests),
            Assert.IsType<InvalidOperationException>(thrown.InnerException).StackTrace,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Cuts_that_nothing_passes_name_the_one_at_fault()
    {
        var run = WPair();
        run.Isr = Isr.None;
        run.Cut("easy", e => e["u"].E > 1);
        run.Cut("impossible", e => e["u"].E > 1000);
        Refused(() => run.Generate(precision: 0.1), "Nothing passes the cut 'impossible'");

        run = WPair();
        run.Selection("never", _ => false);
        Refused(() => run.Generate(events: 5000), "Nothing passes the selection 'never'");
    }

    [Fact]
    public void A_run_that_would_take_days_says_how_long()
    {
        var run = WPair();
        run.MaxDuration = TimeSpan.FromSeconds(0.1);
        using var adapted =
            new AdaptedGenerator(Session.Current, run.Prepare(Goal.ToPrecision(1e-7)), new Numbering(0, Level: 0));
        using var production = new Production(adapted, [], null);
        Assert.Matches(
            "would take about [0-9]+ (days|years) to reach .* run.MaxDuration",
            Refused(() => production.Run(null)).Message
        );
    }

    [Fact]
    public void A_resumed_run_is_not_refused_because_a_large_weight_set_it_back()
    {
        var run = WPair();
        run.MaxDuration = TimeSpan.FromMilliseconds(20);
        using var adapted =
            new AdaptedGenerator(Session.Current, run.Prepare(Goal.ToPrecision(1e-4)), new Numbering(0, Level: 0));
        var tally = adapted.NewTally();
        void Forecast(string stage, double share)
        {
            tally.Trials = 1_000_000;
            adapted.Progress.Show(stage, share, null, tally);
            Thread.Sleep(run.MaxDuration * 2);
            tally.Trials *= 2;
            adapted.Progress.Show(stage, share + 1e-13, null, tally);
        }

        Forecast("nearly done", 0.99999);
        Refused(() => Forecast("hardly begun", 0.001), "would take");
    }

    [Fact]
    public void Limits_and_names_are_refused_when_booked()
    {
        Refused(() => Axis.Linear(int.MaxValue, 0, 1), "100000");
        Refused(() => Axis.Linear(10, 1, 1), "empty");
        Refused(() => Axis.Log(10, 0, 1), "above 0");
        Refused(() => Axis.Variable(0, 2, 1), "edge 2");
        Refused(() => Axis.Variable(0, double.PositiveInfinity), "finite");

        var run = WPair();
        run.Histogram("h", Ten, _ => 0);
        Refused(() => run.Histogram("h", Ten, _ => 0), "already");
        Refused(() => run.Vary("with space", Parameters.Lep2), "letters");
        Refused(() => run.Vary(Weight.NoScreening, Parameters.Lep2), "already");
        Refused(
            () => Enumerable.Range(0, 1000).ToList().ForEach(i => run.Histogram($"h{i}", Ten, _ => 0)),
            "number of histograms"
        );

        run = WPair();
        run.Histogram2D("huge", Axis.Linear(100_000, 0, 1), Axis.Linear(100_000, 0, 1), _ => (0, 0));
        Refused(() => run.Generate(events: 1), "too many bins");
    }
}
