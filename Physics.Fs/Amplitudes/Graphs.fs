/// Single graphs, each as the list of its propagators, and the named sets of them.
module internal EcsHybrid.Physics.Graphs

open EcsHybrid
open EcsHybrid.Physics.Recursion

type Graph = Propagator list

/// The propagators that a label has marked.
let carried (label: Label) : Graph =
    label.Marks
    |> List.choose (function
        | Carries line -> Some line
        | Runs _ -> None)

/// The fermions among some final particles.
let fermionsIn (p: Process) (finals: int) : int = finals &&& Legs.finals p.Fermions

/// Whether it is a W, Z or Higgs boson that decays to two fermions, and perhaps a photon.
let decays (p: Process) (line: Propagator) : bool =
    abs line.Code >= Particle.Z && not line.IsSpacelike && Legs.size (fermionsIn p line.Finals) = 2

/// The pairs of fermions that this boson decays to.
let pairsFrom (p: Process) (boson: int) (graph: Graph) : int list =
    graph
    |> List.filter (fun line -> abs line.Code = boson && decays p line)
    |> List.map (fun line -> fermionsIn p line.Finals)
    |> List.distinct

/// Whether a spacelike boson of a graph has the real photon and one lepton alone on one of its sides.
let radiatesFromBeam (p: Process) (graph: Graph) : bool =
    graph
    |> List.filter _.IsSpacelike
    |> List.collect (fun line -> [ line.Finals; Legs.finals p.AllLegs - line.Finals ])
    |> List.exists (fun side -> Legs.size side = 2 && Legs.size (fermionsIn p side) = 1)

/// Whether a graph, of which only the bosons need be given, is in a set.
let rec belongs (p: Process) (set: GraphSet) (graph: Graph) : bool =
    let bosons = graph |> List.filter (fun line -> not (Particle.isFermion line.Code))
    let exchanged = bosons |> List.filter _.IsSpacelike |> List.map _.Code

    match set with
    | GraphSet.All -> true
    | GraphSet.WPairs -> (pairsFrom p Particle.W bosons).Length = 2
    | GraphSet.ZPairs -> (pairsFrom p Particle.Z bosons).Length = 2
    | GraphSet.SingleW -> not exchanged.IsEmpty && bosons |> List.exists (fun line -> abs line.Code = Particle.W)
    | GraphSet.Multiperipheral -> exchanged = [ Particle.Photon; Particle.Photon ]
    | GraphSet.PhotonExchange -> bosons |> List.forall (fun line -> line.Code = Particle.Photon)
    | GraphSet.TChannelPhoton -> List.contains Particle.Photon exchanged && not (List.contains Particle.Z exchanged)
    | complement -> not (belongs p (enum -(int complement)) graph)

/// Every graph, once, whatever the model's set.
let everyGraph (p: Process) : Graph list = centralVertices p (fun line -> [ Carries line ]) |> List.map (fst >> carried)

/// The graphs in the model's set.
let all (p: Process) : Graph list = everyGraph p |> List.filter (belongs p p.Model.Graphs)

/// Whether the model's set parts graphs that cancel: W pairs from the graphs with one resonance, or a photon that
/// meets a W from the Z in its place. The other sets are unions of gauge-invariant classes.
let breaksGaugeInvariance (p: Process) : bool =
    let set: GraphSet = enum (abs (int p.Model.Graphs))
    let inside, outside = everyGraph p |> List.partition (belongs p set)

    not (inside.IsEmpty || outside.IsEmpty)
    && (set = GraphSet.WPairs || set = GraphSet.TChannelPhoton && inside |> List.exists (belongs p GraphSet.SingleW))
