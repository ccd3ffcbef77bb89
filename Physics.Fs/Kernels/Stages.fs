/// The two stages of a vector of events: the momenta, before the cuts, and the weights, after them.
module internal EcsHybrid.Physics.Portable.Stages

open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes

/// The stages of one run, with their scratch space.
[<Sealed>]
type Stages(plan: Plan) =
    let setup = plan.Setup
    let sqrtS = setup.SqrtS
    let cone = System.Numerics.Complex(cos setup.ScreeningCone, sin setup.ScreeningCone)
    let weightCount = Layout.StandardWeights + setup.Variations.Length
    let scratchRows =
        List.max
            [
                Mappings.DrawScratch
                Photons.Scratch
                Recoil.Scratch + LineRecoil.Scratch
                Screen.Scratch
                Residuals.Scratch
            ]

    let amplitudeRows =
        plan.States
        |> Array.collect (fun state -> Array.append [| state.Nominal |] state.Variations)
        |> Array.map (fun prediction -> Interpreter.rowsFor prediction.Program)
        |> Array.max

    let space = Workspace(4 + weightCount + Systems.Count + scratchRows + amplitudeRows)
    let photonSum = space.Rows
    let weights = photonSum.From 4
    let systems = weights.From weightCount
    let scratch = systems.From Systems.Count
    let amplitudes = scratch.From scratchRows
    let mutable densities = Workspace 0

    let drawVariables (mixture: Mixture) (channel: WeightedChannel) (keys: V) (record: Rows) : unit =
        let variables, defence = record.From Layout.Variables, uniform keys Layout.Draw.Defence

        for dimension in 0 .. Grid.Dimensions - 1 do
            variables[dimension] <- uniform keys (Layout.Draw.Bins + dimension)

        for dimension in 0 .. Grid.Dimensions - 1 do
            let alias = channel.Grids[dimension].Alias

            for lane in 0 .. width () - 1 do
                variables.SetLane(dimension, lane, float (alias.Draw(variables.Lane(dimension, lane))))

        if anyLess defence (splat Mixture.DefensiveShare) then
            for dimension in 0 .. Grid.Dimensions - 1 do
                let grid = if dimension = 0 then mixture.FirstLoss else Grid.flat
                scratch[0] <- uniform keys (Layout.Draw.Bins + dimension)

                for lane in 0 .. width () - 1 do
                    if laneOf defence lane < Mixture.DefensiveShare then
                        variables.SetLane(dimension, lane, float (grid.Alias.Draw(scratch.Lane(0, lane))))

        for dimension in 0 .. Grid.Dimensions - 1 do
            variables[dimension] <-
                (variables[dimension] + uniform keys (Layout.Draw.Variables + dimension)) * (1.0 / float Grid.Bins)

    /// 1/α² for each screened line: what the running coupling replaces.
    let perCoupling (model: Model) (record: Rows) : V =
        let factor = splat (1.0 / (model.Alpha * model.Alpha))
        choose (Screen.isScreened record 0) factor (one ()) * choose (Screen.isScreened record 1) factor (one ())

    /// Leaves the radiator with screening, without it, and in the other normalisation, in weights 0, 1 and 4.
    let radiators (record: Rows) : unit =
        let screens = setup.Screening && anyLess (record[Layout.Transfers] + record[Layout.Transfers + 1]) (zero ())

        weights[1] <-
            if setup.Isr = Isr.Yfs then
                Residuals.sum setup.ResidualOrder (Photons.gamma record[Layout.SqrtS] setup.ElectronMass) record scratch
            else
                one ()

        if setup.RunsOnLines then
            Screen.running plan.Running record scratch

        weights[0] <- weights[1]

        if setup.Isr = Isr.Collinear then
            for lane in 0 .. width () - 1 do
                weights.SetLane(0, lane, Collinear.weight setup screens record lane)
                weights.SetLane(1, lane, Collinear.weight setup false record lane)

        weights[4] <- weights[0]

        if setup.Isr = Isr.Yfs && screens then
            Screen.weights setup record scratch
            let isHalf = setup.Normalisation = Normalisation.HalfEpsilon
            weights[0] <- weights[1] * scratch[if isHalf then Screen.At.HalfEpsilon else Screen.At.Epsilon]
            weights[4] <- weights[1] * scratch[if isHalf then Screen.At.Epsilon else Screen.At.HalfEpsilon]

    /// After Weigh: the weights in pb, in the order of Trial.Weights.
    member _.Weights: Rows = weights

    /// After Weigh: the interpreter's results for the run's own model.
    member _.Amplitudes: Rows = amplitudes

    /// After Density or Weigh: each channel's density, and then the bin of each of the mixture's variables.
    member _.Densities: Rows = densities.Rows

    /// After Draw: the mass of one of the channel's systems.
    member _.Mass(system: int, lane: int) : float = (Systems.system systems system).Lane(Systems.Mass, lane)

    /// Draws every momentum of a record.
    member _.Draw(sampled: SampledState, channel: int, keys: V, record: Rows) : unit =
        let state, weighted = plan.States[sampled.State], sampled.Mixture.Channels[channel]
        let masses = state.Nominal.Program.Masses
        drawVariables sampled.Mixture weighted keys record
        Photons.drawBeams setup sqrtS keys record
        Photons.drawEnergyLoss setup state record
        Mappings.draw weighted.Channel masses keys record systems scratch

        match setup.Isr with
        | Isr.Yfs ->
            Photons.drawYfs setup state keys record scratch photonSum

            if setup.RecoilsByLine then
                LineRecoil.orient setup state photonSum record (scratch.From Recoil.Scratch) scratch
            else
                Recoil.orient setup.Orientation masses photonSum record scratch
        | Isr.Collinear -> Collinear.draw setup keys record scratch
        | _ ->
            for row in 8..23 do
                record[Layout.Rest + row] <- record[Layout.Hard + row]

    /// After Draw: orients one lane's event by both transfers.
    member _.KeepBoth(state: StatePlan, trial: Trial, lane: int, record: Rows) : unit =
        Recoil.keepBoth setup state trial lane record scratch

    /// After Draw: finds the screened lines, unless the recoil has.
    member _.FindLeptons(state: StatePlan, record: Rows) : unit =
        if not setup.RecoilsByLine then
            for line in 0..1 do
                Screen.findLepton setup (constant cone) state.Leptons[line] line photonSum record

    /// A mixture's density at the hard momenta, √s and the first variable of a record.
    member _.Density(state: StatePlan, mixture: Mixture, record: Rows) : V =
        densities <- densities.AtLeast(Mappings.densityRows mixture)
        Systems.build state.Nominal.Program.Masses (record.From Layout.Hard) systems
        Mappings.density mixture setup.ElectronMass record systems densities.Rows

    /// Finds every weight of a record whose state has this mixture and this share of the trials.
    member stages.Weigh(sampled: SampledState, record: Rows) : unit =
        let state = plan.States[sampled.State]
        let density = stages.Density(state, sampled.Mixture, record) * sampled.Share
        // An infinite density must give NaN, which the run reports, and not a silent 0.
        let volume = record[Layout.RadiationWeight] / density + (density - density)
        radiators record
        let screened = weights[0]

        let inline onLines (model: Model) : V =
            if setup.RunsOnLines then scratch[Screen.At.Running] * perCoupling model record else one ()

        for i in 0 .. state.Variations.Length - 1 do
            let variation = state.Variations[i]
            let born = (Born.crossSection plan state variation record systems amplitudes).Running * volume
            weights[Layout.StandardWeights + i] <- screened * (born * onLines variation.Model)

        let born = Born.crossSection plan state state.Nominal record systems amplitudes
        let bare, running = born.Bare * volume, born.Running * volume * onLines setup.Model
        weights[2] <- screened * bare
        weights[3] <- weights[1] * bare
        weights[0] <- screened * running
        weights[1] <- weights[1] * running
        weights[4] <- weights[4] * running
        System.GC.KeepAlive space
