/// Finds an event's screened lines, and hands them to the formulas of Screening.
module internal EcsHybrid.Physics.Portable.Screen

open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Reals
open EcsHybrid.Physics.Portable.Records
open EcsHybrid.Physics.Portable.Formulas

/// The fictitious electron, for a line that is not screened.
let setFictitious (mass: float) (record: Record) (line: int) : unit =
    let standIn = Screening.fictitiousElectron (larger (record.SqrtS * 0.5) (splat mass)) mass
    record.Leptons[line].Set(standIn.Plus, standIn.Minus, standIn.Transverse)

/// t < 0 from a line's beam to a final lepton, among these momenta and the photons that took `radiated` along that
/// beam.
let transferTo (masses: float[]) (frame: Momenta) (radiated: V) (line: int) (leg: int) : V =
    let mutable lost = radiated - frame[1 - line].Along line

    for other in Legs.FirstFinal .. masses.Length - 1 do
        if other <> leg then
            lost <- lost + frame[other].Along line

    smaller (transfer frame[line] frame[leg] (splat (masses[leg] * masses[leg])) (zero ()) lost line) (splat -1e-300)

/// Finds a line's lepton: of those in the cone around its beam, the one with the smallest |t|. With collinear ISR, t is
/// that of the hard frame. `photons` is the sum of the photons that take part in t.
let findLepton (setup: Setup) (cone: C) (state: StatePlan) (line: int) (photons: LightCone) (record: Record) : unit =
    let frame = if setup.Isr = Isr.Collinear then record.Hard else record.Rest
    setFictitious setup.ElectronMass record line
    let mutable best = splat -infinity

    for leg in state.Leptons[line] do
        let p = record.Rest[leg]
        let outside = less ((p.Along line - p.Against line) * cone.Im * 0.5) (root (norm p.Transverse) * cone.Re)
        let t = transferTo state.Process.Masses frame (photons.Along line) line leg
        let better = less best t &&& unless outside
        best <- choose better t best
        record.Leptons[line].SetWhere(better, p)

    record.Transfer line <- best &&& less (splat -infinity) best

/// The paper's running coupling, (α(t)/α)² for each screened line. Two lines that share one photon take it once.
let running (table: RunningTable) (alpha: float) (sharesPhoton: bool) (record: Record) (scratch: Rows) : V =
    let mutable product = one ()

    for line in 0..1 do
        if any (record.IsScreened line) then
            Functions.lookUp table -(record.Transfer line) scratch
            product <- product * choose (record.IsScreened line) (square (scratch[0] * (1.0 / alpha))) (one ())

    if sharesPhoton then
        choose (record.IsScreened 0 &&& record.IsScreened 1) (root product) product
    else
        product

/// Π w(k).
let private realWeight (charges: inref<Charges>) (record: Record) : V =
    let mutable product = one ()

    for slot in 0 .. record.Slots - 1 do
        let w = Screening.realWeight charges (momentumOf record.Photons[slot] 0.0)
        product <- product * choose (record.HasPhoton slot) (larger (zero ()) w) (one ())

    product

let private scaleFactor (setup: Setup) (record: Record) : V =
    // A line has no collinear logarithm below m², which the paper's factor does not know.
    let least = splat (if setup.RecoilsByLine then setup.ElectronMass * setup.ElectronMass else 0.0)
    let mutable product = one ()

    for line in 0..1 do
        if any (record.IsScreened line) then
            let factor = Screening.scaleFactorAt setup.PhotonAlpha (square record.SqrtS) (record.Transfer line - least)
            product <- product * choose (record.IsScreened line) factor (one ())

    product

/// Sets the factors of screening, which are 1 for an event without a screened line.
let weigh (setup: Setup) (record: Record) (factors: Factors) : unit =
    let screened = record.IsScreened 0 ||| record.IsScreened 1
    let inline set (factor: Factor) (value: V) : unit = factors[factor] <- choose screened value (one ())
    factors[Factor.ScreeningScale] <- scaleFactor setup record
    factors[Factor.Recoil] <- record.RecoilFactor

    if any screened then
        let inline electron (p: LightCone) : Momentum = momentumOf p setup.ElectronMass
        let charges =
            {
                A = electron record.Rest[0]
                B = electron record.Rest[1]
                C = electron record.Leptons[0]
                D = electron record.Leptons[1]
            }
        let shift = Screening.gammaShiftAt setup.PhotonAlpha screened charges
        let half = Screening.normalisationHalfEpsilon shift setup.InfraredCut
        let whole = Screening.normalisationEpsilon shift setup.InfraredCut
        let isHalf = setup.Normalisation = Normalisation.HalfEpsilon
        set Factor.Screening (realWeight &charges record)
        set Factor.ScreeningNormalisation (if isHalf then half else whole)
        set Factor.OtherNormalisation (if isHalf then whole else half)
    else
        factors[Factor.Screening] <- one ()
        factors[Factor.ScreeningNormalisation] <- one ()
        factors[Factor.OtherNormalisation] <- one ()
