using EcsHybrid.Physics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>One design of a CIRCE2 file.</summary>
/// <param name="Name">As in the file.</param>
/// <param name="SqrtS">The nominal one, in GeV.</param>
/// <param name="Line">Where those two stand.</param>
/// <param name="Support">How it treats polarisation.</param>
/// <param name="Channels">Its channels.</param>
internal sealed record CirceDesign(string Name, double SqrtS, int Line, string Support, CirceChannel[] Channels);

/// <summary>The spectrum of two particles, by their PDG codes. See <see cref="BinnedSpectrum"/>.</summary>
internal sealed record CirceChannel(
    (int First, int Second) Codes,
    int Line,
    bool IsTriangle,
    SpectrumBin[] First,
    SpectrumBin[] Second,
    double[] Weights)
{
    public bool IsOurs => Codes is (11, -11) or (-11, 11);
}

/// <summary>Reads CIRCE2's FORMAT#1, in which a caption stands before each line of data and each table.</summary>
internal sealed class CirceReader(SpectrumLines lines)
{
    private const string End = "ECRIC2";

    public static bool StartsDesign(ReadOnlySpan<char> line) => line.StartsWith("CIRCE2");

    /// <summary>The cursor is on the line that starts a design.</summary>
    public CirceDesign ReadDesign()
    {
        if (!lines.Text.Contains("FORMAT#1", StringComparison.Ordinal))
            throw lines.Error($"'{SpectrumLines.Quote(lines.Text)}' is not CIRCE2 FORMAT#1, the one that is known.");
        ReadOnlySpan<char> rest = AfterCaption("the design's name");
        (string name, double sqrtS, int line) = (TakeWord(ref rest), lines.TakeNumber(ref rest, "√s"), lines.Number);
        rest = AfterCaption("the number of channels");
        int count = TakeInteger(ref rest, "the number of channels", 0, 1000);
        string support = TakeWord(ref rest);
        CirceChannel[] channels = [.. Enumerable.Range(0, count).Select(_ => ReadChannel())];
        return Next(End).StartsWith(End)
            ? new(name, sqrtS, line, support, channels)
            : throw lines.Error($"the design should end here with {End}. It has more lines than its counts say.");
    }

    private CirceChannel ReadChannel()
    {
        ReadOnlySpan<char> rest = AfterCaption("a channel's particles");
        int line = lines.Number;
        int[] codes = new int[4];
        for (int i = 0; i < codes.Length; i++)
            codes[i] = TakeInteger(ref rest, i % 2 == 0 ? "a PDG code" : "a helicity", -int.MaxValue, int.MaxValue);
        rest = AfterCaption("the numbers of bins");
        int first = TakeInteger(ref rest, "the first number of bins", 1, Limits.SpectrumBins);
        int second = TakeInteger(ref rest, "the second number of bins", 1, Limits.SpectrumBins);
        bool isTriangle = TakeWord(ref rest).TrimStart('.') switch
        {
            ['T' or 't', ..] => true,
            ['F' or 'f', ..] => false,
            _ => throw lines.Error("T or F should follow the numbers of bins."),
        };
        return new(
            (codes[0], codes[2]), line, isTriangle, ReadBins(first), ReadBins(second), ReadWeights(first * second));
    }

    /// <summary>The first line gives only the lower bound. Each other has its bin's upper edge and map.</summary>
    private SpectrumBin[] ReadBins(int count)
    {
        ReadOnlySpan<char> rest = AfterCaption("the bins' edges");
        double low = lines.TakeNumber(ref rest, "the lowest edge");
        var bins = new SpectrumBin[count];
        for (int i = 0; i < count; low = bins[i++].High)
        {
            rest = Next("the bins' edges");
            double high = lines.TakeNumber(ref rest, "a bin's edge");
            var map = (BinMap)TakeInteger(ref rest, "a bin's map", 0, 2);
            double[] p = new double[5];
            for (int k = 0; k < p.Length; k++)
                p[k] = lines.TakeNumber(ref rest, "a parameter of the bin's map");
            bins[i] = new(low, high, map, p[0], p[1], p[2], p[3], p[4]);

            const double Rounding = 1e-6;
            (double before, double from, double to) = (i == 0 ? 0 : bins[i - 1].At(1), bins[i].At(0), bins[i].At(1));
            if (!(before - Rounding <= from && from <= to && to <= 2))
                throw lines.Error(
                    Invariant($"the bin goes from x = {from:G6} to {to:G6}. Bins must rise, from 0 to about 1."));
        }

        return bins;
    }

    private double[] ReadWeights(int count)
    {
        List<double> weights = [];
        while (weights.Count < count)
        {
            ReadOnlySpan<char> rest = weights.Count == 0 ? AfterCaption("the weights") : Next("the last weight");
            double weight = lines.TakeNumber(ref rest, "a weight");
            if (weight is < 0 or > 1e100 || !rest.IsEmpty)
                throw lines.Error($"'{SpectrumLines.Quote(lines.Text)}' should be one weight, from 0 to 1e100.");
            weights.Add(weight);
        }

        return [.. weights];
    }

    private ReadOnlySpan<char> Next(string wanted) =>
        lines.MoveNext() ? lines.Text : throw lines.Error($"the file is cut short: it ends before {wanted}.");

    /// <summary>An empty caption has been skipped already.</summary>
    private ReadOnlySpan<char> AfterCaption(string wanted) =>
        Next(wanted)[0] is '\'' or '"' || lines.StartsWithNumber ? lines.Text : Next(wanted);

    private int TakeInteger(ref ReadOnlySpan<char> text, string meaning, int least, int most) =>
        lines.TakeNumber(ref text, meaning) is var value && double.IsInteger(value) && least <= value && value <= most
            ? (int)value
            : throw lines.Error(Invariant($"{meaning} is {value}, but must be a whole number from {least} to {most}."));

    private string TakeWord(ref ReadOnlySpan<char> text)
    {
        text = text.TrimStart();
        if (text is not ['\'' or '"', ..])
            return SpectrumLines.TakeField(ref text).ToString();
        int end = text[1..].IndexOf(text[0]);
        string word = end >= 0 ? text.Slice(1, end).ToString() : throw lines.Error("a quote is not closed.");
        text = text[(end + 2)..];
        return word.Trim();
    }
}
