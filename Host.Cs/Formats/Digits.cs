using System.Buffers.Binary;
using System.Globalization;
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
    private const int LargestPower = 116;

    /// <summary>10^n as the sum of two doubles, good to 30 digits, from n = −LargestPower.</summary>
    private static readonly (double High, double Low)[] Powers = PowersOfTen();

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
        var (digits, exponent) = (0L, 0);
        if (size is > 1e-98 and < 1e98)
        {
            // 1233/4096 is log₁₀ 2, so this is the decimal exponent but at a power of ten.
            exponent = ((int)(BitConverter.DoubleToInt64Bits(size) >> 52) - 1023) * 1233 >> 12;
            exponent += size >= Powers[exponent + 1 + LargestPower].High ? 1 : 0;
            while ((digits = Rounded(size, 16 - exponent)) is < Smallest or >= 10 * Smallest)
                exponent += digits < Smallest ? -1 : 1;
        }
        else if (size != 0)
        {
            // A third digit of the exponent takes the place of the seventeenth.
            var rare = (value < 0 ? "-" : "+") + size.ToString("e15", CultureInfo.InvariantCulture);
            Encoding.ASCII.GetBytes(rare.PadRight(Width), text);
            return;
        }

        text[0] = (byte)(value < 0 ? '-' : '+');
        text[1] = (byte)('0' + digits / Smallest);
        text[2] = (byte)'.';
        BinaryPrimitives.WriteUInt64LittleEndian(text[3..], EightDigits((ulong)digits / 100_000_000 % 100_000_000));
        BinaryPrimitives.WriteUInt64LittleEndian(text[11..], EightDigits((ulong)digits % 100_000_000));
        text[19] = (byte)'e';
        text[20] = (byte)(exponent < 0 ? '-' : '+');
        text[21] = (byte)('0' + Math.Abs(exponent) / 10);
        text[22] = (byte)('0' + Math.Abs(exponent) % 10);
    }

    /// <summary>The integer nearest to size × 10^power, where that is beyond 2^53.</summary>
    private static long Rounded(double size, int power)
    {
        var (high, low) = Powers[power + LargestPower];
        var product = size * high;
        var rest = Math.Round(Math.FusedMultiplyAdd(size, high, -product) + size * low);
        return double.ConvertToIntegerNative<long>(product) + double.ConvertToIntegerNative<long>(rest);
    }

    /// <summary>
    /// The characters of a number below 10⁸, the first in the lowest byte. It is halved into fields of four, two and
    /// one digits, each division being one multiplication of all fields.
    /// </summary>
    private static ulong EightDigits(ulong number)
    {
        var fours = number / 10_000 | number % 10_000 << 32;
        var hundreds = fours * 10_486 >> 20 & 0x0000_007F_0000_007F;
        var twos = hundreds | fours - 100 * hundreds << 16;
        var tens = twos * 103 >> 10 & 0x000F_000F_000F_000F;
        return tens | twos - 10 * tens << 8 | 0x3030_3030_3030_3030;
    }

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
