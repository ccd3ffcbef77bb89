using System.Buffers;
using System.Buffers.Binary;
using System.IO.Hashing;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace EcsHybrid;

/// <summary>
/// Any bytes as a gzip member (RFC 1952) of one deflate block with its own codes (RFC 1951). On events, zlib's search
/// for repeats takes longer than generating them.
/// </summary>
internal static class Gzip
{
    // The first alphabet has the bytes, the end of the block, and the lengths of repeats. The second has distances.
    private const int End = 256, FirstLength = 257, Symbols = 286, Distances = 30;

    /// <summary>So that four bytes go out at once.</summary>
    private const int LongestCode = BitWriter.Most / 4;

    /// <summary>Those of some forty events.</summary>
    private const int SampledRepeats = 2048;

    /// <summary>A bound on a member's bytes beside those of its symbols.</summary>
    private const int Overhead = 400;

    /// <summary>Deflate, with no name and no date, from an unknown system.</summary>
    private static ReadOnlySpan<byte> Heading => [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF];

    /// <summary>In which a block gives the code for the lengths of its codes.</summary>
    private static ReadOnlySpan<byte> LengthOrder => [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

    public static void Compress(ReadOnlySpan<byte> text, IBufferWriter<byte> output)
    {
        Repeat[] repeats = ArrayPool<Repeat>.Shared.Rent(text.Length / LineMatcher.Shortest);
        output.Write(Heading);
        Deflate(text, repeats.AsSpan(0, LineMatcher.Find(text, repeats)), output);
        ArrayPool<Repeat>.Shared.Return(repeats);
        ulong checksumAndLength = Crc32.HashToUInt32(text) | (ulong)text.Length << 32;
        BinaryPrimitives.WriteUInt64LittleEndian(output.GetSpan(sizeof(ulong)), checksumAndLength);
        output.Advance(sizeof(ulong));
    }

    private static void Deflate(ReadOnlySpan<byte> text, ReadOnlySpan<Repeat> repeats, IBufferWriter<byte> output)
    {
        int[] counts = Count(text, repeats);
        Bits[] codes =
        [
            .. HuffmanCode.For(counts.AsSpan(..Symbols), LongestCode),
            .. HuffmanCode.For(counts.AsSpan(Symbols..), LongestCode),
        ];

        var writer = new BitWriter(output.GetSpan(Overhead + (int)((long)text.Length * LongestCode / 8)));
        Declare(codes, ref writer);
        output.Advance(Encode(text, repeats, codes, writer));
    }

    /// <summary>
    /// How often each symbol occurs, in one alphabet after the other. The end of a long text stands for all of it, and
    /// every symbol then counts once more, so that it gets a code.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Count(ReadOnlySpan<byte> text, ReadOnlySpan<Repeat> repeats)
    {
        int[] counts = new int[Symbols + Distances];
        int next = 0;
        if (repeats.Length > 2 * SampledRepeats)
        {
            repeats = repeats[^SampledRepeats..];
            next = repeats[0].Start;
            Array.Fill(counts, 1);
        }

        foreach (Repeat repeat in repeats)
        {
            foreach (byte literal in text[next..repeat.Start])
                counts[literal]++;
            counts[LengthOf(repeat).Symbol]++;
            counts[DistanceOf(repeat).Symbol]++;
            next = repeat.Start + repeat.Length;
        }

        foreach (byte literal in text[next..])
            counts[literal]++;
        counts[End]++;
        return counts;
    }

    /// <summary>Opens the block with the lengths of its codes, which have a code of their own.</summary>
    private static void Declare(Bits[] codes, ref BitWriter writer)
    {
        int[] counts = new int[LengthOrder.Length];
        foreach (Bits code in codes)
            counts[code.Count]++;
        Bits[] lengths = HuffmanCode.For(counts, longest: 7);

        Bits isLast = new(1, 1), hasOwnCodes = new(2, 2);
        writer.Add(isLast + hasOwnCodes);
        writer.Add(new Bits(Symbols - 257, 5) + new Bits(Distances - 1, 5) + new Bits((ulong)lengths.Length - 4, 4));
        foreach (byte length in LengthOrder)
            writer.Add(new((ulong)lengths[length].Count, 3));
        foreach (Bits code in codes)
            writer.Add(lengths[code.Count]);
    }

    /// <summary>Returns the length of the block. The writer is a copy, so that it can stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Encode(ReadOnlySpan<byte> text, ReadOnlySpan<Repeat> repeats, Bits[] codes, BitWriter opened)
    {
        BitWriter writer = opened;
        int next = 0;
        foreach (Repeat repeat in repeats)
        {
            Literals(text[next..repeat.Start], codes, ref writer);
            var (length, distance) = (LengthOf(repeat), DistanceOf(repeat));
            writer.Add(codes[length.Symbol] + length.Extra + (codes[distance.Symbol] + distance.Extra));
            next = repeat.Start + repeat.Length;
        }

        Literals(text[next..], codes, ref writer);
        writer.Add(codes[End]);
        return writer.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Literals(ReadOnlySpan<byte> bytes, ReadOnlySpan<Bits> codes, ref BitWriter writer)
    {
        codes = codes[..End];
        for (; bytes.Length >= 4; bytes = bytes[4..])
            writer.Add(codes[bytes[0]] + codes[bytes[1]] + (codes[bytes[2]] + codes[bytes[3]]));
        foreach (byte literal in bytes)
            writer.Add(codes[literal]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Symbol, Bits Extra) LengthOf(Repeat repeat) => Split(repeat.Length - 3u, FirstLength, 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Symbol, Bits Extra) DistanceOf(Repeat repeat) => Split(repeat.Distance - 1u, Symbols, 1);

    /// <summary>A symbol tells a number's highest bit and so many after it. The others follow as they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Symbol, Bits Extra) Split(uint number, int firstSymbol, int told)
    {
        int extra = BitOperations.Log2(number >> told);
        return (firstSymbol + (extra << told) + (int)(number >> extra), new(number & (1u << extra) - 1, extra));
    }
}
