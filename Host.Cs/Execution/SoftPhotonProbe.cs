using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// Finds the lambdas that depend on ε, by asking them again without the photons that twice that ε would not generate.
/// It looks at the first piece of work in each round of adaptation, so one thread has it at a time and its verdict is
/// repeatable.
/// </summary>
internal sealed class SoftPhotonProbe
{
    private const int EventsPerRound = 400;

    /// <summary>About 8 % of events lose a photon, and a lambda that counts them changes on most of those.</summary>
    private const double ChangedShare = 0.005;

    private const double MeanShift = 1e-3;

    private readonly double floor;
    private readonly (long Seen, long Changed, double Size, double Shift)[] findings;
    private int acceptedLeft,
        rejectedLeft;

    public SoftPhotonProbe(PreparedRun prepared)
    {
        Bookings = prepared.Bookings();
        floor = prepared.Setup.HasInfraredCut ? prepared.Setup.InfraredCut * prepared.Plan.SqrtS : 0;
        findings = new (long, long, double, double)[Bookings.Length];
    }

    public Booking[] Bookings { get; }

    public SoftPhotonProbe ForRound()
    {
        acceptedLeft = rejectedLeft = EventsPerRound;
        return this;
    }

    public bool Wants(bool accepted) => (accepted ? acceptedLeft-- : rejectedLeft--) > 0;

    /// <summary>Returns whether the event goes on to the next lambda.</summary>
    public bool Examine(int index, Event e, EventCursor cursor)
    {
        Booking booking = Bookings[index];
        double all = booking.Signature(e),
            hard = all;
        int photons = cursor.Trial.PhotonCount;
        if (!booking.CountsSoftPhotons && photons > 0 && cursor.Trial.RestPhoton(photons - 1).E < floor)
        {
            cursor.PhotonFloor = floor;
            cursor.Trial.HidesKick = booking is Filter && cursor.HidesEveryPhoton;
            try
            {
                hard = booking.Signature(e);
            }
            catch (Exception cause) when (cause is not OperationCanceledException)
            {
                // It may rely on a photon that an earlier cut saw. No real event lacks it, so that is no mistake.
                hard = 0;
            }
            finally
            {
                (cursor.PhotonFloor, cursor.Trial.HidesKick) = (0, false);
            }
        }

        ref var finding = ref findings[index];
        finding = (
            finding.Seen + 1,
            finding.Changed + (hard == all ? 0 : 1),
            finding.Size + Math.Abs(all),
            finding.Shift + hard - all
        );
        return booking is not Filter || all == 1;
    }

    public IEnumerable<string> Warnings() =>
        Bookings
            .Zip(findings)
            .Where(pair =>
                pair.Second.Changed >= 5
                && (
                    pair.First is MeanBooking
                        ? Math.Abs(pair.Second.Shift) > MeanShift * pair.Second.Size
                        : pair.Second.Changed > ChangedShare * pair.Second.Seen
                )
            )
            .Select(pair =>
                Invariant(
                    $"The {pair.First} changes when the softest photons, below {floor:G2} GeV, are removed, so it depends on InfraredCut. "
                )
                + "Ask for a least photon energy well above that, lower InfraredCut, or say that this is meant with "
                + "countsSoftPhotons: true."
            );
}
