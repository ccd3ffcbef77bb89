using System.Buffers;
using System.Text;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>Les Houches event files, version 3.0. Each tag has a line to itself, as line-based readers need.</summary>
internal sealed class LhefFormat : EventFormat
{
    private const string InitTag = "<init>\n";
    private const int UnknownSpin = 9;
    private readonly string[] ids;
    private readonly byte[][] weightTags;
    private readonly ShowerScales? scales;

    public LhefFormat(EventFileInfo? info)
        : base(info)
    {
        // Delphes knows a weight by the number that starts its id, and Pythia by the whole id.
        ids = [.. WeightIds.Select((id, w) => Info.HasFirstHeader ? id : Invariant($"{w}_{id}"))];
        weightTags = [.. ids.Select(id => Encoding.UTF8.GetBytes($"<wgt id=\"{id}\"> "))];
        scales = info is null or { Isr: Isr.Coherent } ? null : new(info.ScreeningCone);
    }

    public override ReadOnlySpan<byte> Footer => "</LesHouchesEvents>\n"u8;

    public override string SerialPrefix => "# event ";

    public override byte[] Header(EventFileTotals totals)
    {
        var text = new StringBuilder("<LesHouchesEvents version=\"3.0\">\n<header>\n<ecshybrid>\n");
        foreach (var (key, value) in Info.Settings)
            text.Append(Invariant($"<setting name=\"{Markup.Line(key)}\">{Markup.Line(value)}</setting>\n"));
        foreach (var (path, source) in Info.Sources)
            text.Append(
                Invariant(
                    $"<source name=\"{Markup.Line(Path.GetFileName(path))}\">\n{Markup.Text(source)}\n</source>\n"
                )
            );

        // HepMC 3.3's ReaderLHEF would put names from the init block on the wrong weights. Without them it numbers the
        // weights from 0, as our ids do, and counts them in the header, which therefore declares the event's own too.
        var (inHeader, inInit) = Info.HasFirstHeader ? (Declarations(1), Declarations(1)) : (Declarations(0), "");
        var beams = Invariant($"11 -11 {Digits.Of(Info.Beams.EnergyMinus)} {Digits.Of(Info.Beams.EnergyPlus)} 0 0 0 0");
        text.Append(Invariant($"</ecshybrid>\n{inHeader}</header>\n{InitTag}"))
            .Append(TotalsLines(beams, Info.Weighted, totals))
            .Append(
                Invariant(
                    $"<generator name=\"EcsHybrid\" version=\"{Info.Version}\">{Product.Description}</generator>\n"
                )
            )
            .Append(Invariant($"{inInit}</init>\n"));
        return Encoding.UTF8.GetBytes(text.ToString());
    }

    public override byte[] RestateHeader(ReadOnlySpan<byte> header, EventFileTotals totals, int jobs)
    {
        var text = Encoding.UTF8.GetString(header);
        var start = text.IndexOf(InitTag, StringComparison.Ordinal) + InitTag.Length;
        var lines = text[start..].Split('\n', 4);
        var fields = lines[0].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (start < InitTag.Length || lines.Length < 4 || fields.Length != 10)
            throw new EcsException("The header of a Les Houches file is damaged. Run the job that wrote it again.");

        var before = text[..start]
            .Replace("</ecshybrid>", $"<merged>{MergedNote(jobs)}</merged>\n</ecshybrid>", StringComparison.Ordinal);
        var restated = TotalsLines(string.Join(' ', fields[..8]), weighted: fields[8].EndsWith('4'), totals);
        return Encoding.UTF8.GetBytes(before + restated + lines[3]);
    }

