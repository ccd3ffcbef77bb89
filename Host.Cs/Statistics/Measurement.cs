using System.Globalization;

namespace EcsHybrid;

/// <summary>
/// A number with its statistical error. Two measurements cannot be combined here, since their correlation is unknown:
/// use <see cref="Result.RatioTo"/>, <see cref="Result.DifferenceFrom"/> or <see cref="Histogram.RatioTo"/>.
/// </summary>
/// <param name="Value">The estimate.</param>
/// <param name="Error">Its standard deviation.</param>
public readonly record struct Measurement(double Value, double Error) : IFormattable
{
    /// <summary>The error over the size of the value.</summary>
    public double RelativeError => Error / Math.Abs(Value);

    /// <summary>Scales by an exact number.</summary>
    public static Measurement operator *(Measurement m, double factor) =>
        new(m.Value * factor, m.Error * Math.Abs(factor));

    /// <summary>Scales by an exact number.</summary>
    public static Measurement operator *(double factor, Measurement m) => m * factor;

    /// <summary>Divides by an exact number.</summary>
    public static Measurement operator /(Measurement m, double divisor) =>
        new(m.Value / divisor, m.Error / Math.Abs(divisor));

    /// <summary>Shifts by an exact number.</summary>
    public static Measurement operator +(Measurement m, double shift) => m with { Value = m.Value + shift };

    /// <summary>Shifts by an exact number.</summary>
    public static Measurement operator +(double shift, Measurement m) => m + shift;

    /// <summary>Shifts by an exact number.</summary>
    public static Measurement operator -(Measurement m, double shift) => m + -shift;

    /// <summary>Subtracts from an exact number.</summary>
    public static Measurement operator -(double number, Measurement m) => -m + number;

    /// <summary>Changes the sign.</summary>
    public static Measurement operator -(Measurement m) => m with { Value = -m.Value };

    /// <summary>How many combined standard deviations this lies above an independent measurement.</summary>
    public double Pull(Measurement other) => (Value - other.Value) / double.Hypot(Error, other.Error);

    /// <summary>The value ± the error, both to the error's second digit.</summary>
    public override string ToString()
    {
        if (!(Error > 0) || !double.IsFinite(Error) || !double.IsFinite(Value))
            return ToString("G6", CultureInfo.InvariantCulture);
        int power = (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(Value), Error)));
        if (power is < -4 or > 6 && Math.Abs(power) < 300)
            return FormattableString.Invariant($"({(this / Math.Pow(10, power)).ToString()})e{power}");
        int decimals = Math.Clamp(1 - (int)Math.Floor(Math.Log10(Error)), 0, 15);
        return ToString(FormattableString.Invariant($"F{decimals}"), CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// The value ± the error, both in a numeric format such as "F2". The decimal mark is always a point.
    /// </summary>
    public string ToString(string? format, IFormatProvider? formatProvider = null) =>
        string.IsNullOrEmpty(format)
            ? ToString()
            : $"{Value.ToString(format, CultureInfo.InvariantCulture)} ± "
                + $"{Error.ToString(format, CultureInfo.InvariantCulture)}";
}
