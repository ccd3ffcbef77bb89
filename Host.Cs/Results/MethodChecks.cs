using static System.FormattableString;

namespace EcsHybrid;

/// <summary>Where a run's own sums show that its model of radiation does not suit its cuts.</summary>
internal static class MethodChecks
{
    /// <summary>Between the two normalisations.</summary>
    private const double MostDifference = 0.03;

    /// <summary>
    /// The share of σ that may owe its place to a kick, if the kick is spurious and if it is only rough.
    /// </summary>
    private const double MostSpurious = 0.05,
        MostRough = 0.25;

    /// <summary>Under OtherHardPhoton, which moves inclusive rates by a fifth of this at most.</summary>
    private const double MostForHardPhotons = 0.005;

    public static IEnumerable<string> Of(Estimator run) =>
        run.Record.Plan.IsOfFirstRelease() ? []
        : run.Record.Plan.IsCoherent() ? new[] { PolynomialPhoton(run) }.OfType<string>()
        : new[] { HalfEpsilon(run), Kicked(run) }.OfType<string>();

    private static bool Has(Estimator run, object value, string key) =>
        run.Record.Plan.Settings.Contains(Setting.Of(value, key));

    private static string? HalfEpsilon(Estimator run)
    {
        ReadOnlySpan<double> total = run.Cell(CellMap.Total);
        double excess = run.Value(total) / run.Under(Weight.OtherNormalisation).Value(total) - 1;
        return Has(run, Normalisation.HalfEpsilon, SettingKeys.Normalisation) && Math.Abs(excess) > MostDifference
            ? Invariant($"The paper's normalisation of screening, ln(ε/2), gives {100 * excess:+0.0;-0.0} % ")
                + "against ln ε here, "
                + "and exact calculations and data favour ln ε. Set Normalisation = Normalisation.Epsilon, or read "
                + "result[Weight.OtherNormalisation]."
            : null;
    }

    private static string? PolynomialPhoton(Estimator run)
    {
        ReadOnlySpan<double> total = run.Cell(CellMap.Total);
        double change = run.Under(Weight.OtherHardPhoton).Value(total) / run.Value(total) - 1;
        return run.Record.Plan.Polynomial is not null && change > MostForHardPhotons
            ? "Many of these events have a hard, wide photon, and the Polynomial leaves out how the couplings change "
                + "its emission, which is not quadratic. Use run.Vary(name, couplings), which has that."
            : null;
    }

    private static string? Kicked(Estimator run)
    {
        Tally tally = run.Record.Tally;
        double sum = run.Value(run.Cell(CellMap.Total)) * run.Trials;
        bool isRough =
            Has(run, Orientation.EachLine, SettingKeys.Orientation) && Has(run, true, SettingKeys.Screening);
        if (!((tally.Kicked - Math.Sqrt(tally.KickedSquares)) / sum > (isRough ? MostRough : MostSpurious)))
            return null;
        return Invariant($"About {100 * Math.Min(1, tally.Kicked / sum):F0} % of σ passes the cuts only through ")
            + "the kick that a photon's recoil "
            + "gives to an event with a forward lepton. "
            + (
                isRough
                    ? "That radiative tail is real, but the method gives it only to within a factor of two or so, and "
                        + "has no photons from the final fermions. Isr.Coherent has both."
                    : "Such events are mostly spurious. Use Orientation = Orientation.EachLine, with Screening = true."
            );
    }
}
