using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>Finds the particles of one final state by name or by kind, as a set of legs with a bit each.</summary>
internal sealed class StateTable(int[] state)
{
    /// <summary>By leg; 0 for the beams and beyond the last.</summary>
    private readonly Vector256<int> keys =
        Vector256.Create([0, 0, .. state.Select(code => Key(Particle.name(code))), .. new int[Momenta.MostLegs]]);

    /// <summary>By leg, beams first.</summary>
    public int[] Codes { get; } = [Particle.Electron, -Particle.Electron, .. state];

    public string Name { get; } = StateParser.Name(state);
    public int Quarks { get; } = Set(state, Particle.isQuark);
    public int ChargedLeptons { get; } = Set(state, Particle.isChargedLepton);
    public int Fermions { get; } = Set(state, Particle.isFermion);
    public int Charged => Quarks | ChargedLeptons;

    /// <summary>The first photon among an event's particles: the state's own, or else the first radiated one.</summary>
    public int FirstPhoton { get; } = Legs.FirstFinal + state.Count(Particle.isFermion);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(string? name) =>
        (int)Vector256.Equals(keys, Vector256.Create(Key(name))).ExtractMostSignificantBits();

    /// <summary>
    /// No name is longer than three characters, so one number holds it, and a look-up takes no hashing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Key(string? name)
    {
        if (name is not { Length: >= 1 and <= 3 })
            return -1;
        int first = name[0], middle = name[name.Length / 2], last = name[^1];
        return (first | middle | last) > byte.MaxValue ? -1 : first | middle << 8 | last << 16 | name.Length << 24;
    }

    private static int Set(int[] state, Func<int, bool> belongs) =>
        state.Select((code, i) => belongs(code) ? Legs.only(Legs.FirstFinal + i) : 0).Sum();
}
