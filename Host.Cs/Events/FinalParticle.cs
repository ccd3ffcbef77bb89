using System.Collections;
using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>A final particle that knows what it is. It is valid as long as its event.</summary>
public readonly struct FinalParticle
{
    private readonly Event source;
    private readonly int particle;

    internal FinalParticle(Event source, int particle) => (this.source, this.particle) = (source, particle);

    /// <summary>As in a final state, such as "mu-"; "a" for any photon.</summary>
    public string Name => Particle.name(Code);

    /// <summary>The PDG code.</summary>
    public int Code => source.Code(particle);

    /// <summary>In units of the positron's.</summary>
    public double Charge => Particle.charge(Code);

    /// <summary>
    /// ±1 as the detector sees it, drawn from the amplitudes; 0 for a radiated photon. A cut comes too early to ask.
    /// </summary>
    public int Helicity => source.Helicity(particle);

    /// <summary>In the frame of its event.</summary>
    public FourMomentum Momentum => source.Momentum(particle);

    /// <summary>The name and the momentum.</summary>
    public override string ToString() => $"{Name} {Momentum}";
}

/// <summary>Some final particles of an event. The list is valid as long as its event.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1710", Justification = "The physicists' word.")]
public readonly struct FinalParticles : IReadOnlyList<FinalParticle>
{
    private readonly Momenta momenta;

    internal FinalParticles(Momenta momenta) => this.momenta = momenta;

    /// <summary>The number of particles.</summary>
    public int Count => momenta.Count;

    /// <summary>A particle by its place.</summary>
    public FinalParticle this[int index] => new(momenta.Source, momenta.ParticleAt(index));

    /// <summary>Goes through the particles.</summary>
    public IEnumerator<FinalParticle> GetEnumerator()
    {
        for (int i = 0; i < Count; i++)
            yield return this[i];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>One particle a line.</summary>
    public override string ToString() => string.Join('\n', this);
}
