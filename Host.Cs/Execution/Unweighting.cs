namespace EcsHybrid;

/// <summary>
/// What must be known before the first event: the ceiling of the weights, and the scale of weights in pb.
/// </summary>
internal static class Unweighting
{
    /// <summary>A pilot misses the rarest weights, so it aims this far below the tolerance.</summary>
    private const double Margin = 0.4;

    private const long LeastPilot = 400_000,
        MostPilot = 20_000_000;

    /// <summary>The sieve for the recipe's events, and the trial before which production ends.</summary>
    /// <param name="shop">The adapted generator.</param>
    /// <param name="mostCounted">The most trials to count.</param>
    public static (Unweighter Sieve, long Limit) Prepare(Workshop shop, long mostCounted)
    {
        Goal goal = shop.Recipe.Goal;
        bool weighted = goal.Weights == EventWeights.Weighted;

        // After unweighting, the ratio of an unscreened weight to a screened one has no bounded variance.
        int[] carried =
        [
            .. shop.Recipe.Plan.ListedWeights.Where(i =>
                weighted || shop.Recipe.Plan.Weights[i] is not (Weight.NoScreening or Weight.Neither)),
        ];
        (double ceiling, Excess pilot) = weighted ? (0, new Excess(0, 0)) : FindCeiling(shop, goal);
        var sieve = new Unweighter(goal.Weights, carried, ceiling, pilot);
        return goal.Weights == EventWeights.Unit
            ? (sieve, shop.Session.MaxTrials)
            : Normalise(shop, sieve, Math.Min(mostCounted, shop.Session.MaxTrials));
    }

    public static SampleRecord EmptySample(Unweighter sieve, Goal goal) =>
        new(sieve.Kind, sieve.Carried, sieve.Ceiling, goal.Tolerance, sieve.Pilot, 0, 0, 0, false, []);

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
            };

    /// <summary>
    /// The pilot takes a tenth of the trials that the events will, and more for a tolerance finer than the default.
    /// </summary>
    private static (double Ceiling, Excess Pilot) FindCeiling(Workshop shop, Goal goal)
    {
        Tally tally = shop.NewTally();
        double share = Margin * goal.Tolerance,
            ceiling = 0;
        double least = LeastPilot * Math.Clamp(1e-3 / goal.Tolerance, 0.1, 50),
            wanted = least;
        shop.Run(
            new Pass(shop.Pilot, Fills: false),
            0,
            Math.Min(long.MaxValue / 2, shop.Session.MaxTrials),
            batch =>
            {
                batch.AddTo(tally);
                shop.RequireEvents(tally, atEnd: false);
                ceiling = WeightSpectrum.Ceiling(tally.Spectrum, share);
                double efficiency = WeightSpectrum.Over(tally.Spectrum, ceiling).Total / tally.Trials / ceiling;
                wanted = Math.Clamp(0.1 * goal.Events!.Value / efficiency, least, Math.Max(least, MostPilot));
                return tally.Trials < wanted || tally.Largest.Count == 0;
            },
            () => shop.Watch("finding the largest weight", tally.Trials / wanted));
        shop.RequireEvents(tally, atEnd: true);
        return (ceiling, WeightSpectrum.Over(tally.Spectrum, ceiling));
    }

    /// <summary>
    /// Runs production's own trials ahead, so that the mean of the written weights is the run's σ exactly. Weighted
    /// events are all of their run, which ends with the last of them; any other run ends with a whole batch.
    /// </summary>
    private static (Unweighter Sieve, long Limit) Normalise(Workshop shop, Unweighter sieve, long mostTrials)
    {
        Tally tally = shop.NewTally();
        (long wanted, long events, long end, double sum) = (shop.Recipe.Goal.Events!.Value, 0, 0, 0);
        shop.Run(
            shop.Production(fills: false, sieve, shop.Session.MaxTrials),
            0,
            mostTrials,
            batch =>
            {
                batch.AddTo(tally);
                shop.RequireEvents(tally, atEnd: false);
                foreach (KeptTrial kept in batch.Kept.Take((int)(wanted - events)))
                    (events, end, sum) = (events + 1, kept.Number + 1, sum + kept.Weights[0]);
                return events < wanted;
            },
            () => shop.Watch("counting trials", (double)events / wanted));
        if (sieve.Kind == EventWeights.Weighted && events == wanted)
            return (sieve with { Scale = (double)events / end }, end);
        double sigma = tally.Sums[CellMap.FirstWeight] / tally.Trials;
        return (sum == 0 ? sieve : sieve with { Scale = sigma * events / sum }, shop.Session.MaxTrials);
    }
}
