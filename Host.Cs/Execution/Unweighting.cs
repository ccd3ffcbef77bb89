namespace EcsHybrid;

/// <summary>
/// What must be known before the first event: the ceiling of the weights, and the scale of weights in pb.
/// </summary>
internal static class Unweighting
{
    /// <summary>A pilot misses the rarest weights, so it aims at this share of the tolerance.</summary>
    private const double Margin = 0.9;

    private const long LeastPilot = 400_000,
        MostPilot = 20_000_000;

    /// <summary>The selector for the run's events, and the trial before which production ends.</summary>
    /// <param name="adapted">The adapted generator.</param>
    /// <param name="mostCounted">The most trials to count.</param>
    public static (Unweighter Selector, long Limit) Prepare(AdaptedGenerator adapted, long mostCounted)
    {
        Goal goal = adapted.Prepared.Goal;
        bool weighted = goal.Weights == EventWeights.Weighted;

        // After unweighting, the ratio of an unscreened weight to a screened one has no bounded variance.
        int[] carried =
        [
            .. adapted.Prepared.Plan.ListedWeights.Where(i =>
                weighted || adapted.Prepared.Plan.Weights[i] is not (Weight.NoScreening or Weight.Neither)),
        ];
        (double ceiling, Excess pilot) = weighted ? (0, new Excess(0, 0)) : FindCeiling(adapted, goal);
        var selector = new Unweighter(goal.Weights, carried, ceiling, pilot);
        return goal.Weights == EventWeights.Unit
            ? (selector, adapted.Session.MaxTrials)
            : Normalise(adapted, selector, Math.Min(mostCounted, adapted.Session.MaxTrials));
    }

    public static SampleRecord EmptySample(Unweighter selector, Goal goal) =>
        new(selector.Kind, selector.Carried, selector.Ceiling, goal.Tolerance, selector.Pilot, 0, 0, 0, false, []);

    /// <summary>The sample with these events added.</summary>
    public static SampleRecord With(this SampleRecord sample, KeptTrial[] events) =>
        events.Length == 0
            ? sample
            : sample with
            {
                Count = sample.Count + events.Length,
                Overweights = sample.Overweights + events.Count(e => e.IsOverweight),
                LargestWeight = Math.Max(sample.LargestWeight, events.Max(e => Math.Abs(e.Weights[0]))),
                HasNegativeWeights = sample.HasNegativeWeights || events.Any(e => e.Weights[0] < 0),
                Strings = sample.Strings is { } strings ? events.Aggregate(strings, With) : null,
            };

    private static StringWeights With(StringWeights sums, KeptTrial kept)
    {
        double size = Math.Abs(kept.Weights[0]);
        return new(sums.Light + (((EventRecord)kept.Copy!).HasLightString ? size : 0), sums.Total + size);
    }

    /// <summary>
    /// The pilot takes a tenth of the trials that the events will, and more for a tolerance finer than the default.
    /// </summary>
    private static (double Ceiling, Excess Pilot) FindCeiling(AdaptedGenerator adapted, Goal goal)
    {
        Tally tally = adapted.NewTally();
        double share = Margin * goal.Tolerance,
            ceiling = 0;
        double least = LeastPilot * Math.Clamp(1e-3 / goal.Tolerance, 0.1, 50),
            wanted = least;
        adapted.Run(
            new Pass(adapted.Pilot, Fills: false),
            0,
            Math.Min(long.MaxValue / 2, adapted.Session.MaxTrials),
            batch =>
            {
                batch.AddTo(tally);
                NothingPasses.Check(adapted.Prepared, tally, atEnd: false);
                ceiling = WeightSpectrum.Ceiling(tally.Spectrum, share);
                double efficiency = WeightSpectrum.Over(tally.Spectrum, ceiling).Total / tally.Trials / ceiling;
                wanted = Math.Clamp(0.1 * goal.Events!.Value / efficiency, least, Math.Max(least, MostPilot));
                return tally.Trials < wanted || tally.Largest.Count == 0;
            },
            () => adapted.Progress.Watch("finding the largest weight", tally.Trials / wanted));
        NothingPasses.Check(adapted.Prepared, tally, atEnd: true);
        return (ceiling, WeightSpectrum.Over(tally.Spectrum, ceiling));
    }

    /// <summary>
    /// Runs production's own trials ahead, so that the mean of the written weights is the run's σ exactly. Weighted
    /// events are all of their run, which ends with the last of them; any other run ends with a whole batch.
    /// </summary>
    private static (Unweighter Selector, long Limit) Normalise(
        AdaptedGenerator adapted, Unweighter selector, long mostTrials)
    {
        Tally tally = adapted.NewTally();
        (long wanted, long events, long end, double sum) = (adapted.Prepared.Goal.Events!.Value, 0, 0, 0);
        adapted.Run(
            adapted.Production(fills: false, selector, adapted.Session.MaxTrials),
            0,
            mostTrials,
            batch =>
            {
                batch.AddTo(tally);
                NothingPasses.Check(adapted.Prepared, tally, atEnd: false);
                foreach (KeptTrial kept in batch.Kept.Take((int)(wanted - events)))
                    (events, end, sum) = (events + 1, kept.Number + 1, sum + kept.Weights[0]);
                return events < wanted;
            },
            () => adapted.Progress.Watch("counting trials", (double)events / wanted));
        if (selector.Kind == EventWeights.Weighted && events == wanted)
            return (selector with { Scale = (double)events / end }, end);
        double sigma = tally.Sums[CellMap.FirstWeight] / tally.Trials;
        return (sum == 0 ? selector : selector with { Scale = sigma * events / sum }, adapted.Session.MaxTrials);
    }
}
