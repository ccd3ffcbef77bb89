using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>HepMC3's ASCII format, version 3.</summary>
internal sealed partial class HepMC3Format(EventFileInfo? info) : HepMCFormat(info)
{
    private const int CharactersInFirstHeader = 50_000;

    public override ReadOnlySpan<byte> Footer => "HepMC::Asciiv3-END_EVENT_LISTING\n\n"u8;

    private static ReadOnlySpan<byte> CrossSectionTag => "A 0 GenCrossSection"u8;

    public override byte[] Header(EventFileTotals totals)
    {
        var text = new StringBuilder("HepMC::Version 3.01.02\nHepMC::Asciiv3-START_EVENT_LISTING\n");
        text.Append(Invariant($"W {Escape(string.Join('\n', WeightIds))}\n"));
        text.Append(Invariant($"T {Escape($"EcsHybrid\n{Info.Version}\n{Product.Description}")}\n"));
        foreach (var (name, note) in Info.Notes())
        {
            text.Append(
                Info.HasFirstHeader
                    ? Attribute(name, Pieces(note, CharactersInFirstHeader).Select(Escape))
                    : Attribute(DelphesWord().Replace(name, "$0_"), Pieces(note, CharactersPerLine).Select(Disguise)));
        }
        var header = Encoding.UTF8.GetBytes(text.ToString());
        return Info.HasFirstHeader ? header : Even(header);
    }

    public override byte[] RestateHeader(ReadOnlySpan<byte> header, EventFileTotals totals, int jobs) =>
        Even([.. header, .. Encoding.UTF8.GetBytes(Attribute("merged", [MergedNote(jobs)]))]);

    public override void Write(
        EventRecord record,
        ReadOnlySpan<(double Value, double Error)> crossSections,
        IBufferWriter<byte> output
    )
    {
        var particles = NominalBeams.Length + record.Momenta.Length + record.Details.Resonances.Length;
        var text = new Utf8Text(output.GetSpan(BytesPerEntry * (particles + 4 + WeightIds.Count)));

        text.Add("E"u8);
        text.Fields(record.Serial, NominalBeams.Length + 1 + record.Details.Resonances.Length, particles);
        text.Add("\nU GEV MM\nW"u8);
        text.Fields(record.Weights);
        text.EndLine();
        CrossSections(ref text, crossSections);
        Attributes(ref text, record);
        Particles(ref text, record);
        output.Advance(text.Length);
    }

    public override void RestateCrossSections(
        Span<byte> events,
        ReadOnlySpan<(double Value, double Error)> crossSections
    )
    {
        var start = events.LastIndexOf(CrossSectionTag);
        if (start < 0)
            return;
        var text = new Utf8Text(new byte[BytesPerEntry * crossSections.Length]);
        CrossSections(ref text, crossSections);
        text.Written.CopyTo(events[start..]);
    }

    /// <summary>
    /// The counts of accepted and attempted events, after the first pair, are −1: they have only 32 bits.
    /// </summary>
    private static void CrossSections(ref Utf8Text text, ReadOnlySpan<(double Value, double Error)> crossSections)
    {
        text.Add(CrossSectionTag);
        for (var w = 0; w < crossSections.Length; w++)
        {
            text.Fields(crossSections[w].Value, crossSections[w].Error);
            if (w == 0)
                text.Fields(-1, -1);
        }
        text.EndLine();
    }

    private void Attributes(ref Utf8Text text, EventRecord record)
    {
        text.Add("A 0 alphaQCD "u8);
        text.Add(Info.AlphaS);
        text.Add("\nA 0 alphaQED "u8);
        text.Add(Info.Alpha);
        text.Add("\nA 0 event_scale "u8);
        text.Add(record.Details.Scale);
        text.Add("\nA 0 replay_number "u8);
        text.Add(record.ReplayNumber);
        text.EndLine();

        for (var i = 0; i < record.Momenta.Length; i++)
        {
            if (record.Helicity(i) is int helicity)
                ParticleAttribute(ref text, Id(record, i), " helicity"u8, helicity);
            if (record.ColourTag(i) != 0)
                ParticleAttribute(
                    ref text,
                    Id(record, i),
                    record.Code(i) > 0 ? " flow1"u8 : " flow2"u8,
                    record.ColourTag(i)
                );
        }
    }

