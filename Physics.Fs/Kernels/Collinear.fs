/// Collinear ISR: each beam loses a fraction y to one photon along itself, or, below ε, to none.
/// It serves for comparison, so it goes lane by lane through the plain structure function.
module internal EcsHybrid.Physics.Portable.Collinear

open EcsHybrid.Physics
open EcsHybrid.Physics.Portable.Lanes

/// Shares the energy loss between the beams, and boosts the hard event. With ξ = −ln(1 − y), dy₁dy₂ = dv dξ_soft.
let draw (setup: Setup) (keys: V) (record: Rows) (scratch: Rows) : unit =
    let cut = setup.InfraredCut * (1.0 + 0.5 * setup.InfraredCut)
    let eta = StructureFunction.eta (setup.SqrtS * setup.SqrtS) setup.ElectronMass

    for i in 0..2 do
        scratch[i] <- uniform keys (Layout.Draw.Photons + i)

    for row in 0..7 do
        record[Layout.Photons + row] <- zero ()

    for lane in 0 .. width () - 1 do
        let v, sqrtS = record.Lane(Layout.EnergyLoss, lane), record.Lane(Layout.SqrtS, lane)
        let total = -log(1.0 - v)
        let range = if v > 0.0 then max 0.0 (log (0.5 * total / cut)) else 0.0
        let alone = exp (-eta * range)
        let both = scratch.Lane(1, lane) >= alone
        let soft = if both then cut * exp (range * scratch.Lane(2, lane)) else 0.0
        let softLoss = soft * exp (-0.5 * soft) * (if soft > 1e-5 then sinh (0.5 * soft) / (0.5 * soft) else 1.0)
        let beam = if scratch.Lane(0, lane) < 0.5 then 0 else 1

        if v > 0.0 then
            let jacobian = 2.0 * v * (if both then soft * range / (1.0 - alone) else 1.0 / alone)
            record.SetLane(Layout.RadiationWeight, lane, record.Lane(Layout.RadiationWeight, lane) * jacobian)
            record.SetLane(Layout.Photons + beam, lane, sqrtS * (v - softLoss) / (1.0 - softLoss))
            record.SetLane(Layout.Photons + 5 - beam, lane, sqrtS * softLoss)
            record.SetLane(Layout.PhotonCount, lane, (if both then 2.0 else 1.0))

    let photons, sqrtS = record.From Layout.Photons, record[Layout.SqrtS]
    let plus, minus, energy =
        sqrtS - photons[0] - photons[4], sqrtS - photons[1] - photons[5], record[Layout.SqrtSPrime]
    // A beam that has lost nearly everything has also lost the digits of what it keeps.
    let boost = choose (less minus plus) (plus / energy) (energy / minus)

    for leg in 2..5 do
        let hard, rest = record.From(Layout.Hard + 4 * leg), record.From(Layout.Rest + 4 * leg)
        rest[0] <- hard[0] * boost
        rest[1] <- hard[1] / boost
        rest.Put(2, hard.Complex 2)

/// D(x₁)D(x₂) in one lane, at the scale s, or if `screened` at |t| on each screened line.
let weight (setup: Setup) (screened: bool) (record: Rows) (lane: int) : float =
    let sqrtS, count = record.Lane(Layout.SqrtS, lane), int (record.Lane(Layout.PhotonCount, lane))
    let mutable product = 1.0

    for line in 0..1 do
        let t = record.Lane(Layout.Transfers + line, lane)
        let eta = max 0.0 (StructureFunction.eta (if screened && t < 0.0 then -t else sqrtS * sqrtS) setup.ElectronMass)
        let mutable y = 0.0

        for k in 0 .. count - 1 do
            y <- y + record.Lane(Layout.Photons + 4 * k + line, lane) / sqrtS

        product <-
            product
            * (if y > 0.0 then StructureFunction.density eta y else StructureFunction.below eta setup.InfraredCut)

    product
