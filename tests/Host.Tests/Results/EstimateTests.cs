using static EcsHybrid.Tests.Analysis.Samples;

namespace EcsHybrid.Tests.Results;

/// <summary>
/// Every estimate and error against the textbook formula, worked out from the run's own weighted events.
/// </summary>
public class EstimateTests
{
    private static readonly Axis Rapidity = Axis.Linear(4, -8, 8),
        Mass = Axis.Variable(50, 78, 82, 100);
    private static readonly Lazy<(Result Result, Event[] Events)> Shared = new(Generate);

    private static Result Result => Shared.Value.Result;

    [Fact]
    public void The_cross_section_is_the_mean_weight()
    {
        Same(Sum(_ => 1), Result.CrossSection.InPicobarns);
        Same(Sum(_ => 1, Weight.NoScreening), Result[Weight.NoScreening].CrossSection.InPicobarns);
        Close(Shared.Value.Events.Average(e => e.Weight), Result.CrossSection.Picobarns);
        Close(1, Result.WeightDistribution.Sum(point => point.Y.Value), 1e-5);
    }

    [Fact]
    public void The_photons_of_one_event_are_summed_before_they_are_squared()
    {
        var histogram = Result.Histogram("eta")[Weight.NoRunningAlpha];
        foreach (
            var bin in histogram.Bins.Append(histogram.Underflow).Append(histogram.Overflow).Append(histogram.Total))
        {
            Same(
                Sum(e => Etas(e).Count(x => x >= bin.Low && x < bin.High), Weight.NoRunningAlpha),
                bin.CrossSection.InPicobarns);
            Assert.Equal(Shared.Value.Events.Sum(e => Etas(e).Count(x => x >= bin.Low && x < bin.High)), bin.Entries);
        }
        Close(histogram.Bins[1].CrossSection.Picobarns / 4, histogram.Bins[1].Density.Value);
        Close(Sum(e => Etas(e).Sum()).Value, Result.Histogram("eta").Total.SumWX);
    }

    [Fact]
    public void A_bin_in_two_dimensions_holds_its_events()
    {
        var map = Result.Histogram2D("map");
        Same(
            Sum(e => e.Quarks.Total.Mass is >= 78 and < 82 && e["u"].Eta is >= -4 and < 0 ? 1 : 0),
            map[1, 1].CrossSection.InPicobarns);
        Same(
            Sum(e => e.Quarks.Total.Mass is >= 50 and < 100 && Math.Abs(e["u"].Eta) < 8 ? 0 : 1),
            map.Outside.CrossSection.InPicobarns);
        Same(Sum(_ => 1), map.Total.CrossSection.InPicobarns);
        Close(map[1, 1].CrossSection.Picobarns / 16, map[1, 1].Density.Value);
    }

    [Fact]
    public void Ratios_and_differences_have_correlated_errors()
    {
        var bare = Result[Weight.NoScreening];
        Same(Ratio(e => e.WeightOf(Weight.NoScreening), e => e.Weight), bare.RatioTo(Result));
        Same(Estimate(e => e.WeightOf(Weight.NoScreening) - e.Weight), bare.DifferenceFrom(Result).InPicobarns);
        Close(Ratio(e => e.WeightOf(Weight.OtherNormalisation), e => e.Weight).Value - 1, Result.MethodUncertainty);
        Same(
            Ratio(e => Central(e) * e.WeightOf(Weight.NoScreening), e => Central(e) * e.Weight),
            bare.Histogram("eta").RatioTo(Result.Histogram("eta"))[2].Y);
        Same(
            Ratio(e => (e["u"].E > 40 ? Central(e) : 0) * e.Weight, e => Central(e) * e.Weight),
            Result.Histogram("eta, fast u").RatioTo(Result.Histogram("eta"))[2].Y);
        Refused(() => Result.Histogram("u").RatioTo(Result.Histogram("eta")), "run.Correlate(\"u\", \"eta\")");
        Refused(() => Result.Histogram("etta"), "Did you mean 'eta'");

        static int Central(Event e) => Etas(e).Count(x => x is >= 0 and < 4);
    }

    [Fact]
    public void A_mean_is_a_ratio_of_sums() =>
        Same(
            Ratio(e => e["u"].E > 40 ? e.EnergyLoss * e.Weight : 0, e => e["u"].E > 40 ? e.Weight : 0),
            Result.Mean("v"));

    [Fact]
    public void A_saved_result_loads_with_the_same_numbers()
    {
        using var folder = new Support.ScratchFolder();
        Result.Save(folder["result.json"]);
        var loaded = Assert.Single(Result.Load(folder.Path));
        Assert.Equal(Result[Weight.Neither].RatioTo(Result), loaded[Weight.Neither].RatioTo(loaded));
        Assert.Equal(Result.Histogram("eta").ToSeries(), loaded.Histogram("eta").ToSeries());
        Assert.Equal(Result.Settings, loaded.Settings);
        Assert.Equal(Result.CutFlow, loaded.CutFlow);
    }

    private static (Result, Event[]) Generate()
    {
        var run = SingleW();
        run.EventWeights = EventWeights.Weighted;
        run.Histogram("eta", Rapidity, Etas, countsSoftPhotons: true);
        run.Histogram("eta, fast u", Rapidity, Etas, where: e => e["u"].E > 40, countsSoftPhotons: true);
        run.Histogram("u", Rapidity, e => e["u"].Eta);
        run.Correlate("eta, fast u", "eta");
        run.Histogram2D("map", Mass, Rapidity, e => (e.Quarks.Total.Mass, e["u"].Eta));
        run.Mean("v", e => e.EnergyLoss, where: e => e["u"].E > 40);
        return (run.GenerateEvents(10_000), [.. run.Events(10_000)]);
    }

    private static IEnumerable<double> Etas(Event e) => e.Photons.Select(k => k.Eta);

    private static void Same(Measurement expected, Measurement actual)
    {
        Close(expected.Value, actual.Value);
        Close(expected.Error, actual.Error, 1e-8);
    }

    private static Measurement Sum(Func<Event, double> count, string weight = Weight.Default) =>
        Estimate(e => count(e) * e.WeightOf(weight));

    /// <summary>The mean over all trials and its error. A trial that left no event counts as 0.</summary>
    private static Measurement Estimate(Func<Event, double> term)
    {
        var (result, events) = Shared.Value;
        var terms = events
            .Select(e => term(e) * result.Trials / events.Length)
            .Concat(new double[result.Trials - events.Length])
            .ToArray();
        var mean = terms.Average();
        return new(mean, Math.Sqrt(terms.Sum(x => (x - mean) * (x - mean)) / (terms.Length - 1) / terms.Length));
    }

    /// <summary>To first order the error of A/B is that of (A − rB)/B.</summary>
    private static Measurement Ratio(Func<Event, double> above, Func<Event, double> below)
    {
        var ratio = Estimate(above).Value / Estimate(below).Value;
        return new(ratio, Estimate(e => above(e) - ratio * below(e)).Error / Estimate(below).Value);
    }
}
