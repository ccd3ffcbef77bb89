/// Orientation.EachLine. The hard event is first boosted along z, as if the photons had no p_T. Each photon's p_T
/// goes to the line that radiated it: to its lepton if it is screened, and else to the rest of the event. The two
/// bodies that recoil then share p⁺ and p⁻ so as to stay on their mass shells.
/// Whatever lies between two screened lines is not moved at all.
module internal EcsHybrid.Physics.Portable.LineRecoil

open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes

module private At =
    /// The four fermions, from the boosted hard event to the result.
    [<Literal>]
    let Fermions: int = 0

    /// For each line, the leg of its lepton; 0 if it is not screened.
    [<Literal>]
    let Legs: int = 16

    /// For each line, the sum of its photons.
    [<Literal>]
    let Radiated: int = 18

    /// For each line, the masks of the four fermions that belong to its body.
    [<Literal>]
    let Members: int = 26

    /// For each line, its body's component along the beam, and the other one before and after the kick.
    [<Literal>]
    let Bodies: int = 34

    /// p⁺ and p⁻ of the two bodies together.
    [<Literal>]
    let Room: int = 40

[<Literal>]
let Scratch: int = 42

let inline private fermion (at: Rows) (leg: int) : Rows = at.From(At.Fermions + 4 * (leg - 2))
let inline private isLeg (at: Rows) (line: int) (leg: int) : V = equal at[At.Legs + line] (splat (float leg))

let private boostAlongBeams (photons: Rows) (record: Rows) (at: Rows) : unit =
    at[At.Room] <- record[Layout.SqrtS] - photons[0]
    at[At.Room + 1] <- record[Layout.SqrtS] - photons[1]
    let boost = root (at[At.Room] / at[At.Room + 1])
    let perBoost = one () / boost

    for leg in 2..5 do
        let hard, p = record.From(Layout.Hard + 4 * leg), fermion at leg
        p[0] <- hard[0] * boost
        p[1] <- hard[1] * perBoost
        p.Put(2, hard.Complex 2)

/// A line's lepton has the smallest |t| of the hard frame, if that is below Setup.screeningTransfer. Screening sees
/// it before any recoil, boosted along z until its hard beam is the real one. It thus keeps its t, and a hard photon is
/// screened once its p_T exceeds the lepton's, as in the exact amplitude.
let private findLepton (setup: Setup) (legs: int[]) (line: int) (record: Rows) (at: Rows) : unit =
    let lepton = record.From(Layout.Leptons + 4 * line)
    let boost = record[Layout.Rest] / record[Layout.Hard]
    let mutable best = square record[Layout.SqrtSPrime] * -(Setup.screeningTransfer setup.ScreeningCone)
    Screen.setFictitious record line
    at[At.Legs + line] <- zero ()

    for leg in legs do
        let t = Screen.transferTo setup.ElectronMass (record.From Layout.Hard) (zero ()) line leg
        let better, p = less best t, record.From(Layout.Hard + 4 * leg)
        best <- choose better t best
        at[At.Legs + line] <- choose better (splat (float leg)) at[At.Legs + line]

        lepton[line] <- choose better (p[line] * boost) lepton[line]
        lepton[1 - line] <- choose better (p[1 - line] / boost) lepton[1 - line]
        lepton[2] <- choose better p[2] lepton[2]
        lepton[3] <- choose better p[3] lepton[3]

    record[Layout.Transfers + line] <- best &&& less (zero ()) at[At.Legs + line]

/// The lanes where a line's lepton comes from a W or Z, whose mass a kick would spoil: there the boson's propagator,
/// M²/|p² − M² + iMΓ|², exceeds the photon's, 1/|t|.
let private fromDecay (state: StatePlan) (record: Rows) (at: Rows) : V =
    let masses = state.Nominal.Program.Masses
    let inline massSquared (leg: int) : V = splat (masses[leg] * masses[leg])
    let inline hard (leg: int) : Rows = record.From(Layout.Hard + 4 * leg)
    let mutable found = zero ()

    for { Lepton = lepton; Partner = partner; Mass = mass; Width = width } in state.Decays do
        let line = if state.Process.IsKet lepton then 1 else 0
        let pair = Systems.twiceDot (hard lepton) (massSquared lepton) (hard partner) (massSquared partner) 0
        let offShell = square (pair * (1.0 / mass) - splat mass) + splat (width * width)
        found <- found ||| (isLeg at line lepton &&& less offShell -record[Layout.Transfers + line])

    found

/// A photon belongs to the line with the larger dipole, (aC) or (bD).
let private sharePhotons (mass: float) (photons: Rows) (record: Rows) (at: Rows) : unit =
    let a, b, mass2 = record.From Layout.Rest, record.From(Layout.Rest + 4), splat (mass * mass)
    let c, d = record.From Layout.Leptons, record.From(Layout.Leptons + 4)
    let aC, bD = Screen.withBeam a c, Screen.withBeam b d
    let sum = at.From At.Radiated

    for i in 0..3 do
        sum[i] <- zero ()

    for slot in 0 .. Photons.slots record - 1 do
        let k = record.From(Layout.Photons + 4 * slot)
        let nearMinus = Screen.withBeam a k * Systems.twiceDot c mass2 k (zero ()) 0
        let nearPlus = Screen.withBeam b k * Systems.twiceDot d mass2 k (zero ()) 1
        let own = less (bD * nearMinus) (aC * nearPlus) &&& less (splat (float slot)) record[Layout.PhotonCount]

        for i in 0..3 do
            sum[i] <- sum[i] + (k[i] &&& own)

    for i in 0..3 do
        sum[4 + i] <- photons[i] - sum[i]

