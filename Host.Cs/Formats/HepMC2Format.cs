using System.Buffers;
using System.Text;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>HepMC2's ASCII format, IO_GenEvent, which is the HepMC that basf2 reads.</summary>
internal sealed class HepMC2Format : HepMCFormat
{
    private const string Start = "HepMC::IO_GenEvent-START_EVENT_LISTING\n";

    // The format has no header. HepMC2 skips all before its start, and HepMC3 every line that begins so.
    private const string Comment = "HepMC::IO_GenEvent-COMMENT";

    private const int Billion = 1_000_000_000;

    /// <summary>The lines that are the same in every event.</summary>
    private readonly byte[] namesAndUnits;

    public HepMC2Format(EventFileInfo? info)
        : base(info) =>
        namesAndUnits = Encoding.UTF8.GetBytes(
            Invariant($"N {WeightIds.Count}{string.Concat(WeightIds.Select(id => $" \"{id}\""))}\nU GEV MM\n"));

    public override ReadOnlySpan<byte> Footer => "HepMC::IO_GenEvent-END_EVENT_LISTING\n\n"u8;

    public override byte[] Header(EventFileTotals totals) =>
        Encoding.UTF8.GetBytes(
            "HepMC::Version 2.06.09\n"
                + Comments("generator", $"EcsHybrid {Info.Version}")
                + string.Concat(Info.Notes().Select(note => Comments(note.Name, note.Text)))
                + Start);

    public override byte[] RestateHeader(ReadOnlySpan<byte> header, EventFileTotals totals, int jobs) =>
        [.. header[..^Start.Length], .. Encoding.UTF8.GetBytes(Comments("merged", MergedNote(jobs)) + Start)];

    public override void Write(
        EventRecord record,
        ReadOnlySpan<(double Value, double Error)> crossSections,
        IBufferWriter<byte> output
    )
    {
        var (nominal, resonances) = (NominalBeams.Length, record.Details.Resonances.Length);
        var entries = 2 * (nominal + resonances) + record.Momenta.Length + WeightIds.Count + 3;
        var text = new Utf8Text(output.GetSpan(BytesPerEntry * entries + namesAndUnits.Length));
        const int NoInteractionCount = -1, Process = 1;

        text.Add("E"u8);
        text.Fields(record.Serial, NoInteractionCount);
        text.Fields(record.Details.Scale, Info.AlphaS, Info.Alpha);
        text.Fields(Process, HardVertex, nominal + 1 + resonances, 1, 2);

        // The replay number stands as three random states of nine digits, since readers take each for 32 bits.
        var replay = record.ReplayNumber;
        text.Fields(3, (int)(replay / Billion / Billion), (int)(replay / Billion % Billion), (int)(replay % Billion));
        text.Fields(record.Weights.Length);
        text.Fields(record.Weights);
        text.EndLine();
        text.Add(namesAndUnits);
        CrossSection(ref text, crossSections[0]);
        Vertices(ref text, record);
        output.Advance(text.Length);
    }

    public override void RestateCrossSections(
        Span<byte> events,
        ReadOnlySpan<(double Value, double Error)> crossSections
    )
    {
        var start = events.LastIndexOf("\nC "u8);
        if (start < 0)
            return;
        var text = new Utf8Text(events[(start + 1)..]);
        CrossSection(ref text, crossSections[0]);
    }

    private int HardVertex => -1 - NominalBeams.Length;

    private static void CrossSection(ref Utf8Text text, (double Value, double Error) crossSection)
    {
        text.Add("C"u8);
        text.Fields(crossSection.Value, crossSection.Error);
        text.EndLine();
    }

    /// <summary>Each vertex is followed by the incoming particles that have no vertex, then the outgoing.</summary>
    private void Vertices(ref Utf8Text text, EventRecord record)
    {
        var nominal = NominalBeams.Length;
        for (var beam = 0; beam < nominal; beam++)
        {
            Vertex(ref text, record, -1 - beam, orphans: 1, outgoing: 1);
            Particle(ref text, 1 + beam, record.Code(beam), NominalBeams[beam], BeamStatus, -1 - beam);
            Particle(ref text, record, beam, IncomingStatus, HardVertex);
        }

        var resonances = record.Details.Resonances;
        Vertex(ref text, record, HardVertex, orphans: 2 - nominal, resonances.Length + ChildCount(record, -1));
        for (var beam = nominal; beam < 2; beam++)
            Particle(ref text, record, beam, BeamStatus, HardVertex);
        for (var r = 0; r < resonances.Length; r++)
        {
            var p = record.MomentumOf(resonances[r]);
            Particle(ref text, nominal + 3 + r, resonances[r].Code, p, ResonanceStatus, HardVertex - 1 - r);
        }

        for (var parent = -1; parent < resonances.Length; parent++)
        {
            if (parent >= 0)
                Vertex(ref text, record, HardVertex - 1 - parent, orphans: 0, ChildCount(record, parent));
            for (var i = Physics.Legs.FirstFinal; i < record.Momenta.Length; i++)
            {
                if (record.Parent(i) == parent)
                    Particle(ref text, record, i, FinalStatus, endVertex: 0);
            }
        }
    }

    private static int ChildCount(EventRecord record, int parent)
    {
        var count = 0;
        for (var i = Physics.Legs.FirstFinal; i < record.Momenta.Length; i++)
            count += record.Parent(i) == parent ? 1 : 0;
        return count;
    }

    private static void Vertex(ref Utf8Text text, EventRecord record, int id, int orphans, int outgoing)
    {
        text.Add("V"u8);
        text.Fields(id, 0);
        if (record.Vertex is var (x, y, z, t) && record.Vertex != default)
            text.Fields(x, y, z, t);
        else
            text.Fields(0, 0, 0, 0);
        text.Fields(orphans, outgoing, 0);
        text.EndLine();
    }

    private void Particle(ref Utf8Text text, EventRecord record, int i, int status, int endVertex) =>
        Particle(
            ref text,
            Id(record, i),
            record.Code(i),
            record.Momenta[i],
            status,
            endVertex,
            record.Helicity(i),
            record.ColourTag(i));

    private static void Particle(
        ref Utf8Text text,
        int id,
        int code,
        FourMomentum p,
        int status,
        int endVertex,
        int? helicity = null,
        int colourTag = 0
    )
    {
        text.Add("P"u8);
        text.Fields(id, code);
        text.Fields(p);
        text.Fields(status);

        // The format's polarisation is the direction of the spin, as θ and φ.
        if (helicity is int sign)
        {
            var phi = p.Pt == 0 ? 0 : Math.Atan2(sign * p.Py, sign * p.Px);
            text.Fields(Math.Atan2(p.Pt, sign * p.Pz), phi < 0 ? phi + Math.Tau : phi);
        }
        else
            text.Fields(0, 0);

        text.Fields(endVertex, colourTag == 0 ? 0 : 1);
        if (colourTag != 0)
            text.Fields(code > 0 ? 1 : 2, colourTag);
        text.EndLine();
    }

    private static string Comments(string name, string text) =>
        string.Concat(
            text.ReplaceLineEndings("\n")
                .Split('\n')
                .SelectMany(line => Pieces(line, CharactersPerLine).DefaultIfEmpty(""))
                .Select(line => $"{Comment} {name} {line}\n"));
}
