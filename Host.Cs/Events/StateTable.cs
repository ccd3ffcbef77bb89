using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>Finds the fermions of one final state by name or by kind. A set of fermions is four bits.</summary>
internal sealed class StateTable(int[] codes)
{
    private readonly long key0 = Key(Particle.name(codes[0])),
        key1 = Key(Particle.name(codes[1]));
    private readonly long key2 = Key(Particle.name(codes[2])),
        key3 = Key(Particle.name(codes[3]));

    public int[] Codes { get; } = codes;
    public string Name { get; } = StateParser.Name(codes);
    public int Quarks { get; } = Set(codes, Particle.isQuark);
    public int ChargedLeptons { get; } = Set(codes, Particle.isChargedLepton);

    public int Find(string? name)
    {
        long key = Key(name);
        return (key == key0 ? 1 : 0) | (key == key1 ? 2 : 0) | (key == key2 ? 4 : 0) | (key == key3 ? 8 : 0);
    }

    /// <summary>
    /// No name is longer than three characters, so one number holds it, and a look-up takes no hashing.
    /// </summary>
    private static long Key(string? name) =>
        name?.Length switch
        {
            1 => name[0],
            2 => name[0] | ((long)name[1] << 16) | (2L << 48),
            3 => name[0] | ((long)name[1] << 16) | ((long)name[2] << 32) | (3L << 48),
            _ => -1,
        };

    private static int Set(int[] codes, Func<int, bool> belongs) =>
        codes.Select((code, i) => belongs(code) ? 1 << i : 0).Sum();
}
