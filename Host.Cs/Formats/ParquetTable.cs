using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Parquet;
using Parquet.Schema;
using Head = EcsHybrid.ParquetFormat.Head;

namespace EcsHybrid;

/// <summary>Turns the rows of <see cref="ParquetFormat"/> into Parquet, and back into the same bytes.</summary>
internal sealed class ParquetTable
{
    /// <summary>Enough for columns to be read fast, and little enough for flat memory.</summary>
    private const int BytesPerGroup = 8 << 20;

    private static readonly int HeadBytes = Unsafe.SizeOf<Head>();
    private static readonly int ParticleBytes = Unsafe.SizeOf<ParquetFormat.Particle>();

    private readonly ParquetColumn<int> particleCount = new("n_particles", 4);
    private readonly ParquetColumn[] ofEvents, ofParticles;
    private readonly ParquetSchema schema;
    private readonly int eventBytes;

    private ParquetTable(IReadOnlyDictionary<string, string> metadata)
    {
        var weights = metadata[ParquetFormat.WeightNamesKey].Split('\n');
        eventBytes = HeadBytes + sizeof(double) * weights.Length;

        // The offsets are those of Head and Particle.
        ofEvents =
        [
            new ParquetColumn<int>("event", 0),
            particleCount,
            new ParquetColumn<long>("replay", 8),
            .. "scale vx vy vz vt".Split(' ').Select((name, i) => new ParquetColumn<double>(name, 16 + 8 * i)),
            .. weights.Select((name, w) =>
                new ParquetColumn<double>(w == 0 ? "weight" : $"weight_{name}", HeadBytes + sizeof(double) * w)),
        ];
        ofParticles =
        [
            .. "pdg status parent helicity colour".Split(' ').Select((name, i) => new ParquetColumn<int>(name, 4 * i)),
            .. "px py pz e m".Split(' ').Select((name, i) => new ParquetColumn<double>(name, 20 + 8 * i)),
        ];
        var particle = new StructField(ListField.ElementName, [.. ofParticles.Select(column => column.Field)]);
        schema = new([.. ofEvents.Select(column => column.Field), new ListField("particles", particle)]);
    }

    /// <summary>Writes all the rows that are left in a stream.</summary>
    public static void Write(Stream rows, IReadOnlyDictionary<string, string> metadata, Stream parquet) =>
        Wait(() => new ParquetTable(metadata).WriteGroups(rows, metadata, parquet));

    public static Dictionary<string, string> ReadMetadata(Stream parquet)
    {
        Dictionary<string, string> metadata = [];
        Wait(async () =>
        {
            await using var reader = await ParquetReader.CreateAsync(parquet);
            metadata = new(reader.CustomMetadata);
        });
        return metadata;
    }

    /// <summary>Hands over the rows of each group, with the byte at which each event starts.</summary>
    public static void Read(Stream parquet, Action<byte[], int[]> take) =>
        Wait(async () =>
        {
            await using var reader = await ParquetReader.CreateAsync(parquet);
            var table = new ParquetTable(reader.CustomMetadata);
            for (var g = 0; g < reader.RowGroupCount; g++)
            {
                using var group = reader.OpenRowGroupReader(g);
                var (rows, events) = await table.ReadGroup(group);
                take(rows, events);
            }
        });

    /// <summary>Gives the event that starts a span another serial number.</summary>
    public static void Renumber(Span<byte> row, int serial) =>
        MemoryMarshal.Write(row, MemoryMarshal.Read<Head>(row) with { Serial = serial });

    /// <summary>Parquet.Net is asynchronous only. On the pool it cannot wait for a thread that waits for it.</summary>
    private static void Wait(Func<Task> work) => Task.Run(work).GetAwaiter().GetResult();

    private async Task WriteGroups(Stream rows, IReadOnlyDictionary<string, string> metadata, Stream parquet)
    {
        await using var writer = await ParquetWriter.CreateAsync(schema, parquet);
        writer.CustomMetadata = metadata;
        var buffer = new byte[BytesPerGroup];
        for (int filled; (filled = rows.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)) > 0;)
        {
            var (events, particles, repeats, length) = Locate(WholeEvents(buffer, filled));
            if (length == 0)
                throw new InvalidDataException("The rows end within an event.");
            rows.Seek(length - filled, SeekOrigin.Current);

            using var group = writer.CreateRowGroup();
            foreach (var column in ofEvents)
                await column.Write(group, buffer, events, null);
            foreach (var column in ofParticles)
                await column.Write(group, buffer, particles, repeats);
        }
    }

    private async Task<(byte[] Rows, int[] Events)> ReadGroup(ParquetRowGroupReader group)
    {
        var counts = new int[group.RowCount];
        await group.ReadAsync<int>(particleCount.Field, counts.AsMemory());
        if (counts.Sum(count => eventBytes + (long)ParticleBytes * (uint)count) > BytesPerGroup)
            throw new InvalidDataException("A row group is larger than any that is written.");

        var (events, particles, _, length) = Locate([.. counts]);
        var rows = new byte[length];
        foreach (var column in ofEvents)
            await column.Read(group, rows, events);
        foreach (var column in ofParticles)
            await column.Read(group, rows, particles);
        return (rows, events);
    }

    /// <summary>The number of particles in each event that is whole in the first bytes of a buffer.</summary>
    private List<int> WholeEvents(byte[] rows, int length)
    {
        List<int> counts = [];
        for (var start = 0; start + HeadBytes <= length;)
        {
            var count = MemoryMarshal.Read<Head>(rows.AsSpan(start)).Particles;
            start += eventBytes + ParticleBytes * count;
            if (start <= length)
                counts.Add(count);
        }
        return counts;
    }

    /// <summary>
    /// Where events with these numbers of particles start, and where their particles do. Parquet's repetition level
    /// is 0 for the first of a list.
    /// </summary>
    private (int[] Events, int[] Particles, int[] Repeats, int Length) Locate(List<int> counts)
    {
        var (events, particles) = (new int[counts.Count], new int[counts.Sum()]);
        var repeats = new int[particles.Length];
        var (start, next) = (0, 0);
        for (var e = 0; e < events.Length; e++)
        {
            events[e] = start;
            start += eventBytes;
            for (var i = 0; i < counts[e]; i++, next++, start += ParticleBytes)
                (particles[next], repeats[next]) = (start, i == 0 ? 0 : 1);
        }
        return (events, particles, repeats, start);
    }
}
