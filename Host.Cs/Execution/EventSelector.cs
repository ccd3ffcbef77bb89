using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>Picks the trials that become events, and gives them their weights.</summary>
internal abstract record EventSelector
{
    public abstract bool Picks(Trial trial, ReadOnlySpan<double> weights);

    public abstract KeptTrial Keep(Trial trial, ReadOnlySpan<double> weights);
}

/// <summary>Keeps one trial as it is, whatever its weights.</summary>
internal sealed record OneTrial(long Number, int[] Carried) : EventSelector
{
    public override bool Picks(Trial trial, ReadOnlySpan<double> weights) => trial.Number == Number;

    public override KeptTrial Keep(Trial trial, ReadOnlySpan<double> weights) =>
        new(Number, trial.Freeze(), [.. Carried.Select(i => trial.Weights[i])], false);
}

/// <summary>Keeps a trial with probability |w|/ceiling, or every trial if the events are weighted.</summary>
/// <param name="Kind">The weights that the events get.</param>
/// <param name="Carried">Which of the run's weights they carry.</param>
/// <param name="Ceiling">In pb.</param>
/// <param name="Pilot">What the trials that found the ceiling put above it.</param>
internal sealed record Unweighter(EventWeights Kind, int[] Carried, double Ceiling, Excess Pilot) : EventSelector
{
    /// <summary>The factor that makes the mean of weights in pb equal σ.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>
    /// Copies what is needed of a kept trial, given its weights; null if they are all that is needed.
    /// </summary>
    public Func<Trial, double[], object>? Copy { get; init; }

    public override bool Picks(Trial trial, ReadOnlySpan<double> weights) =>
        Kind == EventWeights.Weighted
            ? weights.ContainsAnyExcept(0)
            : Math.Abs(weights[0]) > Ceiling * trial.Uniform(Draw.Host, 0);

    public override KeptTrial Keep(Trial trial, ReadOnlySpan<double> weights)
    {
        double size = Math.Abs(weights[0]);
        bool weighted = Kind == EventWeights.Weighted;
        double[] carried = new double[Carried.Length];
        for (int i = 0; i < carried.Length; i++)
        {
            double w = weights[Carried[i]];
            carried[i] =
                weighted ? w * Scale
                : Kind == EventWeights.Unit ? w / size
                : w / size * Math.Max(size, Ceiling) * Scale;
        }

        return new(trial.Number, Copy?.Invoke(trial, carried), carried, !weighted && size > Ceiling);
    }
}
