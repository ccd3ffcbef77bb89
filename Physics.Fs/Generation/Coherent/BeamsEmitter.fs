/// Two beams that annihilate. The whole final state takes a photon's recoil, and keeps its angles to the beam that did
/// not radiate. The angle's variable runs from the e⁻ beam to the e⁺ beam, and each half is one beam's.
module internal EcsHybrid.Physics.Portable.BeamsEmitter

open System
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Functions
open EcsHybrid.Physics.Portable.Bodies
open EcsHybrid.Physics.Portable.Formulas
open EcsHybrid.Physics.Portable.Emitters

/// The invariants of one emission, in the rest frame of the beams that it leaves.
[<Struct; NoComparison; NoEquality>]
type private Split =
    {
        /// a⁺, and s.
        Large: V
        Whole: V
        /// s − s′.
        Lost: V
        /// (1 − cos θ)/2 to the beam that radiates, and its slope in the angle's variable.
        Polar: V
        Slope: V
        /// 2k·a and 2k·b over s − s′, where a radiates.
        Own: V
        Other: V
    }

[<Sealed>]
type BeamsEmitter(alpha: float, mass: float) =
    inherit BeamEmitter()
    let mass2 = mass * mass
    let mutable large2 = zero ()

    let flux (product: V) : V = product - splat (mass2 * mass2) / product
    let whole (product: V) : V = product + splat (2.0 * mass2) + splat (mass2 * mass2) / product

    let split (gain: V) (angle: V) : Split =
        let product = fma large2 gain large2
        let least = splat mass2 / (product + splat mass2)
        let velocity = one () - least * 2.0
        let struct (c, slope) = polar (least / velocity) (smaller angle (one () - angle) * 2.0)

        {
            Large = root product
            Whole = whole product
            Lost = gain * (large2 - splat (mass2 * mass2) / product)
            Polar = c
            Slope = slope * 2.0
            Own = fma c velocity least
            Other = fma (one () - c) velocity least
        }

    /// The beam that is nearer to the photon has the greater share of it.
    let approximation (s: V) (left: V) (own: V) (other: V) : V =
        Emission.ofVectorCurrent (splat mass2) (splat mass2) (s - splat (2.0 * mass2)) left own other * other
        / (own + other)

    override _.Read(event: Event) : unit = large2 <- event.Momenta[0].Plus * event.Momenta[1].Minus
    override _.Bound: V = rangeOf (splat mass2 / (large2 - splat mass2)) * (2.0 * alpha / Math.PI)
    override _.Floor: V = one ()
    override _.Ways: int = 2
    override _.OfGain(gain: V) : struct (V * V) = struct (gain, one () + one () / gain)
    override _.OfAngle(adapted: V) : struct (V * V) = struct (adapted, one ())

    override _.Try(y: V, angle: V) : Candidate =
        let at, left = split y angle, whole large2
        let sigma, tau = at.Lost * at.Own, at.Lost * at.Other
        // d³k/(2k⁰(2π)³) = (s − s′) dv dc/16π², and the ratio of the fluxes.
        let volume = at.Lost * square (flux large2) * y * at.Slope / (at.Whole * flux (square at.Large) * (one () + y))

        {
            Rate = approximation at.Whole left sigma tau * volume * (alpha / (4.0 * Math.PI))
            Size = y
            Energy = at.Lost / at.Whole
            Hardness = sigma * tau / (at.Whole * left)
        }

    override _.Sudakov(_: V, gain: V, _: V, _: int) : V =
        let gamma = Virtual.exponentAt (square (large2 - splat mass2) / (large2 * (2.0 * mass2)))
        exponential (Virtual.ofBeams gamma (gain / (one () + gain)) * (alpha / Math.PI))

    override _.Emit(photon: inref<Emitted>, event: Event, photons: Momenta, slot: int) : unit =
        let at, left = split photon.Size photon.Angle, whole large2
        let perSqrtS, isFirst = one () / root at.Whole, less photon.Angle (splat 0.5)
        let energy = at.Lost * perSqrtS
        let kT = scale (energy * root (at.Polar * (one () - at.Polar))) (turn photon.Azimuth)
        let k = { Along = energy * (one () - at.Polar); Transverse = kT; MassSquared = zero () }
        let before = { Along = root left; Transverse = nothing (); MassSquared = left }
        let after = { before with Along = fma at.Lost at.Polar left * perSqrtS; Transverse = negate kT }

        for side in 0..1 do
            let mask = photon.Mask &&& (if side = 0 then isFirst else unless isFirst)
            event.SetBeam(side, photon.Mask, at.Large)

            if any mask then
                event.Move(side, mask, event.Finals, &before, &after)
                store side mask &k photons[slot]

                for earlier in 0 .. slot - 1 do
                    let part = bodyOf side photons[earlier] 0.0
                    let moved = carried &before &after &part
                    store side (mask &&& less (zero ()) part.Along) &moved photons[earlier]

    override _.Undo(side: int, event: Event, born: Event) : struct (V * V) =
        let before = event.Body(side, event.Finals)
        let after = { before with Along = root before.MassSquared; Transverse = nothing () }
        born.CopyFrom event.Momenta
        born.Move(side, V.AllBitsSet, born.Finals, &before, &after)
        setBeams after.Along mass born.Momenta
        let own, other = withBeam event.Momenta[side] event.Photons, withBeam event.Momenta[1 - side] event.Photons
        let left, s = before.MassSquared, before.MassSquared + own + other
        struct (approximation s left own other &&& less (splat (4.0 * mass2)) left, own * other / (s * left))
