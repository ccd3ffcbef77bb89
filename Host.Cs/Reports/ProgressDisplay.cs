using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// A run's progress on standard error: a bar on a terminal, and otherwise plain lines that grow rarer as the run goes
/// on. A quick run shows nothing.
/// </summary>
/// <param name="name">The run's name.</param>
/// <param name="isLive">Whether a line can be redrawn.</param>
/// <param name="clock">The source of time.</param>
/// <param name="draw">Takes each line; on a live terminal, an empty one at the end.</param>
internal sealed class ProgressDisplay(string name, bool isLive, TimeProvider clock, Action<string> draw) : IDisposable
{
    private const int BarWidth = 20;

    private readonly long start = clock.GetTimestamp();
    private readonly Lock gate = new();
    private double nextDraw = isLive ? 0.3 : 5;

    /// <summary>Where the current stage stood when it was first shown, which is not 0 after a resume.</summary>
    private (string Stage, double Seconds, double Fraction)? origin;

    public ProgressDisplay(string name)
        : this(name, Terminal.IsLive, TimeProvider.System, Terminal.IsLive ? Redraw : Terminal.Note) { }

    /// <summary>Cheap enough for every batch. The detail is asked for only when a line is drawn.</summary>
    public void Show(string stage, double? fraction = null, Func<string>? detail = null)
    {
        lock (gate)
        {
            var seconds = clock.GetElapsedTime(start).TotalSeconds;
            double? done = fraction is { } known && double.IsFinite(known) ? Math.Clamp(known, 0, 1) : null;
            if (done is not null && (origin?.Stage != stage || done < origin.Value.Fraction))
                origin = (stage, seconds, done.Value);
            if (seconds < nextDraw)
                return;

            nextDraw = seconds + (isLive ? 0.1 : Math.Clamp(seconds / 2, 10, 600));
            string?[] parts = [stage + Share(done), TimeLeft(seconds, done), detail?.Invoke()];
            draw(
                Markup.OneLine($"{ShortName()}: {string.Join(", ", parts.Where(part => !string.IsNullOrEmpty(part)))}")
            );
        }
    }

    public void Dispose()
    {
        if (isLive)
            draw("");
    }

    /// <summary>
    /// A line that wraps cannot be redrawn. The name goes first, and then whole parts, so no number is cut.
    /// </summary>
    public static string Fit(string line, int width)
    {
        if (line.Length >= width && line.IndexOf(": ", StringComparison.Ordinal) is >= 0 and var colon)
            line = line[(colon + 2)..];
        while (line.Length >= width)
            line = line[..(line.LastIndexOf(", ", StringComparison.Ordinal) is >= 0 and var comma ? comma : width - 1)];
        return line;
    }

    private static void Redraw(string line) => Terminal.Status(Fit(line, Terminal.Width(redirected: false)));

    private string ShortName() => isLive && name.Length > 24 ? name[..23] + "…" : name;

    private string Share(double? done)
    {
        if (done is not { } share)
            return "";
        var bar = isLive ? " " + new string('█', (int)(share * BarWidth)).PadRight(BarWidth, '░') : "";
        return Invariant($"{bar} {Math.Floor(100 * share)} %");
    }

    private string? TimeLeft(double seconds, double? done)
    {
        if (done is not { } share || origin is not { } first || share <= first.Fraction)
            return null;
        var left = (seconds - first.Seconds) * (1 - share) / (share - first.Fraction);
        return Durations.Format(TimeSpan.FromSeconds(Math.Min(left, 1e11))) + " left";
    }
}
