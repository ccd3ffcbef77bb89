using static System.FormattableString;

namespace EcsHybrid;

/// <summary>Times as a person would say them.</summary>
internal static class Durations
{
    public static string Format(TimeSpan time)
    {
        var seconds = (long)Math.Ceiling(time.TotalSeconds);
        var minutes = (seconds + 30) / 60;
        return seconds switch
        {
            < 60 => Invariant($"{seconds} s"),
            < 600 => Invariant($"{seconds / 60} min {seconds % 60} s"),
            _ when minutes < 60 => Invariant($"{minutes} min"),
            _ when minutes < 48 * 60 => Invariant($"{minutes / 60} h {minutes % 60} min"),
            _ when time.TotalDays < 730 => Invariant($"{time.TotalDays:F0} days"),
            _ => Invariant($"{time.TotalDays / 365.25:F0} years"),
        };
    }
}
