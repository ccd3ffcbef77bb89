using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace EcsHybrid;

/// <summary>
/// What a run was asked to do, without its lambdas. Runs with equal plans can be resumed from one another, or merged.
/// </summary>
/// <param name="Name">The run's name.</param>
/// <param name="SqrtS">In GeV.</param>
/// <param name="Settings">Every input, the goal and the seed included.</param>
/// <param name="States">The final states.</param>
/// <param name="Weights">The five standard weights, then the named variations.</param>
/// <param name="ListedWeights">Those that can differ from the first, and the first.</param>
/// <param name="Polynomial">The couplings of the polynomial, whose unnamed weights follow the named ones.</param>
/// <param name="Cuts">Their names.</param>
/// <param name="Selections">Their names.</param>
/// <param name="Histograms">Of one or two axes.</param>
/// <param name="Means">Their names.</param>
/// <param name="Correlations">Pairs of histograms whose covariance is kept.</param>
internal sealed record RunPlan(
    string Name,
    double SqrtS,
    Setting[] Settings,
    string[] States,
    string[] Weights,
    int[] ListedWeights,
    CouplingGrid? Polynomial,
    string[] Cuts,
    string[] Selections,
    HistogramPlan[] Histograms,
    string[] Means,
    HistogramPair[] Correlations)
{
    /// <summary>The version of EcsHybrid that made the run.</summary>
    public string Version() => ValueOf(nameof(Version));

    public bool IsOfFirstRelease() => Version() == Product.FirstRelease;

    public bool IsCoherent() => Settings.Contains(Setting.Of(Isr.Coherent, nameof(Isr)));

    /// <summary>The weights that come before the variations.</summary>
    public int OwnWeights() => Weight.Standard.Length + (IsCoherent() ? Weight.OfCoherent.Length : 0);

    public string Seed() => ValueOf(SettingKeys.Seed);

    /// <summary>What messages call the script's lambdas, in the order in which an event meets them.</summary>
    public string[] Lambdas() =>
        [
            .. Cuts.Select(name => $"cut '{name}'"),
            .. Selections.Select(name => $"selection '{name}'"),
            .. Histograms.Select(histogram => $"histogram '{histogram.Name}'"),
            .. Means.Select(name => $"mean '{name}'"),
        ];

    /// <summary>Everything in the plan, in a form whose differences can be named.</summary>
    public IEnumerable<Setting> Identity() =>
        [
            Setting.Of(Name),
            .. Settings,
            new("weights", string.Join(' ', Weights)),
            .. Cuts.Select((cut, i) => new Setting($"cut {i + 1}", cut)),
            .. Selections.Select((selection, i) => new Setting($"selection {i + 1}", selection)),
            .. Histograms.Select(
                (h, i) =>
                    new Setting(
                        $"histogram {i + 1}",
                        $"{h.Name}: {string.Join(" by ", h.Axes.Select(axis => axis.Digest()))}")),
            .. Means.Select((mean, i) => new Setting($"mean {i + 1}", mean)),
            .. Correlations.Select(pair => new Setting("correlations", $"{pair.First + 1} with {pair.Second + 1}")),
        ];

    private string ValueOf(string key) => Array.Find(Settings, setting => setting.Key == key)?.Value ?? "";
}

/// <summary>
/// A histogram of one or two axes, which takes one value an event or, if <paramref name="Several"/>, any number.
/// </summary>
internal sealed record HistogramPlan(string Name, string Title, AxisPlan[] Axes, bool Several)
{
    /// <summary>
    /// In one dimension the bins with under- and overflow; in two, the bins and one more for all that is outside.
    /// </summary>
    public long BinsWithOverflow() =>
        Axes is [var x, var y] ? (x.Edges.Length - 1L) * (y.Edges.Length - 1) + 1 : Axes[0].Edges.Length + 1;
}

internal sealed record AxisPlan(string Label, double[] Edges, bool Logarithmic)
{
    public static AxisPlan Of(Axis axis, string? label) => new(label ?? "", [.. axis.Edges], axis.IsLogarithmic);

    public Axis ToAxis() => new(Edges, Logarithmic);

    /// <summary>The edges are rounded, since a logarithmic axis may differ in its last bit between machines.</summary>
    public string Digest() =>
        $"{ToAxis()} "
            + $"[{Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes<float>(Array.ConvertAll(Edges, edge => (float)edge))), 0, 4)}]";
}

internal sealed record HistogramPair(int First, int Second);
