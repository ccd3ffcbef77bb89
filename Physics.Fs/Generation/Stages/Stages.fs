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

[<Sealed>]
type Stages(plan: Plan, arena: Arena) =
    let setup = plan.Setup
    let sqrtS = setup.SqrtS
    let cone = System.Numerics.Complex(cos setup.ScreeningCone, sin setup.ScreeningCone)

    let photonSum = (takeMomenta arena 1)[0]
    let allSystems = takeSystems arena plan.Layout.Legs
    let lineRecoil = LineRecoil.LineRecoil(setup, plan.Layout, arena)
    let coherent = if setup.IsCoherent then Some(Coherent.Coherent(plan, arena)) else None
    let weigher = Weigher.Weigher(plan, coherent, allSystems, arena)
    let mutable densities = Workspace 0
    let mutable logarithmic = Grids.LogarithmicMaps 0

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

    /// Has the weights after Weigh.
    member _.Weigher: Weigher.Weigher = weigher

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
        weigher.Weigh(sampled.State, stages.Density(state, sampled.Mixture, record) * sampled.Share, record)
