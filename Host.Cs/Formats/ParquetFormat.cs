using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// Events on their way to a Parquet file. That has its columns in large groups and its index at the end, so it cannot
/// grow event by event or be cut back to a checkpoint. A run therefore appends plain rows, and
/// <see cref="ParquetTable"/> turns them into Parquet and back. A row is a <see cref="Head"/>, the weights, and a
/// <see cref="Particle"/> for each particle. The "header" is the file's metadata, as JSON.
/// </summary>
internal sealed class ParquetFormat(EventFileInfo? info) : EventFormat(info)
{
    public const string WeightNamesKey = "weight_names";

    /// <summary>What a file of rows starts with: its format and version.</summary>
    public static ReadOnlySpan<byte> RowsHeading => "EcsHybrid rows 1\n"u8;

    public override ReadOnlySpan<byte> Footer => [];

    public override string SerialPrefix => throw new NotSupportedException("Rows are not text.");

    public static Dictionary<string, string> Metadata(ReadOnlySpan<byte> header) =>
        JsonNode.Parse(header)!.AsObject().ToDictionary(pair => pair.Key, pair => (string)pair.Value!);

    public static byte[] HeaderOf(IReadOnlyDictionary<string, string> metadata) =>
        JsonSerializer.SerializeToUtf8Bytes(metadata);

    public override byte[] Header(EventFileTotals totals)
    {
        var metadata = new Dictionary<string, string>
        {
            ["format"] = "EcsHybrid events 1",
            ["generator"] = $"EcsHybrid {Info.Version}",
            ["weight_unit"] = Info.Weighted ? "pb" : "1",
            [WeightNamesKey] = string.Join('\n', WeightIds),
        };
        foreach (var (name, text) in Info.Notes())
            metadata[name] = Markup.Printable(text);
        return WithTotals(metadata, totals);
    }

    public override byte[] RestateHeader(ReadOnlySpan<byte> header, EventFileTotals totals, int jobs) =>
        WithTotals(new(Metadata(header)) { ["merged"] = MergedNote(jobs) }, totals);

    public override void Write(
        EventRecord record,
        ReadOnlySpan<(double Value, double Error)> crossSections,
        IBufferWriter<byte> output
    )
    {
        const int Beams = Physics.Legs.FirstFinal, NoParent = -1;
        var resonances = record.Details.Resonances;
        var (count, (x, y, z, t)) = (record.Momenta.Length + resonances.Length, record.Vertex);
        Add(new Head(record.Serial, count, record.ReplayNumber, record.Details.Scale, x, y, z, t));
        output.Write(MemoryMarshal.AsBytes(record.Weights.AsSpan()));

        // Parents come before their children, as in the other formats.
        for (var i = 0; i < Beams; i++)
            Add(Particle.Of(record, i, HepMCFormat.BeamStatus, NoParent));
        foreach (var resonance in resonances)
            Add(Particle.Of(resonance.Code, HepMCFormat.ResonanceStatus, NoParent, record.MomentumOf(resonance)));
        for (var i = Beams; i < record.Momenta.Length; i++)
        {
            var parent = record.Parent(i);
            Add(Particle.Of(record, i, HepMCFormat.FinalStatus, parent < 0 ? NoParent : Beams + parent));
        }

        void Add<T>(T part)
            where T : struct => output.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in part)));
    }

    private static byte[] WithTotals(Dictionary<string, string> metadata, EventFileTotals totals)
    {
        metadata["cross_section_pb"] = Invariant($"{totals.CrossSection:R}");
        metadata["cross_section_error_pb"] = Invariant($"{totals.Error:R}");
        return HeaderOf(metadata);
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    public readonly record struct Head(
        int Serial, int Particles, long ReplayNumber, double Scale, double X, double Y, double Z, double T);

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    public readonly record struct Particle(
        int Code,
        int Status,
        int Parent,
        int Helicity,
        int Colour,
        double Px,
        double Py,
        double Pz,
        double E,
        double Mass)
    {
        public static Particle Of(int code, int status, int parent, FourMomentum p) =>
            new(code, status, parent, 0, 0, p.Px, p.Py, p.Pz, p.E, p.Mass);

        public static Particle Of(EventRecord record, int i, int status, int parent) =>
            Of(record.Code(i), status, parent, record.Momenta[i]) with
            {
                Helicity = record.Helicity(i) ?? 0,
                Colour = record.ColourTag(i),
            };
    }
}
