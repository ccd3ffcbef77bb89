/// The vector that every CPU has: 256 bits with AVX2, 128 with NEON or SSE.
module internal EcsHybrid.Physics.Portable.Width

open System.Numerics

type Lanes<'T> = Vector<'T>
type Simd = Vector

/// c − a·b.
let inline fnma (a: Vector<float>) (b: Vector<float>) (c: Vector<float>) : Vector<float> =
    Vector.MultiplyAddEstimate(-a, b, c)

let inline squareRoot (x: Vector<float>) : Vector<float> = Vector.SquareRoot x
