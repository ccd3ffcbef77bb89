/// What every radiator does for a vector of events. Its recoil stays inside it, so the rest of the event keeps its
/// virtualities, and each emission can be undone.
module internal EcsHybrid.Physics.Portable.Emitters

open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Functions
open EcsHybrid.Physics.Portable.Bodies

/// A photon that a radiator might emit.
[<Struct; NoComparison; NoEquality>]
type Candidate =
    {
        /// The photons for each unit of ln y and of the angle's variable.
        Rate: V
        /// What Emit takes for its energy.
        Size: V
        /// Its energy over the radiator's own scale, which ε cuts.
        Energy: V
        /// About k_T²/Q², with the radiator's own scale Q.
        Hardness: V
    }

/// A photon to emit, in the lanes of a mask. The angle and the azimuth are variables in [0, 1].
[<Struct; NoComparison; NoEquality>]
type Emitted = { Mask: V; Size: V; Angle: V; Azimuth: V }

[<AbstractClass>]
type Emitter() =
    /// Takes the radiator's invariants from an event. All but Undo need that first.
    abstract Read: event: Event -> unit

    /// A bound on the rate of photons, for each unit of the logarithm of their energy.
    abstract Bound: V

    /// The least y that can have the Energy 1.
    abstract Floor: V

    /// A photon of the energy variable y.
    abstract Try: y: V * angle: V -> Candidate

    /// Emits a photon into photons[slot], and gives its recoil to the event, whose earlier photons stand before it.
    abstract Emit: photon: inref<Emitted> * event: Event * photons: Momenta * slot: int -> unit

    /// The ways in which it can have made an event.
    abstract Ways: int

    /// Finds the Born that one of these ways starts from, for an event with one photon. Returns the approximation to
    /// |M|² over that Born's, without the coupling e², and the photon's Hardness.
    abstract Undo: way: int * event: Event * born: Event -> struct (V * V)

/// One whose photons take their energy from the beams. Its Size is the gain D of BeamGain, and y runs to infinity.
[<AbstractClass>]
type BeamEmitter() =
    inherit Emitter()

    /// The y of a gain, and d ln y/d ln(1 + D).
    abstract OfGain: gain: V -> struct (V * V)

    /// For the adapted angle, which runs from the e⁻ beam to the e⁺ beam: its own angle, and d(that)/d(this), which
    /// is zero if it does not radiate there.
    abstract OfAngle: adapted: V -> struct (V * V)

    /// The vertex correction, with all photons below this gain. It may use random numbers.
    abstract Sudakov: active: V * gain: V * keys: V * draws: int -> V

/// No loop over one radiator's photons is longer. At ε = 1e-15 and 100 TeV their mean is ten.
[<Literal>]
let MostTrials: int = 64

/// The logarithmic range of a polar variable with the density 1/(c + pole).
let inline rangeOf (pole: V) : V = ln (one () + one () / smaller pole (splat 1e3))

/// That variable c, and dc/du.
let polar (pole: V) (u: V) : struct (V * V) =
    let bounded, range = smaller pole (splat 1e3), rangeOf pole
    let c = smaller (bounded * expLessOne (u * range)) (splat (1.0 - 1e-15))
    struct (c, (c + bounded) * range)
