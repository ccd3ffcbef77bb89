/// From the hard frame to the beams' rest frame: the event is turned in the frame Q that recoils against the photons,
/// and then boosted.
module internal EcsHybrid.Physics.Portable.Recoil

open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Records

/// The hard event boosted along z, as if the photons had no p_T, by this factor on p⁺.
let boostAlongBeams (boost: V) (legs: int) (record: Record) (target: Momenta) : unit =
    let perBoost = one () / boost

    for leg in Legs.FirstFinal .. legs - 1 do
        let hard = record.Hard[leg]
        target[leg].Set(hard.Plus * boost, hard.Minus * perBoost, hard.Transverse)

/// A momentum by E, p_z and p_x + i p_y.
[<Struct; NoComparison; NoEquality>]
type private Cartesian = { E: V; Z: V; T: C }

let inline private cartesian (p: LightCone) : Cartesian =
    { E = (p.Plus + p.Minus) * 0.5; Z = (p.Plus - p.Minus) * 0.5; T = p.Transverse }

/// A turn about the transverse axis across `Direction`, from +z towards it.
[<Struct; NoComparison; NoEquality>]
type private Tilt = { Direction: C; Cosine: V; Sine: V }

let inline private tilted (tilt: Tilt) (p: Cartesian) : Cartesian =
    let along = fma p.T.Re tilt.Direction.Re (p.T.Im * tilt.Direction.Im)
    let shift = fma tilt.Sine p.Z ((tilt.Cosine - one ()) * along)
    { E = p.E; Z = fnma tilt.Sine along (tilt.Cosine * p.Z); T = addScaled shift tilt.Direction p.T }

let inline private direction (pT: C) (length: V) : C = scale (one () / larger length (splat 1e-150)) pT

/// The particle with the smallest product with a beam.
[<Struct; NoComparison; NoEquality>]
type private Closest = { P: Cartesian; MassSquared: V; Product: V }

let private findClosest (masses: float[]) (record: Record) : Closest =
    let a = record.Hard[0]
    let mutable best = { P = cartesian a; MassSquared = zero (); Product = splat infinity }

    for leg in Legs.FirstFinal .. masses.Length - 1 do
        let p = record.Hard[leg]
        let product = fma a.Plus (smaller p.Plus p.Minus) (a.Minus * larger p.Plus p.Minus) * 0.5
        let closer, own = less product best.Product, cartesian p

        best <-
            {
                P =
                    {
                        E = choose closer own.E best.P.E
                        Z = choose closer own.Z best.P.Z
                        T = chooseComplex closer own.T best.P.T
                    }
                MassSquared = choose closer (splat (masses[leg] * masses[leg])) best.MassSquared
                Product = smaller product best.Product
            }

    best

/// The two tilts that give the closest particle the angle to its nominal beam at which their product is that of the
/// hard frame. Where no angle does, it goes along the beam. The second alone lays the hard axis along that beam.
let private keepTransfer (masses: float[]) (q: inref<Cartesian>) (record: Record) : struct (Tilt * Tilt) =
    let closest, lab = findClosest masses record, cartesian record.Rest[0]
    let kept, energy, mass2 = closest.P, record.SqrtSPrime, splat (masses[0] * masses[0])
    let sign = choose (less kept.Z (zero ())) (splat -1.0) (one ())
    let beamE = fnma (lab.Z * sign) q.Z (lab.E * q.E) / energy
    let shift = (lab.E + beamE) / (q.E + energy)
    let beamZ, beamT = fnma shift q.Z (lab.Z * sign) * sign, scale (-shift * sign) q.T
    let beamPt, pt = root (norm beamT), root (norm kept.T)
    let beamP, p = root (fma beamZ beamZ (square beamPt)), root (fma kept.Z kept.Z (square pt))
    let collinear = fma closest.MassSquared (square beamP) (mass2 * square kept.E) / fma p beamP (kept.E * beamE)
    let half = clamp 0.0 1.0 ((closest.Product - collinear) / (p * beamP * 2.0))
    let cosine, sine = (one () - half - half) * sign, root (half * (one () - half)) * 2.0
    let perP, perBeam = one () / p, one () / beamP

    struct ({
                Direction = direction kept.T pt
                Cosine = fma sine pt (cosine * kept.Z) * perP
                Sine = fnma cosine pt (sine * kept.Z) * perP
            },
            { Direction = direction beamT beamPt; Cosine = beamZ * perBeam; Sine = beamPt * perBeam })

/// Fills in the final particles in the beams' rest frame, given the sum of the photons. An event without photons is the
/// hard event, to the last bit.
let orient (orientation: Orientation) (masses: float[]) (photons: LightCone) (record: Record) : unit =
    let lost, straight = cartesian photons, { Direction = nothing (); Cosine = one (); Sine = zero () }
    let q = { E = record.SqrtS - lost.E; Z = -lost.Z; T = negate lost.T }
    let struct (first, second) =
        if orientation = Orientation.Plain then
            struct (straight, straight)
        else
            keepTransfer masses &q record

    // A collinear photon must turn nothing. Keeping the product with a beam that is 1/x as fast scales p_T² by x.
    let keepsAngle =
        if orientation = Orientation.EachLine then
            unless (record.IsScreened 0 ||| record.IsScreened 1)
        else
            zero ()
    let first =
        { first with
            Cosine = choose keepsAngle (one ()) first.Cosine
            Sine = first.Sine &&& unless keepsAngle
        }
    let perEnergy, perSum = one () / record.SqrtSPrime, one () / (q.E + record.SqrtSPrime)

    for leg in Legs.FirstFinal .. masses.Length - 1 do
        let p, rest = tilted second (tilted first (cartesian record.Hard[leg])), record.Rest[leg]
        let e = fma p.E q.E (fma p.Z q.Z (fma p.T.Re q.T.Re (p.T.Im * q.T.Im))) * perEnergy
        let shift = (p.E + e) * perSum
        let pz, pT = fma shift q.Z p.Z, addScaled shift q.T p.T
        let transverse = norm pT + splat (masses[leg] * masses[leg])
        let large = root (fma pz pz transverse) + magnitude pz
        let small, backward = transverse / large, less pz (zero ())
        rest.Set(choose backward small large, choose backward large small, pT)
        rest.SetWhere(unless record.Radiates, record.Hard[leg])

/// After `orient`: turns again one event that has both leptons in their cones in the hard frame, and more to recoil.
let keepBoth (setup: Setup) (state: StatePlan) (trial: Trial) (lane: int) (photons: LightCone) (record: Record) : unit =
    let closest (line: int) : int option =
        state.Leptons[line]
        |> Array.filter (fun leg -> (trial.Hard leg).AngleTo(trial.Hard line) <= setup.ScreeningCone)
        |> Array.sortBy (fun leg -> (trial.Hard leg).Dot(trial.Hard line))
        |> Array.tryHead

    match closest 0, closest 1 with
    | Some electron, Some positron when trial.PhotonCount > 0 && not state.Process.IsElastic ->
        let lost = cartesian photons
        let q =
            FourMomentum.OnShell(
                laneOf record.SqrtSPrime lane,
                -(laneOf lost.T.Re lane),
                -(laneOf lost.T.Im lane),
                -(laneOf lost.Z lane)
            )
        let momenta =
            BothTransfers.orient
                (trial.Rest 0)
                (trial.Rest 1)
                q
                (Array.init trial.LegCount trial.Hard)
                electron
                positron

        for leg in Legs.FirstFinal .. trial.LegCount - 1 do
            record.Rest[leg].Store(lane, state.Process.Masses[leg], momenta[leg])
    | _ -> ()
