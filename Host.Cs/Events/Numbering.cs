namespace EcsHybrid;

/// <summary>
/// An event's number says all that a replay needs beyond the script: restarts · 10¹⁸ + (job · 10¹² + trial) · 10 + level.
/// The level is the effort that went into adaptation, and the restarts say how often the run learnt again.
/// </summary>
internal readonly record struct Numbering(int Job, int Level, int Restarts = 0)
{
    public const int MostRestarts = 4;

    private const long PerRestart = Limits.Jobs * Limits.Trials * 10;

    /// <summary>The precision that adaptation aims at, by level.</summary>
    private static readonly double[] Aims = [0.1, 0.03, 0.01, 5e-3, 3e-3, 2e-3, 1e-3, 5e-4, 3e-4, 1e-4];

    public double Aim => Aims[Level];

    public static int LevelFor(double precision) =>
        Enumerable.Range(0, Aims.Length).MinBy(level => Math.Abs(Math.Log(Aims[level] / precision)));

    public static (Numbering Numbering, long Trial) Split(long number) =>
        number is >= 0 and < (MostRestarts + 1) * PerRestart
            ? (
                new((int)(number % PerRestart / 10 / Limits.Trials), (int)(number % 10), (int)(number / PerRestart)),
                number / 10 % Limits.Trials)
            : throw new EcsException(
                FormattableString.Invariant(
                    $"No event has the number {number}. Take it from e.Number, a warning or an event file."));

    public long Of(long trial) => Restarts * PerRestart + (Job * Limits.Trials + trial) * 10 + Level;
}
