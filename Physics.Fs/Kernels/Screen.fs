/// The screening weights in lanes. Radiation/ has the same formulas, plainly written.
module internal EcsHybrid.Physics.Portable.Screen

open System
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes

/// Finds a line's lepton: of those in the cone around its beam, the one with the smallest |t|. With collinear ISR, t is
/// that of the hard frame. `photons` is the sum of the photons that take part in t.
let findLepton (setup: Setup) (cone: C) (legs: int[]) (line: int) (photons: Rows) (record: Rows) : unit =
    let lepton, mass2 = record.From(Layout.Leptons + 4 * line), splat (setup.ElectronMass * setup.ElectronMass)
    let a, frame = record.From Layout.Rest, record.From(if setup.Isr = Isr.Collinear then Layout.Hard else Layout.Rest)
    lepton[0] <- (a[0] + a[1]) * 0.5
    lepton[1] <- lepton[0]
    lepton.Put(2, complex ((a[0] - a[1]) * 0.5) (zero ()))
    let mutable best = splat -infinity

    for leg in legs do
        let p = record.From(Layout.Rest + 4 * leg)
        let outside = less ((p[line] - p[1 - line]) * cone.Im * 0.5) (root (norm (p.Complex 2)) * cone.Re)
        let mutable lost = photons[line] - frame[4 * (1 - line) + line]

        for other in 2..5 do
            if other <> leg then
                lost <- lost + frame[4 * other + line]

        let t = smaller (Systems.transfer (frame.From(4 * line)) (frame.From(4 * leg)) mass2 lost line) (splat -1e-300)
        let better = choose outside (zero ()) (less best t)
        best <- choose better t best

        for i in 0..3 do
            lepton[i] <- choose better p[i] lepton[i]

    record[Layout.Transfers + line] <- best &&& less (splat -infinity) best

/// The rows that `weights` fills. The first six are twice the products ab, CD, aC, bD, aD and bC.
module At =
    [<Literal>]
    let AB: int = 0

    [<Literal>]
    let CD: int = 1

    [<Literal>]
    let AC: int = 2

    [<Literal>]
    let BD: int = 3

    [<Literal>]
    let AD: int = 4

    [<Literal>]
    let BC: int = 5

    /// γ_R − γ.
    [<Literal>]
    let GammaShift: int = 6

    /// The screening weight with ln(ε/2).
    [<Literal>]
    let HalfEpsilon: int = 7

    /// The same with ln ε.
    [<Literal>]
    let Epsilon: int = 8

    /// Two rows: ln|t| of each screened line.
    [<Literal>]
    let LogTransfers: int = 9

    /// Π α(t)² over the screened lines.
    [<Literal>]
    let Running: int = 11

    /// Two rows: what massTerms takes.
    [<Literal>]
    let Arguments: int = 12

[<Literal>]
let Scratch: int = 14

/// 2 p·q, where p is along the z axis.
let inline private withBeam (p: Rows) (q: Rows) : V = fma p[0] q[1] (p[1] * q[0])

let inline isScreened (record: Rows) (line: int) : V = less record[Layout.Transfers + line] (zero ())

/// The products of the four charges' momenta.
let products (mass: float) (record: Rows) (at: Rows) : unit =
    let a, b = record.From Layout.Rest, record.From(Layout.Rest + 4)
    let c, d = record.From Layout.Leptons, record.From(Layout.Leptons + 4)
    let mass2 = splat (mass * mass)
    at[At.AB] <- withBeam a b
    at[At.CD] <- Systems.twiceDot c mass2 d mass2 0
    at[At.AC] <- withBeam a c
    at[At.BD] <- withBeam b d
    at[At.AD] <- withBeam a d
    at[At.BC] <- withBeam b c

/// Π w(k), with numerator and denominator multiplied by (k·a)(k·b)(k·C)(k·D).
let realWeight (mass: float) (record: Rows) (at: Rows) : V =
    let c, d, mass2 = record.From Layout.Leptons, record.From(Layout.Leptons + 4), splat (mass * mass)
    let mutable product = one ()

    for slot in 0 .. Photons.slots record - 1 do
        let k = record.From(Layout.Photons + 4 * slot)
        let ka, kb = withBeam (record.From Layout.Rest) k, withBeam (record.From(Layout.Rest + 4)) k
        let kc, kd = Systems.twiceDot c mass2 k (zero ()) 0, Systems.twiceDot d mass2 k (zero ()) 1
        let interference = kd * fnma at[At.BC] ka (at[At.AC] * kb) + kc * fnma at[At.AD] kb (at[At.BD] * ka)
        let w = one () + interference / fma (at[At.AB] * kc) kd (at[At.CD] * ka * kb)
        product <- product * choose (less (splat (float slot)) record[Layout.PhotonCount]) (larger (zero ()) w) (one ())

    product

/// γ_R − γ with the beams' mass terms, after `products`.
let gammaShift (mass: float) (record: Rows) (at: Rows) : unit =
    at[At.GammaShift] <- ln (at[At.AC] * at[At.BD] / (at[At.AD] * at[At.BC]))

    for line in 0..1 do
        if anyLess record[Layout.Transfers + line] (zero ()) then
            at[At.Arguments] <- at[At.AC + line] * (0.5 / (mass * mass))
            at[At.Arguments + 1] <- at[At.BC - line] / at[At.AB]

            for lane in 0 .. width () - 1 do
                let correction = MassTerms.correction (at.Lane(At.Arguments, lane)) (at.Lane(At.Arguments + 1, lane))
                at.SetLane(At.GammaShift, lane, at.Lane(At.GammaShift, lane) + correction)

    at[At.GammaShift] <- at[At.GammaShift] * (Constants.Alpha0 / Math.PI)

/// ln|t| of each line, or ln s where it is not screened, and the running coupling.
let transfers (running: RunningTable) (record: Rows) (at: Rows) : unit =
    at[At.Running] <- one ()

    for line in 0..1 do
        at[At.LogTransfers + line] <-
            ln (choose (isScreened record line) -record[Layout.Transfers + line] (square record[Layout.SqrtS]))

        if anyLess record[Layout.Transfers + line] (zero ()) then
            for lane in 0 .. width () - 1 do
                at.SetLane(At.Arguments, lane, running.At(at.Lane(At.LogTransfers + line, lane)))

            at[At.Running] <- at[At.Running] * choose (isScreened record line) (square at[At.Arguments]) (one ())

/// The real weight, exp ΔU and the scale factor together, in both normalisations, after `transfers`.
let weights (setup: Setup) (record: Rows) (at: Rows) : unit =
    let mass = setup.ElectronMass
    let screened = isScreened record 0 ||| isScreened record 1
    products mass record at
    gammaShift mass record at
    let shift = at[At.GammaShift]
    let scale =
        (at[At.LogTransfers] + at[At.LogTransfers + 1] - ln record[Layout.SqrtS] * 4.0)
        * (0.75 * Constants.Alpha0 / Math.PI)
    let weight = realWeight mass record at * exponential (fma shift (splat (log setup.InfraredCut)) scale)
    at[At.Epsilon] <- choose screened weight (one ())
    at[At.HalfEpsilon] <- choose screened (weight * exponential (shift * -(log 2.0))) (one ())
