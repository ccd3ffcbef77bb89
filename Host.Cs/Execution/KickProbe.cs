using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>
/// Finds the events with a forward lepton that pass the cuts only through the recoil of their photons, by asking the
/// cuts again without it. An untagged rate can be a million times a tagged one, so a rare kick can swamp a tag.
/// </summary>
internal sealed class KickProbe(PreparedRun prepared)
{
    /// <summary>One in this many of the ordinary weights is looked at. Large ones all are.</summary>
    private const int Sampled = 16;

    /// <summary>Of a lepton at 10°, whatever cone the run has.</summary>
    private static readonly double ForwardTransfer = SetupModule.screeningTransfer(Math.PI / 18);

    private readonly Filter[] filters = prepared.Setup.Isr == Isr.Yfs ? [.. prepared.Cuts, .. prepared.Selections] : [];

    public void Examine(Trial trial, double weight, bool isLarge, EventCursor cursor, Tally tally)
    {
        if (filters.Length == 0 || !(isLarge || trial.Number % Sampled == 0))
            return;
        if (trial.PhotonCount == 0 || !HasForwardLepton(trial) || PassesUnkicked(filters, trial, cursor))
            return;
        double part = isLarge ? weight : weight * Sampled;
        tally.Kicked += part;
        tally.KickedSquares += part * part;
    }

    private bool HasForwardLepton(Trial trial)
    {
        int[] state = prepared.Setup.States[trial.State];
        for (int i = 0; i < state.Length; i++)
        {
            if (Math.Abs(state[i]) != Particle.Electron)
                continue;
            FourMomentum beam = trial.Hard(state[i] > 0 ? 0 : 1);
            if (-(beam - trial.Hard(2 + i)).MassSquared < ForwardTransfer * 4 * beam.E * beam.E)
                return true;
        }

        return false;
    }

    /// <summary>Whether a trial passes these filters without the recoil of its photons.</summary>
    public static bool PassesUnkicked(Filter[] filters, Trial trial, EventCursor cursor)
    {
        Event e = cursor.Open(trial);
        trial.HidesKick = true;
        try
        {
            foreach (Filter filter in filters)
            {
                if (!filter.Passes(e))
                    return false;
            }

            return true;
        }
        catch (Exception cause) when (cause is not OperationCanceledException)
        {
            // Such an event does not conserve momentum, which a lambda may rely on.
            return true;
        }
        finally
        {
            trial.HidesKick = false;
            cursor.Close();
        }
    }
}
