using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>
/// What stands behind an <see cref="Event"/>: the trial in hand, and a stamp that changes when it is let go.
/// </summary>
internal sealed class EventCursor(StateTable[] tables, Numbering numbering)
{
    private Trial? trial;
    private IReadOnlyList<string>? weightNames;
    private double[]? weights;

    /// <summary>A multiple of four.</summary>
    public long Stamp { get; private set; }

    public Trial Trial => trial!;
    public StateTable Table => tables[trial!.State];
    public Numbering Numbering { get; set; } = numbering;

    /// <summary>
    /// Photons below this energy in the beams' rest frame are hidden, to see whether a lambda depends on them.
    /// </summary>
    public double PhotonFloor { get; set; }

    public bool HidesEveryPhoton => PhotonFloor > 0 && PhotonCount() == 0;

    /// <summary>An event that stays valid, with these weights.</summary>
    public Event Keep(Trial frozen, IReadOnlyList<string> names, double[] values) =>
        new EventCursor(tables, Numbering) { weightNames = names, weights = values }.Open(frozen);

    public Event Open(Trial current)
    {
        // A worker always hands in the same object; the test spares the write barrier.
        if (!ReferenceEquals(trial, current))
            trial = current;
        return new Event(this, Stamp);
    }

    public void Close() => Stamp += 4;

    public int PhotonCount()
    {
        int count = Trial.PhotonCount;
        while (PhotonFloor > 0 && count > 0 && Trial.RestPhoton(count - 1).E < PhotonFloor)
            count--;
        return count;
    }

    /// <summary>The fermions of a set of bits by falling energy, two bits each.</summary>
    public int Order(int legs)
    {
        if ((legs & (legs - 1)) == 0)
            return int.TrailingZeroCount(legs) & 3;
        Span<double> energies = [Energy(legs, 0), Energy(legs, 1), Energy(legs, 2), Energy(legs, 3)];
        int order = 0;
        for (int i = 1; i < 4; i++)
        {
            int rank = 0;
            for (int j = 0; j < 4; j++)
                rank += (j < i ? energies[j] >= energies[i] : energies[j] > energies[i]) ? 1 : 0;
            order |= i << (2 * rank);
        }

        return order;
    }

    public double WeightOf(string name)
    {
        RequireKept();
        for (int i = 0; i < weightNames!.Count; i++)
        {
            if (weightNames[i] == name)
                return weights![i];
        }

        throw new EcsException(
            $"This event has no weight '{name}'. It has {string.Join(", ", weightNames)}. A switch that has no "
                + "effect gives no weight, "
                + "and the weights without screening need EventWeights = EventWeights.Weighted."
        );
    }

    public void RequireKept()
    {
        if (weights is null)
            throw new EcsException(
                "Weights and helicities belong to the events of run.Events(count) and run.Replay(number). A cut "
                    + "comes before them, and a histogram is filled with every weight by itself."
            );
    }

    private double Energy(int legs, int fermion) => ((legs >> fermion) & 1) == 0 ? -1 : Trial.Rest(2 + fermion).E;
}
