namespace EcsHybrid;

/// <summary>Writes results as a <see cref="ResultFile"/>, with their numbers worked out for other programs.</summary>
internal static class ResultWriter
{
    public static void Write(string path, Origin origin, Job[] jobs, bool finished, IReadOnlyList<Result> results) =>
        ResultFile.Format.Write(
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

    private static HistogramSummary Summarise(
        string name, Axis[] axes, (Measurement Density, bool IsReliable)[] bins) =>
        new(
            name,
            [.. axes.Select(axis => axis.Edges.ToArray())],
            [.. bins.Select(bin => bin.Density.Value)],
            [.. bins.Select(bin => bin.Density.Error)],
            [.. bins.Select(bin => bin.IsReliable)]);

    private static NamedValue Named(string name, Measurement measurement, bool isReliable) =>
        new(name, measurement.Value, measurement.Error, isReliable);
}
