/// The history that an event file gives an event: its colour lines and its resonances.
module internal EcsHybrid.Physics.EventHistory

open EcsHybrid
open EcsHybrid.Physics.Graphs

/// The index that a uniform number picks, in proportion to the weights.
let pick (uniform: float) (weights: float[]) : int =
    let sums = Array.scan (+) 0.0 weights |> Array.tail
    sums |> Array.tryFindIndex (fun sum -> sum > uniform * Array.last sums) |> Option.defaultValue 0

let resonances (p: Process) (history: History) : Resonance[] =
    [|
        for { Kind = kind; Source = line } in history.Decaying ->
            {
                Code =
                    match kind with
                    | W -> -24 * sign (p.Emitted line)
                    | Higgs -> 25
                    | _ -> 23
                First = min line.Bra line.Ket
                Second = max line.Bra line.Ket
            }
    |]

/// The details of an event with this pair of beam helicities (0 to 3) and these quark lines, but for its resonances.
let details (trial: Trial) (helicities: int) (quarkLines: Line list) : EventDetails =
    let pairMass (line: Line) : float = (trial.Hard line.Bra + trial.Hard line.Ket).Mass
    let tags = Array.zeroCreate 4

    quarkLines
    |> List.iteri (fun i line ->
        tags[line.Bra - 2] <- 501 + i
        tags[line.Ket - 2] <- 501 + i)

    {
        HelicityMinus = 1 - 2 * (helicities / 2)
        HelicityPlus = 1 - 2 * (helicities % 2)
        ColourTags = tags
        Resonances = [||]
        Scale = if quarkLines.IsEmpty then 2.0 * (trial.Hard 0).E else quarkLines |> List.map pairMass |> List.max
    }
