using System.Collections.Concurrent;
using EcsHybrid.Physics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>The designs of a CIRCE2 file. A run takes the e⁺e⁻ channel of the one at its energy.</summary>
internal sealed class CirceFile : SpectrumFile
{
    /// <summary>As in CIRCE2, a design serves energies this near to its own, in GeV.</summary>
    private const double Tolerance = 1;

    private readonly string path;
    private readonly CirceDesign[] designs;
    private readonly ConcurrentDictionary<CirceDesign, FittedSpectrum> fitted = [];

    /// <summary>The cursor is on the line that starts the first design.</summary>
    public CirceFile(string path, SpectrumLines lines, string? name)
    {
        this.path = path;
        List<CirceDesign> all = [];
        do
        {
            if (CirceReader.StartsDesign(lines.Text))
                all.Add(new CirceReader(lines).ReadDesign());
        } while (lines.MoveNext());
        designs = [.. all.Where(design => name is null || IsNamed(design, name))];
        if (designs.Length == 0)
            throw Error(all[0].Line, $"there is no design '{Require.Shorten(name!)}'. The file has {List(all)}.");
        if (designs.Length == 1)
            ChannelOf(designs[0]);
    }

    public override FittedSpectrum Fit(double energyMinus, double energyPlus, double sqrtS) =>
        designs.Where(design => Math.Abs(design.SqrtS - sqrtS) <= Tolerance).ToArray() switch
        {
            [CirceDesign only] => fitted.GetOrAdd(only, Build),
            [] => throw Error(
                designs[0].Line,
                Invariant($"the file is for another energy. It has {List(designs)}, but the beams have √s = ")
                    + Invariant($"{sqrtS:G6} GeV. They must agree within {Tolerance} GeV.")),
            var several => throw Error(
                several[1].Line,
                $"several designs fit the beams: {List(several)}. Name one, as in BeamSpectrum.Load(path, design)."),
        };

    private static bool IsNamed(CirceDesign design, string name) =>
        name.EndsWith('*') ? design.Name.StartsWith(name[..^1], StringComparison.Ordinal) : design.Name == name;

    private static string List(IEnumerable<CirceDesign> designs) =>
        Require.Some([.. designs.Select(d => Invariant($"'{SpectrumLines.Quote(d.Name)}' at {d.SqrtS} GeV"))], 12);

    private FittedSpectrum Build(CirceDesign design)
    {
        CirceChannel channel = ChannelOf(design);
        bool isSwapped = channel.Codes.First < 0;
        var spectrum =
            new BinnedSpectrum(channel.First, channel.Second, channel.Weights, channel.IsTriangle, isSwapped);
        double[] shape = [channel.Codes.First, channel.IsTriangle ? 1 : 0, channel.First.Length];
        IEnumerable<double> bins = channel.First.Concat(channel.Second)
            .SelectMany(bin => new[] { bin.Low, bin.High, (int)bin.Map, bin.Alpha, bin.Xi, bin.Eta, bin.A, bin.B });
        return new(
            new BeamTable(spectrum, 1, 1),
            $"CIRCE2, {Checksum(shape.Concat(bins).Concat(channel.Weights))}",
            ((ISpectrum)spectrum).Top > RoundedOne,
            []);
    }

    private CirceChannel ChannelOf(CirceDesign design)
    {
        if (design.Support is not ['a' or 'A', ..])
            throw Error(
                design.Line,
                $"the design has spectra by polarisation ('{SpectrumLines.Quote(design.Support)}'), and only "
                    + "'averaged' ones can be used. Run.Polarisation then holds for the whole spectrum.");
        return design.Channels.Where(channel => channel.IsOurs).ToArray() switch
        {
            [CirceChannel only] => only.Weights.Any(weight => weight > 1e-100)
                ? only
                : throw Error(only.Line, "all weights of the e⁺e⁻ channel are 0."),
            [] => throw Error(
                design.Line,
                "the design has no e⁺e⁻ channel, (11, -11). It has "
                    + Require.Some([.. design.Channels.Select(c => Invariant($"{c.Codes}")).DefaultIfEmpty("none")], 12)
                    + "."),
            var several => throw Error(several[1].Line, "the design has a second e⁺e⁻ channel. Keep one."),
        };
    }

    private EcsException Error(int line, string cause) => SpectrumLines.Error(path, line, cause);
}
