using EcsHybrid.Physics;
using static EcsHybrid.Tests.Analysis.Samples;

namespace EcsHybrid.Tests.Execution;

/// <summary>The guards, on a worker whose weights the test chooses.</summary>
public class GuardTests
{
    private const int BatchSize = 1000;

    [Fact]
    public void Well_behaved_weights_raise_no_warning() => Assert.Empty(Tallied(100, Noise).Warnings);

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(1e200)]
    public void A_weight_that_is_not_finite_is_counted_with_its_number(double weight)
    {
        var result = Tallied(10, trial => trial % 4000 == 1234 ? weight : 1);
        Assert.Matches("3 of 10000 trials .* 12340, 52340, 92340", Assert.Single(result.Warnings));
        Close(0.9997, result.CrossSection.Picobarns);
    }

    [Fact]
    public void An_outsized_weight_is_kept_and_named()
    {
        var result = Tallied(100, trial => trial == 77_777 ? 5001 : 1);
        Assert.Contains(
            "Event 777770 alone holds 4.76 % of σ",
            Assert.Single(result.Warnings),
            StringComparison.Ordinal);
        Assert.DoesNotContain("mass shell", result.Warnings[0], StringComparison.Ordinal);
        Close(1.05, result.CrossSection.Picobarns);
    }

    [Fact]
    public void A_run_that_an_on_shell_decay_dominates_says_so()
    {
        var warnings = new Run("e- ve~ ta+ vt", 5.9).Generate(events: 100_000).Warnings;
        Assert.Contains(warnings, warning => warning.Contains("a ta on its mass shell", StringComparison.Ordinal));
    }

    [Fact]
    public void A_bin_or_mean_that_one_weight_dominates_is_marked_though_the_total_is_reliable()
    {
        var result = Tallied(100, trial => trial == 500 ? 30 : Noise(trial), run =>
        {
            run.Histogram("h", Axis.Variable(0, 1000, 1050, 90_000, 100_000, 200_000), e => e.Number / 10);
            run.Mean("early", e => e.Number % 70, where: e => e.Number < 10_000);
            run.Mean("steady", e => e.Number % 70);
            run.Mean("rarely zero", e => e.Number < 50 ? 0 : 1);
        });
        Assert.Equal([false, false, true, true, false], result.Histogram("h").Bins.Select(bin => bin.IsReliable));
        Assert.Equal([false, true, false], result.Means.Select(mean => mean.IsReliable));
        Assert.True(result.IsReliable);
        Assert.Contains(
            "the means 'early', 'rarely zero'; the histogram 'h' in the bins 0 to 1050.",
            Assert.Single(result.Warnings),
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_drift_is_noticed() =>
        Assert.Contains(
            "drifts",
            Assert.Single(Tallied(100, trial => Noise(trial) * (trial < 50_000 ? 1 : 1.06)).Warnings),
            StringComparison.Ordinal);

    [Fact]
    public void A_run_does_not_stop_on_a_variance_that_it_hardly_knows()
    {
        static double Share(Result result, double precision) =>
            Goal.ToPrecision(precision).Share(new Estimator(result.Record), 0);
        Assert.True(Share(Tallied(1, _ => 1), 0.1) < 1);
        var (steady, spiked) = (Tallied(100, Noise), Tallied(100, trial => trial == 5 ? 3000 : 1));
        Assert.True(Share(steady, 1.05 * steady.CrossSection.RelativeError) >= 1);
        Assert.True(Share(spiked, 1.3 * spiked.CrossSection.RelativeError) < 1);
    }

    [Fact]
    public void The_ceiling_is_the_lowest_edge_that_keeps_the_tolerance_by_three_errors()
    {
        var weights = Enumerable.Range(0, 50_000).Select(i => Noise(i)).ToArray();
        var spectrum = Tallied(50, Noise).Record.Tally.Spectrum;
        double Lost(double ceiling) => weights.Sum(w => Math.Max(0, w - ceiling)) / weights.Sum();
        var found = WeightSpectrum.Ceiling(spectrum, 0.01);
        double Error(double ceiling) =>
            Math.Sqrt(weights.Sum(w => Math.Pow(Math.Max(0, w - ceiling), 2))) / weights.Sum();
        Assert.True(Lost(found) + 3 * Error(found) <= 0.01);
        Assert.True(Lost(found / 1.125) + 3 * Error(found / 1.125) > 0.01);
        Close(Lost(found), WeightSpectrum.Over(spectrum, found).Above / weights.Sum());
    }

    private static double Noise(long trial) => -Math.Log(SplitMix.uniform(new RandomStream(1, 0, 0).Key(trial), 0));

    private static Result Tallied(int batches, Func<long, double> weight, Action<Run>? book = null)
    {
        var run = new Run("ve ve~ u u~", 190);
        book?.Invoke(run);
        var prepared = run.Prepare(Goal.ToTrials(1));
        var cursor = new EventCursor([new StateTable(prepared.Setup.States[0])], new Numbering(0, 0));
        var worker = new AnalysisWorker(prepared, new Puppet(prepared.Setup, weight), BatchSize, cursor);
        var tally = Tally.Empty(prepared.Plan, prepared.Map.Cells * prepared.Map.Stride);
        var batch = new Batch(prepared);
        for (var i = 0; i < batches; i++)
            worker.Run(null!, new Pass(default, Fills: true), i, batch).AddTo(tally);
        return new Result(new RunRecord(prepared.Plan, [], true, "", [], tally, null));
    }

    private sealed class Puppet(Setup setup, Func<long, double> weight) : IWorker
    {
        public void Run(Sampler sampler, RandomStream stream, long first, int count, ISink sink)
        {
            var (layout, weights) = (new Layout(6, 0, false), new double[Weights.factors(setup, samplesHelicities: false).Length]);
            var trial = new Trial(setup, layout, new double[layout.Rows], 1, weights, null!);
            for (var number = first; number < first + count; number++)
            {
                trial.Begin(number, 0, new double[layout.Legs]);
                Array.Fill(weights, weight(number));
                if (sink.Accepts(trial))
                    Assert.False(sink.Record(trial));
            }
        }

        public Statistics Learn(TrainingBatch batch, ISink sink) => throw new NotSupportedException();

        public Finding[] Search(Sampler sampler, RandomStream stream, int first, int count, ISink sink) =>
            throw new NotSupportedException();

        public Tuple<long, Sighting>[] Sight(Sampler sampler, RandomStream stream, long[] numbers, ISink sink) =>
            throw new NotSupportedException();

        public Location[] Locate(Mixture mixture, Sighting[] sightings) => throw new NotSupportedException();
    }
}
