using static System.FormattableString;

namespace EcsHybrid;

/// <summary>One warning for all of a result's states, means and bins. Empty bins count only if all are.</summary>
internal static class ReliabilityWarning
{
    private const int MostNamed = 4;

    public static string? Of(Result result)
    {
        string?[] parts =
        [
            result.States.Count == 1
                ? null
                : Some("the state", result.States.Where(s => !s.IsReliable).Select(s => s.Name)),
            Some("the mean", result.Means.Where(mean => !mean.IsReliable).Select(mean => mean.Name)),
            .. result.Histograms.Select(h => Bins(h.Name, h.Bins.Sum(bin => bin.Entries), Ranges(h))),
            .. result.Histograms2D.Select(h =>
                Bins(
                    h.Name,
                    h.Total.Entries - h.Outside.Entries,
                    h.Doubtful().Select(bin => Invariant($"[{bin.X}, {bin.Y}]")))),
        ];
        string[] named = [.. parts.OfType<string>()];
        return named.Length == 0
            ? null
            : "Too few events, or a few large weights, make these errors unreliable, and the values may be far too low: "
                + string.Join("; ", named.Take(20))
                + (named.Length > 20 ? Invariant($"; and {named.Length - 20} more") : "")
                + ". Generate more, or draw trials to a histogram's tails with run.BinPrecision(name, precision).";
    }

    private static IEnumerable<string> Ranges(Histogram histogram) =>
        histogram.Doubtful().Select(range => Invariant($"{range.Low:G4} to {range.High:G4}"));

    private static string? Bins(string histogram, long entries, IEnumerable<string> doubtful) =>
        entries == 0 ? $"the histogram '{histogram}', whose bins are all empty"
        : doubtful.ToArray() is { Length: > 0 } bins
            ? $"the histogram '{histogram}' in the bins {Require.Some(bins, MostNamed)}"
        : null;

    private static string? Some(string kind, IEnumerable<string> names) =>
        names.Select(name => $"'{name}'").ToArray() is { Length: > 0 } all
            ? $"{kind}{(all.Length > 1 ? "s" : "")} {Require.Some(all, MostNamed)}"
            : null;
}