/// A line's photons K and its kicked lepton C have a mass, and so its virtual photon q a least virtuality: |t| grows by
/// Δ = q⁺(K⁻ + K_T²/C⁺), on average over the azimuth. The rate falls as 1/|t|, which the Born does not know, so the
/// screening weight takes the factor 1/[1 + Δ/(|t| + m²)]. It is 1 for soft and for collinear photons, and removes
/// the kicks that a slow lepton could not take.
let private virtualityFactor (mass: float) (line: int) (record: Rows) (at: Rows) : V =
    let k, t = at.From(At.Radiated + 4 * line), record[Layout.Transfers + line]
    let kept = record[Layout.Leptons + 5 * line] / record[Layout.Rest]
    let beam = record[Layout.Hard] * root (at[At.Room + line] / at[At.Room + 1 - line])
    let growth = larger (zero ()) (one () - kept) * (beam * larger (zero ()) k[1 - line] + norm (k.Complex 2) / kept)
    choose (less t (zero ())) (one () / (one () + growth / (splat (mass * mass) - t))) (one ())

/// Shares a line's kick among the fermions of its body by their momenta along its beam. That is the Lorentz
/// transformation which leaves the direction of the other beam alone.
let private kick (masses: float[]) (line: int) (at: Rows) : unit =
    let members, body = at.From(At.Members + 4 * line - 2), at.From(At.Bodies + 3 * line)
    let isScreened = less (zero ()) at[At.Legs + line]

    for i in 0..2 do
        body[i] <- zero ()

    for leg in 2..5 do
        members[leg] <- choose isScreened (isLeg at line leg) (unless (isLeg at (1 - line) leg))
        body[0] <- body[0] + ((fermion at leg)[line] &&& members[leg])

    let perAlong = scale (splat -1.0 / body[0]) (at.Complex(At.Radiated + 4 * line + 2))

    for leg in 2..5 do
        let p, belongs = fermion at leg, members[leg]
        let pT = addScaled p[line] perAlong (p.Complex 2)
        let across = (norm pT + splat (masses[leg] * masses[leg])) / p[line]
        body[1] <- body[1] + (p[1 - line] &&& belongs)
        body[2] <- body[2] + (across &&& belongs)
        p[1 - line] <- choose belongs across p[1 - line]
        p[2] <- choose belongs pT.Re p[2]
        p[3] <- choose belongs pT.Im p[3]

/// Boosts both bodies along z to fill the room, in the order of rapidity that they had. Returns the lanes where they fit.
let private balance (at: Rows) : V =
    let inline belongs (line: int) (leg: int) : V = at[At.Members + 4 * line + leg - 2]
    let bodies = at.From At.Bodies

    for leg in 2..5 do
        for side in 0..1 do
            at[At.Room + side] <-
                at[At.Room + side] - ((fermion at leg)[side] &&& unless (belongs 0 leg ||| belongs 1 leg))

    let s, first, second = at[At.Room] * at[At.Room + 1], bodies[0] * bodies[2], bodies[3] * bodies[5]
    let kallen = square (s - first - second) - first * second * 4.0
    let inOrder = less (bodies[1] * bodies[4]) (bodies[0] * bodies[3])

    for line in 0..1 do
        let own = if line = 0 then first else second
        let sum = s + (if line = 0 then first - second else second - first) + root kallen
        let boost = choose inOrder (sum / (s + s)) ((own + own) / sum) * at[At.Room + line] / bodies[3 * line]
        let perBoost = one () / boost

        for leg in 2..5 do
            let p = fermion at leg
            p[line] <- choose (belongs line leg) (p[line] * boost) p[line]
            p[1 - line] <- choose (belongs line leg) (p[1 - line] * perBoost) p[1 - line]

    less (zero ()) kallen &&& less (first + second) s &&& less (zero ()) at[At.Room]

/// Fills in the screened lines and the fermions in the beams' rest frame, given the sum of the photons. An event is
/// turned as a whole if it has no screened line, if its lepton comes from a decay, or if the kicks do not fit.
let orient (setup: Setup) (state: StatePlan) (photons: Rows) (record: Rows) (at: Rows) (rigid: Rows) : unit =
    let masses = state.Nominal.Program.Masses
    boostAlongBeams photons record at

    for line in 0..1 do
        findLepton setup state.Leptons[line] line record at

    let legs, radiates = at[At.Legs] + at[At.Legs + 1], less (zero ()) record[Layout.EnergyLoss]
    let mutable kicked = zero ()
    record[Layout.RecoilFactor] <- one ()

    if anyLess (zero ()) legs then
        sharePhotons setup.ElectronMass photons record at
        let decays = fromDecay state record at
        let factor = virtualityFactor setup.ElectronMass 0 record at * virtualityFactor setup.ElectronMass 1 record at
        record[Layout.RecoilFactor] <- choose decays (one ()) factor
        kick masses 0 at
        kick masses 1 at
        kicked <- balance at &&& less (zero ()) legs &&& radiates &&& unless decays

    let turned = radiates &&& unless kicked

    if anyLess (zero ()) (one () &&& turned) then
        Recoil.orient setup.Orientation masses photons record rigid

    for row in 8..23 do
        let unmoved = choose turned record[Layout.Rest + row] record[Layout.Hard + row]
        record[Layout.Rest + row] <- choose kicked at[At.Fermions + row - 8] unmoved
