/// Arithmetic on vector lanes, one event in each. A comparison gives a mask for `choose`.
/// Kernels stay small and call each other: the JIT stops optimising, without warning, in a very large method.
module internal EcsHybrid.Physics.Portable.Lanes

#nowarn "9" // Rows are read through pointers: bounds checks would cost a third of the speed.

open System.Numerics
open Microsoft.FSharp.NativeInterop
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable.Width

type V = Lanes<float>

let inline width () : int = V.Count
let inline splat (x: float) : V = Simd.Create<float> x
let inline zero () : V = V.Zero
let inline one () : V = V.One

/// c + a·b.
let inline fma (a: V) (b: V) (c: V) : V = Simd.MultiplyAddEstimate(a, b, c)

let inline square (x: V) : V = x * x
let inline root (x: V) : V = squareRoot x
let inline magnitude (x: V) : V = Simd.Abs<float> x
let inline smaller (x: V) (y: V) : V = Simd.MinNative<float>(x, y)
let inline larger (x: V) (y: V) : V = Simd.MaxNative<float>(x, y)
let inline less (x: V) (y: V) : V = Simd.LessThan<float>(x, y)
let inline equal (x: V) (y: V) : V = Simd.Equals<float>(x, y)
let inline unless (mask: V) : V = Simd.OnesComplement<float> mask
let inline anyLess (x: V) (y: V) : bool = Simd.LessThanAny<float>(x, y)
let inline any (mask: V) : bool = not (Simd.EqualsAll<uint64>(Simd.As<float, uint64> mask, Lanes<uint64>.Zero))
let inline choose (mask: V) (ifSet: V) (otherwise: V) : V = Simd.ConditionalSelect<float>(mask, ifSet, otherwise)
let inline laneOf (x: V) (lane: int) : float = Simd.GetElement<float>(x, lane)
let inline clamp (low: float) (high: float) (x: V) : V = smaller (larger x (splat low)) (splat high)

/// Random number `draw` of each lane's trial: SplitMix.uniform.
let inline uniform (keys: V) (draw: int) : V =
    let bits = Simd.As<float, uint64> keys + Simd.Create<uint64>(uint64 draw * SplitMix.Step)
    let x = (bits ^^^ Simd.ShiftRightLogical(bits, 30)) * Simd.Create<uint64> SplitMix.First
    let y = (x ^^^ Simd.ShiftRightLogical(x, 27)) * Simd.Create<uint64> SplitMix.Second
    let mantissa = Simd.ShiftRightLogical(y ^^^ Simd.ShiftRightLogical(y, 31), 12)
    (Simd.As<uint64, float> mantissa ||| one ()) - splat (1.0 - 0.5 / 4503599627370496.0)

/// A complex number in each lane. Its operators end in a dot.
[<Struct; NoComparison; NoEquality>]
type C = { Re: V; Im: V }

let inline complex (re: V) (im: V) : C = { Re = re; Im = im }
let inline (+.) (a: C) (b: C) : C = complex (a.Re + b.Re) (a.Im + b.Im)
let inline (-.) (a: C) (b: C) : C = complex (a.Re - b.Re) (a.Im - b.Im)
let inline ( *. ) (a: C) (b: C) : C = complex (fnma a.Im b.Im (a.Re * b.Re)) (fma a.Im b.Re (a.Re * b.Im))
let inline nothing () : C = complex (zero ()) (zero ())
let inline negate (a: C) : C = complex -a.Re -a.Im
let inline constant (z: Complex) : C = complex (splat z.Real) (splat z.Imaginary)
let inline conjugate (a: C) : C = complex a.Re -a.Im
let inline scale (x: V) (a: C) : C = complex (x * a.Re) (x * a.Im)
let inline norm (a: C) : V = fma a.Re a.Re (a.Im * a.Im)
let inline reciprocal (a: C) : C = scale (one () / norm a) (conjugate a)

let inline chooseComplex (mask: V) (ifSet: C) (otherwise: C) : C =
    complex (choose mask ifSet.Re otherwise.Re) (choose mask ifSet.Im otherwise.Im)

/// sum + a·b.
let inline addProduct (a: C) (b: C) (sum: C) : C =
    complex (fnma a.Im b.Im (fma a.Re b.Re sum.Re)) (fma a.Im b.Re (fma a.Re b.Im sum.Im))

/// sum − a·b.
let inline subtractProduct (a: C) (b: C) (sum: C) : C =
    complex (fma a.Im b.Im (fnma a.Re b.Re sum.Re)) (fnma a.Im b.Re (fnma a.Re b.Im sum.Im))

/// sum + x·a.
let inline addScaled (x: V) (a: C) (sum: C) : C = complex (fma x a.Re sum.Re) (fma x a.Im sum.Im)

/// Consecutive rows of a Workspace.
[<Struct; NoComparison; NoEquality>]
type Rows =
    {
        First: nativeptr<V>
    }

    member rows.Item
        with get (row: int): byref<V> = NativePtr.toByRef (NativePtr.add rows.First row)

    member inline rows.From(row: int) : Rows = { First = NativePtr.add rows.First row }
    member inline rows.Complex(row: int) : C = complex rows[row] rows[row + 1]

    member inline rows.Put(row: int, value: C) : unit =
        rows[row] <- value.Re
        rows[row + 1] <- value.Im

    member inline rows.Numbers: nativeptr<float> = NativePtr.ofNativeInt (NativePtr.toNativeInt rows.First)
    member inline rows.Lane(row: int, lane: int) : float = NativePtr.get rows.Numbers (row * width () + lane)

    member inline rows.SetLane(row: int, lane: int, value: float) : unit =
        NativePtr.set rows.Numbers (row * width () + lane) value

    /// Takes the first few rows of one lane of others into a lane of these.
    member rows.CopyLane(lane: int, source: Rows, sourceLane: int, count: int) : unit =
        for row in 0 .. count - 1 do
            rows.SetLane(row, lane, source.Lane(row, sourceLane))

    member inline rows.Clear(count: int) : unit =
        for row in 0 .. count - 1 do
            rows[row] <- zero ()

/// Pinned rows, aligned to cache lines. Whoever uses the rows must keep this object alive.
[<Sealed>]
type Workspace(count: int) =
    let block = AlignedNumbers(count * width ())

    /// This workspace if it has that many rows, or else a new one.
    member space.AtLeast(rows: int) : Workspace = if rows <= count then space else Workspace rows

    member _.Block: AlignedNumbers = block
    member val Rows: Rows = { First = NativePtr.ofNativeInt (NativePtr.toNativeInt block.Pointer) }

/// Hands out rows, which last as long as it does.
[<Sealed>]
type Arena() =
    let spaces = ResizeArray<Workspace>()

    member _.Take(count: int) : Rows =
        spaces.Add(Workspace count)
        spaces[spaces.Count - 1].Rows
