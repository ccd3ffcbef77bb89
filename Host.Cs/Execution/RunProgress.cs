using System.Diagnostics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>Shows how far a run is, and refuses one that would take too long.</summary>
internal sealed class RunProgress(Session session, PreparedRun prepared) : IDisposable
{
    /// <summary>Long enough for a steady rate, and short enough that a refusal loses nothing.</summary>
    private const double ForecastSeconds = 2;

    private readonly ProgressDisplay? display = session.ShowsProgress ? new(prepared.Plan.Name) : null;
    private (string Stage, long Time, long Trials, bool Judged) start;

    /// <summary>Shows how far a stage is, and refuses it if its first seconds forecast too long a time.</summary>
    public void Show(string stage, double? share, Func<string>? detail, Tally? tally = null)
    {
        display?.Show(stage, share, detail);
        if (share is not double done)
            return;
        if (start.Stage != stage)
            start = (stage, Stopwatch.GetTimestamp(), tally?.Trials ?? 0, false);
        double seconds = Stopwatch.GetElapsedTime(start.Time).TotalSeconds;

        // After a resume the trials give the rate, since one large weight sets the share of a precision back.
        double gained = tally is { Trials: > 0 } ? done * (tally.Trials - start.Trials) / tally.Trials : done;
        if (start.Judged || seconds < Math.Min(ForecastSeconds, prepared.MaxDuration.TotalSeconds) || gained <= 0)
            return;
        start.Judged = true;
        var forecast = TimeSpan.FromSeconds(Math.Min(seconds * (1 - done) / gained, 9e11));
        if (forecast > prepared.MaxDuration)
            throw TooLong(forecast, tally);
    }

    /// <summary>The <c>goOn</c> of a stage that leaves nothing worth saving.</summary>
    public bool Watch(string stage, double? share = null, Func<string>? detail = null)
    {
        session.ThrowIfInterrupted();
        Show(stage, share, detail);
        return true;
    }

    public void Dispose() => display?.Dispose();

    private EcsException TooLong(TimeSpan forecast, Tally? tally) =>
        new(
            Invariant($"'{prepared.Plan.Name}' would take about {Durations.Format(forecast)} to reach {prepared.Goal} ")
                + Invariant($"on {session.Threads} thread{(session.Threads == 1 ? "" : "s")}. ")
                + "Ask for less, spread it over jobs, or allow it with "
                + Invariant($"run.MaxDuration = TimeSpan.FromDays({Math.Ceiling(2 * forecast.TotalDays)}).")
                + (tally is null ? "" : Diagnosis.ExplainPole(tally)));
}
