/// The photons that a vector of events is to emit, and their emission. Radiators take their turns from the beams
/// inwards. Within each the event's hardest photon comes first, so that the others see what it leaves.
module internal EcsHybrid.Physics.Portable.PhotonList

open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Bodies
open EcsHybrid.Physics.Portable.Records
open EcsHybrid.Physics.Portable.Emitters
open EcsHybrid.Physics.Portable.Radiators

/// Below this Energy a photon's soft approximation stands for the exact matrix element.
let private leastExact: float = 1e-6

/// Far more than the trials of all radiators that any lane accepts.
let private capacity: int = 4 * MostTrials

[<Sealed>]
type PhotonList(layout: Layout, arena: Arena) =
    let planned: Emitted[] = Array.zeroCreate capacity
    let owners: int[] = Array.zeroCreate capacity
    let hardness = arena.Take capacity
    let mutable count = 0

    /// The photons as emitted, zero in the lanes without one; each one's radiator; and where it is the hardest.
    let photons = takeMomenta arena (2 * capacity)
    let emitters: int[] = Array.zeroCreate (2 * capacity)
    let areHardest = arena.Take(2 * capacity)
    let mutable emitted = 0
    let legs, sum, scratch = takeMomenta arena layout.Legs, (takeMomenta arena 1)[0], (takeMomenta arena 1)[0]

    let emit (radiators: Radiators) (radiator: int) (photon: inref<Emitted>) (isHardest: V) (event: Event) : unit =
        if any photon.Mask then
            let emitter = radiators.Emitters[radiator]
            photons[emitted].Clear()
            emitter.Read event
            emitter.Emit(&photon, event, photons, emitted)
            event.Photons.AddWhere(photon.Mask, photons[emitted])
            emitters[emitted] <- radiator
            areHardest[emitted] <- isHardest
            emitted <- emitted + 1

    /// Puts a photon in its place among the record's, by falling energy.
    let insert (record: Record) (k: LightCone) (radiator: int) (isHardest: V) : unit =
        let energy, slots = k.Plus + k.Minus, min record.Slots (Layout.MaxPhotons - 1)
        let present = less (zero ()) energy &&& less record.PhotonCount (splat (float Layout.MaxPhotons))
        let mutable place = zero ()

        for slot in 0 .. slots - 1 do
            let other = record.Photons[slot]
            place <- place + (one () &&& record.HasPhoton slot &&& less energy (other.Plus + other.Minus))

        for slot in slots .. -1 .. 0 do
            let moves, takes = present &&& less place (splat (float slot)), present &&& equal place (splat (float slot))

            if slot > 0 then
                record.Photons[slot].SetWhere(moves, record.Photons[slot - 1])
                record.Emitter slot <- choose moves (record.Emitter(slot - 1)) (record.Emitter slot)

            record.Photons[slot].SetWhere(takes, k)
            record.Emitter slot <- choose takes (splat (float radiator)) (record.Emitter slot)

        let pushed = record.Hardest + (one () &&& present &&& unless (less record.Hardest place))
        record.Hardest <- choose (present &&& isHardest) place pushed
        record.PhotonCount <- record.PhotonCount + (one () &&& present)

    /// Boosts the event along z to the beams' rest frame, and keeps it in the record.
    let keep (event: Event) (record: Record) : unit =
        let boost = root (event.Momenta[1].Minus / event.Momenta[0].Plus)
        let inline boosted (p: LightCone) (target: LightCone) =
            target.Set(p.Plus * boost, p.Minus / boost, p.Transverse)

        for leg in Legs.FirstFinal .. event.Masses.Length - 1 do
            boosted event.Momenta[leg] record.Rest[leg]

        record.Hardest <- splat -1.0

        for slot in 0 .. emitted - 1 do
            boosted photons[slot] scratch
            insert record scratch emitters[slot] areHardest[slot]

    /// The slot of each lane's hardest photon, or −1.
    let findHardest (record: Record) : V =
        let mutable hardest = splat -1.0
        record.Hardness <- zero ()

        for slot in 0 .. count - 1 do
            let beats = planned[slot].Mask &&& less record.Hardness hardness[slot]
            hardest <- choose beats (splat (float slot)) hardest
            record.Hardness <- choose beats hardness[slot] record.Hardness

        hardest

    /// That photon, in the lanes where it is this radiator's.
    let hardestOf (radiator: int) (hardest: V) : Emitted =
        let mutable photon = { Mask = zero (); Size = splat 0.5; Angle = splat 0.25; Azimuth = zero () }

        for slot in 0 .. count - 1 do
            if owners[slot] = radiator then
                let mask, other = equal hardest (splat (float slot)), planned[slot]

                photon <-
                    {
                        Mask = photon.Mask ||| mask
                        Size = choose mask other.Size photon.Size
                        Angle = choose mask other.Angle photon.Angle
                        Azimuth = choose mask other.Azimuth photon.Azimuth
                    }

        photon

    member _.Clear() : unit = count <- 0

    member _.Add(radiator: int, mask: V, candidate: inref<Candidate>, angle: V, azimuth: V) : unit =
        if any mask && count < capacity then
            planned[count] <- { Mask = mask; Size = candidate.Size; Angle = angle; Azimuth = azimuth }
            hardness[count] <- candidate.Hardness &&& less (splat leastExact) candidate.Energy
            owners[count] <- radiator
            count <- count + 1

    /// Emits the photons from the record's Born, and the hardest one by itself from a copy of that.
    member _.Emit(radiators: Radiators, record: Record) : unit =
        let masses = radiators.State.Process.Masses
        let event, alone = Event(legs, masses, sum), record.WithHardest masses
        let hardest = findHardest record
        event.CopyFrom record.Hard
        alone.CopyFrom record.Hard
        emitted <- 0

        for radiator in 0 .. radiators.Emitters.Length - 1 do
            let first = hardestOf radiator hardest

            if any first.Mask then
                radiators.Emitters[radiator].Read alone
                radiators.Emitters[radiator].Emit(&first, alone, Momenta alone.Photons.Rows, 0)
                emit radiators radiator &first first.Mask event

            for slot in 0 .. count - 1 do
                if owners[slot] = radiator then
                    let other =
                        { planned[slot] with Mask = planned[slot].Mask &&& unless (equal hardest (splat (float slot))) }
                    emit radiators radiator &other (zero ()) event

        keep event record
