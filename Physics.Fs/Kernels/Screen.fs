/// The screening weights in lanes. Radiation/ has the same formulas, plainly written.
module internal EcsHybrid.Physics.Portable.Screen

open System
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.Functions

/// The fictitious electron, for a line that is not screened.
let setFictitious (record: Rows) (line: int) : unit =
    let a, lepton = record.From Layout.Rest, record.From(Layout.Leptons + 4 * line)
    lepton[0] <- (a[0] + a[1]) * 0.5
    lepton[1] <- lepton[0]
    lepton.Put(2, complex ((a[0] - a[1]) * 0.5) (zero ()))

/// t < 0 from a line's beam to a final lepton, among six momenta and the photons that took `radiated` along that beam.
let transferTo (mass: float) (frame: Rows) (radiated: V) (line: int) (leg: int) : V =
    let mutable lost = radiated - frame[4 * (1 - line) + line]

    for other in 2..5 do
        if other <> leg then
            lost <- lost + frame[4 * other + line]

    smaller
        (Systems.transfer (frame.From(4 * line)) (frame.From(4 * leg)) (splat (mass * mass)) lost line)
        (splat -1e-300)

/// Finds a line's lepton: of those in the cone around its beam, the one with the smallest |t|. With collinear ISR, t is
/// that of the hard frame. `photons` is the sum of the photons that take part in t.
let findLepton (setup: Setup) (cone: C) (legs: int[]) (line: int) (photons: Rows) (record: Rows) : unit =
    let lepton = record.From(Layout.Leptons + 4 * line)
    let frame = record.From(if setup.Isr = Isr.Collinear then Layout.Hard else Layout.Rest)
    setFictitious record line
    let mutable best = splat -infinity

    for leg in legs do
        let p = record.From(Layout.Rest + 4 * leg)
        let outside = less ((p[line] - p[1 - line]) * cone.Im * 0.5) (root (norm (p.Complex 2)) * cone.Re)
        let t = transferTo setup.ElectronMass frame photons[line] line leg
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

    /// Π α(t)² over the screened lines.
    [<Literal>]
    let Running: int = 9

    /// α(t) of one line.
    [<Literal>]
    let Alpha: int = 10

[<Literal>]
let Scratch: int = 11

/// 2 p·q, where p is along the z axis.
let inline withBeam (p: Rows) (q: Rows) : V = fma p[0] q[1] (p[1] * q[0])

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

/// MassTerms.correction.
let private massTerms (aC: V) (z: V) : V =
    let p2 = larger (zero ()) ((aC - one ()) * (aC + one ()))
    let p, inverse = root p2, one () / (aC + z)
    let x, rapid = p * inverse, aC + p
    let x2 = square x
    let series = fma x2 (fma x2 (fma x2 (splat (1.0 / 9.0)) (splat (1.0 / 7.0))) (splat 0.2)) (splat (1.0 / 3.0))
    let closed = (ln (rapid * (rapid + z) / fma rapid z (one ())) * 0.5 - x) / (x2 * x)
    let bracket = (p2 + p2 + one () - square z) * square inverse * choose (less x2 (splat 1e-3)) series closed
    aC * inverse * (one () + bracket) + one () - ln ((aC + aC) / z)

let private charges (mass: float) (record: Rows) (lane: int) : Charges =
    let electron (row: int) : FourMomentum =
        let pz = 0.5 * (record.Lane(row, lane) - record.Lane(row + 1, lane))
        FourMomentum.OnShell(mass, record.Lane(row + 2, lane), record.Lane(row + 3, lane), pz)

    {
        A = electron Layout.Rest
        B = electron (Layout.Rest + 4)
        C = electron Layout.Leptons
        D = electron (Layout.Leptons + 4)
    }

/// Screening.gammaShift, after `products`. The rare lane with a very slow lepton goes to that function itself.
let gammaShift (mass: float) (record: Rows) (at: Rows) : unit =
    let twiceMass2 = 2.0 * mass * mass
    at[At.GammaShift] <- ln (at[At.AC] * at[At.BD] / (at[At.AD] * at[At.BC]))

    for line in 0..1 do
        if anyLess record[Layout.Transfers + line] (zero ()) then
            let z = root (at[At.BC - line] * at[At.CD] / (at[At.AB] * at[At.AD + line]))
            let terms = massTerms (at[At.AC + line] * (1.0 / twiceMass2)) z
            at[At.GammaShift] <- at[At.GammaShift] + (terms &&& isScreened record line)

    at[At.GammaShift] <- at[At.GammaShift] * (Constants.Alpha0 / Math.PI)

    for lane in 0 .. width () - 1 do
        let inline twice (row: int) : float = at.Lane(row, lane)
        let isFast =
            MassTerms.apply
                twiceMass2
                (twice At.AB)
                (twice At.AC)
                (twice At.AD)
                (twice At.BC)
                (twice At.BD)
                (twice At.CD)

        if not isFast && record.Lane(Layout.Transfers, lane) + record.Lane(Layout.Transfers + 1, lane) < 0.0 then
            at.SetLane(At.GammaShift, lane, Screening.gammaShift (charges mass record lane))

/// The paper's running coupling, Π α(t)² over the screened lines.
let running (table: RunningTable) (record: Rows) (at: Rows) : unit =
    at[At.Running] <- one ()

    for line in 0..1 do
        if anyLess record[Layout.Transfers + line] (zero ()) then
            lookUp table -record[Layout.Transfers + line] (at.From At.Alpha)
            at[At.Running] <- at[At.Running] * choose (isScreened record line) (square at[At.Alpha]) (one ())

/// The real weight, exp ΔU and the scale factor together, in both normalisations.
let weights (setup: Setup) (record: Rows) (at: Rows) : unit =
    let mass = setup.ElectronMass
    let screened = isScreened record 0 ||| isScreened record 1
    products mass record at
    gammaShift mass record at
    let shift = at[At.GammaShift]
    let s = square record[Layout.SqrtS]
    // A line has no collinear logarithm below m², which the paper's factor does not know.
    let least = splat (if setup.RecoilsByLine then mass * mass else 0.0)
    let inline share (line: int) : V =
        choose (isScreened record line) ((least - record[Layout.Transfers + line]) / s) (one ())
    let scale = ln (share 0 * share 1) * (0.75 * Constants.Alpha0 / Math.PI)
    let recoil = if setup.RecoilsByLine then record[Layout.RecoilFactor] else one ()
    let weight = realWeight mass record at * recoil * exponential (fma shift (splat (log setup.InfraredCut)) scale)
    at[At.Epsilon] <- choose screened weight (one ())
    at[At.HalfEpsilon] <- choose screened (weight * exponential (shift * -(log 2.0))) (one ())
