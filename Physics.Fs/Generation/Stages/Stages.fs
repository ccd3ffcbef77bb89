/// The stages of a vector of events: the momenta, before the cuts, and the weights, after them.
module internal EcsHybrid.Physics.Portable.Stages

open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Systems
open EcsHybrid.Physics.Portable.Records
open EcsHybrid.Physics.Portable.Formulas

[<Sealed>]
type Stages(plan: Plan, arena: Arena) =
    let setup = plan.Setup
    let sqrtS = setup.SqrtS
    let cone = System.Numerics.Complex(cos setup.ScreeningCone, sin setup.ScreeningCone)

    let amplitudeRows = plan.Predictions |> Array.map (_.Program >> Interpreter.rowsFor) |> Array.max
    let photonSum = (takeMomenta arena 1)[0]
    let allSystems = takeSystems arena plan.Layout.Legs
    let factors = Factors(arena.Take(int Factor.Variations + setup.Variations.Length))
    let weights = arena.Take plan.Weights.Length
    let results = Interpreter.Results(arena.Take amplitudeRows)
    let scratch = arena.Take 1
    let lineRecoil = LineRecoil.LineRecoil(setup, plan.Layout, arena)
    let coherent = if setup.IsCoherent then Some(Coherent.Coherent(plan, arena)) else None
    let shares: Yfs.Shares[] = Array.zeroCreate Layout.MaxPhotons
    let mutable densities = Workspace 0
    let mutable logarithmic = Grids.LogarithmicMaps 0

    let systemsOf (state: StatePlan) : Systems = allSystems.For state.Process.Codes.Length

    let drawBorn (sampled: SampledState) (channel: int) (keys: V) (record: Record) : unit =
        let state, mixture = plan.States[sampled.State], sampled.Mixture

        let fits =
            Mappings.draw
                mixture.Channels[channel].Channel
                state.Process.Masses
                record.SqrtS
                record.SqrtSPrime
                (record.Variables.From mixture.Leading.Length)
                keys
                (int Draw.Azimuths)
                (systemsOf state)
                record.Hard

        record.RadiationWeight <- record.RadiationWeight &&& fits

    /// Multiplies the variations by their exact ratios, whose Excess they have, and sets the run's own. The last few
    /// take that instead, since theirs would be of higher order in the couplings.
    let weighExactPhoton (radiation: Coherent.Coherent) (state: int) (record: Record) : unit =
        let struct (bare, running) = radiation.Excess(plan.States[state].Nominal, results, record)
        let perApproximation = radiation.PerApproximation(state, systemsOf plan.States[state], results, record)
        factors[Factor.BareExactPhoton] <- bare * perApproximation
        factors[Factor.ExactPhoton] <- running * perApproximation

        for i in 0 .. setup.Variations.Length - 1 do
            let ratio = if i < setup.NamedVariations then perApproximation else factors[Factor.ExactPhoton]
            factors[Factor.Variations + enum i] <- factors[Factor.Variations + enum i] * ratio

    let weighRadiation (state: int) (record: Record) : unit =
        factors[Factor.Photons] <- record.RadiationWeight

        if coherent.IsSome then
            coherent.Value.Weigh(state, systemsOf plan.States[state], record, factors)
        elif setup.Isr = Isr.Collinear then
            factors[Factor.StructureFunctions] <- Collinear.weight setup setup.Screening record
            factors[Factor.UnscreenedStructureFunctions] <- Collinear.weight setup false record
        elif setup.Isr = Isr.Yfs then
            factors[Factor.Residuals] <- Photons.residuals setup record shares

            if setup.Screening then
                Screen.weigh setup record factors

    let weighBorn (state: StatePlan) (prediction: Prediction) (record: Record) : unit =
        Born.weigh plan state prediction record (systemsOf state) results factors

        if setup.RunsOnLines then
            factors[Factor.RunningAlpha] <-
                Screen.running plan.Running prediction.Model.Alpha state.Process.HasOnePair record scratch

    /// After Weigh: the weights in pb, in the order of Weights.factors.
    member _.Weights: Rows = weights

    /// After Weigh.
    member _.Factors: Factors = factors

    /// After Weigh: the interpreter's results for the run's own model.
    member _.Amplitudes: Interpreter.Results = results

    /// After Density or Weigh with this mixture.
    member _.Densities(mixture: Mixture) : Mappings.Densities = Mappings.Densities(densities.Rows, mixture)

    /// After Draw: the mass of one of the channel's systems.
    member _.Mass(system: int, lane: int) : float = laneOf allSystems[system].Mass lane

    /// Draws every momentum of a record.
    member _.Draw(sampled: SampledState, channel: int, keys: V, record: Record) : unit =
        let state, mixture = plan.States[sampled.State], sampled.Mixture
        let masses, weighted = state.Process.Masses, mixture.Channels[channel]
        Energies.drawVariables mixture weighted keys record
        let isOpen = Energies.drawBeams setup state sqrtS keys record

        match coherent with
        | Some radiation -> radiation.DrawGain(state, record)
        | None -> Energies.drawEnergyLoss setup state record

        drawBorn sampled channel keys record

        match setup.Isr with
        | Isr.Coherent ->
            coherent.Value.DrawPhotons(sampled.State, systemsOf state, keys, record)
            drawBorn sampled channel keys record
            coherent.Value.Emit(sampled.State, systemsOf state, record)
        | Isr.Yfs ->
            Photons.drawYfs setup state keys record photonSum

            if setup.RecoilsByLine then
                lineRecoil.Orient(state, photonSum, record)
            else
                Recoil.orient setup.Orientation masses photonSum record
        | Isr.Collinear -> Collinear.draw setup masses.Length keys record
        | _ -> Recoil.boostAlongBeams (one ()) masses.Length record record.Rest

        record.RadiationWeight <- record.RadiationWeight &&& isOpen

    /// After Draw: orients one lane's event by both transfers.
    member _.KeepBoth(state: StatePlan, trial: Trial, lane: int, record: Record) : unit =
        Recoil.keepBoth setup state trial lane photonSum record

    /// After Draw: finds the screened lines, unless the recoil has.
    member _.FindLeptons(state: StatePlan, record: Record) : unit =
        if not (setup.RecoilsByLine || setup.IsCoherent) then
            for line in 0..1 do
                Screen.findLepton setup (constant cone) state line photonSum record

    /// A mixture's density at the point of a record (see Layout.PointRows).
    member stages.Density(state: StatePlan, mixture: Mixture, record: Record) : V =
        densities <- densities.AtLeast(Mappings.Densities.RowsFor mixture)

        if logarithmic.Capacity < mixture.VariableCount then
            logarithmic <- Grids.LogarithmicMaps mixture.VariableCount

        build state.Process.Masses record.Hard (systemsOf state)
        Mappings.density
            mixture
            setup.ElectronMass
            record.SqrtS
            record.Variables
            (systemsOf state)
            logarithmic
            (stages.Densities mixture)

    /// Finds every weight of a record whose state has this mixture and this share of the trials.
    member stages.Weigh(sampled: SampledState, record: Record) : unit =
        let state = plan.States[sampled.State]
        let density = stages.Density(state, sampled.Mixture, record) * sampled.Share
        // An infinite density must give NaN, which the run reports, and not a silent 0.
        factors[Factor.PhaseSpace] <- Born.perFlux record / density + (density - density)

        if setup.Beams.Table.IsSome then
            let struct (_, slope) = Energies.quantile state record
            factors[Factor.PhaseSpace] <- factors[Factor.PhaseSpace] * slope

        weighRadiation sampled.State record

        for i in 0 .. state.Variations.Length - 1 do
            weighBorn state state.Variations[i] record

            let struct (_, excess) =
                match coherent with
                | Some radiation when i < setup.NamedVariations ->
                    radiation.Excess(state.Variations[i], results, record)
                | _ -> struct (one (), one ())

            factors[Factor.Variations + enum i] <-
                factors[Factor.MatrixElement]
                * factors[Factor.Coulomb]
                * factors[Factor.NaiveQcd]
                * factors[Factor.RunningAlpha]
                * excess

        weighBorn state state.Nominal record

        if coherent.IsSome then
            weighExactPhoton coherent.Value sampled.State record

        for i in 0 .. plan.Weights.Length - 1 do
            let mutable product = one ()

            for factor in plan.Weights[i] do
                product <- product * factors[factor]

            weights[i] <- product
