namespace EcsHybrid;

/// <summary>What <see cref="Run.GenerateEvents"/> made.</summary>
public sealed class EventSample
{
    internal EventSample(RunRecord record)
    {
        SampleRecord sample = record.Sample!;
        Excess own = WeightSpectrum.Over(record.Tally.Spectrum, sample.Ceiling);
        (Count, Weights, Overweights) = (sample.Count, sample.Weights, sample.Overweights);

        // The last batch runs past the last event, so the count alone would make a small sample look inefficient.
        Efficiency =
            (Weights == EventWeights.Weighted ? Count : (own.Total - own.Above) / sample.Ceiling)
            / Math.Max(1, record.Tally.Trials);
        OverweightShare =
            Weights == EventWeights.Weighted ? 0 : (own.Above + sample.Pilot.Above) / (own.Total + sample.Pilot.Total);
        Files = [.. sample.Files.Select(file => file.Name)];
    }

    /// <summary>The number of events.</summary>
    public long Count { get; }

    /// <summary>The weights that they carry.</summary>
    public EventWeights Weights { get; }

    /// <summary>The chance that a trial becomes an event.</summary>
    public double Efficiency { get; }

    /// <summary>
    /// The share of σ above the ceiling, Σ(|w| − ceiling)/Σ|w|, over the run's trials and those that found the ceiling.
    /// Distributions of <see cref="EventWeights.Unit"/> events lack this much.
    /// </summary>
    public double OverweightShare { get; }

    /// <summary>The events whose trial lay above the ceiling.</summary>
    public long Overweights { get; }

    /// <summary>The names of the event files.</summary>
    public IReadOnlyList<string> Files { get; }

    /// <summary>The count, the efficiency and the overweight share.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"{Count} events ({Weights}) from {100 * Efficiency:G3} % of the trials, {100 * OverweightShare:G2} % of σ overweight"
        );
}