    public override void Write(
        EventRecord record,
        ReadOnlySpan<(double Value, double Error)> crossSections,
        IBufferWriter<byte> output
    )
    {
        var resonances = record.Details.Resonances;
        var count = record.Momenta.Length + resonances.Length;
        var room = BytesPerEntry * (count + 2);
        foreach (var tag in weightTags)
            room += tag.Length + 2 * Digits.Width;
        var text = new Utf8Text(output.GetSpan(room));

        text.Add("<event>\n"u8);
        text.Add(count);
        text.Add(" 1"u8);
        text.Fields(record.Weights[0], record.Details.Scale, Info.Alpha, Info.AlphaS);
        text.EndLine();

        // Mothers come before their daughters: beams, resonances, fermions, photons.
        for (var beam = 0; beam < 2; beam++)
            Particle(ref text, record.Code(beam), -1, (0, 0), 0, record.Momenta[beam], record.Helicity(beam));
        foreach (var resonance in resonances)
            Particle(ref text, resonance.Code, 2, (1, 2), 0, record.MomentumOf(resonance), null);
        for (var i = Physics.Legs.FirstFinal; i < record.Momenta.Length; i++)
        {
            var parent = record.Parent(i);
            var mothers = parent < 0 ? (1, 2) : (3 + parent, 3 + parent);
            Particle(ref text, record.Code(i), 1, mothers, record.ColourTag(i), record.Momenta[i], record.Helicity(i));
        }

        text.Add("# event "u8);
        text.Add(record.Serial);
        text.Add(" replay "u8);
        text.Add(record.ReplayNumber);
        text.EndLine();
        if (weightTags.Length > 1)
        {
            text.Add("<rwgt>\n"u8);
            for (var w = 1; w < weightTags.Length; w++)
            {
                text.Add(weightTags[w]);
                text.Add(record.Weights[w]);
                text.Add(" </wgt>\n"u8);
            }
            text.Add("</rwgt>\n"u8);
        }
        if (scales is not null)
            Scales(ref text, record, scales);
        text.Add("</event>\n"u8);
        output.Advance(text.Length);
    }

    /// <summary>Each is named by its particle's place in the event, from 1.</summary>
    private static void Scales(ref Utf8Text text, EventRecord record, ShowerScales scales)
    {
        text.Add("<scales"u8);
        for (var leg = Physics.Legs.FirstFinal; leg < record.LegCount; leg++)
        {
            if (scales.Of(record, leg) is not double scale)
                continue;
            text.Add(" pt_start_"u8);
            text.Add(1 + record.Details.Resonances.Length + leg);
            text.Add("=\""u8);
            text.Add(scale);
            text.Add("\""u8);
        }
        text.Add("></scales>\n"u8);
    }

    private static void Particle(
        ref Utf8Text text,
        int code,
        int status,
        (int First, int Last) mothers,
        int tag,
        in FourMomentum p,
        int? spin
    )
    {
        text.Add(code);
        text.Fields(status, mothers.First, mothers.Last, code > 0 ? tag : 0, code < 0 ? tag : 0);
        text.Fields(p);
        text.Fields(0, spin ?? UnknownSpin);
        text.EndLine();
    }

    /// <summary>The three lines that open the init block.</summary>
    private static string TotalsLines(string beams, bool weighted, EventFileTotals totals)
    {
        var strategy = (weighted ? 4 : 3) * (totals.HasNegativeWeights ? -1 : 1);
        var (sigma, error, max) = (
            Digits.Of(totals.CrossSection),
            Digits.Of(totals.Error),
            Digits.Of(totals.MaxWeight)
        );
        var mean = Digits.Of(weighted ? totals.CrossSection : 1);
        static string Flag(bool value) => value ? "\"yes\"" : "\"no\" ";
        return Invariant($"{beams} {strategy,2} 1\n{sigma} {error} {max} 1\n")
            + Invariant($"<xsecinfo neve=\"{totals.Events:D12}\" totxsec=\"{sigma}\" xsecerr=\"{error}\" ")
            + $"maxweight=\"{max}\" meanweight=\"{mean}\" "
            + $"negweights={Flag(totals.HasNegativeWeights)} varweights={Flag(weighted)}/>\n";
    }

    /// <summary>The weights from this one on; nothing if the event's own is the only one.</summary>
    private string Declarations(int first)
    {
        if (WeightIds.Count < 2)
            return "";
        var weights = ids.Zip(Info.WeightNames, (id, name) =>
            $"<weight id=\"{id}\">{Markup.Line(name)}</weight>\n"
        );
        return "<initrwgt>\n<weightgroup name=\"EcsHybrid\" type=\"EcsHybrid\">\n"
            + string.Concat(weights.Skip(first))
            + "</weightgroup>\n</initrwgt>\n";
    }
}
