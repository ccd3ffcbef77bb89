/// What is drawn for an event that is kept: its helicities, its colour lines and its resonances.
module internal EcsHybrid.Physics.EventHistory

open System.Numerics
open EcsHybrid

/// A history, and for each of its decaying pairs the bosons that have that pair: with and without a photon.
type Candidate = { History: History; Nests: Resonance[][] }

/// A colour structure's leading flow, each leg's tag in it, and the structure's histories.
type Flow = { Lines: QuarkLine[]; Tags: int[]; Candidates: Candidate[] }

/// All that the events of one state can draw. They share its arrays.
type Outcomes =
    {
        State: StatePlan
        /// By colour structure.
        Flows: Flow[]
        /// Each leg's, by the beams' pair and the final combination.
        Helicities: int[][][]
    }

let outcomesOf (state: StatePlan) : Outcomes =
    let program, histories = state.Nominal.Program, snd state.Histories.Value

    let candidate (history: History) : Candidate =
        let resonance (boson: Propagator) : Resonance = { Code = boson.Code; Legs = boson.Finals <<< Legs.FirstFinal }
        let nests = history.Decaying |> List.groupBy (fun boson -> Graphs.fermionsIn state.Process boson.Finals)
        {
            History = history
            Nests = [| for _, nest in nests -> nest |> List.map resonance |> Array.ofList |]
        }

    let flow (colour: Colour) : Flow =
        let lines, tags = Array.ofList (Colours.leadingFlow colour), Array.zeroCreate program.Codes.Length

        for i, line in Array.indexed lines do
            tags[line.Bra] <- 501 + i
            tags[line.Ket] <- 501 + i

        let own = histories |> Array.filter (fun history -> history.Colour = colour)
        { Lines = lines; Tags = tags; Candidates = Array.map candidate own }

    let helicities (beams: int) (combination: int) : int[] =
        Array.init program.Codes.Length (fun leg ->
            if leg >= Legs.FirstFinal then Helicity.ofLeg program combination leg
            elif Legs.has (1 - leg) beams then -1
            else 1)

    {
        State = state
        Flows = Array.map flow program.Colours
        Helicities = Array.init Polarisation.Pairs (helicities >> Array.init program.PerBeams)
    }

/// The index below `count` that a uniform number picks, in proportion to the weights.
let inline pick (uniform: float) (count: int) ([<InlineIfLambda>] weightOf: int -> float) : int =
    let mutable sum = 0.0

    for index in 0 .. count - 1 do
        sum <- sum + weightOf index

    let mutable left = uniform * sum
    let mutable index = -1

    while index < count - 1 && left >= 0.0 do
        index <- index + 1
        left <- left - weightOf index

    max 0 index

/// Where a W radiates, a graph has it both with and without the photon. The one nearer to its pole is the resonance.
let inline resonances (model: Model) ([<InlineIfLambda>] massOf: int -> float) (candidate: Candidate) : Resonance[] =
    Array.init candidate.Nests.Length (fun pair ->
        match candidate.Nests[pair] with
        | [| only |] -> only
        | nest -> nest |> Array.minBy (fun boson -> abs (massOf (Legs.finals boson.Legs) - model.MassOf boson.Code)))

/// Those of some histories that keep together every pair that has radiated, or all of them if none does.
let keepingPairs (details: EventDetails) (candidates: Candidate[]) : Candidate[] =
    let parts (boson: Propagator) (pair: int) : bool =
        boson.Finals &&& Legs.finals pair <> 0 && boson.Finals <> Legs.finals pair

    let keeps (candidate: Candidate) : bool =
        not (candidate.History.Decaying |> List.exists (fun boson -> Array.exists (parts boson) details.PhotonParents))

    if Array.exists ((<>) 0) details.PhotonParents && Array.exists keeps candidates then
        Array.filter keeps candidates
    else
        candidates

/// The detector's four-velocity in the hard frame, with coherent radiation. It is carried there as the final state is,
/// without the leptons of its lines and with the photons of its pairs.
let private detectorOf (state: StatePlan) (trial: Trial) : FourMomentum =
    let hasLine = trial.IsScreened 0 || trial.IsScreened 1
    let isCarried (leg: int) : bool = not (hasLine && abs state.Process.Codes[leg] = Particle.Electron)

    match List.filter isCarried [ Legs.FirstFinal .. trial.LegCount - 1 ] with
    | [] -> trial.Detector
    | legs ->
        let photons =
            [ 0 .. trial.PhotonCount - 1 ]
            |> List.filter (fun k -> not state.Charges.Radiators[trial.Emitter k].DrawsOnBeams)
        let rest = List.sumBy trial.Rest legs + List.sumBy trial.RestPhoton photons
        let hard, u = List.sumBy trial.Hard legs, trial.DetectorInRest
        let share = u.Plus / rest.Plus
        let plus, x, y = share * hard.Plus, u.Px + share * (hard.Px - rest.Px), u.Py + share * (hard.Py - rest.Py)
        FourMomentum.OnShell(1.0, x, y, 0.5 * (plus - (1.0 + x * x + y * y) / plus))

/// The largest mass of a colour-connected pair, or √s′ without quarks.
let private scaleOf (trial: Trial) (lines: QuarkLine[]) : float =
    let mutable scale = if lines.Length = 0 then 2.0 * (trial.Hard 0).E else -infinity

    for line in lines do
        scale <- max scale (trial.Hard line.Bra + trial.Hard line.Ket).Mass

    scale

/// The details of an event but for its resonances, and its colour flow, from the amplitudes of its pair of beam
/// helicities. A structure is picked by its own square, and gives the event its leading flow.
let draw
    (outcomes: Outcomes)
    (trial: Trial)
    (beams: int)
    (amplitudes: Complex[][])
    (factors: struct (Factor * float)[])
    : struct (EventDetails * Flow) =
    let state = outcomes.State
    let program = state.Nominal.Program
    Helicity.rotate program trial.Hard (if trial.IsCoherent then detectorOf state trial else trial.Detector) amplitudes

    let combination =
        pick (trial.Uniform(Draw.Helicities, 0)) amplitudes[0].Length (fun i -> Helicity.squared program amplitudes i)

    let colour =
        pick (trial.Uniform(Draw.Colour, 0)) amplitudes.Length (fun a ->
            let amplitude = amplitudes[a][combination]
            program.ColourMatrix[a][a] * (amplitude * Complex.Conjugate amplitude).Real)

    let flow = outcomes.Flows[colour]
    let parentOf (k: int) : int = state.Charges.Radiators[trial.Emitter k].Resonance <<< Legs.FirstFinal

    let details =
        {
            Helicities = outcomes.Helicities[beams][combination]
            ColourTags = flow.Tags
            Resonances = [||]
            PhotonParents = if trial.IsCoherent then Array.init trial.PhotonCount parentOf else [||]
            Scale = scaleOf trial flow.Lines
            Factors = factors
        }

    struct (details, flow)
