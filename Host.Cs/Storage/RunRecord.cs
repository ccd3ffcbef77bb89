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
internal sealed record RunRecord(
    RunPlan Plan,
    int[] Jobs,
    bool Complete,
    string Adaptation,
    string[] Notes,
    Tally Tally,
    SampleRecord? Sample);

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
    FileRecord[] Files);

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
