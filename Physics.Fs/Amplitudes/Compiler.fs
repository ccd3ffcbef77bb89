/// Turns a process's graphs into a flat list of operations.
module internal EcsHybrid.Physics.Compiler

open EcsHybrid.Physics.Graphs
open EcsHybrid.Physics.ProgramBuilder

/// What the graphs that are computed together have in common.
let private shape (graph: Graph) : int * int * bool =
    match graph with
    | Chain(_, ket) -> ket.Legs, ket.Leg + 6 * (lines graph |> List.find (fun line -> line.Ket = ket.Leg)).Bra, false
    | Star(first, second, third) -> first.Source.Legs, 64 + second.Source.Legs, third.Kind = Higgs

/// Adds graphs, each to the amplitudes at its row.
let private add (model: Model) (p: Process) (builder: Builder) (amplitudes: Graph -> int) (graphs: Graph list) : unit =
    for _, group in List.groupBy shape graphs do
        let graph = List.head group
        let target, factor = amplitudes graph, factor model p graph

        match graph with
        | Chain _ ->
            let bras, kets =
                group
                |> List.choose (function
                    | Chain(bra, ket) -> Some(bra, ket)
                    | Star _ -> None)
                |> List.unzip
            builder.Chain(target, factor, bras, kets)
        | Star(one, other, { Kind = Higgs; Source = scalar }) ->
            builder.Higgs(target, factor, one.Kind, one.Source, other.Source, scalar)
        | Star(plus, minus, neutral) ->
            let kinds = group |> List.map (fun star -> (List.last (bosons star)).Kind)
            builder.Gauge(target, factor, plus.Source, minus.Source, neutral.Source, kinds)

let private finish (model: Model) (p: Process) (builder: Builder) (flows: Line list[]) (running: int) : Program =
    {
        Operations = builder.Operations.ToArray()
        Rows = builder.Rows
        RunningAmplitudes = running
        Helicities = builder.Helicities
        ColourFlows = flows
        Factor = 3.0 ** float flows[0].Length * FinalState.symmetryFactor p.State
        Masses = Array.init 6 (fun leg -> model.MassOf(p.Flavour leg))
    }

/// The lines whose running coupling a graph takes: those that emit a photon in any of `all`. Their Z, which is
/// negligible where α runs, takes the factor too, so that the two stay one current and cancel at high energy.
let private runningLines (all: Graph list) : Graph -> Line list =
    let emitters =
        all |> List.collect bosons |> List.filter (fun boson -> boson.Kind = Photon) |> List.map _.Source |> set

    function
    | Star(_, _, { Kind = Higgs }) -> []
    | graph -> bosons graph |> List.map _.Source |> List.filter emitters.Contains |> List.sort

/// The bare amplitudes and, given a table of RunningAlpha.propagatorFactor, also those with the running coupling.
let compileRunning (table: RunningTable option) (model: Model) (p: Process) : Program =
    let graphs = Graphs.all p
    let flows = graphs |> List.map (colourFlow p) |> List.distinct |> Array.ofList
    let builder = Builder(model, p, flows.Length)
    let size = 2 * builder.Helicities
    let amplitudes (graph: Graph) : int = size * Array.findIndex ((=) (colourFlow p graph)) flows
    let linesOf = if table.IsSome then runningLines graphs else (fun _ -> [])
    let runs = graphs |> List.exists (linesOf >> List.isEmpty >> not)
    let running = if runs then builder.Reserve(size * flows.Length) else 0
    let factors (lines: Line list) : int[] = [| for line in lines -> builder.Running(table.Value, line) |]

    let wPair, others = List.partition isWPair graphs
    let wPairGroups = List.groupBy linesOf wPair
    let groups = wPairGroups @ List.groupBy linesOf others

    for i, (lines, group) in List.indexed groups do
        add model p builder amplitudes group

        if i + 1 = wPairGroups.Length then
            builder.Operations.Add(Operation.KeepWPair(amplitudes group.Head))

        if runs then
            let step = Operation.AddRunning(factors lines, List.tryItem (i + 1) groups |> Option.map (fst >> factors))
            builder.Operations.Add step

    finish model p builder flows running

/// The bare amplitudes.
let compile (model: Model) (p: Process) : Program = compileRunning None model p

/// A program that squares each history's graphs by themselves.
let histories (model: Model) (p: Process) : Program * History[] =
    let builder = Builder(model, p, 1)

    let histories =
        [|
            for (flow, resonances), graphs in
                Graphs.all p |> List.groupBy (fun graph -> colourFlow p graph, decaying graph) do
                let row = builder.Reserve 4
                add model p builder (fun _ -> 0) graphs
                builder.Operations.Add(Operation.KeepHistory row)
                { Flow = flow; Decaying = resonances; Row = row }
        |]

    finish model p builder [| histories[0].Flow |] 0, histories
