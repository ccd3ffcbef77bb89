namespace EcsHybrid;

/// <summary>Choices of scale that keep a plot readable.</summary>
internal static class Scales
{
    /// <summary>Whether a linear scale would flatten most of these values.</summary>
    public static bool WantsLogarithm(IEnumerable<double> values)
    {
        double[] positive = [.. values.Where(value => value > 0).Order()];
        return positive.Length > 1 && positive[^1] > 50 * positive[(positive.Length - 1) / 2];
    }

    /// <summary>
    /// A range for ratios that holds 1 and the well-measured points, so that a nearly empty bin does not set it.
    /// </summary>
    public static (double Low, double High) OfRatios(IEnumerable<Measurement> ratios)
    {
        Measurement[] sorted =
        [
            .. ratios.Where(r => r != default && double.IsFinite(r.Value + r.Error)).OrderBy(r => r.Error),
        ];
        var limit = sorted.Length == 0 ? 0 : 3 * sorted[sorted.Length * 3 / 4].Error;
        Measurement[] kept = [new(1, 1e-3), .. sorted.Where(r => r.Error <= limit || r.RelativeError < 0.1)];
        var (low, high) = (kept.Min(r => r.Value - r.Error), kept.Max(r => r.Value + r.Error));
        return (low - 0.1 * (high - low), high + 0.1 * (high - low));
    }
}
