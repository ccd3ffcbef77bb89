using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>One event as a file holds it, in the detector's frame.</summary>
/// <param name="Momenta">This event's e⁻ and e⁺ beams, the four fermions, and then the photons.</param>
/// <param name="State">The PDG codes of the four fermions.</param>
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
    public const int FirstFermion = 2;
    public const int FirstPhoton = 6;

    public static EventRecord Of(Trial trial, int[] state, int serial, long replayNumber, double[] weights)
    {
        var momenta = new FourMomentum[FirstPhoton + trial.PhotonCount];
        for (var i = 0; i < momenta.Length; i++)
            momenta[i] = i < FirstPhoton ? trial.Lab(i) : trial.Photon(i - FirstPhoton);
        return new EventRecord(momenta, state, trial.Details(), serial, replayNumber, weights);
    }

    /// <summary>The PDG code that goes with <c>Momenta[i]</c>.</summary>
    public int Code(int i) =>
        i switch
        {
            0 => 11,
            1 => -11,
            < FirstPhoton => State[i - FirstFermion],
            _ => 22,
        };

    /// <summary>The helicity of beam 0 or 1, as ±1.</summary>
    public int Helicity(int beam) => beam == 0 ? Details.HelicityMinus : Details.HelicityPlus;

    /// <summary>The tag of the colour line that ends on a particle, or 0.</summary>
    public int ColourTag(int i) => i is >= FirstFermion and < FirstPhoton ? Details.ColourTags[i - FirstFermion] : 0;

    /// <summary>The index of the resonance that decays to a particle, or −1.</summary>
    public int Parent(int i)
    {
        var resonances = Details.Resonances;
        for (var r = 0; r < resonances.Length; r++)
        {
            if (resonances[r].First == i || resonances[r].Second == i)
                return r;
        }
        return -1;
    }

    public FourMomentum MomentumOf(Resonance resonance) => Momenta[resonance.First] + Momenta[resonance.Second];
}
