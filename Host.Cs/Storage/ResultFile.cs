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

    public static void Write(string path, Origin origin, Job[] jobs, bool finished, IReadOnlyList<Result> results) =>
        Format.Write(
            path,
            new([.. results.Select(Summarise)], finished, jobs, origin, [.. results.Select(result => result.Record)]));

    private static RunSummary Summarise(Result result) =>
        new(
            result.Name,
            result.SqrtS,
            result.CrossSection.Picobarns,
            result.CrossSection.InPicobarns.Error,
            result.MethodUncertainty,
            result.Trials,
            result.IsComplete,
            [.. result.Warnings],
            [.. result.WeightNames.Select(name =>
                Named(name, result[name].CrossSection.InPicobarns, result[name].IsReliable))],
            [.. result.States.Select(state => Named(state.Name, state.CrossSection.InPicobarns, state.IsReliable))],
            [.. result.Means.Select(mean => Named(mean.Name, mean.Value, mean.IsReliable))],
            [
                .. result.Histograms.Select(h =>
                    Summarise(h.Name, [h.Axis], [.. h.Bins.Select(bin => (bin.Density, bin.IsReliable))])),
                .. result.Histograms2D.Select(h =>
                    Summarise(
                        h.Name,
                        [h.XAxis, h.YAxis],
                        [
                            .. Enumerable
                                .Range(0, h.XAxis.Count)
                                .SelectMany(x => Enumerable.Range(0, h.YAxis.Count).Select(y => h[x, y]))
                                .Select(bin => (bin.Density, bin.IsReliable)),
                        ])),
            ]);

    private static HistogramSummary Summarise(string name, Axis[] axes, (Measurement Density, bool IsReliable)[] bins) =>
        new(
            name,
            [.. axes.Select(axis => axis.Edges.ToArray())],
            [.. bins.Select(bin => bin.Density.Value)],
            [.. bins.Select(bin => bin.Density.Error)],
            [.. bins.Select(bin => bin.IsReliable)]);

    private static NamedValue Named(string name, Measurement measurement, bool isReliable) =>
        new(name, measurement.Value, measurement.Error, isReliable);
}
