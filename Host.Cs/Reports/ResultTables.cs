using static System.FormattableString;

namespace EcsHybrid;

/// <summary>What the terminal and the report both say of a result.</summary>
internal static class ResultTables
{
    /// <summary>The remarks that go with the cross section.</summary>
    public static IEnumerable<string> Remarks(Result result)
    {
        var precision = double.IsFinite(result.CrossSection.RelativeError)
            ? Invariant($"{100 * result.CrossSection.RelativeError:0.0##} % error from ")
            : "From ";
        yield return precision
            + Invariant($"{result.Trials:N0} trials, of which {result.Accepted:N0} passed the cuts.");
        if (result.Record.Plan.IsCoherent())
        {
            yield return Invariant($"Uncertainty of the method: ±{100 * result.MethodUncertainty:0.00} % ")
                + "(the QED terms that are not exact).";
            if (-result.ChangeUnder(Weight.WeakLoops) is > 0.001 and var size)
                yield return Invariant($"Weak loops are missing too: expect about {100 * size:0.#} %.");
        }
        else if (result.MethodUncertainty != 0)
            yield return Invariant(
                $"Uncertainty of the method: {100 * result.MethodUncertainty:+0.00;-0.00;0.00} % (the other normalisation of screening)."
            );
        if (result.Sample is { } sample)
            yield return Describe(sample);
        if (!result.IsComplete)
            yield return "The run stopped early: this result is partial.";
    }

    public static Table States(Result result, int most = int.MaxValue)
    {
        var table = new Table("Final state", "σ", "Share");
        var states = result.States.OrderByDescending(state => state.CrossSection.Picobarns).ToArray();
        foreach (var state in states.Length > 1 ? states.Take(most) : [])
            table.Row(
                Marked(state.Name, state.IsReliable), state.CrossSection, Share(state.CrossSection.Picobarns, result));
        if (states.Length > most)
            table.Row(
                Invariant($"and {states.Length - most} more"),
                null,
                Share(states.Skip(most).Sum(s => s.CrossSection.Picobarns), result)
            );
        return table;
    }

    public static Table Weights(Result result)
    {
        var table = new Table("Weight", "σ", "Change");
        foreach (var name in result.WeightNames.Where(name => name != result.WeightName))
        {
            var change = result.CrossSection.Picobarns == 0 ? default : 100 * (result[name].RatioTo(result) - 1);
            table.Row(
                Marked(name, result[name].IsReliable),
                result[name].CrossSection,
                change == default ? null : $"{(change.Value < 0 ? "" : "+")}{Percent(change)} %"
            );
        }
        return table;
    }

    public static Table Means(Result result)
    {
        var table = new Table("Mean of", "Value");
        foreach (var mean in result.Means)
            table.Row(Marked(mean.Name, mean.IsReliable), mean.Value);
        return table;
    }

    public static Table CutFlow(Result result)
    {
        var table = new Table("Cut", "Trials left", "σ left");
        foreach (var step in result.CutFlow)
            table.Row(step.Name, Invariant($"{step.Trials:N0}"), step.CrossSection);
        return table;
    }

    private static string Marked(string name, bool isReliable) => isReliable ? name : $"{name} (unreliable)";

    private static string Describe(EventSample sample)
    {
        var files = sample.Files.Count == 0 ? "" : " in " + string.Join(" and ", sample.Files.Select(Path.GetFileName));
        return sample.Weights == EventWeights.Weighted
            ? Invariant($"{sample.Count:N0} weighted events{files}.")
            : Invariant($"{sample.Count:N0} unweighted events{files}: efficiency {100 * sample.Efficiency:G3} %, ")
                + Invariant(
                    $"{100 * sample.OverweightShare:0.###} % of σ overweight{(sample.Weights == EventWeights.Unit ? "" : " and kept as weights")}."
                );
    }

    /// <summary>A weight that is a constant factor has an error of rounding alone.</summary>
    private static string Percent(Measurement change) =>
        change.Error < 1e-4 ? Invariant($"{change:F4}") : change.ToString();

    private static string? Share(double picobarns, Result result) =>
        result.CrossSection.Picobarns == 0
            ? null
            : Invariant($"{100 * picobarns / result.CrossSection.Picobarns:F2} %");
}
