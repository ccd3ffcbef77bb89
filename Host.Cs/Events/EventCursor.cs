using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>
/// What stands behind an <see cref="Event"/>: the trial in hand, and a stamp that changes when it is let go.
/// </summary>
internal sealed class EventCursor(StateTable[] tables, Numbering numbering)
{
    /// <summary>The bits of a view below its stamp. They hold the frame and the dressing.</summary>
    public const long ViewBits = (1 << 20) - 1;

    private readonly List<Dressing> dressings = [];
    private int dressingsInUse;
    private Trial? trial;
    private IReadOnlyList<string>? weightNames;
    private double[]? weights;

    public long Stamp { get; private set; }

    public Trial Trial => trial!;
    public StateTable Table => tables[trial!.State];
    public Numbering Numbering { get; set; } = numbering;

    /// <summary>
    /// Photons below this energy in the beams' rest frame are hidden, to see whether a lambda depends on them.
    /// </summary>
    public double PhotonFloor { get; set; }

    /// <summary>Until the trial is let go: its lambdas are only being tried, and may be shown any helicity.</summary>
    public bool IsProbing { get; set; }

    public bool IsKept => weights is not null;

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

    public void Close() => (Stamp, dressingsInUse, IsProbing) = (Stamp + ViewBits + 1, 0, false);

    /// <summary>The radiated photons.</summary>
    public int PhotonCount()
    {
        int count = Trial.PhotonCount;
        while (PhotonFloor > 0 && count > 0 && Trial.RestPhoton(count - 1).E < PhotonFloor)
            count--;
        return count;
    }

    /// <summary>Dressings count from 1.</summary>
    public Dressing DressingAt(int number) => dressings[number - 1];

    /// <summary>The number of an event's dressing at this angle, which is found only once.</summary>
    public int Dress(Event e, long view, double angle)
    {
        var request = (view, angle, PhotonFloor, Trial.HidesKick);
        lock (dressings)
        {
            for (int i = 0; i < dressingsInUse; i++)
            {
                if (dressings[i].Request == request)
                    return i + 1;
            }

            if (dressingsInUse == Limits.Dressings)
                throw new EcsException($"One event can be dressed in at most {Limits.Dressings} ways.");
            if (dressingsInUse == dressings.Count)
                dressings.Add(new());
            Dressing next = dressings[dressingsInUse];
            next.Request = request;
            next.Owners.Clear();
            for (int particle = 0; particle < Trial.LegCount + Trial.PhotonCount; particle++)
                next.Owners.Add(e.OwnerWithin(angle, particle));
            return ++dressingsInUse;
        }
    }

    /// <summary>±1 for a leg, and 0 for a radiated photon.</summary>
    public int Helicity(int particle) =>
        particle >= Trial.LegCount ? 0
        : Trial.IsWeighed ? Trial.Details().Helicities[particle]
        : IsProbing ? (Trial.Uniform(Draw.Helicities, particle) < 0.5 ? -1 : 1)
        : throw new EcsException(
            "A cut comes before the amplitudes, from which helicities are drawn. Make it a run.Selection.");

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
        if (!IsKept)
            throw new EcsException(
                "Weights and the beams' helicities belong to the events of run.Events(count) "
                    + "and run.Replay(number). A cut "
                    + "comes before them, and a histogram is filled with every weight by itself."
            );
    }
}
