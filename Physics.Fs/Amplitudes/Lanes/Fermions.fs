/// Operations along a fermion line. Operations.fs states the layout of spinors and vectors.
module internal EcsHybrid.Physics.Portable.Fermions

open System.Numerics
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Systems
open EcsHybrid.Physics.Portable.Tensors

/// One helicity of one chiral half of a spinor.
[<Struct; NoComparison; NoEquality>]
type private Half(rows: Rows) =
    member _.Rows: Rows = rows
    member inline half.Upper: C = half.Rows.Complex 0
    member inline half.Lower: C = half.Rows.Complex 2

    member inline half.Set(upper: C, lower: C) : unit =
        half.Rows.Put(0, upper)
        half.Rows.Put(2, lower)

    member inline half.Skip(helicities: int) : Half = Half(half.Rows.From(2 * Size.Half * helicities))

/// Lepage–Brodsky spinors, with r = √p⁺. The first is (m/r, 0; r, p^R/r), the second (−p^L/r, r; 0, m/r).
/// Along the beams these are helicity + and −; a neutrino has only the left half of the second.
let spinors (target: Rows) (count: int) (p: LightCone) (mass: float) (isBra: bool) : unit =
    let r = root p.Plus
    let inverse = one () / r
    let x, y, m = p.X * inverse, p.Y * (if isBra then -inverse else inverse), inverse * mass
    let left, right = Half target, Half(target).Skip count
    left.Skip(count - 1).Set(complex -x y, complex r (zero ()))

    if count = 2 then
        left.Set(complex m (zero ()), nothing ())
        right.Set(complex r (zero ()), complex -x -y)
        right.Skip(1).Set(nothing (), complex -m (zero ()))

/// The left and the right half of a·(first spinor) + b·(second spinor).
let superpose (target: Rows) (spinors: Rows) (a: V) (b: V) : unit =
    for chirality in 0..1 do
        let first = Half(spinors).Skip(2 * chirality)
        let second, sum = first.Skip 1, Half(target).Skip chirality
        sum.Set(addScaled b second.Upper (scale a first.Upper), addScaled b second.Lower (scale a first.Lower))

let bilinear (work: Rows) (pairs: Pairing) (isRight: bool) : unit =
    let side = if isRight then 0 else 1
    let mutable bra = Half(work.From pairs.First)

    for first in pairs.FirstOffsets do
        let b1, b2, target = bra.Upper, bra.Lower, work.From(pairs.Target + first)
        let minusB1, minusB2 = negate b1, negate b2
        let mutable ket = Half(work.From pairs.Second)

        for second in pairs.SecondOffsets do
            let j, k1, k2 = ComplexVector(target.From second), ket.Upper, ket.Lower
            j.SetAlong(side, b1 *. k1)
            j.SetAlong(1 - side, b2 *. k2)
            j.SetTransverse(minusB1 *. k2, minusB2 *. k1)
            ket <- ket.Skip 1

        bra <- bra.Skip 1

let absorb (work: Rows) (pairs: Pairing) (coefficient: Complex) (isRight: bool) (isBra: bool) : unit =
    let side, corner, c = (if isRight then 1 else 0), (if isBra then 0 else 1), constant coefficient
    let mutable spinor = Half(work.From pairs.First)

    for first in pairs.FirstOffsets do
        let s1, s2, target = c *. spinor.Upper, c *. spinor.Lower, work.From(pairs.Target + first)
        let mutable v = ComplexVector(work.From pairs.Second)

        for second in pairs.SecondOffsets do
            let result = Half(target.From second)
            let upper = addProduct s2 (v.Across corner) (s1 *. v.Along side)
            let lower = addProduct s2 (v.Along(1 - side)) (s1 *. v.Across(1 - corner))

            if pairs.Adds then
                result.Set(upper +. result.Upper, lower +. result.Lower)
            else
                result.Set(upper, lower)

            v <- v.Next

        spinor <- spinor.Skip 1

let flip (target: Rows) (source: Rows) (count: int) : unit =
    for i in 0 .. count - 1 do
        let half = Half(source).Skip i
        Half(target).Skip(i).Set(half.Upper, negate half.Lower)

/// A bra's line has the momentum −k, and k̸ acts on it from the right.
let propagate (work: Rows) (line: FermionLine) : unit =
    let k = Subsystem(work.From line.Momentum)
    let weight = splat -1.0 / (if line.IsDressedLeg then k.Excess else k.MassSquared - splat (line.Mass * line.Mass))
    let side, onK = (if line.IsRight then 0 else 1), (if line.IsBra then -weight else weight)
    let k1, k2, m = k.P.Along side * onK, k.P.Against side * onK, weight * line.Mass
    let kR = complex (k.P.X * onK) (k.P.Y * weight)
    let kL = conjugate kR

    for i in 0 .. line.Helicities - 1 do
        let same, other = Half(work.From line.Same).Skip i, Half(work.From line.Other).Skip i
        let result = Half(work.From line.Half).Skip i

        if line.Same < 0 then
            result.Set(scale m other.Upper, scale -m other.Lower)
        else
            let x1, x2 = same.Upper, same.Lower
            let upper = subtractProduct kL x2 (scale k1 x1)
            let lower = subtractProduct kR x1 (scale k2 x2)

            if line.Other < 0 then
                result.Set(upper, lower)
            else
                result.Set(addScaled m other.Upper upper, addScaled -m other.Lower lower)

let contract (work: Rows) (pairs: Pairing) : unit =
    let mutable a = Half(work.From pairs.First)

    for first in pairs.FirstOffsets do
        let a1, a2, target = a.Upper, a.Lower, work.From(pairs.Target + first)
        let mutable b = Half(work.From pairs.Second)

        for second in pairs.SecondOffsets do
            let sum = target.From second

            if pairs.Adds then
                sum.Put(0, addProduct a2 b.Lower (addProduct a1 b.Upper (sum.Complex 0)))
            else
                sum.Put(0, addProduct a2 b.Lower (a1 *. b.Upper))

            b <- b.Skip 1

        a <- a.Skip 1

let contractBoth (work: Rows) (pairs: Pairing) (firstRight: int) (secondRight: int) : unit =
    let mutable aLeft = Half(work.From pairs.First)
    let mutable aRight = Half(work.From firstRight)

    for first in pairs.FirstOffsets do
        let a1, a2, a3, a4 = aLeft.Upper, aLeft.Lower, aRight.Upper, aRight.Lower
        let target = work.From(pairs.Target + first)
        let mutable bLeft = Half(work.From pairs.Second)
        let mutable bRight = Half(work.From secondRight)

        for second in pairs.SecondOffsets do
            let sum = target.From second
            let left = addProduct a2 bLeft.Lower (addProduct a1 bLeft.Upper (sum.Complex 0))
            sum.Put(0, left +. addProduct a4 bRight.Lower (a3 *. bRight.Upper))
            bLeft <- bLeft.Skip 1
            bRight <- bRight.Skip 1

        aLeft <- aLeft.Skip 1
        aRight <- aRight.Skip 1
