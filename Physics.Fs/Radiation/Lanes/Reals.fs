/// The names of Scalar for a vector of events, over which the formulas of Radiation are compiled again.
module internal EcsHybrid.Physics.Portable.Reals

open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone

type Real = V
type Mask = V

module NumericLiteralR =
    let inline FromZero () : Real = zero ()
    let inline FromOne () : Real = one ()
    let inline FromInt32 (n: int) : Real = splat (float n)

/// A particle in each lane, kept so that a product needs no division: 2 p·q = p⁺q⁺(|u_p − u_q|² + μ_p + μ_q), with the
/// slope u = p_T/p⁺ and μ = (m/p⁺)².
[<Struct; NoComparison; NoEquality>]
type Momentum =
    {
        Plus: Real
        Minus: Real
        Slope: C
        MassTerm: V
        MassSquared: Real
    }

    member inline p.Dot(q: Momentum) : Real =
        (norm (p.Slope -. q.Slope) + (p.MassTerm + q.MassTerm)) * (p.Plus * q.Plus * 0.5)

    member inline p.Transverse: C = scale p.Plus p.Slope

let inline ofComponents (plus: V) (minus: V) (transverse: C) (massSquared: V) : Momentum =
    let perPlus = one () / plus

    {
        Plus = plus
        Minus = minus
        Slope = scale perPlus transverse
        MassTerm = square perPlus * massSquared
        MassSquared = massSquared
    }

let inline momentumOf (p: LightCone) (mass: float) : Momentum =
    ofComponents p.Plus p.Minus p.Transverse (splat (mass * mass))

let inline alongX (energy: Real) (px: Real) (massSquared: float) : Momentum =
    ofComponents energy energy (complex px (zero ())) (splat massSquared)

let inline slopeX (p: Momentum) : Real = p.Slope.Re
let inline slopeY (p: Momentum) : Real = p.Slope.Im
let inline slopeMass (p: Momentum) : Real = p.MassTerm

let inline separation (p: Momentum) (q: Momentum) : Real =
    (norm (p.Slope -. q.Slope) + square (root p.MassTerm - root q.MassTerm)) * (p.Plus * q.Plus * 0.5)

[<Struct; NoComparison; NoEquality>]
type Charges = { A: Momentum; B: Momentum; C: Momentum; D: Momentum }

let inline number (x: float) : Real = splat x
let inline below (x: Real) (y: Real) : Mask = less x y
let inline both (first: Mask) (second: Mask) : Mask = first &&& second
let inline always () : Mask = V.AllBitsSet
let inline atLeast (low: Real) (x: Real) : Real = larger low x
let inline atMost (high: Real) (x: Real) : Real = smaller high x

/// Each side is found only if a lane needs it.
let inline branch
    (holds: Mask)
    ([<InlineIfLambda>] ifSo: unit -> Real)
    ([<InlineIfLambda>] otherwise: unit -> Real)
    : Real =
    let first = if any holds then ifSo () else zero ()
    choose holds first (if any (unless holds) then otherwise () else zero ())

let replaced (lanes: Mask) (values: Real) (f: EcsHybrid.Physics.Charges -> float) (charges: Charges) : Real =
    let inLane (lane: int) (p: Momentum) : FourMomentum =
        let pz, mass = 0.5 * laneOf (p.Plus - p.Minus) lane, sqrt (laneOf p.MassSquared lane)
        FourMomentum.OnShell(mass, laneOf p.Transverse.Re lane, laneOf p.Transverse.Im lane, pz)

    let mutable result = values

    for lane in 0 .. width () - 1 do
        if laneOf (one () &&& lanes) lane > 0.0 then
            let own: EcsHybrid.Physics.Charges =
                {
                    A = inLane lane charges.A
                    B = inLane lane charges.B
                    C = inLane lane charges.C
                    D = inLane lane charges.D
                }

            result <- Simd.WithElement(result, lane, f own)

    result

let inline orOneByOne
    (wanted: Mask)
    (holds: Mask)
    ([<InlineIfLambda>] usual: unit -> Real)
    (rare: EcsHybrid.Physics.Charges -> float)
    (charges: Charges)
    : Real =
    let values, others = usual (), wanted &&& unless holds
    if any others then replaced others values rare charges else values

let oneByOne (f: EcsHybrid.Physics.Charges -> float) (charges: Charges) : Real =
    replaced (always ()) Real.Zero f charges

/// A run's settings are checked before its events.
let inline requireBetween (_: Real) (_: Real) (_: Real) (_: string) (_: string) : unit = ()

let inline abs (x: Real) : Real = magnitude x
let inline sqrt (x: Real) : Real = root x
let inline log (x: Real) : Real = Functions.ln x
let inline exp (x: Real) : Real = Functions.exponential x

/// For y > 0.
let inline atan2 (y: Real) (x: Real) : Real = Functions.angle y x
