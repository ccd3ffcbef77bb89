namespace EcsHybrid;

/// <summary>
/// The distribution of |w| in pb, as a count and a sum for each bin. The bins are the leading bits of the number: eight
/// to each factor of two, from 2⁻¹⁰⁰ to 2⁶⁰.
/// </summary>
internal static class WeightSpectrum
{
    public const int PerOctave = 8;
    public const int Bins = 160 * PerOctave;
    public const int Length = 2 * Bins;

    private const int Shift = 49;
    private const int First = (1023 - 100) * PerOctave;

    public static void Add(double[] spectrum, double size)
    {
        int bin = Math.Clamp((int)(BitConverter.DoubleToInt64Bits(size) >> Shift) - First, 0, Bins - 1);
        spectrum[2 * bin]++;
        spectrum[2 * bin + 1] += size;
    }

    public static double LowerEdge(int bin) => BitConverter.Int64BitsToDouble((long)(bin + First) << Shift);

    public static double Count(double[] spectrum, int bin) => spectrum[2 * bin];

    public static double Sum(double[] spectrum, int bin) => spectrum[2 * bin + 1];

    /// <summary>Exact for a ceiling that is an edge.</summary>
    public static Excess Over(double[] spectrum, double ceiling)
    {
        double above = 0,
            total = 0;
        for (int bin = 0; bin < Bins; bin++)
        {
            total += Sum(spectrum, bin);
            if (LowerEdge(bin) >= ceiling)
                above += Sum(spectrum, bin) - ceiling * Count(spectrum, bin);
        }

        return new(above, total);
    }

    /// <summary>
    /// The lowest edge above which lies at most this share of Σ|w|, with three standard errors of that excess to spare.
    /// </summary>
    public static double Ceiling(double[] spectrum, double share)
    {
        double allowed = share * Over(spectrum, double.PositiveInfinity).Total,
            count = 0,
            sum = 0,
            squares = 0;
        for (int bin = Bins - 1; bin > 0; bin--)
        {
            count += Count(spectrum, bin);
            sum += Sum(spectrum, bin);
            squares += Sum(spectrum, bin) * Sum(spectrum, bin) / Math.Max(1, Count(spectrum, bin));
            double edge = LowerEdge(bin),
                excess = sum - edge * count,
                variance = squares - edge * (sum + excess);
            if (excess + 3 * Math.Sqrt(Math.Max(0, variance)) > allowed)
                return LowerEdge(bin + 1);
        }

        return LowerEdge(1);
    }
}
