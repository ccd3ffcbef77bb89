using System.Collections;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// Some particles of an event, by falling energy in the beams' rest frame. It is valid as long as its event.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1710", Justification = "The physicists' word.")]
public readonly struct Momenta : IReadOnlyList<FourMomentum>
{
    internal const int BitsPerLeg = 4,
        MostLegs = 8;

    private readonly Event source;

    /// <summary>The legs that come first, from the lowest bits on, and their number. The rest are photons.</summary>
    private readonly int order,
        legs;

    internal Momenta(Event source, int order, int legs, int photons) =>
        (this.source, this.order, this.legs, Count) = (source, order, legs, legs + photons);

    /// <summary>The number of particles.</summary>
    public int Count { get; }

    /// <summary>The same list, with each particle's name, charge and helicity.</summary>
    public FinalParticles Particles => new(this);

    internal Event Source => source;

    /// <summary>The sum of the momenta.</summary>
    public FourMomentum Total
    {
        get
        {
            FourMomentum sum = Count == 0 ? FourMomentum.Zero : this[0];
            for (int i = 1; i < Count; i++)
                sum += this[i];
            return sum;
        }
    }

    /// <summary>A particle by its place; 0 is the most energetic.</summary>
    public FourMomentum this[int index] => source.Momentum(ParticleAt(index));

    /// <summary>Goes through the particles, without allocating.</summary>
    public Enumerator GetEnumerator() => new(this);

    IEnumerator<FourMomentum> IEnumerable<FourMomentum>.GetEnumerator() => GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>One momentum a line.</summary>
    public override string ToString() => string.Join('\n', this);

    internal int ParticleAt(int index) =>
        (uint)index >= (uint)Count ? throw Missing(index)
        : index < legs ? (order >> (BitsPerLeg * index)) & ((1 << BitsPerLeg) - 1)
        : source.PhotonAt(index - legs);

    private EcsException Missing(int index) =>
        new(
            Invariant(
                $"There is no particle [{index}] in a list of {Count}, in an event of '{source.State}'. Places count from 0; check Count first."
            ));

    /// <summary>The state of a <c>foreach</c> over momenta.</summary>
    public struct Enumerator : IEnumerator<FourMomentum>
    {
        private readonly Momenta momenta;
        private int index;

        internal Enumerator(Momenta momenta) => (this.momenta, index) = (momenta, -1);

        /// <inheritdoc/>
        public readonly FourMomentum Current => momenta[index];

        readonly object IEnumerator.Current => Current;

        /// <inheritdoc/>
        public bool MoveNext() => ++index < momenta.Count;

        void IEnumerator.Reset() => index = -1;

        readonly void IDisposable.Dispose() { }
    }
}
