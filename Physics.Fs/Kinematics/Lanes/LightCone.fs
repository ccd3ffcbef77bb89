/// Momenta in the rows of a workspace, and their products, written so that nothing cancels along the beams.
/// A side is 0 for the e⁻ beam, which has a large p⁺, and 1 for the e⁺ beam.
module internal EcsHybrid.Physics.Portable.LightCone

open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes

[<Struct; NoComparison; NoEquality>]
type LightCone(rows: Rows) =
    member _.Rows: Rows = rows
    member inline p.Plus: byref<V> = &p.Rows[MomentumRows.Plus]
    member inline p.Minus: byref<V> = &p.Rows[MomentumRows.Minus]
    member inline p.X: byref<V> = &p.Rows[MomentumRows.X]
    member inline p.Y: byref<V> = &p.Rows[MomentumRows.Y]

    /// The component that is large for this side's beam.
    member inline p.Along(side: int) : byref<V> = &p.Rows[side]

    /// The other one.
    member inline p.Against(side: int) : byref<V> = &p.Rows[1 - side]

    /// p_x + i p_y.
    member inline p.Transverse: C = complex p.X p.Y

    member inline p.Set(side: int, along: V, against: V, transverse: C) : unit =
        p.Along side <- along
        p.Against side <- against
        p.Rows.Put(MomentumRows.X, transverse)

    member inline p.Set(plus: V, minus: V, transverse: C) : unit = p.Set(0, plus, minus, transverse)
    member inline p.SetTransverse(transverse: C) : unit = p.Rows.Put(MomentumRows.X, transverse)
    member inline p.Set(q: LightCone) : unit = p.Set(q.Plus, q.Minus, q.Transverse)
    member inline p.Clear() : unit = p.Set(zero (), zero (), nothing ())

    /// Takes q in the lanes of the mask.
    member inline p.SetWhere(mask: V, q: LightCone) : unit =
        p.Set(choose mask q.Plus p.Plus, choose mask q.Minus p.Minus, chooseComplex mask q.Transverse p.Transverse)

    /// Adds q in the lanes of the mask.
    member inline p.AddWhere(mask: V, q: LightCone) : unit =
        p.Set(
            p.Plus + (q.Plus &&& mask),
            p.Minus + (q.Minus &&& mask),
            complex (p.X + (q.X &&& mask)) (p.Y + (q.Y &&& mask))
        )

    /// Puts a particle of this mass and three-momentum in one lane.
    member _.Store(lane: int, mass: float, p: FourMomentum) : unit =
        // A massless particle exactly along the axis has no light-cone spinor; an azimuth settles its phase.
        let onShell = FourMomentum.OnShell(mass, (if mass = 0.0 && p.Pt = 0.0 then 1e-40 * p.P else p.Px), p.Py, p.Pz)
        rows.SetLane(MomentumRows.Plus, lane, onShell.Plus)
        rows.SetLane(MomentumRows.Minus, lane, onShell.Minus)
        rows.SetLane(MomentumRows.X, lane, onShell.Px)
        rows.SetLane(MomentumRows.Y, lane, onShell.Py)

/// Momenta that follow one another.
[<Struct; NoComparison; NoEquality>]
type Momenta(rows: Rows) =
    member _.Rows: Rows = rows

    member momenta.Item
        with get (place: int): LightCone = LightCone(momenta.Rows.From(MomentumRows.Count * place))

let takeMomenta (arena: Arena) (count: int) : Momenta = Momenta(arena.Take(MomentumRows.Count * count))

/// The two beams in their rest frame.
let setBeams (sqrtS: V) (mass: float) (beams: Momenta) : unit =
    let energy = sqrtS * 0.5
    let large = energy + root (square energy - splat (mass * mass))
    let small = splat (mass * mass) / large

    for side in 0..1 do
        beams[side].Set(side, large, small, nothing ())

/// |p_T q^side − q_T p^side|².
let inline spread (p: LightCone) (q: LightCone) (side: int) : V =
    square (fnma q.X (p.Along side) (p.X * q.Along side)) + square (fnma q.Y (p.Along side) (p.Y * q.Along side))

/// 2 p·q = (|p_T q⁺ − q_T p⁺|² + m_p² q⁺² + m_q² p⁺²)/(p⁺q⁺), or the same in minus components.
let inline twiceDot (p: LightCone) (pMass2: V) (q: LightCone) (qMass2: V) (side: int) : V =
    fma pMass2 (square (q.Along side)) (fma qMass2 (square (p.Along side)) (spread p q side))
    / (p.Along side * q.Along side)

/// 2 p·q, where the beam is along the z axis.
let inline withBeam (beam: LightCone) (q: LightCone) : V = fma beam.Plus q.Minus (beam.Minus * q.Plus)

/// t = (beam − p)² for a beam of squared mass m² and p² = m² + excess, given the component `lost` of their difference
/// along the beam.
let inline transfer (beam: LightCone) (p: LightCone) (mass2: V) (excess: V) (lost: V) (side: int) : V =
    -(fma (fma mass2 lost (excess * beam.Along side)) lost (spread beam p side)) / (beam.Along side * p.Along side)
