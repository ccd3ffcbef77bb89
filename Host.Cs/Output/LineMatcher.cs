using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EcsHybrid;

/// <summary>A stretch of a text that is the same as that at some distance before it.</summary>
internal readonly record struct Repeat(int Start, ushort Length, ushort Distance);

/// <summary>
/// Finds what repeats in the text of events. Numbers have a fixed width, so a line has its repeats in the same columns
/// as an earlier line of its kind, and random digits need no search. Other text only gives fewer repeats.
/// </summary>
internal static class LineMatcher
{
    public const int Shortest = 4;

    // Deflate's limits, but for its length of 258, which has a symbol of its own.
    private const int Longest = 257, Farthest = 32_768;

    private const int HashBits = 11;

    /// <summary>The bytes in one comparison, on every CPU.</summary>
    private const int Window = 32;

    /// <summary>From one number of a line to the next.</summary>
    private const int NumberPitch = Digits.Width + 1;

    private static Vector256<byte> Points => Vector256.Create((byte)'.');

    /// <summary>Lists the repeats in order, and returns their number. They do not overlap.</summary>
    public static int Find(ReadOnlySpan<byte> text, Span<Repeat> repeats)
    {
        Span<int> latest = stackalloc int[1 << HashBits];
        latest.Fill(int.MaxValue);
        int count = 0, next = 0, last = text.Length - Window;
        for (int start = 0, end; start < last; start = end)
        {
            end = text[start..last].IndexOf((byte)'\n') is >= 0 and var length ? start + length + 1 : last;
            int distance = DistanceToEcho(text, start, DistanceToModel(text, start, end - start, latest), latest);

            // A long line is a list of weights, which may share digits with their neighbours.
            if (end - start > Longest && end - Window >= distance)
                distance = Better(text, end - Window, NumberPitch, distance);
            for (next = Math.Max(next, Math.Max(start, distance)); next < end;)
            {
                uint same = Same(text, next, distance), runs = same & same >> 1;
                runs &= runs >> 2;
                if (runs == 0)
                {
                    next = Math.Min(next + Window - Shortest + 1, end);
                    continue;
                }

                int gap = BitOperations.TrailingZeroCount(runs), size = BitOperations.TrailingZeroCount(~(same >> gap));
                if (next + gap >= end)
                    break;
                next += gap;
                if (gap + size == Window)
                    size = CommonLength(text, next, distance);
                repeats[count++] = new(next, (ushort)size, (ushort)distance);
                next += size;
            }
        }

        return count;
    }

    /// <summary>
    /// The model of a line is the latest one of its length with the same first eight bytes, or else with the same first
    /// byte. Without one, each number is compared with the one before it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DistanceToModel(ReadOnlySpan<byte> text, int start, int length, Span<int> latest)
    {
        ulong opening = BinaryPrimitives.ReadUInt64LittleEndian(text[start..]);
        int twin = Since(opening, length, start, latest), cousin = Since((byte)opening, length, start, latest);
        return twin <= Farthest ? twin : cousin <= Farthest ? cousin : NumberPitch;
    }

    /// <summary>
    /// A line whose first number has the digits of another line's may have more of that one than of its model: the
    /// vertices of an event do, and two particles that fly back to back.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DistanceToEcho(ReadOnlySpan<byte> text, int start, int model, Span<int> latest)
    {
        int point = start + BitOperations.TrailingZeroCount(Same(Vector256.Create(text[start..]), Points));
        if (point < model || point > text.Length - Window)
            return model;
        int echo = Since(BinaryPrimitives.ReadUInt64LittleEndian(text[point..]), 0, point, latest);
        return echo < model ? Better(text, point, echo, model) : model;
    }

    /// <summary>Notes the place of a key, and returns the distance to the last one with the same hash.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Since(ulong bytes, int length, int place, Span<int> latest)
    {
        ref int slot = ref latest[Hash(bytes, length)];
        (int distance, slot) = (place - slot, place);
        return distance > 0 ? distance : int.MaxValue;
    }

    /// <summary>Of two distances, the rival if it gives a window more equal bytes than chance would.</summary>
    private static int Better(ReadOnlySpan<byte> text, int start, int rival, int model)
    {
        const int Chance = 8;
        int lead = BitOperations.PopCount(Same(text, start, rival)) - BitOperations.PopCount(Same(text, start, model));
        return lead > Chance ? rival : model;
    }

    private static int Hash(ulong bytes, int length) =>
        (int)((bytes + ((ulong)length << 8)) * Physics.SplitMix.Step >> 64 - HashBits);

    /// <summary>A bit for each byte of a window that equals the one at this distance before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Same(ReadOnlySpan<byte> text, int start, int distance) =>
        Same(Vector256.Create(text.Slice(start, Window)), Vector256.Create(text.Slice(start - distance, Window)));

    private static uint Same(Vector256<byte> first, Vector256<byte> second) =>
        Vector256.Equals(first, second).ExtractMostSignificantBits();

    private static int CommonLength(ReadOnlySpan<byte> text, int start, int distance) =>
        text.Slice(start, Math.Min(Longest, text.Length - start)).CommonPrefixLength(text[(start - distance)..]);
}
