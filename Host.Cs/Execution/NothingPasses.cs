using static System.FormattableString;

namespace EcsHybrid;

/// <summary>The error of a run in which no trial counts, with the cut or selection to blame.</summary>
internal static class NothingPasses
{
    /// <summary>Stops a run whose selections let nothing through, which adaptation cannot see.</summary>
    public static void Check(PreparedRun prepared, Tally tally, bool atEnd)
    {
        long weighed = tally.Passed[prepared.Cuts.Length];
        if (tally.Largest.Count == 0 && (weighed >= (atEnd ? 1000 : 1_000_000) || tally.Trials >= 50_000_000))
            throw Error(prepared, tally.Trials, tally.Passed);
    }

    public static EcsException Error(PreparedRun prepared, long trials, long[] passed)
    {
        int step = Array.IndexOf(passed, 0);
        return new(
            step > 0
                ? Invariant($"Nothing passes the {prepared.Bookings()[step - 1]}: ")
                    + Invariant($"it rejected all {passed[step - 1]} events that reached it. ")
                    + "Loosen it, and check its units (GeV, radians), that it agrees with the cuts before it, and "
                    + "that it compares no NaN."
                : Invariant($"None of {trials} trials of '{prepared.Plan.Name}' has a finite weight other than 0. ")
                    + "Check that the energy is clear of the threshold, and that no coupling or CKM element that "
                    + "the state needs is 0."
        );
    }
}
