using System.IO.Compression;
using System.Text;
using EcsHybrid.Physics;
using EcsHybrid.Tests.Support;
using static EcsHybrid.Tests.Analysis.Samples;
using static EcsHybrid.Tests.Settings.SpectrumFiles;

namespace EcsHybrid.Tests.Settings;

public sealed class SpectrumFileTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private string Save(byte[] bytes)
    {
        File.WriteAllBytes(scratch["spectrum"], bytes);
        return scratch["spectrum"];
    }

    private FittedSpectrum Fit(byte[] bytes, double sqrtS = 250, string? design = null) =>
        (Beams.Symmetric(sqrtS) with { Spectrum = BeamSpectrum.Load(Save(bytes), design) }).Check()!;

    private FittedSpectrum Fit(string text, double sqrtS = 250, string? design = null) =>
        Fit(Encoding.UTF8.GetBytes(text), sqrtS, design);

    private static byte[] Gzip(string text)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionMode.Compress))
            gzip.Write(Encoding.UTF8.GetBytes(text));
        return packed.ToArray();
    }

    /// <summary>Of x₁, x₂ and x₁x₂, to about 3e-4.</summary>
    private static double[] Means(FittedSpectrum fitted)
    {
        const int Count = 400_000;
        var (random, sums) = (new Random(1), new double[3]);
        for (var i = 0; i < Count; i++)
        {
            var (x, y) = fitted.Table.Spectrum.At(
                (i + 0.5) / Count, random.NextDouble(), random.NextDouble(), random.NextDouble());
            (sums[0], sums[1], sums[2]) = (sums[0] + x, sums[1] + y, sums[2] + x * y);
        }
        return [.. sums.Select(sum => sum / Count)];
    }

    [Theory]
    [InlineData("11 0 -11 0", "F", 0.9, 0.85, 0.76)]
    [InlineData("-11 0 11 0", "F", 0.85, 0.9, 0.76)]
    [InlineData("11 0 -11 0", "T", 0.83, 0.83, 0.70767)]
    public void Circe_weights_are_normalised_with_the_first_index_fastest(
        string particles, string triangle, double minus, double plus, double product)
    {
        // The bins' means are 0.45 and 0.95, and their mean squares 0.27 and 0.90333.
        var means = Means(Fit(Design("'a'", 250, Channel(particles, triangle, weights: "0\n2\n1\n7"))));
        Assert.Equal([minus, plus, product], means, (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void Circe_edges_are_values_of_each_bin_s_own_map()
    {
        // x = u²/2 up to u = 1, and then x = tan((u − 1)/4) + 1/2 up to u = 2.
        var bins = "1 1 2 0 0 1 2\n2 2 1 1 0.5 1 2";
        double MeanOf(string weights) => Means(Fit(Design("'a'", 250, Channel(first: bins, weights: weights))))[0];
        Assert.Equal(1.0 / 6, MeanOf("0\n0\n1\n0"), 1e-4);
        Assert.Equal(0.5 - 4 * Math.Log(Math.Cos(0.25)), MeanOf("0\n0\n0\n1"), 1e-4);
    }

    [Fact]
    public void A_bin_of_1e_minus_11_at_the_peak_keeps_its_width()
    {
        var bins = "0.99999999999 0 1 0 0 1 1\n1 0 1 0 0 1 1";
        var spectrum = Fit(Design("'a'", 250, Channel(first: bins, weights: "0\n0\n0\n1"))).Table.Spectrum;
        Close(0.75e-11, 1 - spectrum.At(0.5, 0.25, 0.5, 0.5).Item1, 1e-4);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void However_a_file_is_saved_it_has_the_same_numbers(bool isCirce)
    {
        var text = isCirce ? Circe : GuineaPig;
        static byte[] Marked(Encoding encoding, string text) => [.. encoding.Preamble, .. encoding.GetBytes(text)];
        string[] texts =
        [
            text.Replace("\n", "\r\n"), text.Replace('\n', '\r'), text.Replace("\n", " \n\n"), text.TrimEnd(),
            text.Replace(" 1", "\t1"), text.Replace("e-0", "D-0").Replace("124.5", "1.245d+02"),
            text.Replace("1.0e-01", "1.0-001").Replace("weights\n", "\n"), text + "\u001A",
        ];
        byte[][] files =
        [
            .. texts.Select(Encoding.UTF8.GetBytes),
            Marked(Encoding.UTF8, text), Marked(Encoding.Unicode, text), Marked(Encoding.BigEndianUnicode, text),
            Marked(Encoding.UTF32, text), Encoding.Unicode.GetBytes(text), Encoding.Latin1.GetBytes("! µm\n" + text),
            Gzip(text), [.. Gzip(text[..50]), .. Gzip(text[50..])],
        ];
        var identity = Fit(text).Identity;
        Assert.All(files, bytes => Assert.Equal(identity, Fit(bytes).Identity));
        Assert.NotEqual(identity, Fit(text.Replace("1.8", "1.7").Replace("124.5", "124.4")).Identity);
    }

    [Fact]
    public void Lines_are_whole_across_the_reader_s_buffers()
    {
        var energies = Enumerable.Range(0, 20_000).Select(i => (125.0, 125 - i * i * 1e-9)).ToArray();
        var text = Collisions(energies).Replace("\n", "\r\n");
        Assert.Equal(energies.Reverse(), ((Collisions)Fit(text).Table.Spectrum).Energies.ToArray());
        Refused(() => Fit(text + "125"), "line 20001:");
    }

    [Fact]
    public void A_file_that_is_cut_short_is_refused_with_its_line()
    {
        for (var length = 12; length < Circe.Length - 1; length++)
            Refused(() => Fit(Circe[..length]), ", line ");
        Refused(() => Fit(Circe[..^12]), "line 39:", "cut short", "last weight");
        Refused(() => Fit(GuineaPig[..^10]), "line 4:", "7 columns", "cut short");
        Refused(() => Fit("125 125\n125 12"), "line 2:", "cut short");
        var packed = Gzip(GuineaPig);
        for (var length = 2; length < packed.Length; length++)
            Refused(() => Fit(packed[..length]), "near line", "cut short");
    }

    [Fact]
    public void A_file_for_another_energy_is_refused()
    {
        Refused(() => Fit(Circe, 240), "line 4:", "another energy", "'Test' at 250 GeV", "240");
        foreach (var sqrtS in new[] { 91.2, 248, 252, 500 })
            Refused(() => Fit(GuineaPig, sqrtS), "line 1:", "another energy", "125 GeV");
    }

    [Fact]
    public void A_design_is_chosen_by_its_energy_and_then_its_name()
    {
        var other = Channel(weights: "1\n1\n1\n1");
        var text = Circe + Design("'Test'", 500, other) + "comment\n" + Design("'Wide one'", 500, Channel());
        Assert.Equal(Fit(Circe).Identity, Fit(text, 250.9).Identity);
        Assert.Equal(Fit(Circe).Identity, Fit(text, 500, "Wide*").Identity);
        Assert.NotEqual(Fit(Circe).Identity, Fit(text, 500, "Test").Identity);
        Refused(() => Fit(text, 500), "several designs", "'Wide one'");
        Refused(() => Fit(text, 500, "ILC"), "no design 'ILC'", "'Test' at 500");
        Refused(() => Fit(GuineaPig, design: "ILC"), "no designs");
    }

    [Fact]
    public void Other_faults_are_named()
    {
        Refused(() => Fit(Design("'a'", 250, Channel("11 0 22 0"))), "line 3:", "no e⁺e⁻ channel", "(11, 22)");
        Refused(() => Fit(Circe.Replace("averaged", "helicities")), "line 4:", "'averaged'");
        Refused(() => Fit(Design("'a'", 250, Channel(weights: "0\n0\n0\n0"))), "line 7:", "are 0");
        Refused(() => Fit(Circe.Replace("1.8", "-1.8")), "line 23:", "one weight");
        Refused(() => Fit(Circe.Replace("0.9 0", "1.1 0")), "line 14:", "must rise");
        Refused(() => Fit(GuineaPig.Replace("124.5", "124,5")), "line 2:", "decimal points");
        Refused(() => Fit(GuineaPig.Replace("124.5", "nan")), "line 2:", "not a number");
        Refused(() => Fit("E1 E2\n" + GuineaPig), "line 1:", "'E1 E2'", "CIRCE2");
        Refused(() => Fit(""), "empty");
        Refused(() => Fit(new string('1', 100_000)), "no line of text");
        Refused(() => BeamSpectrum.Load(scratch["none"]), "no spectrum file");
        Refused(() => BeamSpectrum.Load(scratch.Path), "folder");
    }

    [Fact]
    public void A_file_beyond_the_limit_is_refused()
    {
        using (var file = File.Create(scratch["large"]))
            file.SetLength(Limits.SpectrumBytes + 1);
        Refused(() => BeamSpectrum.Load(scratch["large"]), "1,073,741,824 bytes");
        var packed = Save(Gzip(string.Concat(Enumerable.Repeat(GuineaPig, 100))));
        Refused(() => BeamSpectrum.Load(packed, null, limit: 10_000), "10,000 bytes");
    }

    [Fact]
    public void Collisions_with_the_other_charge_are_left_out_with_a_warning()
    {
        var fitted = Fit(GuineaPig + Collisions((-30, 125)));
        Assert.Equal(Fit(GuineaPig).Identity, fitted.Identity);
        Assert.StartsWith("1 of the spectrum's 5 collisions", Assert.Single(fitted.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void A_spread_is_not_added_twice()
    {
        Beams With(string text) =>
            Beams.Symmetric(250) with { Spectrum = BeamSpectrum.Load(scratch.Write("s", text)), Spread = (1e-3, 0) };
        Assert.False(With(Circe).Check()!.HasSpread || With(GuineaPig).Check()!.HasSpread);
        Refused(() => With(Circe.Replace("1.0 0", "1.005 0")).Check(), "spread already");
        Refused(() => With(GuineaPig + Collisions((125.3, 125))).Check(), "spread already");
    }
}
