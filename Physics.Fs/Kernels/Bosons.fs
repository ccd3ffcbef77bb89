/// Boson propagators and vertices. Operations.fs states the layout of spinors and vectors.
module internal EcsHybrid.Physics.Portable.Bosons

open System.Numerics
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable.Lanes

/// k·V = (k⁺V⁻ + k⁻V⁺ − k^R V^L − k^L V^R)/2, for a real k.
let private along (k: Rows) (v: Rows) : C =
    let kR = k.Complex 2
    let sum = addScaled k[1] (v.Complex 0) (scale k[0] (v.Complex 2))
    scale (splat 0.5) (subtractProduct (conjugate kR) (v.Complex 4) (subtractProduct kR (v.Complex 6) sum))

/// V → V − c k.
let inline private shift (k: Rows) (c: C) (v: Rows) : unit =
    let kR = k.Complex 2
    v.Put(0, addScaled -k[0] c (v.Complex 0))
    v.Put(2, addScaled -k[1] c (v.Complex 2))
    v.Put(4, subtractProduct kR c (v.Complex 4))
    v.Put(6, subtractProduct (conjugate kR) c (v.Complex 6))

let inline private propagator (k: Rows) (pole: Complex) : C =
    reciprocal (complex (k[4] - splat pole.Real) (splat -pole.Imaginary))

/// A forward lepton's current is almost all along k. By the Ward identity that part cancels between graphs, to as
/// many as 13 digits, so it is removed here instead.
let photon (work: Rows) (target: Block) (left: int) (right: int) (k: Rows) (coupling: float) (gauge: int) : unit =
    let weight = splat coupling / k[4]
    let field, jLeft, jRight = work.From target.Row, work.From left, work.From right

    for row in 0 .. 8 * target.Count - 1 do
        field[row] <- weight * (jLeft[row] + jRight[row])

    if gauge >= 0 then
        let inverse = one () / k[gauge / 2]

        for i in 0 .. target.Count - 1 do
            let v = field.From(8 * i)
            shift k (scale inverse (v.Complex gauge)) v
            v.Put(gauge, complex (zero ()) (zero ()))

let massive
    (work: Rows)
    (target: Block)
    (left: int)
    (right: int)
    (k: Rows)
    (gLeft: Complex)
    (gRight: Complex)
    (pole: Complex)
    : unit =
    let d = propagator k pole
    let cLeft = constant gLeft *. d
    let field, jLeft = work.From target.Row, work.From left

    if right < 0 then
        for i in 0 .. 4 * target.Count - 1 do
            field.Put(2 * i, cLeft *. jLeft.Complex(2 * i))
    else
        let cRight, jRight = constant gRight *. d, work.From right

        for i in 0 .. 4 * target.Count - 1 do
            field.Put(2 * i, addProduct cRight (jRight.Complex(2 * i)) (cLeft *. jLeft.Complex(2 * i)))

    let perMass = reciprocal (constant pole)

    for i in 0 .. target.Count - 1 do
        let v = field.From(8 * i)
        shift k (perMass *. along k v) v

let scalar (work: Rows) (target: int) (bra: Block) (ket: Block) (k: Rows) (coupling: Complex) (pole: Complex) : unit =
    let weight = constant coupling *. propagator k pole

    for i in 0 .. bra.Count - 1 do
        for n in 0 .. ket.Count - 1 do
            let b, s = work.From(bra.Row + 8 * i), work.From(ket.Row + 8 * n)
            let upper = addProduct (b.Complex 0) (s.Complex 4) (b.Complex 4 *. s.Complex 0)
            let lower = addProduct (b.Complex 2) (s.Complex 6) (b.Complex 6 *. s.Complex 2)
            work.Put(target + 2 * (i * ket.Count + n), weight *. (upper -. lower))

let mix (work: Rows) (target: Block) (photon: int) (z: int) (photonCoupling: float) (zCoupling: Complex) : unit =
    let cPhoton, cZ = splat photonCoupling, constant zCoupling

    for i in 0 .. target.Count - 1 do
        let v, a, b = work.From(target.Row + 8 * i), work.From(photon + 8 * i), work.From(z + 8 * i)
        v.Put(0, addProduct cZ (b.Complex 0) (scale cPhoton (a.Complex 0)))
        v.Put(2, addProduct cZ (b.Complex 2) (scale cPhoton (a.Complex 2)))
        v.Put(4, addProduct cZ (b.Complex 4) (scale cPhoton (a.Complex 4)))
        v.Put(6, addProduct cZ (b.Complex 6) (scale cPhoton (a.Complex 6)))

