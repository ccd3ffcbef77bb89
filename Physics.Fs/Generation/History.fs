/// The history that an event file gives an event: its colour lines and its resonances.
module internal EcsHybrid.Physics.History

open EcsHybrid
open EcsHybrid.Physics.Graphs

/// A pair counts as a resonance within this many widths of the mass shell.
let private window: float = 15.0

/// The index that a uniform number picks, in proportion to the weights.
let pick (uniform: float) (weights: float[]) : int =
    let sums = Array.scan (+) 0.0 weights |> Array.tail
    sums |> Array.tryFindIndex (fun sum -> sum > uniform * Array.last sums) |> Option.defaultValue 0

/// For each colour flow, the sets of heavy bosons that decay to final fermions together in some graph.
let candidates (plan: StatePlan) : BosonCurrent[][][] =
    let decaying (boson: BosonCurrent) : bool = boson.Kind <> Photon && boson.Source.Legs &&& 0b11 = 0

    plan.Nominal.Program.ColourFlows
    |> Array.map (fun flow ->
        plan.Graphs
        |> List.filter (fun graph -> colourFlow plan.Process graph = flow)
        |> List.map (bosons >> List.filter decaying >> List.sort >> Array.ofList)
        |> List.distinct
        |> Array.ofList)

/// Of the candidates, the resonances with the largest product of Breit–Wigners.
let private resonances (plan: StatePlan) (candidates: BosonCurrent[][]) (pairMass: Line -> float) : Resonance[] =
    let model = plan.Nominal.Model

    let describe (boson: BosonCurrent) : int * float * float =
        match boson.Kind with
        | W -> -24 * sign (plan.Process.Emitted boson.Source), model.MassW, model.WidthW
        | Higgs -> 25, model.MassH, model.WidthH
        | _ -> 23, model.MassZ, model.WidthZ

    let height (boson: BosonCurrent) : float =
        let _, mass, width = describe boson
        let x = (pairMass boson.Source - mass) / width
        max 1.0 ((window * window + 0.25) / (x * x + 0.25))

    candidates
    |> Array.maxBy (Array.fold (fun product boson -> product * height boson) 1.0)
    |> Array.filter (fun boson -> height boson > 1.0)
    |> Array.map (fun boson ->
        let code, _, _ = describe boson
        let line = boson.Source
        { Code = code; First = min line.Bra line.Ket; Second = max line.Bra line.Ket })

/// The details of an event with this pair of beam helicities (0 to 3) and this colour flow.
let details
    (plan: StatePlan)
    (candidates: BosonCurrent[][])
    (trial: Trial)
    (helicities: int)
    (flow: int)
    : EventDetails =
    let quarkLines = plan.Nominal.Program.ColourFlows[flow]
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
        Resonances = resonances plan candidates pairMass
        Scale = if quarkLines.IsEmpty then 2.0 * (trial.Hard 0).E else quarkLines |> List.map pairMass |> List.max
    }
