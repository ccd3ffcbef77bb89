using System.Buffers.Binary;
using System.Buffers.Text;
using System.Runtime.CompilerServices;

namespace EcsHybrid;

/// <summary>Appends text and numbers to a buffer that is large enough. It may spoil three bytes beyond them.</summary>
internal ref struct Utf8Text(Span<byte> buffer)
{
    private const int LeastShort = -99, MostShort = 999;

    /// <summary>The integers of up to three characters, with their length in the fourth byte.</summary>
    private static readonly uint[] Short = [.. Enumerable.Range(LeastShort, MostShort - LeastShort + 1).Select(Packed)];

    private readonly Span<byte> buffer = buffer;

    public int Length { get; private set; }

    public readonly ReadOnlySpan<byte> Written => buffer[..Length];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(scoped ReadOnlySpan<byte> text)
    {
        text.CopyTo(buffer[Length..]);
        Length += text.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long value) => Length += Write(value, buffer[Length..]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        Digits.Write(value, buffer[Length..]);
        Length += Digits.Width;
    }

    /// <summary>Each number after a space.</summary>
    public void Fields(params scoped ReadOnlySpan<int> values)
    {
        // A copy stays in registers.
        var text = this;
        foreach (var value in values)
        {
            text.Add(" "u8);
            text.Add(value);
        }
        Length = text.Length;
    }

    /// <summary>Each number after a space.</summary>
    public void Fields(params scoped ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            buffer[Length++] = (byte)' ';
            Add(value);
        }
    }

    /// <summary>A momentum in the order of both event formats.</summary>
    public void Fields(in FourMomentum p) => Fields(p.Px, p.Py, p.Pz, p.E, p.Mass);

    public void EndLine() => buffer[Length++] = (byte)'\n';

    /// <summary>Returns the number of characters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Write(long value, Span<byte> text)
    {
        if (value is < LeastShort or > MostShort)
            return WriteAny(value, text);
        var packed = Short[value - LeastShort];
        BinaryPrimitives.WriteUInt32LittleEndian(text, packed);
        return (int)(packed >> 24);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int WriteAny(long value, Span<byte> text) =>
        Utf8Formatter.TryFormat(value, text, out var written)
            ? written
            : throw new InvalidOperationException("The buffer of an event is too small.");

    private static uint Packed(int value)
    {
        Span<byte> text = stackalloc byte[sizeof(uint)];
        text[^1] = (byte)WriteAny(value, text);
        return BinaryPrimitives.ReadUInt32LittleEndian(text);
    }
}
