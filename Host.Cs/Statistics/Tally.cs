using System.Text.Json.Serialization;

namespace EcsHybrid;

/// <summary>A trial by its event number, with its weight in pb and what <see cref="Poles.Near"/> says.</summary>
internal readonly record struct NotedTrial(long Number, double Weight, int Pole);

/// <summary>A stretch of consecutive trials, with Σw over it.</summary>
internal readonly record struct Stretch(long Trials, double Sum);

/// <summary>
/// The sums over a run's trials. Batches are added in their order, so the bits do not depend on threads.
/// </summary>
internal sealed class Tally
{
    /// <summary>How many of the largest weights, and of those that are not finite, are kept by number.</summary>
    public const int Noted = 5;

    private const int MostStretches = 32;

    public required long Trials { get; set; }

    /// <summary>The trials inside phase space, then those left after each cut and each selection.</summary>
    public required long[] Passed { get; init; }

    /// <summary>Σw⁴, which gives the error of the variance.</summary>
    public required double SumW4 { get; set; }

    /// <summary>Estimates Σw over the trials that <see cref="KickProbe"/> finds.</summary>
    public double Kicked { get; set; }

    /// <summary>The variance of that sum.</summary>
    public double KickedSquares { get; set; }

    /// <summary>By falling size.</summary>
    public required List<NotedTrial> Largest { get; init; }

    public required long NonFinite { get; set; }

    /// <summary>The first event numbers with a weight that is not finite.</summary>
    public required List<long> NonFiniteEvents { get; init; }

    /// <summary>The run in a few stretches of about equal length, to show a drift.</summary>
    public required List<Stretch> Stretches { get; init; }

    /// <summary>See <see cref="WeightSpectrum"/>.</summary>
    [JsonConverter(typeof(PackedNumbers))]
    public required double[] Spectrum { get; init; }

    /// <summary>See <see cref="CellMap"/>.</summary>
    [JsonConverter(typeof(PackedNumbers))]
    public required double[] Sums { get; set; }

    public static Tally Empty(RunPlan plan, int sums) =>
        new()
        {
            Trials = 0,
            Passed = new long[1 + plan.Cuts.Length + plan.Selections.Length],
            SumW4 = 0,
            Largest = new(Noted + 1),
            NonFinite = 0,
            NonFiniteEvents = [],
            Stretches = [],
            Spectrum = new double[WeightSpectrum.Length],
            Sums = new double[sums],
        };

    public void NoteLarge(NotedTrial trial)
    {
        int place = Largest.Count;
        while (place > 0 && Math.Abs(Largest[place - 1].Weight) < Math.Abs(trial.Weight))
            place--;
        Largest.Insert(place, trial);
        if (Largest.Count > Noted)
            Largest.RemoveAt(Noted);
    }

    /// <summary>Adds later trials.</summary>
    public void Add(Tally other)
    {
        Trials += other.Trials;
        SumW4 += other.SumW4;
        Kicked += other.Kicked;
        KickedSquares += other.KickedSquares;
        NonFinite += other.NonFinite;
        for (int i = 0; i < Passed.Length; i++)
            Passed[i] += other.Passed[i];
        AddTo(Spectrum, other.Spectrum);
        AddTo(Sums, other.Sums);
        foreach (NotedTrial trial in other.Largest)
            NoteLarge(trial);
        if (other.NonFiniteEvents.Count > 0)
            NonFiniteEvents.AddRange(other.NonFiniteEvents.Take(Noted - NonFiniteEvents.Count));
        foreach (Stretch stretch in other.Stretches)
            Extend(stretch);
    }

    /// <summary>Clears all but the cells.</summary>
    public void Clear()
    {
        (Trials, SumW4, Kicked, KickedSquares, NonFinite) = (0, 0, 0, 0, 0);
        Array.Clear(Passed);
        Array.Clear(Spectrum);
        Largest.Clear();
        NonFiniteEvents.Clear();
        Stretches.Clear();
    }

    public static void AddTo(Span<double> target, ReadOnlySpan<double> source)
    {
        for (int i = 0; i < source.Length; i++)
            target[i] += source[i];
    }

    private void Extend(Stretch next)
    {
        if (Stretches.Count > 1 && Stretches[^1].Trials < Stretches[0].Trials)
        {
            Stretches[^1] = Join(Stretches[^1], next);
            return;
        }

        if (Stretches.Count >= MostStretches)
        {
            Stretch[] halved = [.. Stretches.Chunk(2).Select(pair => pair.Aggregate(Join))];
            Stretches.Clear();
            Stretches.AddRange(halved);
        }

        Stretches.Add(next);

        static Stretch Join(Stretch a, Stretch b) => new(a.Trials + b.Trials, a.Sum + b.Sum);
    }
}
