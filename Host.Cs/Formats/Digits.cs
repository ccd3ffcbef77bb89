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
            // 1233/4096 is log₁₀ 2, so this is the decimal exponent or one off.
            exponent = (Math.ILogB(size) * 1233) >> 12;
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
        Fill(text[3..11], (uint)(digits % Smallest / 100_000_000));
        Fill(text[11..19], (uint)(digits % 100_000_000));
        text[19] = (byte)'e';
        text[20] = (byte)(exponent < 0 ? '-' : '+');
        Fill(text[21..], (uint)Math.Abs(exponent));
    }

    /// <summary>The integer nearest to size × 10^power, where that is beyond 2^53.</summary>
    private static long Rounded(double size, int power)
    {
        var (high, low) = Powers[power + LargestPower];
        var product = size * high;
        return (long)product + (long)Math.Round(Math.FusedMultiplyAdd(size, high, -product) + size * low);
    }

    private static void Fill(Span<byte> text, uint number)
    {
        for (var i = text.Length - 1; i >= 0; i--, number /= 10)
            text[i] = (byte)('0' + number % 10);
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
