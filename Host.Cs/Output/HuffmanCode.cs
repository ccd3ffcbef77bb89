using System.Runtime.CompilerServices;

namespace EcsHybrid;

/// <summary>Some bits, the first in the lowest place.</summary>
internal readonly record struct Bits(ulong Value, int Count)
{
    /// <summary>One after the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits operator +(Bits first, Bits second) =>
        new(first.Value | second.Value << first.Count, first.Count + second.Count);
}

/// <summary>The canonical prefix codes of RFC 1951, section 3.2.2.</summary>
internal static class HuffmanCode
{
    /// <summary>Each symbol's code, of at most so many bits, from how often it occurs.</summary>
    public static Bits[] For(ReadOnlySpan<int> counts, int longest)
    {
        int[] lengths = Lengths(counts, floor: 1);
        for (int floor = 4; lengths.Max() > longest; floor *= 4)
            lengths = Lengths(counts, floor);

        var codes = new Bits[counts.Length];
        for (int length = 1, next = 0; length <= longest; length++, next *= 2)
        {
            for (int symbol = 0; symbol < codes.Length; symbol++)
            {
                if (lengths[symbol] == length)
                    codes[symbol] = Reversed(next++, length);
            }
        }

        return codes;
    }

    /// <summary>The depths in Huffman's tree. A floor under the counts makes it flatter.</summary>
    private static int[] Lengths(ReadOnlySpan<int> counts, long floor)
    {
        var trees = new PriorityQueue<int, long>(counts.Length);
        for (int symbol = 0; symbol < counts.Length; symbol++)
        {
            // Readers want a complete code, which takes two symbols.
            if (counts[symbol] > 0 || trees.Count + counts.Length - symbol <= 2)
                trees.Enqueue(symbol, Math.Max(counts[symbol], floor));
        }

        int[] parents = new int[2 * counts.Length], depths = new int[parents.Length];
        int node = counts.Length;
        for (; trees.TryDequeue(out int first, out long a) && trees.TryDequeue(out int second, out long b); node++)
        {
            parents[first] = parents[second] = node;
            trees.Enqueue(node, a + b);
        }

        while (--node >= 0)
            depths[node] = parents[node] == 0 ? 0 : depths[parents[node]] + 1;
        return depths[..counts.Length];
    }

    /// <summary>A code is sent from its highest bit on.</summary>
    private static Bits Reversed(int code, int length)
    {
        Bits bits = default;
        while (--length >= 0)
            bits += new Bits((ulong)(code >> length & 1), 1);
        return bits;
    }
}
