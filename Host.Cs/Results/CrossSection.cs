using System.Globalization;

namespace EcsHybrid;

/// <summary>A cross section with its statistical error.</summary>
/// <param name="InPicobarns">The value and the error in pb.</param>
public readonly record struct CrossSection(Measurement InPicobarns) : IFormattable
{
    private static readonly (string Name, double Picobarns)[] Units =
    [
        ("mb", 1e9),
        ("µb", 1e6),
        ("nb", 1e3),
        ("pb", 1),
        ("fb", 1e-3),
        ("ab", 1e-6),
    ];

    /// <summary>The value and the error in fb.</summary>
    public Measurement InFemtobarns => InPicobarns * 1000;

    /// <summary>The value in pb.</summary>
    public double Picobarns => InPicobarns.Value;

    /// <summary>The value in fb.</summary>
    public double Femtobarns => InFemtobarns.Value;

    /// <summary>The error over the value.</summary>
    public double RelativeError => InPicobarns.RelativeError;

    /// <summary>The largest unit in which the value, or the error if that is larger, is at least 1.</summary>
    internal (string Name, double Picobarns) Unit
    {
        get
        {
            double size = Math.Max(Math.Abs(Picobarns), InPicobarns.Error);
            return size == 0 ? ("pb", 1) : Units.FirstOrDefault(unit => size >= unit.Picobarns, Units[^1]);
        }
    }

    /// <summary>The value ± the error in a fitting unit, from mb to ab.</summary>
    public override string ToString() => ToString(null, CultureInfo.InvariantCulture);

    /// <summary>The same, with both numbers in a numeric format such as "F2".</summary>
    public string ToString(string? format, IFormatProvider? formatProvider = null) =>
        $"{(InPicobarns / Unit.Picobarns).ToString(format, formatProvider)} {Unit.Name}";
}
