/// Collinear ISR: each beam loses a fraction y to one photon along itself, or, below ε, to none.
module internal EcsHybrid.Physics.Portable.Collinear

open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Functions
open EcsHybrid.Physics.Portable.Records

/// Shares the energy loss between the beams, and boosts the hard event. With ξ = −ln(1 − y), dy₁dy₂ = dv dξ_soft.
let draw (setup: Setup) (legs: int) (keys: V) (record: Record) : unit =
    let cut = setup.InfraredCut * (1.0 + 0.5 * setup.InfraredCut)
    let eta = StructureFunction.etaAt setup.PhotonAlpha (setup.SqrtS * setup.SqrtS) setup.ElectronMass
    let v, sqrtS, energy = record.EnergyLoss, record.SqrtS, record.SqrtSPrime
    let range = larger (zero ()) (ln (larger (ln (one () - v) * (-0.5 / cut)) (splat 0.5)))
    let alone = exponential (range * -eta)
    let both = less alone (random keys Draw.Photons 1)
    let soft = (exponential (range * random keys Draw.Photons 2) * cut) &&& both
    let series = soft * fnma soft (fnma soft (splat (1.0 / 6.0)) (splat 0.5)) (one ())
    let softLoss = choose (less soft (splat 1e-4)) series (one () - exponential -soft)
    let jacobian = v * 2.0 * choose both (soft * range / (one () - alone)) (one () / alone)
    let forward = less (random keys Draw.Photons 0) (splat 0.5)
    let harder, softer = record.Photons[0], record.Photons[1]

    let inline along (isForward: V) (size: V) (photon: LightCone) : unit =
        photon.Set(size &&& isForward, size &&& unless isForward, nothing ())

    along forward (sqrtS * (v - softLoss) / (one () - softLoss)) harder
    along (unless forward) (sqrtS * softLoss) softer
    record.RadiationWeight <- record.RadiationWeight * choose record.Radiates jacobian (one ())
    record.PhotonCount <- (one () &&& record.Radiates) + (one () &&& both)

    // A beam that has lost nearly everything has also lost the digits of what it keeps.
    let plus, minus = sqrtS - harder.Plus - softer.Plus, sqrtS - harder.Minus - softer.Minus
    Recoil.boostAlongBeams (choose (less minus plus) (plus / energy) (energy / minus)) legs record record.Rest

/// D(x₁)D(x₂) at the scale s, or if `screened` at |t| on each screened line. It serves for comparison, so it goes lane
/// by lane.
let weight (setup: Setup) (screened: bool) (record: Record) : V =
    let mutable product = one ()

    for line in 0..1 do
        let scale =
            choose (if screened then record.IsScreened line else zero ()) -(record.Transfer line) (square record.SqrtS)
        let losses =
            (record.Photons[0].Along line &&& record.HasPhoton 0)
            + (record.Photons[1].Along line &&& record.HasPhoton 1)

        for lane in 0 .. width () - 1 do
            let eta, y =
                StructureFunction.etaAt setup.PhotonAlpha (laneOf scale lane) setup.ElectronMass,
                laneOf (losses / record.SqrtS) lane
            let d = if y > 0.0 then StructureFunction.density eta y else StructureFunction.below eta setup.InfraredCut
            product <- Simd.WithElement(product, lane, laneOf product lane * d)

    product
