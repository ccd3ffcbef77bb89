using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace EcsHybrid;

/// <summary>Appends bits to a buffer that is known to have eight bytes to spare.</summary>
internal ref struct BitWriter(Span<byte> buffer)
{
    /// <summary>The most bits in one call.</summary>
    public const int Most = 56;

    private readonly Span<byte> buffer = buffer;
    private int wholeBytes;
    private Bits rest;

    /// <summary>In bytes, of which the last is filled up with zeros.</summary>
    public readonly int Length => wholeBytes + (rest.Count + 7) / 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Bits bits)
    {
        Bits all = rest + bits;
        BinaryPrimitives.WriteUInt64LittleEndian(buffer.Slice(wholeBytes, sizeof(ulong)), all.Value);
        wholeBytes += all.Count >> 3;
        rest = new(all.Value >> (all.Count & ~7), all.Count & 7);
    }
}
