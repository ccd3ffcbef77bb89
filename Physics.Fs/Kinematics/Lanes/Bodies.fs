/// Bodies, which are particles or systems on their mass shell, and the Lorentz transformations that a recoil needs.
/// All are in light-cone fractions along one beam, with no boost, so that a forward particle keeps its digits.
module internal EcsHybrid.Physics.Portable.Bodies

open EcsHybrid.Physics
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone

[<Struct; NoComparison; NoEquality>]
type Body =
    {
        Along: V
        Transverse: C
        MassSquared: V
    }

    member inline body.Against: V = (norm body.Transverse + body.MassSquared) / body.Along

let inline bodyOf (side: int) (p: LightCone) (mass: float) : Body =
    { Along = p.Along side; Transverse = p.Transverse; MassSquared = splat (mass * mass) }

/// Stores a body in the lanes of a mask.
let store (side: int) (mask: V) (body: inref<Body>) (target: LightCone) : unit =
    target.Set(
        side,
        choose mask body.Along (target.Along side),
        choose mask body.Against (target.Against side),
        chooseComplex mask body.Transverse target.Transverse
    )

/// 2 (p·q − m_p m_q), in which nothing cancels.
let kineticOf (p: inref<Body>) (q: inref<Body>) : V =
    let apart = addScaled q.Along p.Transverse (scale -p.Along q.Transverse)
    (norm apart + square (root p.MassSquared * q.Along - root q.MassSquared * p.Along)) / (p.Along * q.Along)

/// 2 p·q.
let productOf (p: inref<Body>) (q: inref<Body>) : V = kineticOf &p &q + root (p.MassSquared * q.MassSquared) * 2.0

let sumOf (p: inref<Body>) (q: inref<Body>) : Body =
    {
        Along = p.Along + q.Along
        Transverse = p.Transverse +. q.Transverse
        MassSquared = p.MassSquared + q.MassSquared + productOf &p &q
    }

/// A part of one body, once that has become another of the same mass. The direction of the other beam stays.
let carried (before: inref<Body>) (after: inref<Body>) (part: inref<Body>) : Body =
    let share = part.Along / before.Along

    {
        Along = share * after.Along
        Transverse = addScaled share (after.Transverse -. before.Transverse) part.Transverse
        MassSquared = part.MassSquared
    }

/// tan(θ/2) e^(iφ) of the first of two bodies where their sum is at rest, given its mass s and √λ(s, m₁², m₂²).
let directionOf (first: inref<Body>) (second: inref<Body>) (s: V) (rootKallen: V) : C =
    let perSum = one () / (first.Along + second.Along)
    let share, perMomentum = first.Along * perSum, root s / rootKallen
    let sine = scale perMomentum (addScaled (second.Along * perSum) first.Transverse (scale -share second.Transverse))
    let least = first.MassSquared * 2.0 / (s + first.MassSquared - second.MassSquared + rootKallen)
    let rough = (share - least) * s / rootKallen
    // cos²(θ/2) has lost its digits where it is small; sin θ has not.
    let cosine2 = choose (less rough (splat 0.5)) (norm sine / (one () - rough)) rough
    scale (one () / larger cosine2 (splat 1e-200)) sine

/// The part of a whole that, where the whole is at rest, has the fraction (E + p)/M along a direction and the momentum
/// k_T across it.
let partOf (whole: inref<Body>) (direction: inref<C>) (fraction: V) (kT: inref<C>) (massSquared: V) : Body =
    let mass, steepness = root whole.MassSquared, norm direction
    let t, mu, cosine2 = scale (one () / mass) kT, massSquared / whole.MassSquared, one () / (one () + steepness)
    let mixed, perFraction = conjugate direction *. t, one () / fraction
    let share = (square (fraction - mixed.Re) + square mixed.Im + steepness * mu) * cosine2 * perFraction
    let length = fraction - (norm t + mu) * perFraction
    let across = addScaled length direction (t -. direction *. conjugate mixed)

    {
        Along = share * whole.Along
        Transverse = addScaled share whole.Transverse (scale (mass * cosine2) across)
        MassSquared = massSquared
    }

/// The legs of a vector of events in some frame with the beams along z, and the sum of the photons that have left them.
[<Struct; NoComparison; NoEquality>]
type Event(momenta: Momenta, masses: float[], photons: LightCone) =
    member _.Momenta: Momenta = momenta
    member _.Masses: float[] = masses
    member _.Photons: LightCone = photons
    member _.Finals: int = Legs.finals (Legs.all masses.Length)

    member _.CopyFrom(other: Momenta) : unit =
        photons.Clear()

        for leg in 0 .. masses.Length - 1 do
            momenta[leg].Set other[leg]

    /// Some final particles as one.
    member event.Body(side: int, set: int) : Body =
        let leg = Legs.lowest set + Legs.FirstFinal
        let first = bodyOf side momenta[leg] masses[leg]

        if Legs.size set = 1 then
            first
        else
            let others = event.Body(side, set &&& (set - 1))
            sumOf &first &others

    /// Moves some final particles, in the lanes of a mask, so that their body becomes another.
    member _.Move(side: int, mask: V, set: int, before: inref<Body>, after: inref<Body>) : unit =
        for leg in Legs.FirstFinal .. masses.Length - 1 do
            if set = Legs.finals (Legs.only leg) then
                store side mask &after momenta[leg]
            elif Legs.has (leg - Legs.FirstFinal) set then
                let part = bodyOf side momenta[leg] masses[leg]
                let moved = carried &before &after &part
                store side mask &moved momenta[leg]

    member _.SetBeam(side: int, mask: V, along: V) : unit =
        let beam = { Along = along; Transverse = nothing (); MassSquared = splat (masses[side] * masses[side]) }
        store side mask &beam momenta[side]

    /// a⁺b⁻ − a⁻b⁺, which is half of the flux.
    member _.Flux: V = fnma momenta[0].Minus momenta[1].Plus (momenta[0].Plus * momenta[1].Minus)
