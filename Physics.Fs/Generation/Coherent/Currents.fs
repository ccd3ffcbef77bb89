/// The charges of an event's radiators, as a soft photon sees them.
module internal EcsHybrid.Physics.Portable.Currents

open System
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Systems
open EcsHybrid.Physics.Portable.Bodies
open EcsHybrid.Physics.Portable.Records
open EcsHybrid.Physics.Portable.Formulas
open EcsHybrid.Physics.Portable.Radiators

/// A charge, reversed if it comes in, and the place of its momentum.
[<Struct>]
type Charge = { Size: float; Place: int }

/// A radiator's charges, and the fermion line of its boson if that can be too narrow for a photon. A W's decay draws
/// its photons as if the W had only the fermions that are left, and `Drawn` has those in its place.
type Charged = { Exact: Charge[]; Drawn: Charge[] option; Line: LegPair option }

[<Sealed>]
type Currents(setup: Setup, radiators: Radiators, arena: Arena) =
    let p, charges, kinds = radiators.State.Process, radiators.State.Charges, radiators.Kinds
    let legs = p.Masses.Length

    /// The momenta are the legs, and for each radiator its boson and that without the photons.
    let momenta: Reals.Momentum[] = Array.zeroCreate (legs + 2 * kinds.Length)

    let bosonOf (set: int) : int = legs + 2 * (kinds |> Array.findIndex (fun kind -> kind.Resonance = set))
    let beam (side: int) : Charge = { Size = -Particle.charge p.Codes[side]; Place = side }
    let lineAt (ends: int) : LegPair option = charges.Lines |> Array.tryFind (fun line -> line.Ends = ends)

    let final (set: int) : Charge =
        let place = if Legs.size set = 1 then Legs.lowest set + Legs.FirstFinal else bosonOf set
        { Size = charges.ChargeOf set; Place = place }

    let describe (kind: Radiator) : Charged =
        match kind with
        | Radiator.Beams ->
            // Two fermions have one boson, which is their decay's.
            {
                Exact = [| beam 0; beam 1 |]
                Drawn = None
                Line = if p.HasOnePair then None else lineAt Legs.Beams
            }
        | Radiator.Line(side, set) -> { Exact = [| beam side; final set |]; Drawn = None; Line = None }
        | Radiator.Bosons(first, second) -> { Exact = [| final first; final second |]; Drawn = None; Line = None }
        | Radiator.Decay(first, second) ->
            let set = first + second

            let withBoson (place: int) : Charge[] =
                [| final first; final second; { Size = -charges.ChargeOf set; Place = place } |]
                |> Array.filter (fun charge -> charge.Size <> 0.0)

            {
                Exact = withBoson (bosonOf set)
                Drawn = if charges.IsNeutral set then None else Some(withBoson (bosonOf set + 1))
                Line = lineAt (set <<< Legs.FirstFinal)
            }

    let charged = Array.map describe kinds
    let present, active = ResizeArray<int>(), arena.Take kinds.Length
    let bosons: Propagating[] = Array.zeroCreate kinds.Length
    let sum = (takeMomenta arena 1)[0]

    /// Virtual.exponent of two momenta, once it is known.
    let exponents = arena.Take(momenta.Length * momenta.Length)
    let known: bool[] = Array.zeroCreate (momenta.Length * momenta.Length)

    let exponentAt (i: int) (j: int) : V =
        let place = min i j * momenta.Length + max i j

        if not known[place] then
            exponents[place] <- Virtual.exponent momenta[i] momenta[j]
            known[place] <- true

        exponents[place]

    member _.Charged: Charged[] = charged

    /// After Read: the radiators that some lane has, the lanes of each, and each one's boson in the Born.
    member _.Present: ResizeArray<int> = present
    member _.Active: Rows = active
    member _.Bosons: Propagating[] = bosons

    /// After Load.
    member _.Momenta: Reals.Momentum[] = momenta

    /// Takes the radiators of a record, given the systems of its Born.
    member _.Read(born: Systems, record: Record) : unit =
        present.Clear()

        for g in 0 .. kinds.Length - 1 do
            active[g] <- radiators.Has(g, record.History)

            if any active[g] then
                present.Add g

                bosons[g] <-
                    match charged[g].Line with
                    | Some line -> propagating line (radiators.Virtuality(line.Ends, record.Hard, born))
                    | None -> { Virtuality = one (); Denominator = complex (one ()) (zero ()); HeavyShare = zero () }

    /// After Read: takes these legs, with the record's first few photons.
    member _.Load(event: Momenta, photons: int, born: Systems, record: Record) : unit =
        Array.Clear known

        for leg in 0 .. legs - 1 do
            momenta[leg] <- Reals.momentumOf event[leg] p.Masses[leg]

        for g in present do
            if kinds[g].IsDecay then
                let set = kinds[g].Resonance
                let bare = Event(event, p.Masses, sum).Body(0, set)
                sum.Set(bare.Along, bare.Against, bare.Transverse)
                momenta[legs + 2 * g + 1] <- Reals.ofComponents sum.Plus sum.Minus sum.Transverse bare.MassSquared

                for slot in 0 .. photons - 1 do
                    sum.AddWhere(record.HasPhoton slot &&& record.IsFrom(slot, g), record.Photons[slot])

                momenta[legs + 2 * g] <- Reals.ofComponents sum.Plus sum.Minus sum.Transverse born[set].MassSquared

    /// The current of some charges of a radiator; zero in the lanes without it.
    member _.Of(g: int, own: Charge[], k: inref<Reals.Momentum>) : Interference.Current =
        let mutable current: Interference.Current = { X = zero (); Y = zero () }

        for charge in own do
            current <- current.Plus(charge.Size, Interference.currentOf &momenta[charge.Place] &k)

        { X = current.X &&& active[g]; Y = current.Y &&& active[g] }

    /// What a photon adds to the virtuality of a radiator's boson if it is this radiator's: ±2k·P, or 0 without a
    /// boson. That of the beams counts only as a resonance.
    member _.Shift(g: int, k: inref<Reals.Momentum>) : V =
        if charged[g].Line.IsNone then zero ()
        elif kinds[g].IsDecay then momenta[legs + 2 * g].Dot k * 2.0
        else ((momenta[0].Dot k + momenta[1].Dot k) * -2.0) &&& less (zero ()) bosons[g].Denominator.Im

    /// −(α/π) Σ Zᵢ Zⱼ γᵢⱼ over two lists of charges: the soft photons of their interference, or twice those of one
    /// list.
    member _.Exponent(first: Charge[], second: Charge[]) : V =
        let mutable total = zero ()

        for own in first do
            for other in second do
                if own.Place <> other.Place then
                    total <- fma (exponentAt own.Place other.Place) (splat (own.Size * other.Size)) total

        total * (-setup.PhotonAlpha / Math.PI)
