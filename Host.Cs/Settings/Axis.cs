using static System.FormattableString;

namespace EcsHybrid;

/// <summary>The bins of a histogram. Each holds its lower edge and not its upper one.</summary>
public sealed class Axis
{
    private readonly double[] edges;

    /// <summary>Bins per unit if the edges are evenly spaced, else 0.</summary>
    private readonly double density;

    internal Axis(double[] edges, bool isLogarithmic)
    {
        if (Objection(edges, isLogarithmic) is { } objection)
            throw new EcsException(objection);
        this.edges = edges;
        IsLogarithmic = isLogarithmic;
        double step = (edges[^1] - edges[0]) / Count;
        bool even = edges.Index().All(edge => Math.Abs(edges[0] + edge.Index * step - edge.Item) < 0.25 * step);
        density = even && double.IsNormal(step) ? 1 / step : 0;
    }

    /// <summary>The number of bins.</summary>
    public int Count => edges.Length - 1;

    /// <summary>The edges, one more than there are bins.</summary>
    public IReadOnlyList<double> Edges => edges.AsReadOnly();

    /// <summary>Whether the bins are evenly spaced in the logarithm, and drawn so.</summary>
    public bool IsLogarithmic { get; }

    /// <summary>Bins of equal width.</summary>
    public static Axis Linear(int bins, double low, double high) =>
        new(Spaced(bins, low, high, i => (low * (bins - i) + high * i) / bins), false);

    /// <summary>Bins whose edges have equal ratios.</summary>
    public static Axis Log(int bins, double low, double high) =>
        low > 0
            ? new(
                Spaced(bins, low, high, i =>
                    Math.Pow(10, (Math.Log10(low) * (bins - i) + Math.Log10(high) * i) / bins)),
                true)
            : throw new EcsException(
                Invariant(
                    $"A logarithmic axis must start above 0, not at {low}. Give the edges themselves, not their logarithms."
                ));

    /// <summary>Bins between these rising edges.</summary>
    public static Axis Variable(params IEnumerable<double> edges) =>
        new([.. Require.Given(edges).Take(Limits.BinsPerAxis + 2)], false);

    /// <summary>The number of bins and their range.</summary>
    public override string ToString() =>
        Invariant($"{Count} {(IsLogarithmic ? "logarithmic " : "")}bins from {edges[0]} to {edges[^1]}");

    /// <summary>
    /// 0 for the underflow, 1 to Count for the bins, Count + 1 for the overflow. The edges have the last word.
    /// </summary>
    internal int Find(double x)
    {
        double[] e = edges;
        if (x < e[0])
            return 0;
        if (x >= e[^1])
            return e.Length;
        if (density > 0)
        {
            int guess = Math.Min((int)((x - e[0]) * density), e.Length - 2);
            return x < e[guess] ? guess
                : x < e[guess + 1] ? guess + 1
                : guess + 2;
        }

        int low = 0,
            high = e.Length - 1;
        while (high - low > 1)
        {
            int middle = (low + high) >> 1;
            (low, high) = x < e[middle] ? (low, middle) : (middle, high);
        }

        return high;
    }

    /// <summary>The edges of a bin by the index that <see cref="Find"/> gives.</summary>
    internal (double Low, double High) Range(int binIndex) =>
        (
            binIndex == 0 ? double.NegativeInfinity : edges[binIndex - 1],
            binIndex > Count ? double.PositiveInfinity : edges[binIndex]);

    internal bool Matches(Axis other) => edges.AsSpan().SequenceEqual(other.edges);

    internal static string? Objection(double[] edges, bool isLogarithmic)
    {
        if (edges.Length < 2 || edges.Length > Limits.BinsPerAxis + 1)
            return Invariant($"An axis needs 2 to {Limits.BinsPerAxis + 1} edges.");
        for (int i = 0; i < edges.Length; i++)
        {
            if (!(Math.Abs(edges[i]) <= 1e100) || (i > 0 ? edges[i] <= edges[i - 1] : isLogarithmic && edges[0] <= 0))
                return Invariant(
                    $"The edges of an axis must be finite and rise, but edge {i} is {edges[i]}. Values outside an axis go to its underflow and overflow."
                );
        }

        return null;
    }

    private static double[] Spaced(int bins, double low, double high, Func<int, double> edge)
    {
        Require.Between(bins, 1, Limits.BinsPerAxis, "The order is (bins, low, high).", "The number of bins");
        if (!(low < high))
            throw new EcsException(
                Invariant($"An axis from {low} to {high} is empty. The order is (bins, low, high)."));
        return
        [
            .. Enumerable
                .Range(0, bins + 1)
                .Select(i =>
                    i == 0 ? low
                    : i == bins ? high
                    : edge(i)),
        ];
    }
}
