using System.Globalization;
using System.Text;

namespace EcsHybrid.Tests.Formats;

public class DigitsTests
{
    private static double Read(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    [Fact]
    public void Digits_are_those_of_the_runtime_and_give_back_the_same_bits()
    {
        var random = new Random(1);
        for (var i = 0; i < 100_000; i++)
        {
            var value = (random.NextDouble() - 0.5) * Math.Pow(10, 180 * random.NextDouble() - 90);
            var text = Digits.Of(value);
            Assert.Equal(value, Read(text));

            // Between 1e-3 and 1e17 a double can lie exactly half way between two 17-digit numbers.
            if (Math.Abs(value) is < 1e-3 or > 1e17)
                Assert.Equal(Math.Abs(value).ToString("e16", CultureInfo.InvariantCulture)[..18], text[1..19]);
        }
    }

    [Fact]
    public void Powers_of_ten_and_their_neighbours_survive()
    {
        for (var power = -97; power <= 97; power++)
        {
            var exact = Read(FormattableString.Invariant($"1e{power}"));
            Assert.All([Math.BitDecrement(exact), exact, Math.BitIncrement(exact)], value =>
                Assert.Equal(value, Read(Digits.Of(value)))
            );
        }
    }

    [Fact]
    public void Short_and_long_integers_are_those_of_the_runtime()
    {
        int[] values = [int.MinValue, .. Enumerable.Range(-1100, 2200), int.MaxValue];
        var text = new Utf8Text(new byte[12 * values.Length]);
        text.Fields(values);
        Assert.Equal(
            string.Concat(values.Select(value => FormattableString.Invariant($" {value}"))),
            Encoding.ASCII.GetString(text.Written));
    }

    [Theory]
    [InlineData(-0.0, "+0.0000000000000000e+00")]
    [InlineData(0, "+0.0000000000000000e+00")]
    [InlineData(-95, "-9.5000000000000000e+01")]
    [InlineData(1e-200, "+1.000000000000000e-200")]
    [InlineData(double.NegativeInfinity, "-Infinity              ")]
    public void Every_number_has_the_same_width(double value, string text) => Assert.Equal(text, Digits.Of(value));
}
