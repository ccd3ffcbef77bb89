using System.Runtime.CompilerServices;
using EcsHybrid.Physics;

namespace EcsHybrid;

// How a view finds its particles. They are numbered as the legs are, and the radiated photons follow.
public readonly partial struct Event
{
    private const int FrameBits = 2;

    private enum Frame
    {
        Detector,
        Rest,
        Hard,
    }

    private EventCursor Cursor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => cursor is not null && cursor.Stamp == (view & ~EventCursor.ViewBits) ? cursor : throw Expired();
    }

    private Trial Trial => Cursor.Trial;

    private StateTable Table => Cursor.Table;

    private Frame SeenIn => (Frame)(view & ((1 << FrameBits) - 1));

    /// <summary>Whether it is the bare event in the detector, which most lambdas ask for.</summary>
    private bool IsPlain => (view & EventCursor.ViewBits) == 0;

    /// <summary>0 for the bare event.</summary>
    private int DressingNumber => (int)(view & EventCursor.ViewBits) >> FrameBits;

    /// <summary>One past the last photon that this view can show.</summary>
    private int ParticleCount => Trial.LegCount + (SeenIn == Frame.Hard ? 0 : Cursor.PhotonCount());

    internal int Code(int particle) => particle < Trial.LegCount ? Table.Codes[particle] : Physics.Particle.Photon;

    internal int Helicity(int particle) => Cursor.Helicity(particle);

    [MethodImpl(MethodImplOptions.NoInlining)]
    internal FourMomentum Momentum(int particle) =>
        IsPlain && Trial is var trial && particle < trial.LegCount ? trial.Lab(particle)
        : DressingNumber == 0 ? Bare(particle)
        : WithPhotons(particle);

    /// <summary>The free photon at this place, by falling energy. Only the state's own can be out of order.</summary>
    internal int PhotonAt(int place)
    {
        int own = Table.FirstPhoton, radiated = Trial.LegCount;
        if (own == radiated && DressingNumber == 0)
            return radiated + place;
        bool ownWaits = own < radiated && Owner(own) == 0;
        for (int particle = radiated; particle < ParticleCount; particle++)
        {
            if (ownWaits && Rest.Bare(own).E >= Rest.Bare(particle).E)
            {
                if (place-- == 0)
                    break;
                ownWaits = false;
            }

            if (Owner(particle) == 0 && place-- == 0)
                return particle;
        }

        return own;
    }

    /// <summary>The charged fermion that a photon is added to by dressing at this angle, or 0.</summary>
    internal int OwnerWithin(double angle, int particle)
    {
        int owner = Owner(particle);
        if (owner != 0 || particle < Table.FirstPhoton || particle >= ParticleCount)
            return owner;
        FourMomentum photon = Bare(particle);
        for (int legs = Table.Charged; legs != 0; legs &= legs - 1)
        {
            int leg = int.TrailingZeroCount(legs);
            if (photon.AngleTo(Momentum(leg)) is var between && between < angle)
                (owner, angle) = (leg, between);
        }

        return owner;
    }

    private int Owner(int particle) => DressingNumber == 0 ? 0 : Cursor.DressingAt(DressingNumber).Owners[particle];

    [MethodImpl(MethodImplOptions.NoInlining)]
    private FourMomentum Bare(int particle)
    {
        Trial trial = Trial;
        int photon = particle - trial.LegCount;
        return SeenIn switch
        {
            Frame.Detector => photon < 0 ? trial.Lab(particle) : trial.Photon(photon),
            Frame.Rest => photon < 0 ? trial.Rest(particle) : trial.RestPhoton(photon),
            _ => trial.Hard(particle),
        };
    }

    private FourMomentum WithPhotons(int particle)
    {
        FourMomentum sum = Bare(particle);
        for (int photon = Table.FirstPhoton; particle >= Legs.FirstFinal && photon < ParticleCount; photon++)
        {
            if (Owner(photon) == particle)
                sum += Bare(photon);
        }

        return sum;
    }

    private int FreePhotons()
    {
        int count = 0;
        for (int photon = Table.FirstPhoton, end = ParticleCount; photon < end; photon++)
            count += Owner(photon) == 0 ? 1 : 0;
        return count;
    }

    /// <summary>The legs of this name, but for a photon that dresses a fermion.</summary>
    private int Find(string name)
    {
        int legs = Table.Find(name);
        return DressingNumber != 0 && legs != 0 && Owner(int.TrailingZeroCount(legs)) != 0 ? 0 : legs;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int First(string name)
    {
        int legs = Find(name);
        return legs == 0 ? throw Absent(name)
            : (legs & (legs - 1)) == 0 ? int.TrailingZeroCount(legs)
            : Sorted(legs).ParticleAt(0);
    }

    /// <summary>Some legs by falling energy in the beams' rest frame, and then this many photons.</summary>
    private Momenta Sorted(int legs, int photons = 0)
    {
        int count = int.PopCount(legs), order = 0;
        if (count < 2)
            return new(this, int.TrailingZeroCount(legs), count, photons);
        Span<double> energies = stackalloc double[Momenta.MostLegs];
        for (int i = 0, left = legs; i < count; i++, left &= left - 1)
            energies[i] = Rest.Momentum(int.TrailingZeroCount(left)).E;
        for (int i = 0, left = legs; i < count; i++, left &= left - 1)
        {
            int rank = 0;
            for (int j = 0; j < count; j++)
                rank += (j < i ? energies[j] >= energies[i] : energies[j] > energies[i]) ? 1 : 0;
            order |= int.TrailingZeroCount(left) << (Momenta.BitsPerLeg * rank);
        }

        return new(this, order, count, photons);
    }

    private Event In(Frame frame) => new(cursor, (view >> FrameBits << FrameBits) | (long)frame);

    private Event DressedAs(int number) => new(cursor, Cursor.Stamp | ((long)number << FrameBits) | (long)SeenIn);

    private EcsException Absent(string particle) =>
        StateParser.Code(particle) != Physics.Particle.Photon
            ? new(
                $"The final state '{State}' has no {particle}. Name one of its particles, ask e.Has(\"{particle}\") "
                    + "first, or use a list such as e.Quarks or e.ChargedLeptons.")
            : new(
                Table.Find(particle) == 0
                    ? $"The final state '{State}' has no photon of its own. The radiated ones are in e.Photons."
                    : "In this dressed event the photon is part of a fermion. Ask Has(\"a\") first.");

    private static EcsException Expired() =>
        new(
            "This event is no longer valid: an event, and each of its lists, lasts only for the lambda that "
                + "received it. Keep its momenta instead, or loop over run.Events(count), whose events "
                + "stay valid."
        );
}
