using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace EcsHybrid;

/// <summary>
/// Doubles as <c>+1.2345678901234567e+02</c>: 17 digits, which give back the same bits, in a fixed width. An event has
/// some sixty of them, and .NET's own formatting would take longer than generating it.
/// </summary>
internal static class Digits
{
    public const int Width = 23;

    private const long Smallest = 10_000_000_000_000_000;
    private const int LargestPower = 116, LargestExponent = 99;

    /// <summary>10^n as the sum of two doubles, good to 30 digits, from n = −LargestPower.</summary>
    private static readonly (double High, double Low)[] Powers = PowersOfTen();

    // Four characters each: "9.9" for the first two digits, "999" for three of the others, and "e+99".
    private static readonly uint[] Leads = Table(0, 100, "0'.'0 "),
        Triples = Table(0, 1000, "000 "),
        Exponents = Table(-LargestExponent, 2 * LargestExponent + 1, "'e+'00;'e-'00");

    public static string Of(double value)
    {
        Span<byte> text = stackalloc byte[Width];
        Write(value, text);
        return Encoding.ASCII.GetString(text);
    }

    public static void Write(double value, Span<byte> text)
    {
        text = text[..Width];
        var size = Math.Abs(value);
        if (size == 0)
            "+0.0000000000000000e+00"u8.CopyTo(text);
        else if (size is > 1e-98 and < 1e98)
            WriteUsual(value, size, text);
        else
            WriteRare(value, size, text);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteUsual(double value, double size, Span<byte> text)
    {
        // 1233/4096 is log₁₀ 2, so this is the decimal exponent but at a power of ten.
        var exponent = ((int)(BitConverter.DoubleToInt64Bits(size) >> 52) - 1023) * 1233 >> 12;
        exponent += size >= Powers[exponent + 1 + LargestPower].High ? 1 : 0;
        long digits;
        while ((digits = Rounded(size, 16 - exponent)) is < Smallest or >= 10 * Smallest)
            exponent += digits < Smallest ? -1 : 1;

        // Signs are random, so a branch on them would often be mispredicted.
        text[0] = (byte)('+' + ('-' - '+') * (BitConverter.DoubleToUInt64Bits(value) >> 63));
        var (eight, nine) = Math.DivRem((ulong)digits, 1_000_000_000);
        WriteGroups((uint)eight, Leads, text[1..]);
        WriteGroups((uint)nine, Triples, text[10..]);
        BinaryPrimitives.WriteUInt32LittleEndian(text[19..], Exponents[exponent + LargestExponent]);
    }

    /// <summary>Nine characters: the millions from a table of their own, the thousands, and the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteGroups(uint number, uint[] first, Span<byte> text)
    {
        var (millions, thousands) = (number / 1_000_000, number / 1000);
        BinaryPrimitives.WriteUInt32LittleEndian(text, first[millions]);
        BinaryPrimitives.WriteUInt32LittleEndian(text[3..], Triples[thousands - 1000 * millions]);
        BinaryPrimitives.WriteUInt32LittleEndian(text[6..], Triples[number - 1000 * thousands]);
    }

    /// <summary>A third digit of the exponent takes the place of the seventeenth.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void WriteRare(double value, double size, Span<byte> text)
    {
        var rare = (value < 0 ? "-" : "+") + size.ToString("e15", CultureInfo.InvariantCulture);
        Encoding.ASCII.GetBytes(rare.PadRight(Width), text);
    }

    /// <summary>The integer nearest to size × 10^power, where that is beyond 2^53.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Rounded(double size, int power)
    {
        var (high, low) = Powers[power + LargestPower];
        var product = size * high;
        var rest = Math.Round(Math.FusedMultiplyAdd(size, high, -product) + size * low);
        return double.ConvertToIntegerNative<long>(product) + double.ConvertToIntegerNative<long>(rest);
    }

    private static uint[] Table(int first, int count, string format) =>
        [
            .. Enumerable.Range(first, count).Select(n =>
                BinaryPrimitives.ReadUInt32LittleEndian(
                    Encoding.ASCII.GetBytes(n.ToString(format, CultureInfo.InvariantCulture)))),
        ];

    private static (double, double)[] PowersOfTen()
    {
        var powers = new (double High, double Low)[2 * LargestPower + 1];
        powers[LargestPower] = (1, 0);
        for (var n = 1; n <= LargestPower; n++)
        {
            var (high, low) = powers[LargestPower + n - 1];
            var product = 10 * high;
            powers[LargestPower + n] = Normalised(product, Math.FusedMultiplyAdd(10, high, -product) + 10 * low);

            (high, low) = powers[LargestPower - n + 1];
            var quotient = high / 10;
            powers[LargestPower - n] = Normalised(quotient, (Math.FusedMultiplyAdd(-10, quotient, high) + low) / 10);
        }
        return powers;

        static (double, double) Normalised(double high, double low) => (high + low, low - (high + low - high));
    }
}
