/// The vector of AVX-512. The build compiles every kernel a second time over it.
module internal EcsHybrid.Physics.Avx512.Width

open System.Runtime.Intrinsics
open System.Runtime.Intrinsics.X86

type Lanes<'T> = Vector512<'T>
type Simd = Vector512

/// c − a·b.
let inline fnma (a: Vector512<float>) (b: Vector512<float>) (c: Vector512<float>) : Vector512<float> =
    Avx512F.FusedMultiplyAddNegated(a, b, c)

let inline squareRoot (x: Vector512<float>) : Vector512<float> = Vector512.Sqrt x
