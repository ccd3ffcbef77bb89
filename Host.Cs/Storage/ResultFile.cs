namespace EcsHybrid;

/// <summary>The content of result.json.</summary>
/// <param name="Summary">The numbers of each run, for other programs to read.</param>
/// <param name="Finished">Whether the script ran to its end.</param>
/// <param name="Jobs">The jobs that it holds.</param>
/// <param name="Origin">The program and the script.</param>
/// <param name="Runs">The sums of each run, from which EcsHybrid works out the numbers again.</param>
internal sealed record StoredResult(RunSummary[] Summary, bool Finished, Job[] Jobs, Origin Origin, RunRecord[] Runs);

/// <summary>Cross sections are in pb.</summary>
internal sealed record RunSummary(
    string Name,
    double SqrtS,
    double CrossSection,
    double Error,
    double MethodUncertainty,
    long Trials,
    bool Complete,
    string[] Warnings,
    NamedValue[] Weights,
    NamedValue[] States,
    NamedValue[] Means,
    HistogramSummary[] Histograms);

internal sealed record NamedValue(string Name, double Value, double Error, bool? Reliable = null);

/// <summary>Under the default weight, in pb per unit. In two dimensions y runs fastest.</summary>
internal sealed record HistogramSummary(
    string Name,
    double[][] Edges,
    double[] Values,
    double[] Errors,
    bool[]? Reliable = null);

internal static class ResultFile
{
    public const string Name = "result.json";

    public static StoredFile<StoredResult> Format { get; } =
        new(
            "result",
            2,
            StoredJson.Default.StoredResult,
            StoredConsistency.Holds,
            result => result.Runs,
            "Restore it from a copy, or run its script again with --resume, which writes it anew from the checkpoints.");

    public static StoredResult Read(string path) => Format.Read(path);
}