/// X = a A + b B + c₁k₁ + c₂k₂ with its index down, but for a factor ½: (X⁻, X⁺, −X^L, −X^R).
let private lowered (x: Rows) (wPlus: Rows) (wMinus: Rows) (k1: Rows) (k2: Rows) (coefficients: Rows) : unit =
    let a, b, c1, c2 = coefficients.Complex 0, coefficients.Complex 2, coefficients.Complex 4, coefficients.Complex 6
    let inline fields (row: int) : C = addProduct b (wMinus.Complex row) (a *. wPlus.Complex row)
    let transverseX = addScaled k2[2] c2 (scale k1[2] c1)
    let transverseY = addScaled k2[3] c2 (scale k1[3] c1)
    let iY = complex -transverseY.Im transverseY.Re
    x.Put(0, addScaled k2[1] c2 (addScaled k1[1] c1 (fields 2)))
    x.Put(2, addScaled k2[0] c2 (addScaled k1[0] c1 (fields 0)))
    x.Put(4, iY -. transverseX -. fields 6)
    x.Put(6, negate (iY +. transverseX +. fields 4))

let inline private dot (a: Rows) (b: Rows) : C =
    let lightCone = addProduct (a.Complex 0) (b.Complex 2) (a.Complex 2 *. b.Complex 0)
    scale (splat 0.5) (lightCone -. addProduct (a.Complex 4) (b.Complex 6) (a.Complex 6 *. b.Complex 4))

let inline private product (p: Rows) (q: Rows) : V = (p[0] * q[1] + p[1] * q[0]) * 0.5 - p[2] * q[2] - p[3] * q[3]

/// The rows of scratch space that tripleGauge needs.
[<Literal>]
let GaugeScratch: int = 56

/// For each helicity of a W: its products with the other W's momentum and with the neutral boson's, and the
/// combination of the two that multiplies the other W.
let private projections
    (work: Rows)
    (w: Block)
    (kOther: Rows)
    (k3: Rows)
    (onOther: V)
    (onNeutral: V)
    (factor: C)
    (scratch: Rows)
    : unit =
    for i in 0 .. w.Count - 1 do
        let v = work.From(w.Row + 8 * i)
        let other, neutral = along kOther v, along k3 v
        scratch.Put(6 * i, other)
        scratch.Put(6 * i + 2, neutral)
        scratch.Put(6 * i + 4, factor *. addScaled onOther other (scale onNeutral neutral))

/// For W⁺ = A(k₁), W⁻ = B(k₂) and V(k₃), all incoming, and f = k ∧ ε:
///   g₁[(A·B) V·(k₂ − k₁) − (V·B)(k₂·A) + (V·A)(k₁·B)] + κ[(A·k₃)(B·V) − (A·V)(B·k₃)] − λ tr(f₃f₁f₂).
let tripleGauge
    (work: Rows)
    (target: int)
    (plus: Block)
    (minus: Block)
    (flows: struct (int * int * int))
    (coupling: Complex)
    (g1: float)
    (kappa: float)
    (lambda: float)
    (scratch: Rows)
    : unit =
    let struct (row1, row2, row3) = flows
    let k1, k2, k3 = work.From row1, work.From row2, work.From row3
    let factor = constant (0.5 * coupling)
    let onPlus = splat g1 - product k1 k3 * lambda
    let onMinus = splat g1 - product k2 k3 * lambda
    let onNeutral = splat kappa - product k1 k2 * lambda
    let plusParts, minusParts, coefficients = scratch, scratch.From 24, scratch.From 48
    projections work plus k2 k3 -onPlus onNeutral factor plusParts
    projections work minus k1 k3 onMinus -onNeutral factor minusParts

    for i in 0 .. plus.Count - 1 do
        for n in 0 .. minus.Count - 1 do
            let a, b = work.From(plus.Row + 8 * i), work.From(minus.Row + 8 * n)
            let aParts, bParts = plusParts.From(6 * i), minusParts.From(6 * n)
            let ab = factor *. dot a b
            coefficients.Put(0, bParts.Complex 4)
            coefficients.Put(2, aParts.Complex 4)
            coefficients.Put(4, scale -onMinus ab)
            coefficients.Put(6, scale onPlus ab)

            if lambda <> 0.0 then
                let weight = scale (splat lambda) factor
                coefficients.Put(
                    4,
                    subtractProduct weight (aParts.Complex 0 *. bParts.Complex 2) (coefficients.Complex 4)
                )
                coefficients.Put(6, addProduct weight (aParts.Complex 2 *. bParts.Complex 0) (coefficients.Complex 6))

            lowered (work.From(target + 8 * (i * minus.Count + n))) a b k1 k2 coefficients

let higgsGauge (work: Rows) (target: int) (scalar: Block) (vector: Block) (coupling: Complex) : unit =
    for i in 0 .. scalar.Count - 1 do
        let h = constant (0.5 * coupling) *. work.Complex(scalar.Row + 2 * i)

        for n in 0 .. vector.Count - 1 do
            let v, x = work.From(vector.Row + 8 * n), work.From(target + 8 * (i * vector.Count + n))
            x.Put(0, h *. v.Complex 2)
            x.Put(2, h *. v.Complex 0)
            x.Put(4, negate (h *. v.Complex 6))
            x.Put(6, negate (h *. v.Complex 4))
