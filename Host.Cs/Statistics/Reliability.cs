namespace EcsHybrid;

/// <summary>
/// Whether the error of a sum of weights can be trusted. It needs enough effective events, (Σw)²/Σw², and a variance
/// that no few of them make: Σw⁴/(Σw²)² is that variance's squared relative error, and 1/n if n equal weights make it.
/// </summary>
internal static class Reliability
{
    public const int LeastEvents = 100;

    private const double MostUncertainty = 0.1;

    public static bool Holds(double sum, double squares, double fourthPowers) => Share(sum, squares, fourthPowers) >= 1;

    public static bool IsSpread(double squares, double fourthPowers) => Spread(squares, fourthPowers) >= 1;

    /// <summary>How much of the trials that it takes to be reliable a sum has had; NaN if it is empty.</summary>
    public static double Share(double sum, double squares, double fourthPowers) =>
        Math.Min(sum / squares * sum / LeastEvents, Spread(squares, fourthPowers));

    private static double Spread(double squares, double fourthPowers) =>
        fourthPowers > 0 ? MostUncertainty * squares / fourthPowers * squares : double.PositiveInfinity;
}
