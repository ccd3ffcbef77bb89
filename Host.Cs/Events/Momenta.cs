using System.Collections;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// Some particles of an event, by falling energy in the beams' rest frame. It is valid as long as its event.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1710", Justification = "The physicists' word.")]
public readonly struct Momenta : IReadOnlyList<FourMomentum>
{
    internal const int OfPhotons = -1;

    private readonly Event source;

    /// <summary>The fermions, two bits each from the lowest, or <see cref="OfPhotons"/>.</summary>
    private readonly int order;

    internal Momenta(Event source, int order, int count) => (this.source, this.order, Count) = (source, order, count);

    /// <summary>The number of particles.</summary>
    public int Count { get; }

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
    public FourMomentum this[int index] =>
        (uint)index >= (uint)Count ? throw Missing(index)
        : order == OfPhotons ? source.Photon(index)
        : source.Leg(2 + ((order >> (2 * index)) & 3));

    /// <summary>Goes through the particles, without allocating.</summary>
    public Enumerator GetEnumerator() => new(this);

    IEnumerator<FourMomentum> IEnumerable<FourMomentum>.GetEnumerator() => GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>One momentum a line.</summary>
    public override string ToString() => string.Join('\n', this);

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
