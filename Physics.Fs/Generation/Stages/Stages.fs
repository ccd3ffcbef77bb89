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

    let photonSum = (takeMomenta arena 1)[0]
    let allSystems = takeSystems arena plan.Layout.Legs
    let factors = Factors(arena.Take(int Factor.Variations + setup.Variations.Length))
    let weights = arena.Take plan.Weights.Length
    let evaluator = Interpreter.Evaluator()
    let scratch = arena.Take 1
    let lineRecoil = LineRecoil.LineRecoil(setup, plan.Layout, arena)
    let coherent = if setup.IsCoherent then Some(Coherent.Coherent(plan, arena)) else None
    let shares: Yfs.Shares[] = Array.zeroCreate Layout.MaxPhotons
    let mutable densities = Workspace 0
    let mutable logarithmic = Grids.LogarithmicMaps 0

    /// The record last weighed, as long as its helicities are only sampled.
    let mutable unsummed: struct (StatePlan * Record) voption = ValueNone

    let systemsOf (state: StatePlan) : Systems = allSystems.For state.Process.Codes.Length

    let drawBorn (sampled: SampledState) (channel: int) (keys: V) (record: Record) : unit =
        let state, mixture = plan.States[sampled.State], sampled.Mixture

        let fits =
            Mappings.draw
                mixture.Images[channel]
                state.Process.Masses
                record.SqrtS
                record.SqrtSPrime
                (record.Variables.From mixture.Leading.Length)
                keys
                (int Draw.Azimuths)
                (systemsOf state)
                record.Hard

        record.RadiationWeight <- record.RadiationWeight &&& fits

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

    let bornProduct () : V =
        factors[Factor.MatrixElement]
        * factors[Factor.Coulomb]
        * factors[Factor.NaiveQcd]
        * factors[Factor.RunningAlpha]

    let weighBorn (state: StatePlan) (prediction: Prediction) (record: Record) : unit =
        Born.weigh plan state prediction record (systemsOf state) evaluator factors

        if setup.RunsOnLines then
            factors[Factor.RunningAlpha] <-
                Screen.running plan.Running prediction.Model.Alpha state.Process.HasOnePair record scratch

    /// After weighBorn with the same prediction. See Coherent.Excess.
    let excess (prediction: Prediction) (record: Record) : struct (V * V) =
        match coherent with
        | Some radiation -> radiation.Excess(prediction, evaluator.Results, record)
        | None -> struct (one (), one ())

    let over (sampled: V) (summed: V) : V = choose (equal summed (zero ())) (one ()) (sampled / summed)

    /// Sets the factors of the run's own model. Returns the one that makes an exact ratio of an excess, and its excess.
    let weighOwn (state: int) (record: Record) : struct (V * V) =
        let own = plan.States[state]
        weighBorn own own.Sampled record
        factors[Factor.SampledHelicities] <- one ()
        let struct (bare, running) = excess own.Sampled record

        let perApproximation =
            match coherent with
            | Some radiation -> radiation.PerApproximation(state, systemsOf own, evaluator.Results, record)
            | None -> one ()

        factors[Factor.BareExactPhoton] <- bare * perApproximation
        factors[Factor.ExactPhoton] <- running * perApproximation
        struct (perApproximation, running)

    /// The same, and the variations. Those sum all helicities and then take the run's own noise, so that their ratios
    /// to it are exact. The last few take its excess too, since theirs would be of higher order in the couplings.
    let weighVaried (state: int) (record: Record) : unit =
        let own = plan.States[state]

        let summed (prediction: Prediction) (withPhoton: bool) : struct (V * V) =
            weighBorn own prediction record
            let struct (_, running) = if withPhoton then excess prediction record else struct (one (), one ())
            struct (bornProduct () * running, running)

        for i in 0 .. own.Variations.Length - 1 do
            let struct (product, _) = summed own.Variations[i] (i < setup.NamedVariations)
            factors[Factor.Variations + enum i] <- product

        let struct (product, summedExcess) =
            if own.SamplesHelicities then summed own.Nominal true else struct (zero (), zero ())
        let struct (perApproximation, ownExcess) = weighOwn state record
        let named = perApproximation * over (bornProduct () * ownExcess) product
        let last = named * (if own.SamplesHelicities then summedExcess else ownExcess)

        for i in 0 .. own.Variations.Length - 1 do
            let ratio = if i < setup.NamedVariations then named else last
            factors[Factor.Variations + enum i] <- factors[Factor.Variations + enum i] * ratio

    /// After Weigh: the weights in pb, in the order of Weights.factors.
    member _.Weights: Rows = weights

    /// After Weigh.
    member _.Factors: Factors = factors

    /// After Weigh: the amplitudes of all helicities in the run's own model. The Born's factors become theirs.
    member _.Amplitudes: Interpreter.Results =
        match unsummed with
        | ValueSome(state, record) ->
            let sampled = bornProduct ()
            weighBorn state state.Nominal record
            factors[Factor.SampledHelicities] <- over sampled (bornProduct ())
            unsummed <- ValueNone
        | ValueNone -> ()

        evaluator.Results

    /// After Density or Weigh with this mixture.
    member _.Densities(mixture: Mixture) : Mappings.Densities = Mappings.Densities(densities.Rows, mixture)

    /// After Draw: the mass of one of the channel's systems.
    member _.Mass(system: int, lane: int) : float = laneOf allSystems[system].Mass lane

    /// Draws every momentum of a record.
    member _.Draw(sampled: SampledState, channel: int, keys: V, record: Record) : unit =
        let state, mixture = plan.States[sampled.State], sampled.Mixture
        let masses, weighted = state.Process.Masses, mixture.ChannelOf channel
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

        if state.Variations.Length > 0 then
            weighVaried sampled.State record
        else
            weighOwn sampled.State record |> ignore

        unsummed <- if state.SamplesHelicities then ValueSome(state, record) else ValueNone

        for i in 0 .. plan.Weights.Length - 1 do
            let mutable product = one ()

            for factor in plan.Weights[i] do
                product <- product * factors[factor]

            weights[i] <- product
