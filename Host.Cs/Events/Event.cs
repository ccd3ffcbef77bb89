using System.Runtime.CompilerServices;
using EcsHybrid.Physics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// One event, with momenta in the detector's frame. An event handed to a lambda is valid only during that call; one
/// from <see cref="Run.Events"/> or <see cref="Run.Replay"/> stays valid. Lists of particles are ordered by falling
/// energy in the beams' rest frame, whichever frame shows them.
/// </summary>
public readonly partial struct Event
{
    private readonly EventCursor cursor;

    /// <summary>The cursor's stamp when this event was made, with the dressing and the frame in its low bits.</summary>
    private readonly long view;

    internal Event(EventCursor cursor, long view) => (this.cursor, this.view) = (cursor, view);

    /// <summary>
    /// The same event in the hard frame: the final state at rest, and the beams after radiation along ±z.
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
    public FourMomentum BeamMinus => Bare(0);

    /// <summary>The e⁺ beam, with this event's energy.</summary>
    public FourMomentum BeamPlus => Bare(1);

    /// <summary>The final fermions.</summary>
    public Momenta Fermions => Sorted(Table.Fermions);

    /// <summary>The quarks and antiquarks.</summary>
    public Momenta Quarks => Sorted(Table.Quarks);

    /// <summary>The electrons, muons and taus of both charges.</summary>
    public Momenta ChargedLeptons => Sorted(Table.ChargedLeptons);

    /// <summary>The neutrinos and antineutrinos.</summary>
    public Momenta Neutrinos => Sorted(Table.Fermions ^ Table.Charged);

    /// <summary>The quarks and the charged leptons.</summary>
    public Momenta Charged => Sorted(Table.Charged);

    /// <summary>The radiated photons, down to the infrared cut, and the final state's own if it has one.</summary>
    public Momenta Photons =>
        SeenIn == Frame.Hard && Table.FirstPhoton == Trial.LegCount
            ? throw new EcsException("The hard frame has no photons. Use e.Photons or e.Rest.Photons.")
            : Sorted(0, FreePhotons());

    /// <summary>Every final particle with its name, charge and helicity: the fermions, and then the photons.</summary>
    public FinalParticles Particles => Sorted(Table.Fermions, FreePhotons()).Particles;

    /// <summary>v = 1 − s′/s, the share of s lost to radiation.</summary>
    public double EnergyLoss => Cursor.HidesEveryPhoton ? 0 : Trial.EnergyLoss;

    /// <summary>
    /// Whether a final e⁻ is close enough to its beam to screen it; with <see cref="Isr.Coherent"/>, whether the
    /// event's history has that line.
    /// </summary>
    public bool IsScreenedMinus => Trial.IsScreened(0);

    /// <summary>The same for a final e⁺.</summary>
    public bool IsScreenedPlus => Trial.IsScreened(1);

    /// <summary>
    /// The transfer t ≤ 0 from the e⁻ beam to a final e⁻, in GeV². Of two, the smaller |t|. With
    /// <see cref="Isr.Coherent"/> it is that of <see cref="Hard"/>.
    /// </summary>
    public double TransferMinus => Transfer(0, "e-");

    /// <summary>The same from the e⁺ beam to a final e⁺.</summary>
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
            return (Helicity(0), Helicity(1));
        }
    }

    /// <summary>
    /// The named factors of an event from <see cref="Run.Events"/> or <see cref="Run.Replay"/>. Their product is the
    /// weight of its trial in pb.
    /// </summary>
    public IReadOnlyDictionary<string, double> Factors
    {
        get
        {
            Cursor.RequireKept();
            return new OrderedDictionary<string, double>(
                Trial.Details().Factors.Select(factor => KeyValuePair.Create(factor.Item1.ToString(), factor.Item2)));
        }
    }

    /// <summary>The momentum of a final particle by its name. Of two identical ones, the more energetic.</summary>
    public FourMomentum this[string particle]
    {
        // Inlined, it would fill a lambda with the rare cases.
        [MethodImpl(MethodImplOptions.NoInlining)]
        get
        {
            EventCursor current = Cursor;
            int legs = current.Table.Find(particle);
            return IsPlain && int.IsPow2(legs)
                ? current.Trial.Lab(int.TrailingZeroCount(legs))
                : Momentum(First(particle));
        }
    }

    /// <summary>A final particle by its name, with its charge and helicity. Of two, the more energetic.</summary>
    public FinalParticle Particle(string name) => new(this, First(name));

    /// <summary>The less energetic of two identical fermions.</summary>
    public FourMomentum Second(string particle) =>
        All(particle) is { Count: 2 } pair
            ? pair[1]
            : throw new EcsException(
                $"The final state '{State}' has no second {particle}. e.All(\"{particle}\").Count says how many there are."
            );

    /// <summary>The final state's particles of this name: none, one or two.</summary>
    public Momenta All(string particle) => Sorted(Has(particle) ? Find(particle) : 0);

    /// <summary>Whether the final state has a particle of this name.</summary>
    public bool Has(string particle)
    {
        if (Find(particle) != 0)
            return true;
        _ = StateParser.Code(particle);
        return false;
    }

    /// <summary>
    /// The same event, with each photon within this angle of a charged final fermion added to the nearest one. The
    /// angle is in radians, in this event's frame.
    /// </summary>
    public Event Dressed(double angle) =>
        DressedAs(Cursor.Dress(
            this, view, Require.Between(angle, 0, Math.PI, "It is in radians: 10° is 0.1745.", "The dressing angle")));

    /// <summary>Whether every quark with every antiquark has the mass of their two lightest mesons.</summary>
    public bool CanHadronise
    {
        get
        {
            for (int i = Legs.FirstFinal; i < Trial.LegCount; i++)
            {
                for (int j = Legs.FirstFinal; j < i && Legs.has(i, Table.Quarks); j++)
                {
                    if (Legs.has(j, Table.Quarks)
                        && Code(i) * Code(j) < 0
                        && (Momentum(i) + Momentum(j)).Mass <= Mesons.threshold(Code(i), Code(j)))
                        return false;
                }
            }

            return true;
        }
    }

    /// <summary>A named weight of an event from <see cref="Run.Events"/> or <see cref="Run.Replay"/>.</summary>
    public double WeightOf(string name) => Cursor.WeightOf(name);

    /// <summary>
    /// The final state and every momentum. An event that is kept also shows the factors of its weight.
    /// </summary>
    public override string ToString()
    {
        Event e = this;
        return string.Join(
            '\n',
            [
                Invariant($"Event {Number}: {State}"),
                .. Legs.members(Table.Fermions)
                    .Select(leg => $"  {Physics.Particle.name(e.Code(leg)),-6} {e.Momentum(leg)}"),
                .. Sorted(0, FreePhotons()).Select(photon => $"  photon {photon}"),
                .. Cursor.IsKept ? Factors.Select(factor => Invariant($"  × {factor.Value,-13:G6} {factor.Key}")) : [],
            ]);
    }

    private double Transfer(int line, string lepton)
    {
        Event frame = Trial.IsCoherent ? Hard : Rest;
        Momenta leptons = frame.All(lepton);
        if (leptons.Count == 0)
            throw Absent(lepton);
        double t = double.NegativeInfinity;
        foreach (FourMomentum p in leptons)
            t = Math.Max(t, (frame.Bare(line) - p).MassSquared);
        return t;
    }
}
