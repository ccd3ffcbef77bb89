/// ln, exp, atan2 and e^(2πiu) in lanes, each good to a few units in the last place. The framework's own round
/// differently before and after the JIT optimises their callers, so with them a seed would not fix a run's bits. A
/// table against ln Q² is read through the same ln.
module internal EcsHybrid.Physics.Portable.Functions

open System
open System.Runtime.CompilerServices
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes

let inline private bitsOf (x: V) : Lanes<uint64> = Simd.As<float, uint64> x
let inline private ofBits (bits: Lanes<uint64>) : V = Simd.As<uint64, float> bits
let inline private word (bits: uint64) : Lanes<uint64> = Simd.Create<uint64> bits

/// a + bx + cx² + dx³, given x and x², in two short chains.
let inline private cubic (x: V) (x2: V) (a: float) (b: float) (c: float) (d: float) : V =
    fma x2 (fma x (splat d) (splat c)) (fma x (splat b) (splat a))

/// ln 2, as a part whose product with any exponent is exact, and the rest.
[<Literal>]
let private Ln2: float = 6.93147180369123816490e-01

[<Literal>]
let private Ln2Rest: float = 1.90821492927058770002e-10

/// With x = 2ⁿm and m between √½ and √2, ln x = n ln 2 + 2 artanh[(m − 1)/(m + 1)]. NaN unless 0 < x < ∞.
let inline private logarithm (x: V) : V =
    let rootHalf, twoTo52 = 0x3FE6A09E667F3BCDUL, 4503599627370496.0
    let shifted = bitsOf x + word (0x3FF0000000000000UL - rootHalf)
    let n = (ofBits (Simd.ShiftRightLogical(shifted, 52)) ||| splat twoTo52) - splat (twoTo52 + 1023.0)
    let m = ofBits ((shifted &&& word 0x000FFFFFFFFFFFFFUL) + word rootHalf)
    let s = (m - one ()) * 2.0 / (m + one ())
    let y = square s * 0.25
    let y2 = square y
    let y4 = square y2
    let high =
        fma
            y4
            (fma y (splat (1.0 / 21.0)) (splat (1.0 / 19.0)))
            (cubic y y2 (1.0 / 11.0) (1.0 / 13.0) (1.0 / 15.0) (1.0 / 17.0))
    let series = fma y4 high (cubic y y2 (1.0 / 3.0) (1.0 / 5.0) (1.0 / 7.0) (1.0 / 9.0))
    let result = fma n (splat Ln2) (s + fma (s * y) series (n * Ln2Rest))
    choose (less (zero ()) x &&& less x (splat infinity)) result (splat nan)

[<MethodImpl(MethodImplOptions.NoInlining)>]
let ln (x: V) : V = logarithm x

/// Replaces some rows by their logarithms. These overlap in the processor, where single calls wait for one another.
let lnOfEach (rows: Rows) (count: int) : unit =
    for row in 0 .. count - 1 do
        rows[row] <- logarithm rows[row]

/// With x = n ln 2 + r, eˣ = 2ⁿeʳ. It is held at e^±700 beyond that, and is NaN unless x is finite.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let exponential (x: V) : V =
    // Adding this rounds to an integer, which it leaves in the low bits.
    let rounder = splat 6755399441055744.0
    let bounded = clamp -700.0 700.0 x
    let rounded = fma bounded (splat 1.4426950408889634) rounder
    let n = rounded - rounder
    let r = fnma n (splat Ln2Rest) (fnma n (splat Ln2) bounded)
    let r2 = square r
    let r4 = square r2
    let high = cubic r r2 (1.0 / 3628800.0) (1.0 / 39916800.0) (1.0 / 479001600.0) (1.0 / 6227020800.0)
    let middle = fma r4 high (cubic r r2 (1.0 / 720.0) (1.0 / 5040.0) (1.0 / 40320.0) (1.0 / 362880.0))
    let series = fma r4 middle (cubic r r2 0.5 (1.0 / 6.0) (1.0 / 24.0) (1.0 / 120.0))
    fma (one () + fma r2 series r) (ofBits (Simd.ShiftLeft(bitsOf rounded + word 1023UL, 52))) (x - x)

/// e^(2πiu) for u in [0, 1], as minus the fourth power of a turn by at most π/4.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let turn (u: V) : C =
    let angle = (u - splat 0.5) * (Math.PI / 2.0)
    let y = -square angle
    let y2 = square y
    let y4 = square y2
    let sineTail = cubic y y2 (1.0 / 362880.0) (1.0 / 39916800.0) (1.0 / 6227020800.0) (1.0 / 1307674368000.0)
    let cosineTail = cubic y y2 (1.0 / 3628800.0) (1.0 / 479001600.0) (1.0 / 87178291200.0) (1.0 / 20922789888000.0)
    let sine = angle * fma y4 sineTail (cubic y y2 1.0 (1.0 / 6.0) (1.0 / 120.0) (1.0 / 5040.0))
    let cosine = fma y (fma y4 cosineTail (cubic y y2 0.5 (1.0 / 24.0) (1.0 / 720.0) (1.0 / 40320.0))) (one ())
    let half = complex (fnma sine sine (square cosine)) (sine * cosine * 2.0)
    negate (half *. half)

/// atan2(y, x) for y > 0: the angle is halved four times, after which its series is good to 1e-14.
let angle (y: V) (x: V) : V =
    let mutable side = x

    for _ in 1..4 do
        side <- side + root (fma side side (square y))

    let t = y / side
    let t2 = square t
    let t4 = square t2
    let high = fma (square t4) (splat (1.0 / 17.0)) (cubic t2 t4 (1.0 / 9.0) (-1.0 / 11.0) (1.0 / 13.0) (-1.0 / 15.0))
    t * fma (square t4) high (cubic t2 t4 1.0 (-1.0 / 3.0) 0.2 (-1.0 / 7.0)) * 16.0

/// Leaves a table's value at each lane's virtuality.
let lookUp (table: EcsHybrid.Physics.RunningTable) (q2: V) (target: Rows) : unit =
    target[0] <- ln q2

    for lane in 0 .. width () - 1 do
        target.SetLane(0, lane, table.At(target.Lane(0, lane)))

/// eˣ − 1 for x ≥ 0, good to 1e-12 of itself.
let expLessOne (x: V) : V =
    choose (less x (splat 1e-4)) (x * fma x (fma x (splat (1.0 / 6.0)) (splat 0.5)) (one ())) (exponential x - one ())
