using System.Runtime.CompilerServices;
using EcsHybrid.Physics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// One event, with momenta in the detector's frame. An event handed to a lambda is valid only during that call; one
/// from <see cref="Run.Events"/> or <see cref="Run.Replay"/> stays valid. Lists of particles are ordered by falling
/// energy in the beams' rest frame, whichever frame shows them.
/// </summary>
public readonly struct Event
{
    private readonly EventCursor cursor;

    /// <summary>The cursor's stamp when this event was made, with the frame in its two lowest bits.</summary>
    private readonly long view;

    internal Event(EventCursor cursor, long view) => (this.cursor, this.view) = (cursor, view);

    private enum Frame
    {
        Detector,
        Rest,
        Hard,
    }

    /// <summary>
    /// The same event in the hard frame: the four fermions at rest, and the beams after radiation along ±z.
    /// </summary>
    public Event Hard => In(Frame.Hard);

    /// <summary>The same event in the rest frame of its two beams, with the e⁻ along +z.</summary>
    public Event Rest => In(Frame.Rest);

    /// <summary>The final state, such as "e- ve~ u d~".</summary>
    public string State => Table.Name;

    /// <summary>
    /// The number by which <see cref="Run.Replay"/> makes this event again. It is unique across jobs.
    /// </summary>
    public long Number => Cursor.Numbering.Of(Trial.Number);

    /// <summary>The e⁻ beam, with this event's energy.</summary>
    public FourMomentum BeamMinus => Leg(0);

    /// <summary>The e⁺ beam, with this event's energy.</summary>
    public FourMomentum BeamPlus => Leg(1);

    /// <summary>The four fermions.</summary>
    public Momenta Fermions => Sorted(0b1111);

    /// <summary>The quarks and antiquarks.</summary>
    public Momenta Quarks => Sorted(Table.Quarks);

    /// <summary>The electrons, muons and taus of both charges.</summary>
    public Momenta ChargedLeptons => Sorted(Table.ChargedLeptons);

    /// <summary>The neutrinos and antineutrinos.</summary>
    public Momenta Neutrinos => Sorted(0b1111 ^ Table.Quarks ^ Table.ChargedLeptons);

    /// <summary>The quarks and the charged leptons.</summary>
    public Momenta Charged => Sorted(Table.Quarks | Table.ChargedLeptons);

    /// <summary>The initial-state photons, down to the infrared cut.</summary>
    public Momenta Photons =>
        SeenIn == Frame.Hard
            ? throw new EcsException("The hard frame has no photons. Use e.Photons or e.Rest.Photons.")
            : new(this, Momenta.OfPhotons, Cursor.PhotonCount());

    /// <summary>v = 1 − s′/s, the share of s lost to radiation.</summary>
    public double EnergyLoss => Cursor.HidesEveryPhoton ? 0 : Trial.EnergyLoss;

    /// <summary>Whether a final e⁻ is close enough to its beam to screen it.</summary>
    public bool IsScreenedMinus => Trial.IsScreened(0);

    /// <summary>Whether a final e⁺ is close enough to its beam to screen it.</summary>
    public bool IsScreenedPlus => Trial.IsScreened(1);

    /// <summary>The transfer t ≤ 0 from the e⁻ beam to a final e⁻, in GeV². Of two, the smaller |t|.</summary>
    public double TransferMinus => Transfer(0, "e-");

    /// <summary>The transfer t ≤ 0 from the e⁺ beam to a final e⁺, in GeV². Of two, the smaller |t|.</summary>
    public double TransferPlus => Transfer(1, "e+");

    /// <summary>The weight of an event from <see cref="Run.Events"/> or <see cref="Run.Replay"/>.</summary>
    public double Weight => WeightOf(EcsHybrid.Weight.Default);

    /// <summary>
    /// The helicities, ±1, drawn for the beams of an event from <see cref="Run.Events"/> or <see cref="Run.Replay"/>.
    /// </summary>
    public (int Minus, int Plus) Helicities
    {
        get
        {
            Cursor.RequireKept();
            EventDetails details = Trial.Details();
            return (details.HelicityMinus, details.HelicityPlus);
        }
    }

    private EventCursor Cursor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => cursor is not null && cursor.Stamp == (view & ~3L) ? cursor : throw Expired();
    }

    private Trial Trial => Cursor.Trial;

    private StateTable Table => Cursor.Table;

    private Frame SeenIn => (Frame)(view & 3);

    /// <summary>The momentum of a fermion by its name. Of two identical ones, the more energetic.</summary>
    public FourMomentum this[string particle]
    {
        get
        {
            int legs = Table.Find(particle);
            if (legs == 0)
                throw Absent(particle);
            return (legs & (legs - 1)) == 0 ? Leg(2 + int.TrailingZeroCount(legs)) : Sorted(legs)[0];
        }
    }

    /// <summary>The less energetic of two identical fermions.</summary>
    public FourMomentum Second(string particle) =>
        All(particle) is { Count: 2 } pair
            ? pair[1]
            : throw new EcsException(
                $"The final state '{State}' has no second {particle}. e.All(\"{particle}\").Count says how many there are."
            );

    /// <summary>The fermions of this name: none, one or two.</summary>
    public Momenta All(string particle) => Sorted(Has(particle) ? Table.Find(particle) : 0);

    /// <summary>Whether the final state has a fermion of this name.</summary>
    public bool Has(string particle)
    {
        if (Table.Find(particle) != 0)
            return true;
        _ = StateParser.Code(particle);
        return false;
    }

    /// <summary>A named weight of an event from <see cref="Run.Events"/> or <see cref="Run.Replay"/>.</summary>
    public double WeightOf(string name) => Cursor.WeightOf(name);

    /// <summary>The final state and every momentum.</summary>
    public override string ToString()
    {
        var lines = new List<string> { Invariant($"Event {Number}: {State}") };
        for (int leg = 2; leg < 6; leg++)
            lines.Add($"  {Particle.name(Table.Codes[leg - 2]),-6} {Leg(leg)}");
        if (SeenIn != Frame.Hard)
            lines.AddRange(Photons.Select(photon => $"  photon {photon}"));
        return string.Join('\n', lines);
    }

    internal FourMomentum Leg(int leg) =>
        SeenIn switch
        {
            Frame.Detector => Trial.Lab(leg),
            Frame.Rest => Trial.Rest(leg),
            _ => Trial.Hard(leg),
        };

    internal FourMomentum Photon(int k) => SeenIn == Frame.Detector ? Trial.Photon(k) : Trial.RestPhoton(k);

    private Event In(Frame frame) => new(cursor, (view & ~3L) | (long)frame);

    private Momenta Sorted(int legs) => new(this, Cursor.Order(legs), int.PopCount(legs));

    private double Transfer(int line, string lepton)
    {
        Momenta leptons = Rest.All(lepton);
        if (leptons.Count == 0)
            throw Absent(lepton);
        double t = double.NegativeInfinity;
        foreach (FourMomentum p in leptons)
            t = Math.Max(t, (Trial.Rest(line) - p).MassSquared);
        return t;
    }

    private EcsException Absent(string particle)
    {
        _ = StateParser.Code(particle);
        return new EcsException(
            $"The final state '{State}' has no {particle}. Name one of its particles, ask e.Has(\"{particle}\") "
                + "first, or use a list such as e.Quarks or e.ChargedLeptons."
        );
    }

    private static EcsException Expired() =>
        new(
            "This event is no longer valid: an event, and each of its lists, lasts only for the lambda that received it. "
                + "Keep its momenta instead, or loop over run.Events(count), whose events stay valid."
        );
}
