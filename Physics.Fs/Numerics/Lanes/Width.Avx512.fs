/// The vector of AVX-512. The build compiles every kernel a second time over it.
module internal EcsHybrid.Physics.Avx512.Width

#nowarn "9" // A table is read through a pointer.

open Microsoft.FSharp.NativeInterop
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

/// The same for a table in single precision, which takes half the loads.
let inline singleOf64 (table: nativeptr<float32>) (places: Vector512<float>) : Vector512<float> =
    let index = Avx512F.ConvertToVector256Int32(places.AsInt64()).ToVector512Unsafe()
    let inline part (first: int) = Vector512.Load(NativePtr.add table first)
    let inline half (first: int) = Avx512F.PermuteVar16x32x2(part first, index, part (first + 16))
    let isLow = Vector512.LessThan(index, Vector512.Create 32).AsSingle()
    Avx512F.ConvertToVector512Double(Vector512.ConditionalSelect(isLow, half 0, half 32).GetLower())
