/// The interference between an event's radiators: a weight for each photon, and their virtual partner.
module internal EcsHybrid.Physics.Portable.Coherence

open System
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Functions
open EcsHybrid.Physics.Portable.Systems
open EcsHybrid.Physics.Portable.Bodies
open EcsHybrid.Physics.Portable.Records
open EcsHybrid.Physics.Portable.Formulas
open EcsHybrid.Physics.Portable.Emitters
open EcsHybrid.Physics.Portable.Radiators

/// A radiator's charges, each with the place of its momentum. Decays draw their photons as if the boson had only the
/// fermions that are left, which `Drawn` has in its place.
type private Charged = { Exact: struct (float * int)[]; Drawn: struct (float * int)[]; Line: LegPair option }

/// The energy, over its radiator's, of the photon that probes a direction.
let private probe: float = 1e-9

[<Sealed>]
type Coherence(setup: Setup, radiators: Radiators, arena: Arena) =
    let p, charges, kinds = radiators.State.Process, radiators.State.Charges, radiators.Kinds
    let legCount, coupling = p.Masses.Length, setup.PhotonAlpha / Math.PI

    /// The momenta are the legs, and for each radiator its boson and that without the photons.
    let bosonOf (set: int) : int = legCount + 2 * (kinds |> Array.findIndex (fun kind -> kind.Resonance = set))
    let momenta: Reals.Momentum[] = Array.zeroCreate (legCount + 2 * kinds.Length)

    let describe (kind: Radiator) : Charged =
        let beam (side: int) = struct (-Particle.charge p.Codes[side], side)
        let final (set: int) =
            struct (charges.ChargeOf set, (if Legs.size set = 1 then Legs.lowest set + Legs.FirstFinal else bosonOf set))
        let charged = Array.filter (fun struct (charge, _) -> charge <> 0.0)
        let lineAt (ends: int) = charges.Lines |> Array.tryFind (fun line -> line.Ends = ends)
        let plain (own: struct (float * int)[]) = { Exact = own; Drawn = own; Line = None }

        match kind with
        | Radiator.Beams -> { plain [| beam 0; beam 1 |] with Line = if p.HasOnePair then None else lineAt Legs.Beams }
        | Radiator.Line(side, set) -> plain [| beam side; final set |]
        | Radiator.Bosons(first, second) -> plain [| final first; final second |]
        | Radiator.Decay(first, second) ->
            let set = first + second
            let withBoson (place: int) = charged [| final first; final second; struct (-charges.ChargeOf set, place) |]
            { Exact = withBoson (bosonOf set); Drawn = withBoson (bosonOf set + 1); Line = lineAt (set <<< Legs.FirstFinal) }

    let systems = Array.map describe kinds
    let couples = [| for history in charges.Histories do for g in history.Radiators do for h in history.Radiators do if g < h then struct (g, h) |] |> Array.distinct

    /// The radiators that some lane has, and which lanes.
    let present = ResizeArray<int>()
    let active = arena.Take kinds.Length
    let bosons: Propagating[] = Array.zeroCreate kinds.Length
    let sources: Interference.Source[] = Array.zeroCreate kinds.Length

    /// For each radiator, ln min(1, |D|/q²), and for a probe 2k·P/|D| and its logarithm.
    let narrowness, reach, logReach = arena.Take kinds.Length, arena.Take kinds.Length, arena.Take kinds.Length

    let exponents, known = arena.Take(momenta.Length * momenta.Length), Array.zeroCreate<bool> (momenta.Length * momenta.Length)
    let legs, sum, spare = takeMomenta arena legCount, (takeMomenta arena 1)[0], (takeMomenta arena 1)[0]

    let loadMomenta (event: Momenta) (born: Systems) (record: Record) (slots: int) : unit =
        for leg in 0 .. legCount - 1 do
            momenta[leg] <- Reals.momentumOf event[leg] p.Masses[leg]

        for g in present do
            if kinds[g].IsDecay then
                let bare = Event(event, p.Masses, spare).Body(0, kinds[g].Resonance)
                sum.Set(bare.Along, bare.Against, bare.Transverse)
                momenta[legCount + 2 * g + 1] <- Reals.ofComponents sum.Plus sum.Minus sum.Transverse bare.MassSquared

                for slot in 0 .. slots - 1 do
                    sum.AddWhere(record.HasPhoton slot &&& equal (record.Emitter slot) (splat (float g)), record.Photons[slot])

                momenta[legCount + 2 * g] <-
                    Reals.ofComponents sum.Plus sum.Minus sum.Transverse born[kinds[g].Resonance].MassSquared

    let currentOf (own: struct (float * int)[]) (mask: V) (k: inref<Reals.Momentum>) : Interference.Current =
        let mutable current: Interference.Current = { X = zero (); Y = zero () }

        for struct (charge, place) in own do
            current <- current.Plus(charge, Interference.currentOf &momenta[place] &k)

        { X = current.X &&& mask; Y = current.Y &&& mask }

    /// 2k·P of a radiator's boson, where that can be too narrow for a photon; else 0.
    let shiftOf (g: int) (k: inref<Reals.Momentum>) : V =
        if systems[g].Line.IsNone then zero ()
        elif kinds[g].IsDecay then momenta[legCount + 2 * g].Dot k * 2.0
        else ((momenta[0].Dot k + momenta[1].Dot k) * -2.0) &&& less (zero ()) bosons[g].Denominator.Im

    let weightOf (record: Record) (slot: int) : V =
        let k = Reals.momentumOf record.Photons[slot] 0.0

        for i in 0 .. present.Count - 1 do
            let g = present[i]
            let current, d, shift = currentOf systems[g].Exact active[g] &k, bosons[g].Denominator, shiftOf g &k
            // The Born has the boson's virtuality with its own photons, and without the others.
            let isOwn = equal (record.Emitter slot) (splat (float g))
            let without, within = complex (d.Re - (shift &&& isOwn)) d.Im, complex (d.Re + (shift &&& unless isOwn)) d.Im
            let ratio = without *. reciprocal within

            sources[i] <-
                {
                    Current = current
                    Drawn = if systems[g].Exact.Length = 2 && obj.ReferenceEquals(systems[g].Exact, systems[g].Drawn) then current else currentOf systems[g].Drawn active[g] &k
                    Real = ratio.Re &&& active[g]
                    Imaginary = ratio.Im &&& active[g]
                }

        Interference.weightOf (ReadOnlySpan(sources, 0, present.Count))

    /// −Σ Zᵢ Zⱼ γᵢⱼ over the charges of two lists.
    let exponentOf (first: struct (float * int)[]) (second: struct (float * int)[]) : V =
        let mutable total = zero ()

        for struct (own, i) in first do
            for struct (other, j) in second do
                if i <> j then
                    let place = min i j * momenta.Length + max i j

                    if not known[place] then
                        exponents[place] <- Virtual.exponent momenta[i] momenta[j]
                        known[place] <- true

                    total <- fma exponents[place] (splat (-own * other * coupling)) total

        total

    /// For a soft photon k, Σ 2J_g·J_h ln(Λ/k⁰)/Σ J² over the couples, less what `narrowness` stands for. The
    /// interference ends where a photon takes either boson off its peak, 2k·P = |D|, or at the Born's beam energy.
    let remainderAt (k: inref<Reals.Momentum>) (logEnergy: V) (record: Record) : V =
        let logWhole = ln ((momenta[0].Dot k + momenta[1].Dot k) * 2.0 / square record.SqrtSPrime)
        let mutable incoherent = zero ()
        let mutable total = zero ()

        for g in present do
            let current = currentOf systems[g].Exact active[g] &k
            sources[g] <- { sources[g] with Current = current }
            incoherent <- incoherent + current.Dot current
            reach[g] <- magnitude (shiftOf g &k) / root (norm bosons[g].Denominator) + splat 1e-200
            logReach[g] <- if systems[g].Line.IsNone then splat -460.0 else ln reach[g]

        for struct (g, h) in couples do
            let both = active[g] &&& active[h]

            if any both then
                // This mean makes the correction vanish once both resonances are integrated over.
                let mean = fma reach[g] logReach[g] (reach[h] * logReach[h]) / (reach[g] + reach[h])
                let range = logEnergy - larger mean logWhole - smaller narrowness[g] narrowness[h]
                total <- total + ((sources[g].Current.Dot sources[h].Current * range) &&& both)

        total * 2.0 / incoherent

    /// The part of the virtual partner that has no closed form, from one direction for each radiator of the Born.
    let estimateRemainder (keys: V) (record: Record) : V =
        let event = Event(legs, p.Masses, spare)
        let mutable factor = one ()

        for g in present do
            let emitter, draws = radiators.Emitters[g], radiatorDraws g Draw.SoftDirection
            event.CopyFrom record.Hard
            emitter.Read event
            let angle = uniform keys draws
            let trial = emitter.Try(emitter.Floor * probe, angle)
            let photon = { Mask = V.AllBitsSet; Size = trial.Size; Angle = angle; Azimuth = uniform keys (draws + 1) }
            emitter.Emit(&photon, event, Momenta sum.Rows, 0)
            let k = Reals.momentumOf sum 0.0
            let part = trial.Rate * remainderAt &k (ln trial.Energy) record
            // A radiator that is all but silent has lost the digits for a direction.
            factor <- choose (active[g] &&& less (splat 1e-12) trial.Rate) (factor * larger (one () - part) (zero ())) factor

        factor

    /// For two fermions without a resonance, what the YFS form factor has beyond the photons up to the beam energy.
    let boxes (born: Systems) (record: Record) : V =
        let mutable total = zero ()

        for struct (g, h) in couples do
            let share = if kinds[h].IsDecay then one () - bosons[h].HeavyShare else one ()

            for struct (own, i) in systems[g].Exact do
                for struct (other, j) in systems[h].Exact do
                    let x = clamp 1e-30 1.0 (momenta[i].Dot momenta[j] * 2.0 / born.Whole.MassSquared)
                    total <- total - ((Virtual.ofBoxes x * share * (own * other)) &&& active[g] &&& active[h])

        exponential (total * coupling)

    let readBosons (born: Systems) (record: Record) : unit =
        present.Clear()

        for g in 0 .. kinds.Length - 1 do
            active[g] <- radiators.Has(g, record.History)

            if any active[g] then
                present.Add g

                bosons[g] <-
                    match systems[g].Line with
                    | Some line -> propagating line (radiators.Virtuality(line.Ends, record.Hard, born))
                    | None -> { Virtuality = one (); Denominator = complex (one ()) (zero ()); HeavyShare = zero () }

                narrowness[g] <- ln (smaller (one ()) (root (norm bosons[g].Denominator) / bosons[g].Virtuality))

    /// Sets Interference, VirtualInterference, OtherBoxes and OtherHardPhoton, given the systems of the record's Born.
    member _.Weigh(born: Systems, keys: V, record: Record, factors: Factors) : unit =
        let slots = record.Slots
        let mutable real = one ()
        readBosons born record
        loadMomenta record.Rest born record slots

        for slot in 0 .. slots - 1 do
            let counts = record.HasPhoton slot &&& unless (equal record.Hardest (splat (float slot)))

            if any counts then
                real <- choose counts (real * weightOf record slot) real

        // The photons above ε have the mean weight exp[(γ − Σγ_drawn) ln(1/ε)], up to where the interference ends.
        let mutable between = zero ()
        let mutable own = zero ()
        let mutable drawn = zero ()
        let mutable ended = zero ()
        Array.Clear known

        for g in present do
            own <- own + ((exponentOf systems[g].Exact systems[g].Exact * 0.5) &&& active[g])
            drawn <- drawn + ((exponentOf systems[g].Drawn systems[g].Drawn * 0.5) &&& active[g])

        for struct (g, h) in couples do
            if any (active[g] &&& active[h]) then
                let exponent = exponentOf systems[g].Exact systems[h].Exact &&& active[g] &&& active[h]
                between <- between + exponent
                ended <- ended + ((exponent * smaller narrowness[g] narrowness[h]) &&& active[g] &&& active[h])

        loadMomenta record.Hard born record 0
        let closed = exponential ((between + own - drawn) * log setup.InfraredCut - ended)
        let rest = if couples.Length = 0 then one () else estimateRemainder keys record
        factors[Factor.Interference] <- real
        factors[Factor.VirtualInterference] <- closed * rest * (if p.HasOnePair then boxes born record else one ())
        factors[Factor.OtherBoxes] <- exponential (between * 0.25)
        factors[Factor.OtherHardPhoton] <-
            exponential ((between + own) * (root (smaller record.Hardness (one ())) * 0.5 + splat coupling))
