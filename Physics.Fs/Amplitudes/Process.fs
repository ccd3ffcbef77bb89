namespace EcsHybrid.Physics

open System.Collections.Generic
open EcsHybrid.Physics.Vertices

/// A vertex, and for each of its fields which of some particles fills it; −1 for the field that is left open.
type internal Fit = { Vertex: Vertex; Fillers: int list }

/// A model's vertices, found by the particles that meet in them.
[<Sealed>]
type internal Rules(model: Model, mixing: bool) =
    let closed, opened = Dictionary<int64, Fit list>(), Dictionary<int64, Fit list>()
    let key (sorted: int list) : int64 = List.fold (fun key code -> 64L * key + int64 (code + 32)) 0L sorted

    let enter (table: Dictionary<int64, Fit list>) (vertex: Vertex) (output: int) : unit =
        let inputs = List.indexed vertex.Fields |> List.filter (fun (place, _) -> place <> output) |> List.sortBy snd
        let filler (place: int) (_: int) = inputs |> List.tryFindIndex (fst >> (=) place) |> Option.defaultValue -1
        let codes = key (List.map snd inputs)
        table[codes] <-
            table.GetValueOrDefault(codes, []) @ [ { Vertex = vertex; Fillers = List.mapi filler vertex.Fields } ]

    do
        for vertex in Vertices.all model mixing do
            enter closed vertex -1

            for code in List.distinct vertex.Fields do
                enter opened vertex (List.findIndex ((=) code) vertex.Fields)

    member _.Model: Model = model

    /// Whether a W couples quarks with the CKM elements.
    member _.Mixing: bool = mixing

    /// The vertices that these incoming particles, by rising code, fill: whole, or but for one field.
    member _.Fits(sorted: int list, leavesOne: bool) : Fit list =
        (if leavesOne then opened else closed).GetValueOrDefault(key sorted, [])

/// e⁻e⁺ → any particles, by their PDG codes.
[<Sealed>]
type internal Process(rules: Rules, state: int[]) =
    let codes = Array.append [| Particle.Electron; -Particle.Electron |] state

    new(model: Model, mixing: bool, state: int[]) = Process(Rules(model, mixing), state)

    member _.Rules: Rules = rules
    member _.Model: Model = rules.Model
    member _.State: int[] = state

    /// By leg.
    member _.Codes: int[] = codes

    member val Masses: float[] = Array.map rules.Model.MassOf codes
    member val AllLegs: int = Legs.all codes.Length
    member val Fermions: int = Legs.where Particle.isFermion codes

    /// Whether the final fermions are two.
    member p.HasOnePair: bool = Legs.size (Legs.finals p.Fermions) = 2

    /// Whether it is e⁻e⁺ → e⁻e⁺, whose transfer has no lower limit.
    member val IsElastic: bool = state = codes[..1]

    /// The particle that a leg brings into a graph.
    member _.Incoming(leg: int) : int = if leg < Legs.FirstFinal then codes[leg] else Particle.anti codes[leg]

    /// Whether a propagator's current is built from these legs, and not from the others: they are the fewer.
    member _.IsSmallerSide(legs: int) : bool =
        2 * Legs.size legs < codes.Length || 2 * Legs.size legs = codes.Length && not (Legs.has 0 legs)

/// An inner line of a graph.
[<Struct>]
type internal Propagator =
    {
        /// Whether it runs between the beams.
        IsSpacelike: bool
        /// The final particles that it decays to or, if it is spacelike, those on the side of the e⁻ beam.
        Finals: int
        /// The particle that decays, or that leaves the side of the e⁻ beam.
        Code: int
    }

/// A quark line, from the leg where its arrow enters (a v spinor) to the leg where it leaves (ū).
type internal QuarkLine = { Bra: int; Ket: int }

/// A colour structure: the quark lines, and whether a gluon joins them.
type internal Colour = { Lines: QuarkLine list; HasGluon: bool }
