namespace EcsHybrid.Physics

open EcsHybrid

/// One model's matrix element for one final state.
type internal Prediction =
    {
        Model: Model
        Program: Program
        /// The naive QCD factor, and the conversion to pb.
        Factor: float
    }

module internal Prediction =
    let processOf (corrections: Corrections) (model: Model) (state: int[]) : Graphs.Process =
        { State = state; WithHiggs = model.Higgs; WithCkm = corrections.HasFlag Corrections.Ckm }

    /// The model whose couplings stand in the amplitudes.
    let inAmplitudes (corrections: Corrections) (model: Model) : Model =
        if corrections.HasFlag Corrections.NaiveQcd then Higgs.withQcdFactor model else model

    /// A model's prediction for any state. With `running`, its photons couple at their own scales.
    let ofModel (corrections: Corrections) (running: bool) (model: Model) : int[] -> Prediction =
        let table = if running then Some(RunningTable(RunningAlpha.propagatorFactor model)) else None
        let coupled = inAmplitudes corrections model
        let qcd = if corrections.HasFlag Corrections.NaiveQcd then Qcd.naiveFactor model else 1.0

        fun state ->
            {
                Model = model
                Program = Compiler.compileRunning table coupled (processOf corrections model state)
                Factor = pown qcd ((Array.filter Particle.isQuark state).Length / 2) * Constants.PicobarnsPerInverseGeV2
            }

    /// Whether two models give each of a set-up's states the same bare amplitudes and factors.
    let agree (setup: Setup) (first: Model) (second: Model) : bool =
        let one, other = ofModel setup.Corrections false first, ofModel setup.Corrections false second
        setup.States |> Array.forall (fun state -> one state = { other state with Model = first })

/// A final electron or positron and another fermion that a W or Z can decay to, by their legs.
type internal Decay = { Lepton: int; Partner: int; Mass: float; Width: float }

/// What a run needs to know of one final state.
[<Sealed>]
type internal StatePlan(setup: Setup, state: int[], nominal: Prediction, variations: Prediction[]) =
    let model = setup.Model
    let reaction = Prediction.processOf setup.Corrections model state
    let graphs = Graphs.all reaction
    let threshold = max (state |> Array.sumBy model.MassOf) (2.0 * setup.ElectronMass)

    // A spread of 5 % stays ten standard deviations below this.
    let highest = setup.SqrtS * (if setup.Beams.HasSpread then 1.5 else 1.0)
    let largestLoss = min setup.MaxEnergyLoss (1.0 - max EnergyLoss.LeastLeft ((threshold / highest) ** 2.0))
    let edges = EnergyLoss.edges model setup.SqrtS setup.InfraredCut largestLoss

    member _.Process: Graphs.Process = reaction

    /// The least √s′.
    member _.Threshold: float = threshold

    member _.Nominal: Prediction = nominal
    member _.Variations: Prediction[] = variations
    member _.EnergyLossEdges: float[] = edges

    /// For each line, the legs that are leptons of its beam's kind.
    member val Leptons: int[][] =
        [|
            for code in [ Particle.Electron; -Particle.Electron ] ->
                [| 2..5 |] |> Array.filter (fun leg -> state[leg - 2] = code)
        |]

    member val Decays: Decay[] =
        [|
            for boson in graphs |> List.collect Graphs.decaying |> List.distinct do
                let line = boson.Source
                let mass, width = if boson.Kind = Graphs.W then model.MassW, model.WidthW else model.MassZ, model.WidthZ

                for lepton, partner in [ line.Bra, line.Ket; line.Ket, line.Bra ] do
                    if reaction.Flavour lepton = Particle.Electron then
                        { Lepton = lepton; Partner = partner; Mass = mass; Width = width }
        |]

    /// One of the two systems that the W-pair graphs make; 0 if the Coulomb factor does not apply.
    member val CoulombSystem: int =
        graphs
        |> List.filter (fun graph -> Graphs.isWPair graph && setup.Corrections.HasFlag Corrections.Coulomb)
        |> List.tryHead
        |> Option.map (fun graph -> (Graphs.bosons graph).Head.Source.Legs >>> 2)
        |> Option.defaultValue 0

    /// Only events that are kept need these.
    member val Histories: Lazy<Program * History[]> =
        lazy (Compiler.histories (Prediction.inAmplitudes setup.Corrections model) reaction)

    /// All channels, untrained.
    member _.FirstMixture() : Mixture =
        let loss =
            if setup.Isr = Isr.None then
                Grid.flat
            else
                EnergyLoss.grid (Yfs.gamma (setup.SqrtS ** 2.0) setup.ElectronMass) edges

        Mixture(loss, Channels.ofProcess model reaction |> Array.map (WeightedChannel.untrained loss))

/// Everything that follows from a Setup before any trial. Immutable, and shared by all workers.
[<Sealed>]
type internal Plan private (setup: Setup, states: StatePlan[]) =
    new(setup: Setup) =
        let predict = Prediction.ofModel setup.Corrections (setup.RunningAlpha && not setup.RunsOnLines)
        let nominal, variations = predict setup.Model, Array.map predict setup.Variations

        let plan (state: int[]) : StatePlan =
            StatePlan(setup, state, nominal state, variations |> Array.map (fun varied -> varied state))

        Plan(setup, Array.map plan setup.States)

    member _.Setup: Setup = setup
    member _.States: StatePlan[] = states

    /// α(t) against ln|t|.
    member val Running: RunningTable = RunningTable(RunningAlpha.atVirtuality setup.Model)

    member val Helicities: float[] = Polarisation.probabilities setup.PolarisationMinus setup.PolarisationPlus

    /// The same amplitudes, without the variations, under other beams or settings of radiation.
    member _.With(change: Setup -> Setup) : Plan =
        let changed = { change setup with Variations = [||] }
        Plan(changed, states |> Array.map (fun state -> StatePlan(changed, state.Process.State, state.Nominal, [||])))
