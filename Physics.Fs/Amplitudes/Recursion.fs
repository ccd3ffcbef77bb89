/// Tree amplitudes by recursion over sets of legs (Berends and Giele, Nucl. Phys. B306, 759). A current sums the
/// subgraphs that turn a set of legs into one field. Each graph has one central vertex, at which no current has more
/// than half of the legs, and the amplitude is the sum over those (Moretti, Ohl and Reuter, hep-ph/0102195).
/// Nothing here knows a model or a number of legs.
module internal EcsHybrid.Physics.Recursion

open System.Collections.Generic
open EcsHybrid.Physics.Vertices

/// What a caller wants to know of a graph. Subgraphs with different marks are kept in different currents.
type Mark =
    | Carries of Propagator
    /// The running coupling applies here.
    | Runs of Propagator

/// A quark line with one end still loose: its leg, and its flavours from the loose end back to that leg.
type LooseLine = { Leg: int; Flavours: int list }

/// What the subgraphs of one current have in common.
type Label = { Marks: Mark list; Colour: Colour; Loose: LooseLine option }

[<ReferenceEquality>]
type Current =
    {
        Legs: int
        /// The particle that it brings into the rest of the graph.
        Code: int
        Label: Label
        /// None for an external leg.
        Terms: Term list
    }

/// A vertex with a current at each field, or at all but one.
and [<ReferenceEquality>] Term =
    {
        Vertex: Vertex
        Inputs: Current option list
        /// The sign of Fermi statistics, and a CKM element.
        Factor: float
    }

let private blank: Label = { Marks = []; Colour = { Lines = []; HasGluon = false }; Loose = None }

/// The sign of sorting the fermions of these sets, which stand in this order.
let private fermiSign (p: Process) (sets: int list) : float =
    let swaps (count: int, earlier: int) (set: int) : int * int =
        count + (Legs.members (set &&& p.Fermions) |> List.sumBy (fun leg -> Legs.size (earlier >>> leg))),
        earlier ||| (set &&& p.Fermions)

    if fst (List.fold swaps (0, 0) sets) % 2 = 0 then 1.0 else -1.0

let private visit (flavour: int) (flavours: int list) : int list =
    if List.head flavours = flavour then flavours else flavour :: flavours

/// The CKM factor of a whole line. By unitarity, a line with two W vertices keeps its flavour and stays in its doublet.
let private mixing (p: Process) (bra: LooseLine) (ket: LooseLine) : float option =
    match List.fold (fun flavours next -> visit next flavours) ket.Flavours bra.Flavours with
    | [ _ ] -> Some 1.0
    | [ first; second ] -> Some(if p.Rules.Mixing then Electroweak.ckm p.Model first second else 1.0)
    | [ first; inner; last ] when first = last && inner = Particle.partner first -> Some 1.0
    | _ -> None

/// The term that currents make at a vertex, with its label; none if the CKM matrix forbids it.
let private join (p: Process) (sorted: Current list) (fit: Fit) : (Label * Term) option =
    let inputs = fit.Fillers |> List.map (fun filler -> if filler < 0 then None else Some sorted[filler])
    let present = List.choose id inputs
    let sign = fermiSign p (present |> List.map _.Legs)

    let joined (factor: float) (closed: QuarkLine list) (loose: LooseLine option) : Label * Term =
        let colour =
            {
                Lines = closed @ (present |> List.collect _.Label.Colour.Lines) |> List.sortBy _.Bra
                HasGluon =
                    present |> List.exists (fun input -> input.Code = Particle.Gluon || input.Label.Colour.HasGluon)
            }

        { Marks = present |> List.collect _.Label.Marks |> List.sort; Colour = colour; Loose = loose },
        { Vertex = fit.Vertex; Inputs = inputs; Factor = sign * factor }

    match present |> List.choose _.Label.Loose with
    | [ bra; ket ] -> mixing p bra ket |> Option.map (fun ckm -> joined ckm [ { Bra = bra.Leg; Ket = ket.Leg } ] None)
    | [ line ] ->
        let flavour = abs fit.Vertex.Fields[List.findIndex Option.isNone inputs]
        Some(joined 1.0 [] (Some { line with Flavours = visit flavour line.Flavours }))
    | _ -> Some(joined 1.0 [] None)

/// The propagator that brings this particle from these legs.
let private propagator (p: Process) (legs: int) (code: int) : Propagator =
    let isSpacelike = Legs.size (legs &&& Legs.Beams) = 1
    let isOwnSide = if isSpacelike then Legs.has 0 legs else legs &&& Legs.Beams = 0

    {
        IsSpacelike = isSpacelike
        Finals = Legs.finals (if isOwnSide then legs else p.AllLegs - legs)
        Code = if isOwnSide = isSpacelike then code else Particle.anti code
    }

/// The central vertices of a process, each with its label. `marks` says what to remember of each propagator.
let centralVertices (p: Process) (marks: Propagator -> Mark list) : (Label * Term) list =
    let known = Dictionary<int, Current list>()

    let rec meet (legs: int) (leavesOne: bool) : (Label * Term) list =
        let rec choices (parts: int list) : Current list list =
            match parts with
            | [] -> [ [] ]
            | part :: rest -> List.allPairs (currents part) (choices rest) |> List.map List.Cons

        [
            for fields in 3..4 do
                for parts in Legs.partitions (if leavesOne then fields - 1 else fields) legs do
                    if List.forall p.IsSmallerSide parts then
                        for chosen in choices parts do
                            let sorted = chosen |> List.sortBy _.Code
                            yield! p.Rules.Fits(sorted |> List.map _.Code, leavesOne) |> List.choose (join p sorted)
        ]

    and fuse (legs: int) : Current list =
        let marked (label: Label, term: Term) : (int * Label) * Term =
            let code = Particle.anti term.Vertex.Fields[List.findIndex Option.isNone term.Inputs]
            (code, { label with Marks = List.sort (marks (propagator p legs code) @ label.Marks) }), term

        [
            for (code, label), terms in meet legs true |> List.map marked |> List.groupBy fst ->
                { Legs = legs; Code = code; Label = label; Terms = List.map snd terms }
        ]

    and currents (legs: int) : Current list =
        if not (known.ContainsKey legs) then
            known[legs] <-
                if Legs.size legs > 1 then
                    fuse legs
                else
                    let leg = Legs.lowest legs
                    let code = p.Incoming leg
                    let loose = if Particle.isQuark code then Some { Leg = leg; Flavours = [ abs code ] } else None
                    [ { Legs = legs; Code = code; Label = { blank with Loose = loose }; Terms = [] } ]

        known[legs]

    meet p.AllLegs false
