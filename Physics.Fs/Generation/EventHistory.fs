/// What is drawn for an event that is kept: its helicities, its colour lines and its resonances.
module internal EcsHybrid.Physics.EventHistory

open System.Numerics
open EcsHybrid

/// The index that a uniform number picks, in proportion to the weights.
let pick (uniform: float) (weights: float[]) : int =
    let mutable left = uniform * Array.sum weights
    let mutable index = 0

    while index < weights.Length - 1 && left >= weights[index] do
        left <- left - weights[index]
        index <- index + 1

    index

/// Where a W radiates, a graph has it both with and without the photon. The one nearer to its pole is the resonance.
let resonances (p: Process) (massOf: int -> float) (history: History) : Resonance[] =
    [|
        for _, nested in history.Decaying |> List.groupBy (fun boson -> Graphs.fermionsIn p boson.Finals) do
            let boson = nested |> List.minBy (fun boson -> abs (massOf boson.Finals - p.Model.MassOf boson.Code))
            { Code = boson.Code; Legs = boson.Finals <<< Legs.FirstFinal }
    |]

/// Those of some histories that keep together every pair that has radiated, or all of them if none does.
let keepingPairs (details: EventDetails) (histories: History[]) : History[] =
    let parts (boson: Propagator) (pair: int) : bool =
        boson.Finals &&& Legs.finals pair <> 0 && boson.Finals <> Legs.finals pair

    let keeps (history: History) : bool =
        not (history.Decaying |> List.exists (fun boson -> Array.exists (parts boson) details.PhotonParents))

    if Array.exists ((<>) 0) details.PhotonParents && Array.exists keeps histories then
        Array.filter keeps histories
    else
        histories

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

/// The details of an event but for its resonances, and its colour structure, from the amplitudes of its pair of beam
/// helicities. A structure is picked by its own square, and gives the event its leading flow.
let draw
    (state: StatePlan)
    (trial: Trial)
    (beams: int)
    (amplitudes: Complex[][])
    (factors: struct (Factor * float)[])
    : EventDetails * Colour =
    let program = state.Nominal.Program
    Helicity.rotate program trial.Hard (if trial.IsCoherent then detectorOf state trial else trial.Detector) amplitudes
    let combination =
        Array.init amplitudes[0].Length (Helicity.squared program amplitudes)
        |> pick (trial.Uniform(Draw.Helicities, 0))

    let colour =
        amplitudes
        |> Array.mapi (fun a values ->
            program.ColourMatrix[a][a] * (values[combination] * Complex.Conjugate values[combination]).Real)
        |> pick (trial.Uniform(Draw.Colour, 0))
        |> Array.get program.Colours

    let lines, tags = Colours.leadingFlow colour, Array.zeroCreate trial.LegCount
    let pairMass (line: QuarkLine) : float = (trial.Hard line.Bra + trial.Hard line.Ket).Mass

    for i, line in List.indexed lines do
        tags[line.Bra] <- 501 + i
        tags[line.Ket] <- 501 + i

    let helicity (leg: int) : int =
        if leg >= Legs.FirstFinal then Helicity.ofLeg program combination leg
        elif Legs.has (1 - leg) beams then -1
        else 1

    {
        Helicities = Array.init trial.LegCount helicity
        ColourTags = tags
        Resonances = [||]
        PhotonParents =
            Array.init trial.PhotonCount (fun k ->
                if trial.IsCoherent then
                    state.Charges.Radiators[trial.Emitter k].Resonance <<< Legs.FirstFinal
                else
                    0)
        Scale = if lines.IsEmpty then 2.0 * (trial.Hard 0).E else lines |> List.map pairMass |> List.max
        Factors = factors
    },
    colour
