using EcsHybrid.Tests.Support;
using static EcsHybrid.Tests.Analysis.Samples;
using static EcsHybrid.Tests.Execution.Scripted;
using static EcsHybrid.Tests.Settings.SpectrumFiles;

namespace EcsHybrid.Tests.Settings;

/// <summary>Runs with a spectrum, a correlated spread or a vertex.</summary>
public sealed class SpectrumTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private Beams With(string text) =>
        Beams.Symmetric(250) with { Spectrum = BeamSpectrum.Load(scratch.Write("spectrum", text)) };

    [Theory]
    [InlineData(Isr.None)]
    [InlineData(Isr.Collinear)]
    [InlineData(Isr.Yfs)]
    [InlineData(Isr.Coherent)]
    public void A_spectrum_gives_the_sum_of_runs_at_its_energies(Isr isr)
    {
        // The Z in 0.1 % of the collisions makes much of σ. A tenth cannot make the pair at all.
        (int Lines, double Minus, double Plus)[] open = [(8990, 125, 125), (10, 16.6, 125)];
        (int Lines, double Minus, double Plus)[] closed = [(500, 0.05, 125), (500, 125, 0)];
        Result Generate(Beams beams, long seed)
        {
            var run = new Run("ta- ta+", beams with { CrossingAngle = 0.02 }) { Isr = isr, Seed = seed, Quiet = true };
            run.Parameters = Parameters.Default.WithMass("ta-", 5);
            run.Cut(e => e.EnergyLoss < 0.5 && e["ta-"].CosTheta < 0.5);
            return run.Generate(precision: 6e-3);
        }

        var terms = open.Select((point, i) =>
            point.Lines / 1e4 * Generate(new Beams(point.Minus, point.Plus), 2 + i).CrossSection.InPicobarns).ToArray();
        var lines = open.Concat(closed).SelectMany(point => Enumerable.Repeat((point.Minus, point.Plus), point.Lines));
        var result = Generate(With(Collisions(lines)), 1);
        var sum = new Measurement(terms.Sum(t => t.Value), double.Hypot(terms[0].Error, terms[1].Error));
        Agree(sum, result.CrossSection.InPicobarns, 0.01);
        Assert.InRange(terms[1].Value / sum.Value, 0.1, 0.9);

        // Ten collisions have an error of 1/√10.
        var warning = Assert.Single(result.Warnings);
        Assert.Contains("10000 collisions are too few", warning, StringComparison.Ordinal);
        Close(100 * terms[1].Value / sum.Value / Math.Sqrt(10), Number(warning.Split("about ")[1].Split(' ')[0]), 0.15);
    }

    [Fact]
    public void A_flat_tail_gives_the_integral_of_the_closed_form_down_to_threshold()
    {
        var beams = With(Design("'a'", 250, Channel(weights: "0\n0\n1\n9")));
        var parameters = Parameters.Default with { Graphs = GraphSet.PhotonExchange };
        var run = new Run("ta- ta+", beams) { Isr = Isr.None, RunningAlpha = false, Quiet = true };
        run.Parameters = parameters;
        double Sigma(double s)
        {
            var beta = Math.Sqrt(Math.Max(0, 1 - Math.Pow(2 * parameters.Mass("ta-"), 2) / s));
            return 0.3893794e9 * 2 * Math.PI * Math.Pow(parameters.Alpha, 2) / (3 * s) * beta * (3 - beta * beta);
        }

        // In ln x₁, and over the 0.1 of x₂.
        double Bin(double low, double high) =>
            MathNet.Numerics.Integrate.OnRectangle(
                (l, y) => Math.Exp(l) * Sigma(62_500 * Math.Exp(l) * y), Math.Log(low), Math.Log(high), 0.9, 1, 128)
            / ((high - low) * 0.1);
        var result = run.Generate(precision: 2e-3);
        Agree(new Measurement(0.1 * Bin(2e-4, 0.9) + 0.9 * Bin(0.9, 1), 0), result.CrossSection.InPicobarns, 3e-3);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void Files_keep_the_spectrum_apart_from_radiation_and_have_the_vertex()
    {
        var run = Booked();
        run.Beams = With(GuineaPig) with { VertexSpread = (0.1, 0, 3, 2) };
        Play(Into(scratch["out"]), () => run.GenerateEvents(2000, "e.hepmc", "e.hepmc2", "e.lhe"));
        var particles = Lines(scratch["out/e.hepmc"], "P ");
        double[] Energies(string status) =>
            [.. particles.Where(p => p[9] == status).Select(p => Number(p[7])).Distinct().Order()];
        Assert.Equal([125], Energies("4"));
        Assert.Equal([101.25, 124.5, 125], Energies("21"));

        string[][] vertices = [.. Lines(scratch["out/e.hepmc"], "V ").Select(fields => fields[^4..])];
        Assert.Equal(vertices, Lines(scratch["out/e.hepmc2"], "V ").Select(fields => fields[3..7]));
        Assert.Equal(2000, vertices.Select(vertex => vertex[0]).Distinct().Count());
        foreach (var (axis, sigma) in new[] { 0.1, 0, 3, 2 }.Index())
            Close(sigma, Math.Sqrt(vertices.Average(vertex => Math.Pow(Number(vertex[axis]), 2))), 0.07);
        Assert.Contains("Beams:sigmaVertexZ = 3\n", Text(scratch["out/e.lhe.cmnd"]), StringComparison.Ordinal);
        Assert.Contains(run.Generate(events: 5000).Warnings, w => w.Contains("VertexSpread is set"));
    }

    [Fact]
    public void Another_spectrum_under_the_same_name_is_not_resumed_or_merged()
    {
        void Script(string text, SessionOptions options) =>
            Play(options, () => new Run("ve ve~", With(text)) { Quiet = true }.Generate(events: 5000));
        var other = Circe.Replace("1.8", "1.7");
        Script(Circe, Into(scratch["jobs"]) with { Job = new(0, 2) });
        Script(other, Into(scratch["jobs"]) with { Job = new(1, 2) });
        Refused(() => Merge.Run([scratch["jobs"]], scratch["merged"]), "Beams.Spectrum");
        Refused(() => Script(other, Into(scratch["jobs"]) with { Job = new(0, 2), Resume = true }), "Beams.Spectrum");
    }

    [Fact]
    public void The_spreads_have_their_correlation()
    {
        var beams = Beams.Symmetric(10) with { Spread = (1e-3, 2e-3), SpreadCorrelation = -0.6 };
        var run = new Run("mu- mu+", beams) { Isr = Isr.None, Quiet = true };
        run.Mean("product", e => (e.BeamMinus.E / 5 - 1) * (e.BeamPlus.E / 5 - 1) / 2e-6);
        run.Mean("square", e => Math.Pow(e.BeamPlus.E / 5 - 1, 2) / 4e-6);
        var result = run.Generate(events: 100_000);
        Agree(new Measurement(-0.6, 0), result.Mean("product"), 0.01);
        Agree(new Measurement(1, 0), result.Mean("square"), 0.01);
        run.Beams = beams with { Spread = (1e-3, 0) };
        Refused(() => run.Generate(events: 1), "SpreadCorrelation", "both beams");
    }
}
