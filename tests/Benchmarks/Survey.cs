using System.Diagnostics;
using static System.FormattableString;

namespace EcsHybrid.Benchmarks;

/// <summary>
/// Looks for a wrong number without a warning. Each set-up is run with three seeds, as the sum of two complementary
/// cuts, with the next simpler model of radiation and with none. A coherent photon tag is compared with the state that
/// has the photon, under collinear radiation.
/// </summary>
internal static class Survey
{
    public const int Size = 200;

    private const double Precision = 0.02;
    private const int MostTrials = 1_000_000;

    /// <summary>The survey has 800 pulls, and chance gives one beyond this in one survey of twenty.</summary>
    private const double MostPull = 4;

    /// <summary>Between the two models of radiation, beyond three standard deviations.</summary>
    private const double MostDifference = 0.2;

    /// <summary>Returns whether every outlier has a warning.</summary>
    public static bool Print(Isr model, int first, int count)
    {
        var rows = new List<Row>();
        foreach (int number in Enumerable.Range(first, count))
        {
            rows.Add(Examine(model, SurveySetUps.Of(number)));
            Console.WriteLine(Invariant($"{number,3} {rows[^1]}"));
        }

        double[] pulls = [.. rows.Where(row => !row.IsWarned).SelectMany(row => row.Pulls)];
        Console.WriteLine(
            Invariant($"\n{rows.Count} set-ups, {rows.Count(row => row.IsWarned)} with a warning, {rows.Count(row => row.IsOutlier)} outliers. ")
                + Invariant($"The pulls of those without a warning have a width of {Math.Sqrt(pulls.Average(pull => pull * pull)):F2}."));
        var targets = new Targets();
        targets.AtMost("Outliers without a warning", rows.Count(row => row.IsOutlier && !row.IsWarned), 0);
        Console.WriteLine(targets);
        return targets.AllMet;
    }

    private static Row Examine(Isr model, SurveySetUp setUp)
    {
        var clock = Stopwatch.StartNew();
        var warnings = new List<string>();
        Measurement[] seeds = [Sigma(1), Sigma(2), Sigma(3)];
        (Measurement one, Measurement other) = (Sigma(4, setUp.Half), Sigma(5, e => !setUp.Half(e)));
        var mean = new Measurement(
            seeds.Average(sigma => sigma.Value), Math.Sqrt(seeds.Sum(sigma => sigma.Error * sigma.Error)) / 3);
        double[] pulls =
        [
            .. seeds.Select((sigma, i) => sigma.Pull(seeds[(i + 1) % 3])),
            new Measurement(one.Value + other.Value, double.Hypot(one.Error, other.Error)).Pull(mean),
        ];
        Measurement? Over(Isr isr) => setUp.Cut.NeedsPhoton ? null : Estimator.Ratio(mean, Sigma(6, isr: isr), 0);
        Measurement? overSimpler = model == Isr.Yfs ? Over(Isr.Collinear) : Over(Isr.Yfs) ?? OverTree();
        return new(model, setUp, mean, pulls, overSimpler, Over(Isr.None), warnings, clock.Elapsed);

        Measurement OverTree() => Estimator.Ratio(mean, Sigma(6, isr: Isr.Collinear, photon: " a"), 0);

        Measurement Sigma(int seed, Func<Event, bool>? half = null, Isr? isr = null, string photon = "")
        {
            var run = new Run(setUp.State + photon, setUp.Beams) { Seed = seed, Isr = isr ?? model, Quiet = true };
            run.Cut(setUp.Cut.Name, e => setUp.Cut.Passes(e) && half?.Invoke(e) != false);
            try
            {
                using var session = Session.Open(new SessionOptions { MaxTrials = MostTrials });
                Result result = run.Generate(Precision);
                warnings.AddRange(result.Warnings);
                return result.CrossSection.InPicobarns;
            }
            catch (EcsException refusal) when (refusal.Message.StartsWith("Nothing passes", StringComparison.Ordinal))
            {
                if (half is null)
                    warnings.Add(refusal.Message);
                return default;
            }
        }
    }

    private sealed record Row(
        Isr Model,
        SurveySetUp SetUp,
        Measurement Sigma,
        double[] Pulls,
        Measurement? OverSimpler,
        Measurement? OverBorn,
        List<string> Warnings,
        TimeSpan Time)
    {
        /// <summary>That a run stopped at the survey's limit of trials excuses nothing.</summary>
        private IEnumerable<string> Doubts =>
            Warnings.Where(text => !text.StartsWith("The run stopped", StringComparison.Ordinal));

        public bool IsWarned => Doubts.Any();

        /// <summary>A threshold or a radiative return may take both models far from the Born, but not apart.</summary>
        public bool IsOutlier =>
            !Pulls.All(pull => Math.Abs(pull) < MostPull)
            || (OverSimpler is { } ratio
                && !(Model == Isr.Coherent && SetUp.Cut.IsWindow && ratio.Value > 1)
                && !(Math.Abs(ratio.Value - 1) < MostDifference + 3 * ratio.Error));

        public override string ToString() =>
            Invariant($"{(IsOutlier ? "OUTLIER " : "")}{SetUp}: {new CrossSection(Sigma)}; largest pull {Pulls.Max(Math.Abs):F1}; ")
            + (OverSimpler is null ? "" : $"over the simpler model {OverSimpler:F2}; ")
            + (OverBorn is null ? "" : $"over Born {OverBorn:F2}; ")
            + Invariant($"{Time.TotalSeconds:F0} s")
            + (IsWarned ? $"; warned: {Require.Shorten(Doubts.First())}" : "");
    }
}
