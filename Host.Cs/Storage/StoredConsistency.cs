namespace EcsHybrid;

/// <summary>Whether what was read from a file fits together, so that no later step has to doubt it.</summary>
internal static class StoredConsistency
{
    public static bool Holds(StoredResult result, int version) =>
        Holds(result.Origin)
        && Each(result.Jobs, job => job.IsValid())
        && Each(result.Runs, run => Holds(run, version));

    public static bool Holds(Checkpoint checkpoint, int version) =>
        Holds(checkpoint.Origin) && Holds(checkpoint.Run, version);

    private static bool Holds(Origin origin) => Each(origin.Sources) && Each(origin.Args);

    private static bool Holds(RunRecord run, int version) =>
        Each(run.Notes)
        && Holds(run.Plan)
        && Holds(run.Tally, run.Plan, version)
        && (run.Lambdas is null || run.Lambdas.Length == run.Plan.Lambdas().Length)
        && (run.Misses is null || (run.Misses.Length <= Numbering.MostRestarts && Each(run.Misses, Holds)))
        && (run.Merged is null || (run.Merged.Length > 0 && run.Merged.All(stream => stream.Seed is not null)))
        && (run.Sample is null) == run.Plan.Settings.All(setting => setting.Key != SettingKeys.Events)
        && (run.Sample is null || Holds(run.Sample, run.Plan));

    private static bool Holds(Miss miss) =>
        miss.Trials.Length <= Tally.Noted && miss.Trials.All(trial => trial >= 0 && trial < miss.Among);

    private static bool Holds(RunPlan plan) =>
        plan.SqrtS > 0
        && Each(plan.Settings)
        && Each(plan.States)
        && plan.States.Length > 0
        && Each(plan.Cuts)
        && Each(plan.Selections)
        && Each(plan.Means)
        && Each(plan.Weights)
        && plan.Weights.Length <= plan.OwnWeights() + Limits.Variations
        && plan.Weights.AsSpan().StartsWith(Weight.Standard)
        && (!plan.IsCoherent() || plan.Weights.AsSpan(Weight.Standard.Length).StartsWith(Weight.OfCoherent))
        && AreWeights(plan.ListedWeights, plan)
        && (plan.Polynomial is null || Holds(plan.Polynomial))
        && Each(plan.Histograms, h =>
            h.Axes.Length is 1 or 2 && Each(h.Axes, axis => Axis.Objection(axis.Edges, axis.Logarithmic) is null))
        && Each(plan.Correlations, pair =>
            pair.First >= 0
            && pair.First < pair.Second
            && pair.Second < plan.Histograms.Length
            && plan.Histograms[pair.First].BinsWithOverflow() == plan.Histograms[pair.Second].BinsWithOverflow());

    private static bool Holds(CouplingGrid grid) =>
        grid.Couplings.Length is > 0 and <= 5
        && grid.Couplings.All(Enum.IsDefined)
        && grid.Sampled.Length == 5
        && grid.Sampled.All(value => Math.Abs(value) <= 100);

    private static bool Holds(Tally tally, RunPlan plan, int version) =>
        tally.Trials is >= 0 and <= Limits.Trials * Limits.Jobs
        && tally.NonFinite >= 0
        && tally.SumW4 >= 0
        && tally.Passed.Length == 1 + plan.Cuts.Length + plan.Selections.Length
        && tally.Passed.All(count => count >= 0 && count <= tally.Trials)
        && tally.Largest.All(trial => trial.Pole == 0 || Physics.Particle.flavours.Contains(trial.Pole))
        && tally.Largest.Count <= Tally.Noted
        && tally.NonFiniteEvents.Count <= Tally.Noted
        && tally.Stretches.All(stretch => stretch.Trials > 0 && double.IsFinite(stretch.Sum))
        && tally.Spectrum.Length == WeightSpectrum.Length
        && tally.Spectrum.All(double.IsFinite)
        && tally.Sums.Length == SumsOf(plan, version)
        && tally.Sums.All(double.IsFinite);

    private static bool Holds(SampleRecord sample, RunPlan plan) =>
        Enum.IsDefined(sample.Weights)
        && AreWeights(sample.FileWeights, plan)
        && sample.Count >= 0
        && Each(sample.Files, file =>
            file.HeaderLength > 0
            && file.LastBlockLength >= 0
            && file.LastBlockLength <= file.BodyLength
            && file.BodyLength < 1L << 60)
        && plan.Settings.Contains(new(SettingKeys.Files, string.Join(", ", sample.Files.Select(file => file.Name))));

    private static bool AreWeights(int[] weights, RunPlan plan) =>
        weights is [0, ..] && weights.All(i => i >= 0 && i < plan.Weights.Length);

    private static long SumsOf(RunPlan plan, int version)
    {
        try
        {
            var map = new CellMap(plan);
            return (long)map.Cells * Migration.Stride(map, version);
        }
        catch (EcsException)
        {
            return -1;
        }
    }

    /// <summary>The serialiser refuses a null property, but not a null in a list.</summary>
    private static bool Each<T>(T[] items, Func<T, bool>? holds = null) =>
        items.All(item => item is not null && holds?.Invoke(item) != false);
}
