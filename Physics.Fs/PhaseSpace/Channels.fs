/// The channels of a process follow the propagators of its graphs.
module internal EcsHybrid.Physics.Channels

/// A graph as phase space sees it. A gluon counts as a photon.
type private Topology =
    {
        Process: Process
        /// The particle that decays to each system.
        Timelike: Map<int, int>
        /// The spacelike propagators, from the e⁻ beam on.
        Chain: Propagator list
    }

    member graph.Everything: int = Legs.finals graph.Process.AllLegs

    /// Whether a system is a real photon, or what a virtual one decays to.
    member graph.IsPhoton(system: int) : bool =
        Graphs.fermionsIn graph.Process system = 0 || graph.Timelike.TryFind system = Some Particle.Photon

    member graph.IsRealPhoton(system: int) : bool = Legs.size system = 1 && graph.IsPhoton system

    /// The final particles between a beam and a spacelike propagator.
    member graph.Beside(beam: int, line: Propagator) : int =
        if beam = 0 then line.Finals else graph.Everything - line.Finals

/// A splitting, and the map of its system's mass.
type private Step = Splitting * MassMap

/// The share of m² above threshold at which the mass of a fermion with a real photon stops being sampled by its
/// logarithm.
let private leastExcess: float = 1e-6

let private topology (p: Process) (graph: Graphs.Graph) : Topology =
    let carrier (code: int) : int = if code = Particle.Gluon then Particle.Photon else abs code
    let spacelike, timelike =
        graph |> List.map (fun line -> { line with Code = carrier line.Code }) |> List.partition _.IsSpacelike

    {
        Process = p
        Timelike = Map [ for line in timelike -> line.Finals, line.Code ]
        Chain = spacelike |> List.sortBy (fun line -> Legs.size line.Finals)
    }

/// All heavy bosons share one spacelike channel: the grids make up the difference.
let private exchanged (model: Model) (code: int) : float =
    model.MassOf(if code >= Particle.Z then Particle.W else code) ** 2.0

let private massMap (graph: Topology) (part: int) (code: int) : MassMap =
    let model = graph.Process.Model

    if code = Particle.Photon then Logarithmic 0.0
    elif not (Particle.isFermion code) then Resonance(model.MassOf code, model.WidthOf code)
    elif graph.IsRealPhoton part then Logarithmic((leastExcess - 1.0) * exchanged model code)
    elif graph.IsPhoton part then Logarithmic -(exchanged model code)
    else Logarithmic(exchanged model Particle.W)

/// The decays of a timelike system, about the direction of a beam.
let rec private decays (graph: Topology) (beam: int) (system: int) : Step list =
    if Legs.size system = 1 then
        []
    else
        let inner = graph.Timelike.Keys |> Seq.filter (fun part -> part <> system && part &&& system = part)
        let largest =
            inner
            |> Seq.sortByDescending Legs.size
            |> Seq.tryHead
            |> Option.defaultValue (Legs.only (Legs.lowest system))
        let isFermion = Particle.isFermion graph.Timelike[system]
        let isBoson (part: int) : bool = Legs.size (Graphs.fermionsIn graph.Process part) % 2 = 0
        let first = if isFermion && not (isBoson largest) then system - largest else largest
        let map = if isFermion && graph.IsPhoton first then Soft else Isotropic

        ({ System = system; First = first; Beam = beam; Map = map; Near = None; Far = None },
         massMap graph first graph.Timelike[system])
        :: decays graph beam first
        @ decays graph beam (system - first)

/// A forward lepton's transfer can be as small as kinematics allows. Elastic scattering has no such limit, and an
/// incoming particle that is itself virtual has lost the digits for it.
let private sharpest (graph: Topology) (massSquared: float) (near: Splitting option) : float =
    if Legs.size graph.Everything = 2 then 1e-14
    elif massSquared = 0.0 && near.IsNone then 1e-60
    else 1e-16

/// Peels the clusters off the chain of exchanges, at the ends that `order` names in turn. A cluster decays about
/// the beam of its end, or the other if `flipped`.
let private peel (graph: Topology) (order: int list) (flipped: bool) : Step list =
    let decay (beam: int) (cluster: int) = decays graph (if flipped then 1 - beam else beam) cluster

    let rec go (system: int) (chain: Propagator list) (order: int list) (last: Splitting option list) (offset: float) =
        let beam = List.head order
        let line = if beam = 0 then List.head chain else List.last chain
        let first, remaining = system &&& graph.Beside(beam, line), List.except [ line ] chain
        let mass2 = exchanged graph.Process.Model line.Code

        let splitting =
            {
                System = system
                First = first
                Beam = beam
                Map = Exchange(mass2, sharpest graph mass2 last[beam])
                Near = last[beam]
                Far = last[1 - beam]
            }

        let rest =
            if remaining.IsEmpty then
                decay (1 - beam) (system - first)
            else
                // Beside a heavy exchange, light systems are rare, unless a soft virtual photon makes them so.
                let canBeSoft =
                    graph.Timelike.Keys
                    |> Seq.exists (fun part -> graph.IsPhoton part && part &&& (system - first) = part)
                let heavier = if Particle.isFermion line.Code || canBeSoft then offset else max offset mass2
                go (system - first) remaining order.Tail (List.updateAt beam (Some splitting) last) heavier

        (splitting, Logarithmic offset) :: rest @ decay beam first

    go graph.Everything graph.Chain order [ None; None ] 0.0

