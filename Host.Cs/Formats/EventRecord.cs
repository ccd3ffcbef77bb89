using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>One event as a file holds it, in the detector's frame.</summary>
/// <param name="Momenta">This event's e⁻ and e⁺ beams, the final state, and then the radiated photons.</param>
/// <param name="State">The PDG codes of the final state.</param>
/// <param name="Details">Helicities, colour lines, resonances and the scale.</param>
/// <param name="Serial">The event's number in the file, unique across jobs.</param>
/// <param name="ReplayNumber">The number that <c>Run.Replay</c> takes.</param>
/// <param name="Weights">One for each of the file's weight names.</param>
internal sealed record EventRecord(
    FourMomentum[] Momenta,
    int[] State,
    EventDetails Details,
    int Serial,
    long ReplayNumber,
    double[] Weights
)
{
    public static EventRecord Of(Trial trial, int[] state, long replayNumber, double[] weights)
    {
        int legs = trial.LegCount;
        var momenta = new FourMomentum[legs + trial.PhotonCount];
        for (var i = 0; i < momenta.Length; i++)
            momenta[i] = i < legs ? trial.Lab(i) : trial.Photon(i - legs);
        var record = new EventRecord(momenta, state, trial.Details(), 0, replayNumber, weights);
        record.HasLightString = record.FindLightString();
        return record;
    }

    /// <summary>Known only when the event's batch is taken.</summary>
    public int Serial { get; set; } = Serial;

    /// <summary>The collision point in mm, and c times its time.</summary>
    public (double X, double Y, double Z, double T) Vertex { get; init; }

    /// <summary>Whether a colour line joins two quarks below the mass of two mesons.</summary>
    public bool HasLightString { get; private set; }

    /// <summary>The beams and the final state. The radiated photons follow.</summary>
    public int LegCount => Legs.FirstFinal + State.Length;

    /// <summary>The PDG code that goes with <c>Momenta[i]</c>.</summary>
    public int Code(int i) =>
        i == 0 ? Particle.Electron
        : i == 1 ? -Particle.Electron
        : i < LegCount ? State[i - Legs.FirstFinal]
        : Particle.Photon;

    /// <summary>±1 for a leg; null for a radiated photon.</summary>
    public int? Helicity(int i) => i < LegCount ? Details.Helicities[i] : null;

    /// <summary>The tag of the colour line that ends on a particle, or 0.</summary>
    public int ColourTag(int i) => i < LegCount ? Details.ColourTags[i] : 0;

    /// <summary>The index of the resonance that decays to a particle, or −1.</summary>
    public int Parent(int i)
    {
        var resonances = Details.Resonances;
        for (var r = 0; r < resonances.Length; r++)
        {
            if (i < LegCount ? Legs.has(i, resonances[r].Legs) : Radiates(resonances[r], i))
                return r;
        }
        return -1;
    }

    public FourMomentum MomentumOf(Resonance resonance)
    {
        FourMomentum sum = Momenta[Legs.lowest(resonance.Legs)];
        for (int others = resonance.Legs & (resonance.Legs - 1); others != 0; others &= others - 1)
            sum += Momenta[Legs.lowest(others)];
        for (int i = LegCount; i < Momenta.Length; i++)
        {
            if (Radiates(resonance, i))
                sum += Momenta[i];
        }

        return sum;
    }

    private bool FindLightString()
    {
        int[] tags = Details.ColourTags;
        for (var i = Legs.FirstFinal; i < tags.Length; i++)
        {
            for (var j = Legs.FirstFinal; j < i && tags[i] != 0; j++)
            {
                if (tags[j] == tags[i] && (Momenta[i] + Momenta[j]).Mass <= Mesons.threshold(Code(i), Code(j)))
                    return true;
            }
        }
        return false;
    }

    private bool Radiates(Resonance resonance, int photon) =>
        Details.PhotonParents.Length > 0 && Details.PhotonParents[photon - LegCount] == resonance.Legs;
}
