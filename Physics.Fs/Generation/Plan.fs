namespace EcsHybrid.Physics

open EcsHybrid

/// One model's matrix element for one final state.
type internal Prediction =
    {
        Model: Model
        Program: Program
        /// With one real photon more, for coherent radiation.
        WithPhoton: Lazy<Program>
        NaiveQcd: float
    }

module internal Prediction =
    /// The rules of the amplitudes.
    let rules (corrections: Corrections) (model: Model) : Rules =
        let coupled = if corrections.HasFlag Corrections.NaiveQcd then Higgs.withQcdFactor model else model
        Rules(coupled, corrections.HasFlag Corrections.Ckm)

    /// A model's prediction for any state. With `running`, its photons couple at their own scales.
    let ofModel (setup: Setup) (running: bool) (model: Model) : SampledHelicities -> int[] -> Prediction =
        let corrections = setup.Corrections

        let table (fades: bool) =
            lazy (if running then Some(RunningTable(RunningAlpha.propagatorFactor model fades)) else None)
        let fading, plain, rules = table true, table false, rules corrections model
        let qcd = if corrections.HasFlag Corrections.NaiveQcd then Qcd.naiveFactor model else 1.0

        fun sampled state ->
            let p = Process(rules, state)
            let table = if p.HasOnePair then plain else fading
            let extras = { Compiler.noExtras with Running = table.Value; Sampled = sampled }

            let withPhoton () : Program =
                Process(rules, Array.append state [| Particle.Photon |])
                |> Compiler.compileWith { extras with OnlyBeamsRadiate = setup.OnlyBeamsRadiate }

            {
                Model = model
                Program = Compiler.compileWith { extras with WPairs = corrections.HasFlag Corrections.Coulomb } p
                WithPhoton = lazy (withPhoton ())
                NaiveQcd = pown qcd ((Array.filter Particle.isQuark state).Length / 2)
            }

    /// Whether two models give each of a set-up's states the same bare amplitudes and factors.
    let agree (setup: Setup) (first: Model) (second: Model) : bool =
        let one, other = ofModel setup false first, ofModel setup false second

        setup.States
        |> Array.forall (fun state ->
            let a, b = one SampledHelicities.none state, other SampledHelicities.none state
            let radiates = setup.Isr <> Isr.None || a.Program.WPairSquares.IsSome

            (a.Program, a.NaiveQcd) = (b.Program, b.NaiveQcd)
            && (not setup.IsCoherent || a.WithPhoton.Value = b.WithPhoton.Value)
            && (first.PhotonAlpha = second.PhotonAlpha || not radiates))

/// The matrix elements of one final state.
type internal Predictions =
    {
        /// The run's own model, with all helicities.
        Nominal: Lazy<Prediction>
        /// The same with some helicities sampled, if that is worth it.
        Sampled: Prediction option
        Variations: Prediction[]
    }

/// A final electron or positron and another fermion that a W or Z can decay to, by their legs.
type internal Decay = { Lepton: int; Partner: int; Mass: float; Width: float }