/// A beam's real photon is peeled first, and then a forward lepton, since its transfer is the sharpest peak. In the
/// middle of a chain the angle is best measured from a beam that comes in whole, or else from a photon, which is nearly
/// along its beam.
let rec private orders (graph: Topology) (chain: Propagator list) : int list list =
    let outermost (beam: int) : Propagator = if beam = 0 then List.head chain else List.last chain
    let fermionsBeside (beam: int) : int =
        Legs.size (Graphs.fermionsIn graph.Process (graph.Beside(beam, outermost beam)))

    if chain.IsEmpty then
        [ [] ]
    else
        match List.tryFind (fun beam -> fermionsBeside beam = 0) [ 0; 1 ] with
        | Some beam -> [ for rest in orders graph (List.except [ outermost beam ] chain) -> beam :: rest ]
        | None ->
            let firsts =
                match
                    List.filter
                        (fun beam -> (outermost beam).Code = Particle.Photon && fermionsBeside beam = 1)
                        [ 0; 1 ]
                with
                | [] -> if chain.Length = 1 then [ 0 ] else [ 0; 1 ]
                | beams -> beams

            [ for beam in firsts -> List.init chain.Length (fun i -> (beam + i) % 2) ]

let private assemble (everything: int) (steps: Step list) : Channel =
    let turn (map: MassMap) : int =
        match map with
        | Resonance _ -> 0
        | Logarithmic _ -> 1
        | Recoiling -> 2

    let inner =
        List.tail steps |> List.sortBy (fun (splitting, map) -> map.IsRecoiling, Legs.size splitting.System, turn map)

    /// Some particles as the largest of the known systems, or singly.
    let rec cover (known: int list) (particles: int) : int list =
        match known |> List.tryFindBack (fun system -> system &&& particles = system) with
        | Some system -> system :: cover known (particles - system)
        | None -> List.map Legs.only (Legs.members particles)

    let mass (earlier: int) (splitting: Splitting, map: MassMap) : MassStep =
        {
            System = splitting.System
            Part = min splitting.First (splitting.System - splitting.First)
            Spectators =
                cover [ for before, _ in List.take earlier inner -> before.System ] (everything - splitting.System)
                |> Array.ofList
            IsFirst = earlier = 0 && not map.IsRecoiling
            Map = map
        }

    {
        Masses = inner |> List.mapi mass |> Array.ofList
        Splittings = steps |> List.map fst |> Array.ofList
    }

/// Where a beam emits a photon, the rest of the event recoils against it. Its own map matters too if the beams then
/// annihilate, or make a second pair.
let private withRecoil (graph: Topology) (steps: Step list) : Step list list =
    let top = fst steps.Head

    let against (photon: int) (splitting: Splitting, map: MassMap) : Step =
        splitting, (if splitting.System = graph.Everything - photon then Recoiling else map)

    let photons =
        [ top.First; top.System - top.First ]
        |> List.filter (fun part -> graph.IsRealPhoton part || graph.IsPhoton part && graph.Chain.Length = 1)

    [
        if graph.Chain.Length = 1 || photons.IsEmpty then
            steps
        for photon in photons do
            List.map (against photon) steps
    ]

/// Only a photon from an outer leg brings a new peak.
let private radiatesOutside (graph: Topology) (photon: int) : bool =
    graph.Timelike.Keys |> Seq.exists (fun system -> Legs.size system = 2 && Legs.has photon system)
    || List.allPairs [ 0; 1 ] graph.Chain |> List.exists (fun side -> graph.Beside side = Legs.only photon)

let ofGraphs (p: Process) (graphs: Graphs.Graph list) : Channel[] =
    let photons = Legs.members (Legs.finals (p.AllLegs - p.Fermions))

    [|
        for graph in
            List.map (topology p) graphs |> List.filter (fun graph -> List.forall (radiatesOutside graph) photons) do
            // A state with a photon has channels enough without their mirror images.
            for flipped in (if photons.IsEmpty then [ false; true ] else [ false ]) do
                if graph.Chain.IsEmpty then
                    decays graph (if flipped then 1 else 0) graph.Everything
                else
                    for order in orders graph graph.Chain do
                        let steps = peel graph order flipped
                        yield! (if flipped then [ steps ] else withRecoil graph steps)
    |]
    |> Array.map (assemble (Legs.finals p.AllLegs))
    |> Array.distinct
