using MathNet.Numerics.Distributions;
using static EcsHybrid.Tests.Analysis.Samples;

namespace EcsHybrid.Tests.Execution;

public class UnweightingTests
{
    private const int Count = 20_000;

    private static readonly Axis Angle = Axis.Variable(0, 1e-6, 3e-6, 1e-5, 3e-5, 1e-4, 1e-3, 1e-2, 0.1),
        Rapidity = Axis.Linear(14, -14, 14);
    private static readonly Lazy<Event[]> Unweighted = new(() => [.. SingleW().Events(Count)]);

    [Fact]
    public void Unweighted_events_follow_the_weighted_distributions()
    {
        var run = SingleW(seed: 2);
        run.Histogram("angle", Angle, e => e["e-"].Theta);
        run.Histogram("rapidity", Rapidity, HardestPhoton);
        var weighted = run.Generate(events: 400_000);
        Compare(weighted.Histogram("angle"), e => [e["e-"].Theta]);
        Compare(weighted.Histogram("rapidity"), HardestPhoton);

        void Compare(Histogram histogram, Func<Event, IEnumerable<double>> values)
        {
            var filled = Unweighted.Value.SelectMany(values).ToArray();
            var chiSquared = histogram.Bins.Sum(bin =>
            {
                var expected = bin.CrossSection.InPicobarns * Count / weighted.CrossSection.Picobarns;
                var seen = filled.Count(x => x >= bin.Low && x < bin.High);
                return Math.Pow(seen - expected.Value, 2) / (expected.Value + expected.Error * expected.Error);
            });
            Assert.InRange(ChiSquared.CDF(histogram.Axis.Count, chiSquared), 1e-4, 1 - 1e-4);
        }

        static IEnumerable<double> HardestPhoton(Event e) =>
            e.Photons.Take(1).Where(k => k.E > 0.01).Select(k => k.Eta);
    }

    [Fact]
    public void There_are_exactly_as_many_as_asked_each_of_weight_one_and_without_the_unscreened_weights()
    {
        Assert.Equal(Count, Unweighted.Value.Select(e => e.Number).Distinct().Count());
        Assert.All(Unweighted.Value, e => Assert.Equal(1, Math.Abs(e.Weight)));
        Assert.InRange(Unweighted.Value.Average(e => e.WeightOf(Weight.NoRunningAlpha)), 1.04, 1.06);
        Refused(() => Unweighted.Value[0].WeightOf(Weight.NoScreening), "EventWeights.Weighted");
    }

    [Fact]
    public void Any_event_is_replayed_from_its_number_alone()
    {
        var original = Unweighted.Value[12_345];
        var again = SingleW().Replay(original.Number);
        Assert.Equal([.. original.Fermions, .. original.Photons], again.Fermions.Concat(again.Photons));
        Assert.Equal((original.Number, original.Helicities), (again.Number, again.Helicities));
        Close(original.WeightOf(Weight.NoRunningAlpha), again.WeightOf(Weight.NoRunningAlpha) / again.Weight);
        Refused(() => SingleW().Replay(-1), "No event");
    }

    [Fact]
    public void The_overweight_share_stays_under_the_default_tolerance()
    {
        var sample = SingleW(seed: 3).GenerateEvents(Count).Sample!;
        Assert.Equal(Count, sample.Count);
        Assert.InRange(sample.OverweightShare, 1e-5, 1e-3);
    }

    [Fact]
    public void Kept_overweights_make_up_for_a_low_ceiling()
    {
        var run = WPair();
        (run.EventWeights, run.OverweightTolerance) = (EventWeights.KeepOverweights, 0.4);
        var result = run.GenerateEvents(Count);
        var weights = run.Events(Count).Select(e => e.Weight).ToArray();
        Assert.Equal(result.Sample!.Overweights, weights.Count(w => w > weights.Min() * (1 + 1e-12)));
        Assert.InRange(result.Sample.OverweightShare, 0.3, 0.4);
        Close(result.CrossSection.Picobarns, weights.Average());
        Assert.Equal(result.Sample.OverweightShare, 1 - weights.Min() / weights.Average(), 0.015);
    }

    [Fact]
    public void A_loop_makes_only_the_events_that_it_asks_for()
    {
        var run = WPair();
        run.OverweightTolerance = 0.1;
        using var session = Session.Open(new() { MaxTrials = 1_000_000 });
        var calls = 0;
        run.Selection("counter", _ => Interlocked.Increment(ref calls) > 0);
        using var events = run.Events(100_000).GetEnumerator();
        Assert.Equal(0, calls);
        Assert.True(events.MoveNext());
        Assert.InRange(calls, 1, 100_000 + 20_000 * session.Threads);
    }

    [Fact]
    public void A_cap_on_trials_cuts_every_goal_short_and_says_so()
    {
        using var session = Session.Open(new() { MaxTrials = 3000 });
        foreach (
            var result in new[]
            {
                WPair().Generate(precision: 1e-6),
                WPair().Generate(events: 10_000_000),
                WPair().GenerateEvents(1_000_000),
            })
        {
            Assert.Equal(3000, result.Trials);
            Assert.Contains(result.Warnings, warning =>
                warning.Contains("limit of 3000 trials", StringComparison.Ordinal));
        }
        Assert.InRange(WPair().Events(1_000_000).Count(), 1, 3000);
    }
}
