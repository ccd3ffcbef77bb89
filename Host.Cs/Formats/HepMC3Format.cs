using System.Buffers;
using System.Text;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>HepMC3's ASCII format, version 3.</summary>
internal sealed class HepMC3Format : EventFormat
{
    private const int BeamStatus = 4;
    private const int FinalStatus = 1;

    // HepMC leaves 11 to 200 to the generator; these are Pythia's codes. Status 2 is for hadrons and leptons alone.
    private const int IncomingStatus = 21;
    private const int ResonanceStatus = 22;

    // The library reads a line into a buffer of 256 kB.
    private const int CharactersPerAttribute = 50_000;

    /// <summary>With a spread, the nominal beams, which stand before each event's own. Otherwise none.</summary>
    private readonly FourMomentum[] nominalBeams;

    public HepMC3Format(EventFileInfo? info)
        : base(info) =>
        nominalBeams = info is { Beams.HasSpread: true }
            ?
            [
                info.Beams.Momentum(0, info.Beams.EnergyMinus, info.ElectronMass),
                info.Beams.Momentum(1, info.Beams.EnergyPlus, info.ElectronMass),
            ]
            : [];

    public override ReadOnlySpan<byte> Footer => "HepMC::Asciiv3-END_EVENT_LISTING\n\n"u8;

    public override string SerialPrefix => "E ";

    private static ReadOnlySpan<byte> CrossSectionTag => "A 0 GenCrossSection"u8;

    public override byte[] Header(EventFileTotals totals)
    {
        var text = new StringBuilder("HepMC::Version 3.01.02\nHepMC::Asciiv3-START_EVENT_LISTING\n");
        text.Append(Invariant($"W {Escape(string.Join('\n', WeightIds))}\n"));
        text.Append(Invariant($"T {Escape($"EcsHybrid\n{Info.Version}\n{Product.Description}")}\n"));
        text.Append(Attribute("polarisation", Invariant($"{Info.Polarisation.Minus} {Info.Polarisation.Plus}")));
        text.Append(Attribute("settings", string.Join('\n', Info.Settings.Select(s => $"{s.Key} = {s.Value}"))));
        var names = Names.Unique(Info.Sources.Select(source => Names.File(Path.GetFileName(source.Path), length: 40)));
        foreach (var (name, source) in names.Zip(Info.Sources))
            text.Append(Attribute($"source:{name}", source.Text));
        return Encoding.UTF8.GetBytes(text.ToString());
    }

    public override byte[] RestateHeader(ReadOnlySpan<byte> header, EventFileTotals totals, int jobs) =>
        [.. header, .. Encoding.UTF8.GetBytes(Attribute("merged", MergedNote(jobs)))];

    public override void Write(
        EventRecord record,
        ReadOnlySpan<(double Value, double Error)> crossSections,
        IBufferWriter<byte> output
    )
    {
        var particles = nominalBeams.Length + record.Momenta.Length + record.Details.Resonances.Length;
        var text = new Utf8Text(output.GetSpan(BytesPerEntry * (particles + 2 + WeightIds.Count)));

        text.Add("E"u8);
        text.Fields(record.Serial, nominalBeams.Length + 1 + record.Details.Resonances.Length, particles);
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
        var text = new Utf8Text(events[start..]);
        CrossSections(ref text, crossSections);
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

        for (var i = 0; i < record.LegCount; i++)
        {
            ParticleAttribute(ref text, Id(record, i), " helicity"u8, record.Details.Helicities[i]);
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
        var nominal = nominalBeams.Length;
        for (var beam = 0; beam < nominal; beam++)
            Particle(ref text, 1 + beam, 0, record.Code(beam), nominalBeams[beam], BeamStatus);
        for (var beam = 0; beam < 2; beam++)
        {
            if (nominal > 0)
                Vertex(ref text, -1 - beam, 1 + beam);
            var (origin, status) = nominal > 0 ? (-1 - beam, IncomingStatus) : (0, BeamStatus);
            Particle(ref text, nominal + 1 + beam, origin, record.Code(beam), record.Momenta[beam], status);
        }

        var hard = -1 - nominal;
        Vertex(ref text, hard, nominal + 1, nominal + 2);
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
            Vertex(ref text, hard - 1 - r, nominal + 3 + r);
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

    private int Id(EventRecord record, int particle) =>
        1 + nominalBeams.Length + particle
        + (particle < Physics.Legs.FirstFinal ? 0 : record.Details.Resonances.Length);

    private static void Particle(ref Utf8Text text, int id, int origin, int code, FourMomentum p, int status)
    {
        text.Add("P"u8);
        text.Fields(id, origin, code);
        text.Fields(p);
        text.Fields(status);
        text.EndLine();
    }

    private static void Vertex(ref Utf8Text text, int id, params ReadOnlySpan<int> incoming)
    {
        text.Add("V"u8);
        text.Fields(id, 0);
        for (var i = 0; i < incoming.Length; i++)
        {
            text.Add(i == 0 ? " ["u8 : ","u8);
            text.Add(incoming[i]);
        }
        text.Add("]\n"u8);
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
    private static string Attribute(string name, string value) =>
        string.Concat(
            Markup
                .Printable(value)
                .EnumerateRunes()
                .Chunk(CharactersPerAttribute)
                .Select(
                    (runes, i) =>
                        Invariant(
                            $"A {name}{(i == 0 ? "" : ".")}{(i == 0 ? null : i + 1)} {Escape(string.Concat(runes))}\n"
                        )
                )
        );

    private static string Escape(string text) =>
        text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\n", "\\|", StringComparison.Ordinal);
}
