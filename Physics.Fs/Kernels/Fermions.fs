/// Operations along a fermion line. Operations.fs states the layout of spinors and vectors.
module internal EcsHybrid.Physics.Portable.Fermions

open System.Numerics
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable.Lanes

/// Lepage–Brodsky spinors, with r = √p⁺. The first is (m/r, 0; r, p^R/r), the second (−p^L/r, r; 0, m/r).
/// Along the beams these are helicity + and −; a neutrino has only the second.
let spinors (work: Rows) (target: Block) (p: Rows) (mass: float) (isBra: bool) : unit =
    let r = root p[0]
    let inverse = one () / r
    let x, y, m = p[2] * inverse, p[3] * (if isBra then -inverse else inverse), inverse * mass
    let nothing = complex (zero ()) (zero ())

    if target.Count = 2 then
        let plus = work.From target.Row
        plus.Put(0, complex m (zero ()))
        plus.Put(2, nothing)
        plus.Put(4, complex r (zero ()))
        plus.Put(6, complex -x -y)

    let minus = work.From(target.Row + 8 * (target.Count - 1))
    minus.Put(0, complex -x y)
    minus.Put(2, complex r (zero ()))
    minus.Put(4, nothing)
    minus.Put(6, complex -m (zero ()))

let current (work: Rows) (target: int) (bra: Block) (ket: Block) (right: bool) : unit =
    let half = if right then 4 else 0
    let upper = if right then 0 else 2
    let mutable j = work.From target

    for i in 0 .. bra.Count - 1 do
        let b = work.From(bra.Row + 8 * i + half)
        let b1, b2 = b.Complex 0, b.Complex 2

        for n in 0 .. ket.Count - 1 do
            let k = work.From(ket.Row + 8 * n + half)
            let k1, k2 = k.Complex 0, k.Complex 2
            j.Put(upper, b1 *. k1)
            j.Put(2 - upper, b2 *. k2)
            j.Put(4, negate (b1 *. k2))
            j.Put(6, negate (b2 *. k1))
            j <- j.From 8

let absorb (work: Rows) (target: int) (vector: Block) (spinor: Block) (right: bool) (isBra: bool) : unit =
    let half = if right then 4 else 0
    let diagonal = if right then 2 else 0
    let corner = if isBra then 4 else 6
    let mutable result = work.From(target + half)

    for i in 0 .. vector.Count - 1 do
        let v = work.From(vector.Row + 8 * i)
        let m11, m22 = v.Complex diagonal, v.Complex(2 - diagonal)
        let m12, m21 = v.Complex corner, v.Complex(10 - corner)

        for n in 0 .. spinor.Count - 1 do
            let s = work.From(spinor.Row + 8 * n + half)
            let s1, s2 = s.Complex 0, s.Complex 2
            result.Put(0, addProduct m12 s2 (m11 *. s1))
            result.Put(2, addProduct m22 s2 (m21 *. s1))
            result <- result.From 8

/// A scalar flips the chirality.
let absorbScalar (work: Rows) (target: int) (scalar: Block) (spinor: Block) (coupling: Complex) : unit =
    for i in 0 .. scalar.Count - 1 do
        let h = constant coupling *. work.Complex(scalar.Row + 2 * i)

        for n in 0 .. spinor.Count - 1 do
            for half in 0..4..4 do
                let s = work.From(spinor.Row + 8 * n + 4 - half)
                let result = work.From(target + 8 * (i * spinor.Count + n) + half)
                result.Put(0, addProduct h (s.Complex 0) (result.Complex 0))
                result.Put(2, subtractProduct h (s.Complex 2) (result.Complex 2))

/// One half of (k̸ + m)ψ/(k² − m²): k̸ acts on the half `same`, if there is one, and m on the half `other`.
let private propagateHalf
    (work: Rows)
    (target: int)
    (source: Block)
    (k: Rows)
    (mass: float)
    (factor: float)
    (same: int)
    (other: int)
    : unit =
    let weight = splat factor / (k[4] - splat (mass * mass))
    let side = if same = 0 then 1 else 0
    let k1, k2, m = k[side] * weight, k[1 - side] * weight, weight * mass
    let kR = scale weight (k.Complex 2)
    let kL = conjugate kR

    for i in 0 .. source.Count - 1 do
        let s, result = work.From(source.Row + 8 * i), work.From(target + 8 * i)

        if same < 0 then
            result.Put(0, scale m (s.Complex other))
            result.Put(2, scale -m (s.Complex(other + 2)))
        else
            let x1, x2 = s.Complex same, s.Complex(same + 2)
            let upper = subtractProduct kL x2 (scale k1 x1)
            let lower = subtractProduct kR x1 (scale k2 x2)

            if other < 0 then
                result.Put(0, upper)
                result.Put(2, lower)
            else
                result.Put(0, addScaled m (s.Complex other) upper)
                result.Put(2, addScaled -m (s.Complex(other + 2)) lower)

let propagate
    (work: Rows)
    (target: int)
    (source: Block)
    (k: Rows)
    (mass: float)
    (factor: float)
    (fromRight: bool)
    (toRight: bool)
    : unit =
    let right = if fromRight then 4 else -1
    propagateHalf work target source k mass factor 0 right

    if toRight then
        propagateHalf work (target + 4) source k mass factor right 0

let closeHalf (amplitudes: Rows) (first: Rows) (firstRows: int[]) (second: Rows) (secondRows: int[]) : unit =
    for i in 0 .. firstRows.Length - 1 do
        let a = first.From(8 * i)
        let a1, a2 = a.Complex 0, a.Complex 2
        let sums = amplitudes.From firstRows[i]
        let mutable b = second

        for row in secondRows do
            let sum = sums.From row
            sum.Put(0, addProduct a2 (b.Complex 2) (addProduct a1 (b.Complex 0) (sum.Complex 0)))
            b <- b.From 8

let closeBoth (amplitudes: Rows) (first: Rows) (firstRows: int[]) (second: Rows) (secondRows: int[]) : unit =
    for i in 0 .. firstRows.Length - 1 do
        let a = first.From(8 * i)
        let a1, a2, a3, a4 = a.Complex 0, a.Complex 2, a.Complex 4, a.Complex 6
        let sums = amplitudes.From firstRows[i]
        let mutable b = second

        for row in secondRows do
            let sum = sums.From row
            let left = addProduct a2 (b.Complex 2) (addProduct a1 (b.Complex 0) (sum.Complex 0))
            sum.Put(0, left +. addProduct a4 (b.Complex 6) (a3 *. b.Complex 4))
            b <- b.From 8
