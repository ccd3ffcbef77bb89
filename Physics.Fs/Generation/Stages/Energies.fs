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
        let mutable bin = Grids.drawBin channel.Grids[dimension].Levels u

        if anyDefends then
            let grid = if dimension < mixture.Leading.Length then mixture.Leading[dimension] else Grid.flat
            bin <- choose defends (Grids.drawBin grid.Levels u) bin

        variables[dimension] <- (bin + random keys Draw.Variables dimension) * (1.0 / float Grid.Bins)

    for zoom in channel.Zooms do
        let x = variables[zoom.Dimension]
        variables[zoom.Dimension] <- choose defends x (Grids.drawZoomed zoom x (random keys Draw.Cells zoom.Dimension))

/// The quantile of a beam spectrum at its variable, and the slope of that map.
let quantile (state: StatePlan) (record: Record) : struct (V * V) =
    let x, edges = record.Variables[state.SpectrumVariable] * float Grid.Bins, state.SpectrumEdges
    let bins = smaller (Simd.Floor x) (splat (float Grid.Bins - 1.0))
    let mutable low = zero ()
    let mutable high = zero ()

    for lane in 0 .. width () - 1 do
        low <- Simd.WithElement(low, lane, edges[int (laneOf bins lane)])
        high <- Simd.WithElement(high, lane, edges[int (laneOf bins lane) + 1])

    struct (fma (x - bins) (high - low) low, (high - low) * float Grid.Bins)

/// The table is searched lane by lane.
let private drawSpectrum (beams: BeamSetup) (table: BeamTable) (state: StatePlan) (keys: V) (record: Record) : unit =
    let struct (quantiles, _) = quantile state record
    let along, across = random keys Draw.BeamEnergies 2, random keys Draw.BeamEnergies 3
    let side, first = random keys Draw.BeamEnergies 4, record.Layout.Energies

    for lane in 0 .. width () - 1 do
        let struct (minus, plus) =
            table.Spectrum.At(laneOf quantiles lane, laneOf along lane, laneOf across lane, laneOf side lane)
        record.Rows.SetLane(first, lane, minus * (beams.EnergyMinus / table.NominalMinus))
        record.Rows.SetLane(first + 1, lane, plus * (beams.EnergyPlus / table.NominalPlus))

/// Two Gaussians by Box–Muller. The second is ρ times the first, and √(1 − ρ²) times its own.
let private drawSpread (beams: BeamSetup) (keys: V) (record: Record) : unit =
    let normal = scale (root (ln (random keys Draw.BeamEnergies 0) * -2.0)) (turn (random keys Draw.BeamEnergies 1))
    let rho = beams.SpreadCorrelation
    let second = normal.Re * rho + normal.Im * sqrt (1.0 - rho * rho)
    record.BeamEnergy 0 <- (one () + normal.Re * beams.SpreadMinus) * record.BeamEnergy 0
    record.BeamEnergy 1 <- (one () + second * beams.SpreadPlus) * record.BeamEnergy 1

/// Sets √s from the two energies, and returns the lanes above the state's threshold. The others keep the nominal √s,
/// so that no later stage meets beams that cannot make the state.
let private collide (setup: Setup) (state: StatePlan) (record: Record) : V =
    let minus, plus, mass = record.BeamEnergy 0, record.BeamEnergy 1, setup.ElectronMass
    let mass2 = splat (mass * mass)
    let momenta = root (square minus - mass2) * root (square plus - mass2)
    let sqrtS = root ((mass2 + minus * plus + momenta * cos setup.Beams.CrossingAngle) * 2.0)
    let isOpen = less (splat mass) (smaller minus plus) &&& less (splat state.Threshold) sqrtS
    record.SqrtS <- choose isOpen sqrtS record.SqrtS
    isOpen

/// Each beam's energy, and the beams in their rest frame. Returns the lanes whose beams can make the state.
let drawBeams (setup: Setup) (state: StatePlan) (sqrtS: float) (keys: V) (record: Record) : V =
    let beams = setup.Beams
    record.BeamEnergy 0 <- splat beams.EnergyMinus
    record.BeamEnergy 1 <- splat beams.EnergyPlus
    record.SqrtS <- splat sqrtS

    if beams.Table.IsSome then
        drawSpectrum beams beams.Table.Value state keys record

    if beams.HasSpread then
        drawSpread beams keys record

    let isOpen = if beams.Varies then collide setup state record else V.AllBitsSet
    setBeams record.SqrtS setup.ElectronMass record.Rest
    isOpen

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
