using System.Runtime.CompilerServices;
using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>Finds the particles of one final state by name or by kind, as a set of legs with a bit each.</summary>
internal sealed class StateTable(int[] state)
{
    private readonly long[] keys = [.. state.Select(code => Key(Particle.name(code)))];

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
    public int Find(string? name)
    {
        long key = Key(name);
        long[] known = keys;
        int legs = 0;
        for (int i = 0; i < known.Length; i++)
            legs |= (key == known[i] ? 1 : 0) << i;
        return legs << Legs.FirstFinal;
    }

    /// <summary>
    /// No name is longer than three characters, so one number holds it, and a look-up takes no hashing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Key(string? name) =>
        name?.Length switch
        {
            1 => name[0],
            2 => name[0] | ((long)name[1] << 16) | (2L << 48),
            3 => name[0] | ((long)name[1] << 16) | ((long)name[2] << 32) | (3L << 48),
            _ => -1,
        };

    private static int Set(int[] state, Func<int, bool> belongs) =>
        state.Select((code, i) => belongs(code) ? Legs.only(Legs.FirstFinal + i) : 0).Sum();
}
