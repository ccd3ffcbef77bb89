/// The momentum and mass of every set of final fermions, and the momentum through every propagator, written so that
/// nothing cancels for particles along the beams. Sets are bit masks over the four fermions.
module internal EcsHybrid.Physics.Portable.Systems

open EcsHybrid
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes

/// A system has p⁺, p⁻, p_x, p_y, its squared mass and its mass.
[<Literal>]
let Stride: int = 6

[<Literal>]
let MassSquared: int = 4

[<Literal>]
let Mass: int = 5

[<Literal>]
let Everything: int = 15

[<Literal>]
let Count: int = 96

let inline system (systems: Rows) (set: int) : Rows = systems.From(Stride * set)

let inline copyMomentum (source: Rows) (target: Rows) : unit =
    target[0] <- source[0]
    target[1] <- source[1]
    target[2] <- source[2]
    target[3] <- source[3]

/// Puts a particle of this mass and three-momentum in one lane.
let store (target: Rows) (lane: int) (mass: float) (p: FourMomentum) : unit =
    // A massless particle exactly along the axis has no light-cone spinor; an azimuth settles its phase.
    let px = if mass = 0.0 && p.Pt = 0.0 then 1e-40 * p.P else p.Px
    let transverse = mass * mass + px * px + p.Py * p.Py
    let large = sqrt (transverse + p.Pz * p.Pz) + abs p.Pz
    target.SetLane(0, lane, (if p.Pz >= 0.0 then large else transverse / large))
    target.SetLane(1, lane, (if p.Pz >= 0.0 then transverse / large else large))
    target.SetLane(2, lane, px)
    target.SetLane(3, lane, p.Py)

/// The two beams in their rest frame.
let setBeams (sqrtS: V) (mass: float) (target: Rows) : unit =
    let energy = sqrtS * 0.5
    let large = energy + root (square energy - splat (mass * mass))
    let small = splat (mass * mass) / large

    for side in 0..1 do
        target[5 * side] <- large
        target[1 + 3 * side] <- small
        target.Put(2 + 4 * side, complex (zero ()) (zero ()))

/// |p_T q^side − q_T p^side|², where side is 0 for the plus components and 1 for the minus ones.
let inline spread (p: Rows) (q: Rows) (side: int) : V =
    square (fnma q[2] p[side] (p[2] * q[side])) + square (fnma q[3] p[side] (p[3] * q[side]))

/// 2 p·q = (|p_T q⁺ − q_T p⁺|² + m_p² q⁺² + m_q² p⁺²)/(p⁺q⁺), or the same in minus components.
let inline twiceDot (p: Rows) (pMass2: V) (q: Rows) (qMass2: V) (side: int) : V =
    fma pMass2 (square q[side]) (fma qMass2 (square p[side]) (spread p q side)) / (p[side] * q[side])

/// t = (beam − lepton)² for equal masses, given the component `lost` of their difference along the beam.
let inline transfer (beam: Rows) (lepton: Rows) (mass2: V) (lost: V) (side: int) : V =
    -(fma mass2 (square lost) (spread beam lepton side)) / (beam[side] * lepton[side])

let private join (systems: Rows) (first: int) (second: int) : unit =
    let p, q, sum = system systems first, system systems second, system systems (first + second)
    let mass2 = p[MassSquared] + q[MassSquared] + twiceDot p p[MassSquared] q q[MassSquared] 0
    sum[0] <- p[0] + q[0]
    sum[1] <- p[1] + q[1]
    sum[2] <- p[2] + q[2]
    sum[3] <- p[3] + q[3]
    sum[MassSquared] <- mass2
    sum[Mass] <- root mass2

/// Gives each single fermion its mass.
let setMasses (masses: float[]) (systems: Rows) : unit =
    for i in 0..3 do
        let single = system systems (1 <<< i)
        single[Mass] <- splat masses[i + 2]
        single[MassSquared] <- square single[Mass]

/// Fills in every system from six momenta, beams first.
let build (masses: float[]) (momenta: Rows) (systems: Rows) : unit =
    setMasses masses systems

    for i in 0..3 do
        let last = 1 <<< i
        copyMomentum (momenta.From(8 + 4 * i)) (system systems last)

        for earlier in 1 .. last - 1 do
            join systems earlier last

/// The momentum that these legs (beams as bits 0 and 1) bring into a graph, and its square. With one beam among them,
/// the large component comes from the other legs by momentum conservation, since beam minus lepton would cancel.
let flow (momenta: Rows) (systems: Rows) (legs: int) (elasticMass: float) (target: Rows) : unit =
    let own, others = system systems (legs >>> 2), system systems (Everything - (legs >>> 2))

    match legs &&& 0b11 with
    | 0b00 ->
        for i in 0..3 do
            target[i] <- -own[i]

        target[4] <- own[MassSquared]
    | 0b11 ->
        copyMomentum others target
        target[4] <- others[MassSquared]
    | beams ->
        let side = beams - 1
        let beam, otherBeam = momenta.From(4 * side), momenta.From(4 - 4 * side)
        target[side] <- others[side] - otherBeam[side]
        target[1 - side] <- beam[1 - side] - own[1 - side]
        target[2] <- beam[2] - own[2]
        target[3] <- beam[3] - own[3]

        target[4] <-
            if elasticMass > 0.0 then
                transfer beam own (splat (elasticMass * elasticMass)) target[side] side
            else
                target[0] * target[1] - norm (target.Complex 2)
