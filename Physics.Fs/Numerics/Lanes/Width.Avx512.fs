/// The vector of AVX-512. The build compiles every kernel a second time over it.
module internal EcsHybrid.Physics.Avx512.Width

open System.Runtime.InteropServices
open System.Runtime.Intrinsics
open System.Runtime.Intrinsics.X86

type Lanes<'T> = Vector512<'T>
type Simd = Vector512

/// c − a·b.
let inline fnma (a: Vector512<float>) (b: Vector512<float>) (c: Vector512<float>) : Vector512<float> =
    Avx512F.FusedMultiplyAddNegated(a, b, c)

let inline squareRoot (x: Vector512<float>) : Vector512<float> = Vector512.Sqrt x

/// Each lane's entry of a table of 64 numbers, by the integers in `places`.
let inline entryOf64 (table: float[]) (places: Vector512<float>) : Vector512<float> =
    let index = places.AsInt64()
    let inline part (first: int) = Vector512.LoadUnsafe(&MemoryMarshal.GetArrayDataReference table, unativeint first)
    let inline sixteen (first: int) = Avx512F.PermuteVar8x64x2(part first, index, part (first + 8))
    let inline lacks (bit: int64) = Vector512.Equals(index &&& Vector512.Create bit, Vector512<int64>.Zero).AsDouble()
    let inline half (first: int) = Vector512.ConditionalSelect(lacks 16L, sixteen first, sixteen (first + 16))
    Vector512.ConditionalSelect(lacks 32L, half 0, half 32)

/// The same for a table of whole numbers, which takes a quarter of the loads.
let inline levelOf64 (table: uint16[]) (places: Vector512<float>) : Vector512<float> =
    let inline part (first: int) = Vector512.LoadUnsafe(&MemoryMarshal.GetArrayDataReference table, unativeint first)
    let words = Avx512BW.PermuteVar32x16x2(part 0, places.AsUInt16(), part 32)
    Vector512.ConvertToDouble(words.AsInt64() &&& Vector512.Create 0xFFFFL)
