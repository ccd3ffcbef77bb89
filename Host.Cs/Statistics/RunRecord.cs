namespace EcsHybrid;

/// <summary>
/// All that is known of one run, as results and checkpoints store it. Every number that a user sees follows from it.
/// </summary>
/// <param name="Plan">What was asked for.</param>
/// <param name="Jobs">The jobs whose trials it holds; empty for a run that is no job.</param>
/// <param name="Complete">Whether it reached its goal.</param>
/// <param name="Adaptation">A fingerprint of the adapted sampler, which shows a cut that has changed unseen.</param>
/// <param name="Notes">The warnings that do not follow from the sums.</param>
/// <param name="Tally">The sums.</param>
/// <param name="Sample">The events that were kept, if any were asked for.</param>
/// <param name="Lambdas">See <see cref="LambdaProbe"/>; null in a run of the first release.</param>
/// <param name="Misses">What made the run learn again, each time that it did.</param>
/// <param name="Merged">The streams that it holds, if they are of several seeds.</param>
internal sealed record RunRecord(
    RunPlan Plan,
    int[] Jobs,
    bool Complete,
    string Adaptation,
    string[] Notes,
    Tally Tally,
    SampleRecord? Sample,
    double[]? Lambdas = null,
    Miss[]? Misses = null,
    TrialStream[]? Merged = null)
{
    /// <summary>A run that is no job has the random numbers of job 0.</summary>
    public TrialStream[] Streams() =>
        Merged ?? [.. Jobs.DefaultIfEmpty().Select(job => new TrialStream(Plan.Seed(), job))];

    public string[] Seeds() => [.. Streams().Select(stream => stream.Seed).Distinct()];

    public IEnumerable<Setting> DescribeStreams() =>
        [
            .. Merged is null ? [] : new[] { new Setting("Seeds", string.Join(", ", Seeds())) },
            .. Jobs.Length == 0 ? [] : new[] { new Setting(Jobs.Length == 1 ? "Job" : "Jobs", Job.Ranges(Jobs)) },
        ];
}

/// <summary>The random numbers of one job under one seed.</summary>
internal readonly record struct TrialStream(string Seed, int Job);

/// <summary>The trials of production that adaptation had missed, and how many trials they were among.</summary>
internal sealed record Miss(long Among, long[] Trials);

/// <summary>The events kept so far.</summary>
/// <param name="Weights">Their kind.</param>
/// <param name="FileWeights">Which of the run's weights they carry.</param>
/// <param name="Ceiling">The weight in pb at which a trial is sure to be kept; 0 for weighted events.</param>
/// <param name="Tolerance">The share of σ that may lie above it.</param>
/// <param name="Pilot">What the trials that found the ceiling put above it.</param>
/// <param name="Count">The number of events.</param>
/// <param name="Overweights">How many of them lay above the ceiling.</param>
/// <param name="LargestWeight">As written.</param>
/// <param name="HasNegativeWeights">Whether any was negative.</param>
/// <param name="Files">Where they went.</param>
/// <param name="Strings">Null unless the files have quarks, and before version 1.3.</param>
internal sealed record SampleRecord(
    EventWeights Weights,
    int[] FileWeights,
    double Ceiling,
    double Tolerance,
    Excess Pilot,
    long Count,
    long Overweights,
    double LargestWeight,
    bool HasNegativeWeights,
    FileRecord[] Files,
    StringWeights? Strings = null);

/// <summary>Σ|w| over the written events with a quark pair too light to hadronise, and over all.</summary>
internal sealed record StringWeights(double Light, double Total);

/// <summary>Σ(|w| − ceiling) over the weights above a ceiling, and Σ|w| over all.</summary>
internal sealed record Excess(double Above, double Total);

/// <summary>
/// An event file is a header, a body of blocks of events, and a footer; if gzipped, each is a member of its own.
/// </summary>
/// <param name="Name">As the script gave it.</param>
/// <param name="HeaderLength">In bytes.</param>
/// <param name="BodyLength">In bytes.</param>
/// <param name="LastBlockLength">In bytes.</param>
/// <param name="Checksum">The CRC-32C of the body.</param>
internal sealed record FileRecord(string Name, int HeaderLength, long BodyLength, int LastBlockLength, uint Checksum);
