namespace EcsHybrid.Physics

open System
open EcsHybrid

/// One model's matrix element for one final state.
type internal Prediction =
    {
        Model: Model
        Program: Program
        /// The naive QCD factor, and the conversion to pb.
        Factor: float
    }

/// What a run needs to know of one final state.
[<Sealed>]
type internal StatePlan(setup: Setup, state: int[]) =
    let processOf (model: Model) : Graphs.Process =
        { State = state; WithHiggs = model.Higgs; WithCkm = setup.Corrections.HasFlag Corrections.Ckm }

    let nominal = processOf setup.Model
    let graphs = Graphs.all nominal
    let quarkPairs = (state |> Array.filter Particle.isQuark).Length / 2
    let threshold = max (state |> Array.sumBy setup.Model.MassOf) (2.0 * setup.ElectronMass)

    let predict (model: Model) : Prediction =
        let qcd = if setup.Corrections.HasFlag Corrections.NaiveQcd then 1.0 + model.AlphaS / Math.PI else 1.0

        {
            Model = model
            Program = Compiler.compile model (processOf model)
            Factor = pown qcd quarkPairs * Constants.PicobarnsPerInverseGeV2
        }

    let largestLoss =
        if setup.Beams.HasSpread then
            setup.MaxEnergyLoss
        else
            min setup.MaxEnergyLoss (1.0 - (threshold / setup.SqrtS) ** 2.0)

    let edges = EnergyLoss.edges setup.Model setup.SqrtS setup.InfraredCut largestLoss

    member _.Process: Graphs.Process = nominal
    member _.Graphs: Graphs.Graph list = graphs

    /// The least √s′.
    member _.Threshold: float = threshold

    member val Nominal: Prediction = predict setup.Model
    member val Variations: Prediction[] = Array.map predict setup.Variations
    member _.EnergyLossEdges: float[] = edges

    /// For each line, the legs that are leptons of its beam's kind.
    member val Leptons: int[][] =
        [|
            for code in [ Particle.Electron; -Particle.Electron ] ->
                [| 2..5 |] |> Array.filter (fun leg -> state[leg - 2] = code)
        |]

    /// One of the two systems that the W-pair graphs make; 0 if the Coulomb factor does not apply.
    member val CoulombSystem: int =
        graphs
        |> List.filter (fun graph -> Graphs.isWPair graph && setup.Corrections.HasFlag Corrections.Coulomb)
        |> List.tryHead
        |> Option.map (fun graph -> (Graphs.bosons graph).Head.Source.Legs >>> 2)
        |> Option.defaultValue 0

    /// All channels, untrained.
    member _.FirstMixture() : Mixture =
        let loss =
            if setup.Isr = Isr.None then
                Grid.flat
            else
                EnergyLoss.grid (Yfs.gamma (setup.SqrtS ** 2.0) setup.ElectronMass) edges
        let grids = Array.concat [ [| loss |]; Array.create 5 Grid.flat; Array.create 2 Grid.azimuth ]

        Channels.ofProcess setup.Model nominal
        |> Array.map (fun channel -> { Channel = channel; Grids = grids; Share = 1.0; Efficiency = 1.0 })
        |> Mixture

/// α(t) at equal steps of ln|t|, close enough for straight lines between them to be good to 1e-7.
[<Sealed>]
type internal RunningTable(model: Model) =
    static let first = -36.0
    static let perUnit = 32.0
    static let steps = 64 * 32

    let values =
        Array.init (steps + 2) (fun i ->
            RunningAlpha.alpha (model.MassOf 11, model.MassOf 13, model.MassOf 15) -(exp (first + float i / perUnit)))

    member _.At(logT: float) : float =
        let x = if logT > first then min ((logT - first) * perUnit) (float steps) else 0.0
        let i = int x
        values[i] + (x - float i) * (values[i + 1] - values[i])

/// Everything that follows from a Setup before any trial. Immutable, and shared by all workers.
[<Sealed>]
type internal Plan(setup: Setup) =
    member _.Setup: Setup = setup
    member val States: StatePlan[] = setup.States |> Array.map (fun state -> StatePlan(setup, state))
    member val Running: RunningTable = RunningTable setup.Model
    member val Helicities: float[] = Polarisation.probabilities setup.PolarisationMinus setup.PolarisationPlus
