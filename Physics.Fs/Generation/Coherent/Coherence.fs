/// The interference between an event's radiators: a weight for each photon, and their virtual partner.
module internal EcsHybrid.Physics.Portable.Coherence

open System
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.Functions
open EcsHybrid.Physics.Portable.Systems
open EcsHybrid.Physics.Portable.Records
open EcsHybrid.Physics.Portable.Formulas
open EcsHybrid.Physics.Portable.Radiators
open EcsHybrid.Physics.Portable.Currents

[<Sealed>]
type Coherence(setup: Setup, radiators: Radiators, arena: Arena) =
    let currents = Currents(setup, radiators, arena)
    let partner = VirtualPartner.VirtualPartner(setup, radiators, currents, arena)
    let sources: Interference.Source[] = Array.zeroCreate radiators.Kinds.Length

    let weightOf (record: Record) (slot: int) : V =
        let k = Reals.momentumOf record.Photons[slot] 0.0

        for i in 0 .. currents.Present.Count - 1 do
            let g = currents.Present[i]
            let charged, d, shift = currents.Charged[g], currents.Bosons[g].Denominator, currents.Shift(g, &k)
            // The Born has the boson's virtuality with its own photons, and without the others.
            let without = complex (d.Re - (shift &&& record.IsFrom(slot, g))) d.Im
            let ratio = without *. reciprocal (complex (without.Re + shift) d.Im)
            let current = currents.Of(g, charged.Exact, &k)

            sources[i] <-
                {
                    Current = current
                    Drawn = if charged.Drawn.IsSome then currents.Of(g, charged.Drawn.Value, &k) else current
                    Real = ratio.Re &&& currents.Active[g]
                    Imaginary = ratio.Im &&& currents.Active[g]
                }

        Interference.weightOf (ReadOnlySpan(sources, 0, currents.Present.Count))

    /// Sets Interference, VirtualInterference, OtherBoxes and OtherHardPhoton, given the systems of the record's Born.
    member _.Weigh(born: Systems, record: Record, factors: Factors) : unit =
        let slots = record.Slots
        let mutable real = one ()
        currents.Read(born, record)
        currents.Load(record.Rest, slots, born, record)

        for slot in 0 .. slots - 1 do
            let counts = record.HasPhoton slot &&& unless (equal record.Hardest (splat (float slot)))

            if any counts then
                real <- choose counts (real * weightOf record slot) real

        let found, kT = partner.Find(born, record), root (smaller record.Hardness (one ()))
        factors[Factor.Interference] <- real
        factors[Factor.VirtualInterference] <- found.Factor
        factors[Factor.OtherBoxes] <- exponential (found.Between * 0.25)
        factors[Factor.OtherHardPhoton] <- exponential (found.Whole * (kT * 0.5 + splat (setup.PhotonAlpha / Math.PI)))
