using System.Runtime.InteropServices;
using Parquet;
using Parquet.Schema;

namespace EcsHybrid;

/// <summary>Moves one number of each event, or of each particle, between rows and a Parquet row group.</summary>
/// <param name="field">The column in the file's schema.</param>
/// <param name="offset">Where the number stands in an event's head, or in a particle.</param>
internal abstract class ParquetColumn(DataField field, int offset)
{
    public DataField Field { get; } = field;

    protected int Offset { get; } = offset;

    /// <summary>Writes the numbers of the events or particles that start at these bytes of the rows.</summary>
    public abstract Task Write(ParquetRowGroupWriter group, ReadOnlyMemory<byte> rows, int[] starts, int[]? repeats);

    /// <summary>The reverse of <see cref="Write"/>.</summary>
    public abstract Task Read(ParquetRowGroupReader group, Memory<byte> rows, int[] starts);
}

/// <inheritdoc/>
internal sealed class ParquetColumn<T>(string name, int offset) : ParquetColumn(new DataField<T>(name), offset)
    where T : struct
{
    public override Task Write(ParquetRowGroupWriter group, ReadOnlyMemory<byte> rows, int[] starts, int[]? repeats)
    {
        var values = new T[starts.Length];
        var bytes = rows.Span;
        for (var i = 0; i < values.Length; i++)
            values[i] = MemoryMarshal.Read<T>(bytes[(starts[i] + Offset)..]);
        if (repeats is null)
            return group.WriteAsync<T>(Field, values.AsMemory());

        // No list is empty, and no particle is null.
        var defined = new int[values.Length];
        Array.Fill(defined, Field.MaxDefinitionLevel);
        return group.WriteAllPartsAsync<T>(Field, values, defined, repeats, CancellationToken.None);
    }

    public override async Task Read(ParquetRowGroupReader group, Memory<byte> rows, int[] starts)
    {
        var values = new T[starts.Length];
        if (Field.MaxRepetitionLevel == 0)
            await group.ReadAsync<T>(Field, values.AsMemory());
        else
            await group.ReadRawAsync<T>(Field, values, new int[values.Length], new int[values.Length], default);
        for (var i = 0; i < starts.Length; i++)
            MemoryMarshal.Write(rows.Span[(starts[i] + Offset)..], in values[i]);
    }
}
