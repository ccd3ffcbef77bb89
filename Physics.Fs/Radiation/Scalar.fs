/// What the formulas of this folder are written over: here one number. The build compiles each of them again over
/// Reals, which has the same names for a vector of events. Events therefore run these very functions.
module internal EcsHybrid.Physics.Scalar

open EcsHybrid

type Real = float
type Mask = bool
type Momentum = FourMomentum

/// 1R is the Real 1. A float can multiply or divide a Real, but a sum needs two Reals.
module NumericLiteralR =
    let inline FromZero () : Real = 0.0
    let inline FromOne () : Real = 1.0
    let inline FromInt32 (n: int) : Real = float n

let inline number (x: float) : Real = x
let inline below (x: Real) (y: Real) : Mask = x < y
let inline both (first: Mask) (second: Mask) : Mask = first && second
let inline always () : Mask = true
let inline atLeast (low: Real) (x: Real) : Real = max low x
let inline atMost (high: Real) (x: Real) : Real = min high x

let inline branch
    (holds: Mask)
    ([<InlineIfLambda>] ifSo: unit -> Real)
    ([<InlineIfLambda>] otherwise: unit -> Real)
    : Real =
    if holds then ifSo () else otherwise ()

/// `usual` where it `holds`. The other events, as far as they are `wanted`, go one by one through `rare`.
let inline orOneByOne
    (wanted: Mask)
    (holds: Mask)
    ([<InlineIfLambda>] usual: unit -> Real)
    (rare: Charges -> float)
    (charges: Charges)
    : Real =
    if holds || not wanted then usual () else rare charges

let inline oneByOne (f: Charges -> float) (charges: Charges) : Real = f charges

/// Refuses an argument that lies outside a range.
let inline requireBetween (low: Real) (x: Real) (high: Real) (name: string) (message: string) : unit =
    if not (low <= x && x <= high) then
        invalidArg name message

let inline alongX (energy: Real) (px: Real) (massSquared: float) : Momentum =
    FourMomentum(energy, px, 0.0, 0.0, massSquared)

/// p_T/p⁺, and (m/p⁺)².
let inline slopeX (p: Momentum) : Real = p.Px / p.Plus
let inline slopeY (p: Momentum) : Real = p.Py / p.Plus
let inline slopeMass (p: Momentum) : Real = p.MassSquared / (p.Plus * p.Plus)

/// p·q − m_p m_q.
let inline separation (p: Momentum) (q: Momentum) : Real = max 0.0 (p.Dot q - sqrt (p.MassSquared * q.MassSquared))
