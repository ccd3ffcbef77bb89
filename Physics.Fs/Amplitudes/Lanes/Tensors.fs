/// Sums and products of blocks. Operations.fs states their layout.
module internal EcsHybrid.Physics.Portable.Tensors

open System.Numerics
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone

/// One helicity of a vector.
[<Struct; NoComparison; NoEquality>]
type ComplexVector(rows: Rows) =
    member _.Rows: Rows = rows
    member inline v.Plus: C = v.Rows.Complex 0
    member inline v.Minus: C = v.Rows.Complex 2
    member inline v.R: C = v.Rows.Complex 4
    member inline v.L: C = v.Rows.Complex 6

    /// V⁺ for side 0, and V⁻ for side 1.
    member inline v.Along(side: int) : C = v.Rows.Complex(2 * side)

    member inline v.SetAlong(side: int, value: C) : unit = v.Rows.Put(2 * side, value)

    /// V^R for corner 0, and V^L for corner 1.
    member inline v.Across(corner: int) : C = v.Rows.Complex(4 + 2 * corner)

    member inline v.SetTransverse(r: C, l: C) : unit =
        v.Rows.Put(4, r)
        v.Rows.Put(6, l)

    member inline v.Set(plus: C, minus: C, r: C, l: C) : unit =
        v.SetAlong(0, plus)
        v.SetAlong(1, minus)
        v.SetTransverse(r, l)

    member inline v.Next: ComplexVector = ComplexVector(v.Rows.From(2 * Size.Vector))

/// Writes a number, or adds it to the one there.
let inline deliver (adds: bool) (target: Rows) (value: C) : unit =
    if adds then target.Put(0, value +. target.Complex 0) else target.Put(0, value)

/// A factor times a linear combination of this many complex numbers, taken two sources at a time.
let sum (work: Rows) (target: Rows) (size: int) (sources: Source[]) (factor: inref<C>) : unit =
    for i in 0..2 .. sources.Length - 1 do
        let a, x = factor *. constant sources[i].Coefficient, work.From sources[i].Row

        if i + 1 = sources.Length then
            for n in 0 .. size - 1 do
                deliver (i > 0) (target.From(2 * n)) (a *. x.Complex(2 * n))
        else
            let b, y = factor *. constant sources[i + 1].Coefficient, work.From sources[i + 1].Row

            for n in 0 .. size - 1 do
                deliver (i > 0) (target.From(2 * n)) (addProduct b (y.Complex(2 * n)) (a *. x.Complex(2 * n)))

/// x + c y, the commonest sum.
let addMultiple (target: Rows) (size: int) (x: Rows) (coefficient: Complex) (y: Rows) : unit =
    let c = constant coefficient

    for n in 0 .. size - 1 do
        target.Put(2 * n, addProduct c (y.Complex(2 * n)) (x.Complex(2 * n)))

let momentum (work: Rows) (target: ComplexVector) (flows: Source[]) : unit =
    let mutable plus = zero ()
    let mutable minus = zero ()
    let mutable transverse = nothing ()

    for flow in flows do
        let c, k = splat flow.Coefficient.Real, LightCone(work.From flow.Row)
        plus <- fma c k.Plus plus
        minus <- fma c k.Minus minus
        transverse <- addScaled c k.Transverse transverse

    target.Set(complex plus (zero ()), complex minus (zero ()), transverse, conjugate transverse)

/// 2 A·B = A⁺B⁻ + A⁻B⁺ − A^R B^L − A^L B^R.
let dot (work: Rows) (pairs: Pairing) : unit =
    let mutable a = ComplexVector(work.From pairs.First)

    for first in pairs.FirstOffsets do
        let plus, minus, r, l, target = a.Plus, a.Minus, a.R, a.L, work.From(pairs.Target + first)
        let mutable b = ComplexVector(work.From pairs.Second)

        for second in pairs.SecondOffsets do
            let value = addProduct plus b.Minus (minus *. b.Plus) -. addProduct r b.L (l *. b.R)
            deliver pairs.Adds (target.From second) value
            b <- b.Next

        a <- a.Next

let multiply (work: Rows) (pairs: Pairing) (coefficient: Complex) (size: int) : unit =
    let c, adds = constant coefficient, pairs.Adds

    for i in 0 .. pairs.FirstOffsets.Length - 1 do
        let factor, target = c *. work.Complex(pairs.First + 2 * i), work.From(pairs.Target + pairs.FirstOffsets[i])
        let mutable value = work.From pairs.Second

        for second in pairs.SecondOffsets do
            let result, source = target.From second, value
            let inline one (n: int) : unit = deliver adds (result.From(2 * n)) (factor *. source.Complex(2 * n))

            if size = Size.Vector then
                one 0
                one 1
                one 2
                one 3
            else
                for n in 0 .. size - 1 do
                    one n

            value <- value.From(2 * size)
