/// From the hard frame to the beams' rest frame: the event is turned in the frame Q that recoils against the photons,
/// and then boosted. Vectors in the scratch space are Cartesian: E, p_z, p_x, p_y.
module internal EcsHybrid.Physics.Portable.Recoil

open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes

module private At =
    [<Literal>]
    let Q: int = 0

    /// The four fermions.
    [<Literal>]
    let Fermions: int = 4

    /// The fermion that keeps its transfer, then its squared mass, its product with its beam, and that beam's sign.
    [<Literal>]
    let Kept: int = 20

[<Literal>]
let Scratch: int = 27

let inline private cartesian (p: Rows) (target: Rows) : unit =
    let plus, minus = p[0], p[1]
    target[0] <- (plus + minus) * 0.5
    target[1] <- (plus - minus) * 0.5
    target.Put(2, p.Complex 2)

/// Finds the smallest of the eight products of a beam with a fermion.
let private findClosest (masses: float[]) (record: Rows) (at: Rows) : unit =
    let a, kept = record.From Layout.Hard, at.From At.Kept
    kept[5] <- splat infinity

    for leg in 2..5 do
        let p, own = record.From(Layout.Hard + 4 * leg), at.From(At.Fermions + 4 * (leg - 2))
        let product = fma a[0] (smaller p[0] p[1]) (a[1] * larger p[0] p[1]) * 0.5
        let closer = less product kept[5]

        for i in 0..3 do
            kept[i] <- choose closer own[i] kept[i]

        kept[4] <- choose closer (splat (masses[leg] * masses[leg])) kept[4]
        kept[5] <- smaller product kept[5]

    kept[6] <- choose (less kept[1] (zero ())) (splat -1.0) (one ())

/// Turns every fermion about the transverse axis across `direction`, from +z towards `direction`.
let private tilt (fermions: Rows) (direction: C) (cosine: V) (sine: V) : unit =
    for i in 0..3 do
        let p = fermions.From(4 * i)
        let pz, along = p[1], fma p[2] direction.Re (p[3] * direction.Im)
        p[1] <- fnma sine along (cosine * pz)
        p.Put(2, addScaled (fma sine pz ((cosine - one ()) * along)) direction (p.Complex 2))

let inline private direction (pT: C) (length: V) : C = scale (one () / larger length (splat 1e-150)) pT

/// Gives the closest fermion the angle to its nominal beam at which their product is that of the hard frame. Where no
/// angle does, it goes along the beam.
let private keepTransfer (mass: float) (record: Rows) (at: Rows) : unit =
    let q, kept, a = at.From At.Q, at.From At.Kept, record.From Layout.Rest
    let sign, energy, mass2 = kept[6], record[Layout.SqrtSPrime], splat (mass * mass)
    let labE, labZ = (a[0] + a[1]) * 0.5, (a[0] - a[1]) * sign * 0.5
    let beamE = fnma labZ q[1] (labE * q[0]) / energy
    let shift = (labE + beamE) / (q[0] + energy)
    let beamZ, beamT = fnma shift q[1] labZ * sign, scale (-shift * sign) (q.Complex 2)
    let beamPt = root (norm beamT)
    let beamP = root (fma beamZ beamZ (square beamPt))
    let pt = root (norm (kept.Complex 2))
    let p = root (fma kept[1] kept[1] (square pt))
    let collinear = fma kept[4] (square beamP) (mass2 * square kept[0]) / fma p beamP (kept[0] * beamE)
    let half = clamp 0.0 1.0 ((kept[5] - collinear) / (p * beamP * 2.0))
    let cosine, sine = (one () - half - half) * sign, root (half * (one () - half)) * 2.0
    let perP, perBeam = one () / p, one () / beamP
    let fermions = at.From At.Fermions
    tilt
        fermions
        (direction (kept.Complex 2) pt)
        (fma sine pt (cosine * kept[1]) * perP)
        (fnma cosine pt (sine * kept[1]) * perP)
    tilt fermions (direction beamT beamPt) (beamZ * perBeam) (beamPt * perBeam)

/// Boosts the fermions out of the frame Q. An event without photons is the hard event, to the last bit.
let private boost (masses: float[]) (record: Rows) (at: Rows) : unit =
    let q, energy = at.From At.Q, record[Layout.SqrtSPrime]
    let radiates = less (zero ()) record[Layout.EnergyLoss]
    let perEnergy, perSum = one () / energy, one () / (q[0] + energy)

    for leg in 2..5 do
        let p = at.From(At.Fermions + 4 * (leg - 2))
        let hard, rest = record.From(Layout.Hard + 4 * leg), record.From(Layout.Rest + 4 * leg)
        let e = fma p[0] q[0] (fma p[1] q[1] (fma p[2] q[2] (p[3] * q[3]))) * perEnergy
        let shift = (p[0] + e) * perSum
        let pz, pT = fma shift q[1] p[1], addScaled shift (q.Complex 2) (p.Complex 2)
        let transverse = norm pT + splat (masses[leg] * masses[leg])
        let large = root (fma pz pz transverse) + magnitude pz
        let small, backward = transverse / large, less pz (zero ())
        rest[0] <- choose radiates (choose backward small large) hard[0]
        rest[1] <- choose radiates (choose backward large small) hard[1]
        rest[2] <- choose radiates pT.Re hard[2]
        rest[3] <- choose radiates pT.Im hard[3]

/// Fills in the fermions in the beams' rest frame, given the sum of the photons.
let orient (orientation: Orientation) (masses: float[]) (photons: Rows) (record: Rows) (at: Rows) : unit =
    let q = at.From At.Q
    q[0] <- record[Layout.SqrtS] - (photons[0] + photons[1]) * 0.5
    q[1] <- (photons[1] - photons[0]) * 0.5
    q.Put(2, negate (photons.Complex 2))

    for leg in 2..5 do
        cartesian (record.From(Layout.Hard + 4 * leg)) (at.From(At.Fermions + 4 * (leg - 2)))

    if orientation <> Orientation.Plain then
        findClosest masses record at
        keepTransfer masses[0] record at

    boost masses record at

/// After `orient`: turns again one event that has both leptons in their cones in the hard frame.
let keepBoth (setup: Setup) (state: StatePlan) (trial: Trial) (lane: int) (record: Rows) (at: Rows) : unit =
    let closest (line: int) : int option =
        state.Leptons[line]
        |> Array.filter (fun leg -> (trial.Hard leg).AngleTo(trial.Hard line) <= setup.ScreeningCone)
        |> Array.sortBy (fun leg -> (trial.Hard leg).Dot(trial.Hard line))
        |> Array.tryHead

    match closest 0, closest 1 with
    | Some electron, Some positron when trial.PhotonCount > 0 ->
        let q =
            FourMomentum.OnShell(
                record.Lane(Layout.SqrtSPrime, lane),
                at.Lane(At.Q + 2, lane),
                at.Lane(At.Q + 3, lane),
                at.Lane(At.Q + 1, lane)
            )
        let momenta = BothTransfers.orient (trial.Rest 0) (trial.Rest 1) q (Array.init 6 trial.Hard) electron positron

        for leg in 2..5 do
            Systems.store (record.From(Layout.Rest + 4 * leg)) lane state.Nominal.Program.Masses[leg] momenta[leg]
    | _ -> ()
