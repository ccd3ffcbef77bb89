/// The vector that every CPU has: 256 bits with AVX2, 128 with NEON or SSE.
module internal EcsHybrid.Physics.Portable.Width

open System.Numerics
open System.Runtime.Intrinsics

type Lanes<'T> = Vector<'T>
type Simd = Vector

/// c − a·b.
let inline fnma (a: Vector<float>) (b: Vector<float>) (c: Vector<float>) : Vector<float> =
    Vector.MultiplyAddEstimate(-a, b, c)

let inline squareRoot (x: Vector<float>) : Vector<float> = Vector.SquareRoot x

let inline private gather ([<InlineIfLambda>] table: int -> float) (places: Vector<float>) : Vector<float> =
    let index = Vector.AsVectorInt64 places
    let inline entry (lane: int) : float = table (int (Vector.GetElement(index, lane)))

    if Vector<float>.Count = 4 then
        Vector256.Create(entry 0, entry 1, entry 2, entry 3).AsVector()
    else
        let mutable entries = Vector<float>.Zero

        for lane in 0 .. Vector<float>.Count - 1 do
            entries <- Vector.WithElement(entries, lane, entry lane)

        entries

/// Each lane's entry of a table of 64 numbers, by the integers in `places`.
let inline entryOf64 (table: float[]) (places: Vector<float>) : Vector<float> =
    gather (fun place -> table[place]) places

/// The same for a table of whole numbers.
let inline levelOf64 (table: uint16[]) (places: Vector<float>) : Vector<float> =
    gather (fun place -> float (int table[place])) places