    /// <summary>
    /// Particles count from 1 in the order of their lines, and vertices from −1, each after its incoming particles.
    /// </summary>
    private void Particles(ref Utf8Text text, EventRecord record)
    {
        var nominal = NominalBeams.Length;
        for (var beam = 0; beam < nominal; beam++)
            Particle(ref text, 1 + beam, 0, record.Code(beam), NominalBeams[beam], BeamStatus);
        for (var beam = 0; beam < 2; beam++)
        {
            if (nominal > 0)
                Vertex(ref text, record, -1 - beam, 1 + beam);
            var (origin, status) = nominal > 0 ? (-1 - beam, IncomingStatus) : (0, BeamStatus);
            Particle(ref text, nominal + 1 + beam, origin, record.Code(beam), record.Momenta[beam], status);
        }

        var hard = -1 - nominal;
        Vertex(ref text, record, hard, nominal + 1, nominal + 2);
        var resonances = record.Details.Resonances;
        for (var r = 0; r < resonances.Length; r++)
        {
            Particle(
                ref text,
                nominal + 3 + r,
                hard,
                resonances[r].Code,
                record.MomentumOf(resonances[r]),
                ResonanceStatus
            );
            Vertex(ref text, record, hard - 1 - r, nominal + 3 + r);
        }
        for (var i = Physics.Legs.FirstFinal; i < record.Momenta.Length; i++)
            Particle(
                ref text,
                Id(record, i),
                hard - 1 - record.Parent(i),
                record.Code(i),
                record.Momenta[i],
                FinalStatus
            );
    }

    private static void Particle(ref Utf8Text text, int id, int origin, int code, FourMomentum p, int status)
    {
        text.Add("P"u8);
        text.Fields(id, origin, code);
        text.Fields(p);
        text.Fields(status);
        text.EndLine();
    }

    private static void Vertex(ref Utf8Text text, EventRecord record, int id, params ReadOnlySpan<int> incoming)
    {
        text.Add("V"u8);
        text.Fields(id, 0);
        for (var i = 0; i < incoming.Length; i++)
        {
            text.Add(i == 0 ? " ["u8 : ","u8);
            text.Add(incoming[i]);
        }
        text.Add("]"u8);
        if (record.Vertex is var (x, y, z, t) && record.Vertex != default)
        {
            text.Add(" @"u8);
            text.Fields(x, y, z, t);
        }
        text.EndLine();
    }

    private static void ParticleAttribute(ref Utf8Text text, int id, ReadOnlySpan<byte> name, int value)
    {
        text.Add("A"u8);
        text.Fields(id);
        text.Add(name);
        text.Fields(value);
        text.EndLine();
    }

    /// <summary>An attribute of the run. A very long one goes on in name.2, name.3 and so on.</summary>
    private static string Attribute(string name, IEnumerable<string> pieces) =>
        string.Concat(
            pieces.Select((piece, i) => i == 0 ? $"A {name} {piece}\n" : Invariant($"A {name}.{i + 1} {piece}\n")));

    /// <summary>
    /// The library's <c>skip</c>, which ddsim uses, takes a header's lines in pairs. An odd one costs it an event.
    /// </summary>
    private static byte[] Even(byte[] header) =>
        header.AsSpan().Count((byte)'\n') % 2 == 0 ? header : [.. header, .. "A padding -\n"u8];

    /// <summary>
    /// The library drops a backslash before any letter, so one can part the words that Delphes must not see. It also
    /// saves a space at the start.
    /// </summary>
    private static string Disguise(string text) =>
        (text.StartsWith(' ') ? "\\" : "") + DelphesWord().Replace(Escape(text), "$0\\");

    /// <summary>The first letter of a word that Delphes, in any attribute's line, expects a number after.</summary>
    [GeneratedRegex("(?=mpi|signal_process_id|event_scale|alphaQCD|alphaQED|GenCrossSection|GenPdfInfo).")]
    private static partial Regex DelphesWord();

    private static string Escape(string text) =>
        text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\n", "\\|", StringComparison.Ordinal);
}
