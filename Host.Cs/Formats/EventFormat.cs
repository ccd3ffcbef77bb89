using System.Buffers;

namespace EcsHybrid;

/// <summary>
/// Turns events into the bytes of a file: a header, events, a footer. It is immutable and touches no file. Every
/// number that is final only at the end of a run has a fixed width, so that it can be restated in place.
/// </summary>
internal abstract class EventFormat(EventFileInfo? info)
{
    /// <summary>A bound on the bytes of one particle, or of an event's opening lines.</summary>
    protected const int BytesPerEntry = 320;

    /// <summary>Delphes takes what is beyond 16 kB of a line for a line of its own.</summary>
    protected const int BytesPerLine = 16_000;

    protected EventFileInfo Info => info ?? throw new InvalidOperationException("This format can only restate.");

    /// <summary>The weights' names as every reader takes them: single words, all different.</summary>
    protected IReadOnlyList<string> WeightIds { get; } = IdsOf(info?.WeightNames ?? []);

    public abstract ReadOnlySpan<byte> Footer { get; }

    /// <summary>What starts the line of an event that has its serial number next.</summary>
    public abstract string SerialPrefix { get; }

    public static bool IsGzipped(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    public static bool IsParquet(string path) => path.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase);

    /// <summary>Refuses a file name that names no format.</summary>
    public static void Check(string path) => For(path, null);

    /// <summary>The format that a file's name asks for. With no info it can only restate text that exists.</summary>
    public static EventFormat For(string path, EventFileInfo? info) =>
        Path.GetExtension(IsGzipped(path) ? path[..^3] : path).ToUpperInvariant() switch
        {
            ".LHE" or ".LHEF" => new LhefFormat(info),
            ".HEPMC" or ".HEPMC3" => new HepMC3Format(info),
            ".HEPMC2" => new HepMC2Format(info),
            ".PARQUET" when IsGzipped(path) => throw new EcsException(
                $"Parquet is compressed already, and its readers take no gzip. Leave the .gz out of \"{path}\"."
            ),
            ".PARQUET" => new ParquetFormat(info),
            _ => throw new EcsException(
                $"The name \"{path}\" does not say which format to write. End it in .lhe (Les Houches), .hepmc "
                    + "(HepMC3) or .hepmc2 (HepMC2), with .gz to compress it, or in .parquet."
            ),
        };

    /// <summary>Everything before the first event. In text, its length does not depend on the totals.</summary>
    public abstract byte[] Header(EventFileTotals totals);

    /// <summary>Appends one event, with the cross section so far of each weight, in pb.</summary>
    public abstract void Write(
        EventRecord record,
        ReadOnlySpan<(double Value, double Error)> crossSections,
        IBufferWriter<byte> output
    );

    /// <summary>The header of one job's file, turned into that of the merged file.</summary>
    public abstract byte[] RestateHeader(ReadOnlySpan<byte> header, EventFileTotals totals, int jobs);

    /// <summary>Overwrites the cross sections of the last of these events, in a format whose events have any.</summary>
    public virtual void RestateCrossSections(
        Span<byte> events,
        ReadOnlySpan<(double Value, double Error)> crossSections
    )
    { }

    protected static string MergedNote(int jobs) =>
        FormattableString.Invariant($"Merged from {jobs} jobs. The settings are those of the first.");

    /// <summary>HepMC has all names on one line, so very many long ones are cut short.</summary>
    private static string[] IdsOf(IReadOnlyList<string> names)
    {
        const int BytesAround = 8;
        return Names.Unique(
            names.Select(name => Names.Cut(Names.Word(name), BytesPerLine / names.Count - BytesAround)));
    }
}
