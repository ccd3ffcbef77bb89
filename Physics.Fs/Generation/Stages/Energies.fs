/// The first stages of an event: its adapted variables, its beams, and the energy that they lose.
module internal EcsHybrid.Physics.Portable.Energies

open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Functions
open EcsHybrid.Physics.Portable.Records

let drawVariables (mixture: Mixture) (channel: WeightedChannel) (keys: V) (record: Record) : unit =
    let defends = less (random keys Draw.Defence 0) (splat Mixture.DefensiveShare)
    let anyDefends, variables = any defends, record.Variables

    for dimension in 0 .. mixture.Dimensions - 1 do
        let u = random keys Draw.Bins dimension
        let mutable bin = Grids.drawBin channel.Grids[dimension] u

        if anyDefends then
            let grid = if dimension < mixture.Leading.Length then mixture.Leading[dimension] else Grid.flat
            bin <- choose defends (Grids.drawBin grid u) bin

        variables[dimension] <- (bin + random keys Draw.Variables dimension) * (1.0 / float Grid.Bins)

/// Each beam's energy with its spread (Box–Muller), and the beams in their rest frame.
let drawBeams (setup: Setup) (sqrtS: float) (keys: V) (record: Record) : unit =
    let beams, mass = setup.Beams, setup.ElectronMass
    record.BeamEnergy 0 <- splat beams.EnergyMinus
    record.BeamEnergy 1 <- splat beams.EnergyPlus
    record.SqrtS <- splat sqrtS

    if beams.HasSpread then
        let normal = scale (root (ln (random keys Draw.BeamEnergies 0) * -2.0)) (turn (random keys Draw.BeamEnergies 1))
        let minus = (one () + normal.Re * beams.SpreadMinus) * beams.EnergyMinus
        let plus = (one () + normal.Im * beams.SpreadPlus) * beams.EnergyPlus
        let mass2 = splat (mass * mass)
        let momenta = root (square minus - mass2) * root (square plus - mass2)
        let s = (mass2 + minus * plus + momenta * cos beams.CrossingAngle) * 2.0
        record.BeamEnergy 0 <- minus
        record.BeamEnergy 1 <- plus
        record.SqrtS <- choose (less (splat mass) (smaller minus plus)) (root s) (zero ())

    setBeams record.SqrtS mass record.Rest

/// The energy loss's variable between its bin's edges, their distance, and the lanes beyond bin 0.
let inBin (state: StatePlan) (record: Record) : struct (V * V * V) =
    let x, binWidth = record.Variables[state.EnergyLossVariable], splat (1.0 / float Grid.Bins)
    let low = entryOf64 state.EnergyLossEdges (Grids.binOf (x - binWidth))
    let range = entryOf64 state.EnergyLossEdges (Grids.binOf x) - low
    struct (fma (x * float Grid.Bins - Simd.Floor(x * float Grid.Bins)) range low, range, less binWidth x)

/// v and √s′ from their variable. The weight starts as d ln v/dx, or 1/dx in the bin without photons.
let drawEnergyLoss (setup: Setup) (state: StatePlan) (record: Record) : unit =
    record.EnergyLoss <- zero ()
    record.RadiationWeight <- one ()

    if setup.Isr <> Isr.None then
        let struct (logLoss, range, radiates) = inBin state record
        record.EnergyLoss <- exponential logLoss &&& radiates
        record.RadiationWeight <- choose radiates range (one ()) * float Grid.Bins

    let v = record.EnergyLoss
    let energy = record.SqrtS * root (one () - v)
    let allowed = less (splat state.Threshold) energy &&& less v (splat setup.MaxEnergyLoss)
    record.SqrtSPrime <- choose allowed energy (splat (2.0 * state.Threshold))
    record.RadiationWeight <- record.RadiationWeight &&& allowed
    record.PhotonCount <- zero ()
