using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// Whether the error of a sum of weights can be trusted. It needs enough effective events, (Σw)²/Σw², and a variance
/// that no few of them make: Σw⁴/(Σw²)² is that variance's squared relative error, and 1/n if n equal weights make it.
/// </summary>
internal static class Reliability
{
    public const int LeastEvents = 100;

    private const double MostUncertainty = 0.1;

    private const int MostNamed = 4;

    public static bool Holds(double sum, double squares, double fourthPowers) => Share(sum, squares, fourthPowers) >= 1;

    public static bool IsSpread(double squares, double fourthPowers) => Spread(squares, fourthPowers) >= 1;

    /// <summary>How much of the trials that it takes to be reliable a sum has had; NaN if it is empty.</summary>
    public static double Share(double sum, double squares, double fourthPowers) =>
        Math.Min(sum / squares * sum / LeastEvents, Spread(squares, fourthPowers));

    /// <summary>One warning for all of a result's states, means and bins. Empty bins count only if all are.</summary>
    public static string? Warning(Result result)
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

    private static double Spread(double squares, double fourthPowers) =>
        fourthPowers > 0 ? MostUncertainty * squares / fourthPowers * squares : double.PositiveInfinity;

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