/// What a run needs to know of one final state.
[<Sealed>]
type internal StatePlan(setup: Setup, p: Process, predictions: Predictions) =
    let model = setup.Model
    let everyGraph = Graphs.everyGraph p
    let graphs = everyGraph |> List.filter (Graphs.belongs p model.Graphs)
    let exchanges = Symmetry.exchanges p.State
    let channels = Channels.ofGraphs p graphs |> Symmetry.distinct exchanges
    let threshold = max (p.State |> Array.sumBy model.MassOf) (2.0 * setup.ElectronMass)

    let highest = setup.SqrtS * setup.Beams.Highest
    let largestLoss = min setup.MaxEnergyLoss (1.0 - max EnergyLoss.LeastLeft ((threshold / highest) ** 2.0))
    let gamma = Yfs.gammaAt setup.PhotonAlpha (setup.SqrtS ** 2.0) setup.ElectronMass

    let edges =
        if setup.IsCoherent then
            BeamGain.edges model setup.SqrtS gamma (highest / threshold) p.IsElastic
        else
            EnergyLoss.edges model setup.SqrtS setup.InfraredCut largestLoss

    let charges = lazy (ChargeHistories(p, graphs, setup.OnlyBeamsRadiate))

    /// A lepton that takes a photon's recoil stays forward only if the photon has its azimuth.
    let adaptsAzimuth = setup.RecoilsByLine && p.State |> Array.exists (fun code -> abs code = Particle.Electron)

    let strata = setup.Beams.Table |> Option.map (SpectrumStrata.edges model setup.SqrtS)

    /// The variables that stages other than the hard event's adapt, each with its untrained grid.
    let leading: Grid[] =
        [|
            if setup.IsCoherent then
                BeamGain.grid gamma edges
                Grid.flat

                if charges.Value.Radiators |> Array.exists (fun radiator -> not radiator.DrawsOnBeams) then
                    yield! [ Grid.flat; Grid.flat ]
            elif setup.Isr <> Isr.None then
                EnergyLoss.grid gamma edges

                if setup.Isr = Isr.Yfs then
                    Grid.flat

                if adaptsAzimuth then
                    Grid.flat

            if strata.IsSome then
                SpectrumStrata.grid strata.Value
        |]

    member _.Process: Process = p

    /// The least √s′.
    member _.Threshold: float = threshold

    member _.Predictions: Predictions = predictions
    member _.Nominal: Prediction = predictions.Nominal.Value

    /// What weighs the trials.
    member val Sampled: Prediction = predictions.Sampled |> Option.defaultWith predictions.Nominal.Force

    member _.SamplesHelicities: bool = predictions.Sampled.IsSome
    member _.Variations: Prediction[] = predictions.Variations
    member _.EnergyLossEdges: float[] = edges

    /// Where the energy loss stands among the adapted variables, if there is radiation.
    member _.EnergyLossVariable: int = 0

    /// The same for the angle of the photon that takes most from the beams.
    member _.PhotonAngleVariable: int = 1

    /// With Orientation.EachLine, the same for its azimuth from a final electron's or positron's, if there is one.
    member val PhotonAzimuthVariable: int option = if adaptsAzimuth then Some 2 else None

    /// With coherent radiation, the same for the energy and the angle of the final pairs' hardest photon.
    member _.PairPhotonVariables: struct (int * int) = struct (2, 3)

    /// With a beam spectrum, the same for its quantile, and the edges of that variable's bins.
    member _.SpectrumVariable: int = leading.Length - 1
    member _.SpectrumEdges: float[] = strata.Value

    member _.Charges: ChargeHistories = charges.Value

    /// The trial photons, for each unit of ln E, of the decays of the quietest history if they had all of √s.
    member val UsualPairRate: float =
        let rateOf (radiator: Radiator) : float =
            Legs.members radiator.Resonance
            |> List.map (Array.get p.State)
            |> List.filter (Particle.isNeutrino >> not)
            |> List.sumBy (fun code -> Particle.charge code ** 2.0 * 2.0 * log (setup.SqrtS / model.MassOf code))

        if setup.IsCoherent then
            charges.Value.Histories
            |> Array.map (_.Radiators >> Array.sumBy (Array.get charges.Value.Radiators >> rateOf))
            |> Array.min
            |> (*) (setup.PhotonAlpha / System.Math.PI)
            |> max (4.0 * setup.PhotonAlpha)
        else
            0.0

    /// The number of adapted variables.
    member _.Dimensions: int = leading.Length + channels[0].Dimensions

    /// For each line, the legs that are leptons of its beam's kind.
    member val Leptons: int[][] =
        [|
            for beam in 0..1 -> Legs.where ((=) p.Codes[beam]) p.Codes - Legs.only beam |> Legs.members |> Array.ofList
        |]

    /// Those of bosons that have only a part of the final state.
    member val Decays: Decay[] =
        [|
            for boson in List.concat graphs |> List.filter (Graphs.decays p) |> List.distinct do
                match Legs.members (boson.Finals <<< Legs.FirstFinal) with
                | [ first; second ] when not p.HasOnePair ->
                    for lepton, partner in [ first, second; second, first ] do
                        if abs p.Codes[lepton] = Particle.Electron then
                            {
                                Lepton = lepton
                                Partner = partner
                                Mass = model.MassOf boson.Code
                                Width = model.WidthOf boson.Code
                            }
                | _ -> ()
        |]

    /// The two pairs of fermions that the W-pair graphs make, if there are such graphs.
    member val WPairs: (int * int) option =
        everyGraph
        |> List.tryPick (fun graph ->
            match Graphs.pairsFrom p Particle.W graph with
            | [ first; second ] -> Some(first, second)
            | _ -> None)

    /// Only events that are kept need these.
    member val Histories: Lazy<Program * History[]> = lazy (Compiler.histories p)

    /// All channels, untrained.
    member _.FirstMixture() : Mixture =
        Mixture(leading, exchanges, channels |> Array.map (WeightedChannel.untrained leading))

/// Everything that follows from a Setup before any trial. Immutable, and shared by all workers.
[<Sealed>]
type internal Plan private (setup: Setup, states: StatePlan[]) =
    new(setup: Setup) =
        let predict = Prediction.ofModel setup (setup.RunningAlpha && not setup.RunsOnLines)
        let nominal, variations = predict setup.Model, Array.map predict setup.Variations
        let rules = Prediction.rules setup.Corrections setup.Model

        let plan (state: int[]) : StatePlan =
            let p = Process(rules, state)
            let sampled = SampledHelicities.choose setup.SqrtS (setup.PolarisationMinus, setup.PolarisationPlus) p

            let predictions =
                {
                    Nominal = lazy (nominal SampledHelicities.none state)
                    Sampled = if sampled.Legs = 0 then None else Some(nominal sampled state)
                    Variations = variations |> Array.map (fun varied -> varied SampledHelicities.none state)
                }

            StatePlan(setup, p, predictions)

        Plan(setup, Array.map plan setup.States)

    member _.Setup: Setup = setup
    member _.States: StatePlan[] = states

    member val Layout: Layout =
        Layout(
            states |> Array.map _.Process.Codes.Length |> Array.max,
            states |> Array.map _.Dimensions |> Array.max,
            setup.IsCoherent
        )

    /// See Weights.factors.
    member val Weights: Factor[][] =
        Weights.factors setup (Array.exists (fun (s: StatePlan) -> s.SamplesHelicities) states)

    /// α(t) against ln|t|.
    member val Running: RunningTable = RunningTable(RunningAlpha.atVirtuality setup.Model)

    member val Helicities: float[] = Polarisation.probabilities setup.PolarisationMinus setup.PolarisationPlus

    /// The same amplitudes, without the variations, under other beams or settings of radiation.
    member _.With(change: Setup -> Setup) : Plan =
        let changed = { change setup with Variations = [||]; PolynomialPoints = 0 }
        let plan (state: StatePlan) = StatePlan(changed, state.Process, { state.Predictions with Variations = [||] })
        Plan(changed, Array.map plan states)
