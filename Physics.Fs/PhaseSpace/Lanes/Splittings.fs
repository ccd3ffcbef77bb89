/// A two-body splitting in both directions. It is done in light-cone fractions, with no boost, so a lepton keeps its
/// digits down to the kinematic limit of its transfer.
module internal EcsHybrid.Physics.Portable.Splittings

open System
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.Functions
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Systems

/// What the masses fix of a splitting.
[<Struct; NoComparison; NoEquality>]
type Limits =
    {
        /// β = 2p/M.
        mutable Velocity: V
        /// The least light-cone fraction of the first part.
        mutable Least: V
        /// c₀ of the density 1/(c + c₀).
        mutable Pole: V
        /// t = Nearest − Slope · c, for an Exchange.
        mutable Nearest: V
        mutable Slope: V
    }

/// The squared masses of a system and its parts.
[<Struct; NoComparison; NoEquality>]
type private Masses = { Whole: V; First: V; Second: V; PerWhole: V }

/// The least fraction (E − p)/M of a part, without the cancellation.
let inline private leastFraction (s: V) (own: V) (other: V) (velocity: V) : V =
    (own + own) / (fma velocity s s + own - other)

/// Sets the limits of an Exchange, for incoming particles with the squared masses `near` and `far`.
let private limitTransfer
    (mass2: float)
    (sharpest: float)
    (masses: inref<Masses>)
    (near: inref<V>)
    (far: inref<V>)
    (at: byref<Limits>)
    : unit =
    let { Whole = s; First = s1; Second = s2; PerWhole = perS } = masses
    let sum = s + near - far
    let slope = root (larger (square sum - s * near * 4.0) (zero ())) * at.Velocity
    let farthest = near + s1 - (sum * (s + s1 - s2) * perS + slope) * 0.5
    // The nearest t would cancel; the product of the two limits does not.
    let product = (near - s1) * (far - s2) + ((near - s1) - (far - s2)) * (near * s2 - far * s1) * perS
    at.Nearest <- smaller (product / farthest) (splat mass2)
    at.Slope <- slope
    at.Pole <- clamp sharpest 1e3 ((splat mass2 - at.Nearest) / slope)

/// Sets those limits that the splitting's map has.
let limit (splitting: Splitting) (systems: Systems) (near: inref<V>) (far: inref<V>) (at: byref<Limits>) : unit =
    let first, second = systems[splitting.First], systems[splitting.System - splitting.First]
    let s = systems[splitting.System].MassSquared
    let masses = { Whole = s; First = first.MassSquared; Second = second.MassSquared; PerWhole = one () / s }
    let kallen = (s - square (first.Mass + second.Mass)) * (s - square (first.Mass - second.Mass))
    at.Velocity <- larger (root kallen * masses.PerWhole) (splat 1e-9)
    at.Least <- leastFraction s masses.First masses.Second at.Velocity

    match splitting.Map with
    | Isotropic -> ()
    | Soft -> at.Pole <- clamp 1e-12 1e3 (at.Least / at.Velocity)
    | Exchange(mass2, sharpest) -> limitTransfer mass2 sharpest &masses &near &far &at

/// The direction of k_T in an inner splitting, measured from the system's own p_T, where the grids can learn it:
/// cos φ + i sin φ from τ = 2x − 1, with the sign of sin φ from another uniform number.
let innerDirection (parent: LightCone) (x: V) (side: V) : C =
    let tau = x + x - one ()
    let sine = fnma tau tau (one ())
    let turned = parent.Transverse *. complex (tau * -2.0) (choose (less side (splat 0.5)) sine -sine)
    scale (one () / (root (norm parent.Transverse) * fma tau tau (one ()))) turned

let inline private setPart (part: Subsystem) (parent: LightCone) (side: int) (fraction: V) (kT: C) : unit =
    let transverse, along = addScaled fraction parent.Transverse kT, fraction * parent.Along side
    part.P.Set(side, along, (norm transverse + part.MassSquared) / along, transverse)

/// Splits a system at the polar variable x, with k_T along `direction`. Returns the transfer.
let split (splitting: Splitting) (systems: Systems) (at: inref<Limits>) (x: V) (direction: C) : V =
    let parent, first, second =
        systems[splitting.System], systems[splitting.First], systems[splitting.System - splitting.First]

    let c =
        if splitting.Map.IsIsotropic then
            x
        else
            smaller (at.Pole * (exponential (x * ln (one () + one () / at.Pole)) - one ())) (one ())

    let kT = scale (parent.Mass * at.Velocity * root (c * (one () - c))) direction
    let least = leastFraction parent.MassSquared second.MassSquared first.MassSquared at.Velocity
    setPart first parent.P (1 - splitting.Beam) (fma c at.Velocity at.Least) kT
    setPart second parent.P (1 - splitting.Beam) (fma (one () - c) at.Velocity least) (negate kT)
    fnma c at.Slope at.Nearest

/// The density in β/8π dc dφ/2π. It leaves the transfer, and the polar variable and the azimuthal one, which
/// follows it. `logarithmic` finishes a polar variable that is not flat.
let density
    (splitting: Splitting)
    (systems: Systems)
    (at: inref<Limits>)
    (transfer: byref<V>)
    (variable: int)
    (places: Rows)
    (logarithmic: Grids.LogarithmicMaps)
    : V =
    let parent, first, second =
        systems[splitting.System], systems[splitting.First].P, systems[splitting.System - splitting.First].P
    let side = 1 - splitting.Beam
    let perParent, perVelocity = one () / parent.P.Along side, one () / at.Velocity
    let z1, z2 = first.Along side * perParent, second.Along side * perParent
    let kT = addScaled z2 first.Transverse (scale -z1 second.Transverse)
    let rough = clamp 0.0 1.0 ((z1 - at.Least) * perVelocity)
    // Near c = 0 the fraction has lost c; k_T² = M²β² c(1 − c) has not.
    let c =
        choose (less rough (splat 0.5)) (norm kT * square perVelocity / (parent.MassSquared * (one () - rough))) rough
    let mutable density = perVelocity * (8.0 * Math.PI)

    if splitting.Map.IsIsotropic then
        places[variable] <- c
    else
        let perPole = one () / at.Pole
        let here, range = fma c perPole (one ()), one () + perPole
        logarithmic.Add(variable, &here, &range)
        transfer <- fnma c at.Slope at.Nearest
        density <- density / (c + at.Pole)

    if splitting.System <> systems.Everything then
        let phase = kT *. conjugate parent.P.Transverse
        let tau = -phase.Re / larger (root (norm phase) + magnitude phase.Im) (splat 1e-300)
        places[variable + 1] <- fma tau (splat 0.5) (splat 0.5)
        density <- density * fma tau tau (one ()) * (Math.PI / 4.0)

    density
