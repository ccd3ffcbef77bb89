/// What is drawn for an event that is kept: its helicities, its colour lines and its resonances.
module internal EcsHybrid.Physics.EventHistory

open System.Numerics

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

/// The details of an event but for its resonances, and its colour structure, from the amplitudes of its pair of beam
/// helicities. A structure is picked by its own square, and gives the event its leading flow.
let draw
    (program: Program)
    (trial: Trial)
    (beams: int)
    (amplitudes: Complex[][])
    (factors: struct (Factor * float)[])
    : EventDetails * Colour =
    Helicity.rotate program trial.Hard trial.Detector amplitudes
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
        Scale = if lines.IsEmpty then 2.0 * (trial.Hard 0).E else lines |> List.map pairMass |> List.max
        Factors = factors
    },
    colour
