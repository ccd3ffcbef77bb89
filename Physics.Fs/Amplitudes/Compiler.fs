/// Turns a process into a flat list of operations.
module internal EcsHybrid.Physics.Compiler

open EcsHybrid
open EcsHybrid.Physics.Recursion

/// What a program gives beside the bare amplitudes.
type Extras =
    {
        /// The factor on a photon's propagator, for amplitudes with the running coupling.
        Running: RunningTable option
        /// The square of the W-pair graphs alone.
        WPairs: bool
        /// Keeps only the graphs in which a real photon leaves a beam's line, before its first spacelike boson.
        OnlyBeamsRadiate: bool
        Sampled: SampledHelicities
    }

let noExtras: Extras = { Running = None; WPairs = false; OnlyBeamsRadiate = false; Sampled = SampledHelicities.none }

/// The central vertices of the model's set of graphs. `wanted` picks the propagators to tell apart.
let private selected (p: Process) (wanted: Propagator -> bool) (more: Propagator -> Mark list) : (Label * Term) list =
    let decidesSet (line: Propagator) : bool = p.Model.Graphs <> GraphSet.All && not (Particle.isFermion line.Code)

    centralVertices p (fun line -> if wanted line || decidesSet line then Carries line :: more line else more line)
    |> List.filter (fun (label, _) -> Graphs.belongs p p.Model.Graphs (Graphs.carried label))

let private finish (p: Process) (listing: Listing) (algebra: Algebra) (colours: Colour[]) : Program =
    let operations, rows = listing.Finish()
    let perBeams, electrons, positrons =
        algebra.Count(p.AllLegs - Legs.Beams), algebra.Count(Legs.only 0), algebra.Count(Legs.only 1)
    let photons = p.Codes.Length - Legs.size p.Fermions
    let factor = FinalState.symmetryFactor p.State * pown (p.Model.PhotonAlpha / p.Model.Alpha) photons

    {
        Operations = operations
        Rows = rows
        RunningAmplitudes = 0
        WPairSquares = None
        Helicities = algebra.Count p.AllLegs
        BeamStarts =
            Array.init Polarisation.Pairs (fun pair -> perBeams * (pair / 2 % electrons * positrons + pair % positrons))
        PerBeams = perBeams
        Colours = colours
        ColourMatrix =
            colours
            |> Array.map (fun first -> colours |> Array.map (fun second -> factor * Colours.overlap first second))
        Codes = p.Codes
        Masses = p.Masses
    }

/// Marks each photon for the running coupling. Among four final fermions the Z or Higgs boson in a photon's place,
/// which is negligible where α runs, takes the factor too, so that they stay one current and cancel at high energy.
let private runningMarks (p: Process) : Propagator -> Mark list =
    let photons = Graphs.all p |> List.concat |> List.filter (fun line -> line.Code = Particle.Photon) |> set
    let bosons = if p.HasOnePair then [ Particle.Photon ] else [ Particle.Photon; Particle.Z; Particle.Higgs ]

    fun line ->
        let photon = { line with Code = Particle.Photon }
        if List.contains line.Code bosons && photons.Contains photon then [ Runs photon ] else []

/// The photons whose factors a central vertex takes: none where two Z make a Higgs boson.
let private runningLines (label: Label, term: Term) : Propagator list =
    [
        for mark in label.Marks do
            match mark with
            | Runs line when term.Vertex.Fields <> [ Particle.Z; Particle.Z; Particle.Higgs ] -> line
            | _ -> ()
    ]

let compileWith (extras: Extras) (p: Process) : Program =
    let isW (line: Propagator) : bool = extras.WPairs && abs line.Code = Particle.W && Graphs.decays p line
    let isExchanged (line: Propagator) : bool =
        extras.OnlyBeamsRadiate && line.IsSpacelike && not (Particle.isFermion line.Code)

    let vertices =
        selected
            p
            (fun line -> isW line || isExchanged line)
            (if extras.Running.IsSome then runningMarks p else (fun _ -> []))
        |> List.filter (fun (label, _) ->
            not extras.OnlyBeamsRadiate || Graphs.radiatesFromBeam p (Graphs.carried label))

    let colours = vertices |> List.map (fun (label, _) -> label.Colour) |> List.distinct |> Array.ofList
    let listing = Listing()
    let writer = CurrentWriter(p, extras.Sampled, listing)
    let helicities = writer.Algebra.Count p.AllLegs
    let amplitudes, _ = listing.Result(p.AllLegs, 2 * helicities * colours.Length)
    let runs = vertices |> List.exists (runningLines >> List.isEmpty >> not)
    let running, runningRow = listing.Result(p.AllLegs, (if runs then 2 * helicities * colours.Length else 0))
    let wPairSquares, wPairRow = listing.Result(0, Polarisation.Pairs)

    let factors =
        dict
            [
                for line in vertices |> List.collect runningLines |> List.distinct do
                    let legs = (line.Finals <<< Legs.FirstFinal) + (if line.IsSpacelike then Legs.only 0 else 0)
                    let target, flow = listing.Temporary(0, 1), writer.Algebra.Flow legs
                    listing.Add(
                        target,
                        [ flow ],
                        fun row -> Operation.Running(row target, row flow, extras.Running.Value)
                    )
                    line, target
            ]

    let isWPair (label: Label, _: Term) : bool =
        extras.WPairs && Graphs.belongs p GraphSet.WPairs (Graphs.carried label)
    let wPairs, others = List.partition isWPair vertices
    let wPairGroups = List.groupBy runningLines wPairs
    let groups =
        wPairGroups @ List.groupBy runningLines others
        |> List.map (fun (lines, group) -> [ for line in lines -> factors[line] ], group)

    for i, (last, group) in List.indexed groups do
        for colour, terms in group |> List.groupBy (fun (label, _) -> label.Colour) do
            writer.Add(
                { amplitudes with Offset = 2 * helicities * Array.findIndex ((=) colour) colours },
                List.map snd terms
            )

        if i + 1 = wPairGroups.Length then
            listing.Add(wPairSquares, [], fun _ -> Operation.KeepSquares(wPairRow, false))

        if runs then
            let next = List.tryItem (i + 1) groups |> Option.map fst
            let rows (row: Block -> int) : Block list -> int[] = List.map row >> Array.ofList
            listing.Add(
                running,
                last @ defaultArg next [],
                fun row -> Operation.AddRunning(rows row last, Option.map (rows row) next)
            )

    { finish p listing writer.Algebra colours with
        RunningAmplitudes = if runs then runningRow else 0
        WPairSquares = if wPairs.IsEmpty then None else Some wPairRow
    }

/// The bare amplitudes.
let compile (p: Process) : Program = compileWith noExtras p

/// A program that squares each history's graphs by themselves.
let histories (p: Process) : Program * History[] =
    let listing = Listing()
    let writer = CurrentWriter(p, SampledHelicities.none, listing)
    let amplitudes, _ = listing.Result(p.AllLegs, 2 * writer.Algebra.Count p.AllLegs)
    let story (label: Label, _: Term) = label.Colour, Graphs.carried label |> List.filter (Graphs.decays p)

    let histories =
        [|
            for (colour, decaying), terms in selected p (Graphs.decays p) (fun _ -> []) |> List.groupBy story do
                let squares, row = listing.Result(0, Polarisation.Pairs)
                writer.Add(amplitudes, List.map snd terms)
                listing.Add(squares, [], fun _ -> Operation.KeepSquares(row, true))
                { Colour = colour; Decaying = decaying; Row = row }
        |]

    finish p listing writer.Algebra [| histories[0].Colour |], histories
