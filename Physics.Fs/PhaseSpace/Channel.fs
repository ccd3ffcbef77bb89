namespace EcsHybrid.Physics

// A channel builds four fermions by three two-body splittings of systems (sets of fermions, as bit masks):
//     dΦ₄ = Π [β/8π dc dφ/2π] Π [ds/2π],   c = (1 − cos θ)/2,
// where θ is measured in the system's rest frame from the light-like direction of one beam.

/// The density of a system's squared mass s.
type internal MassMap =
    /// 1/(1 + |x|)² with x = (s − M²)/MΓ: a Breit–Wigner to within a factor of 2, without its arctangent.
    | Resonance of mass: float * width: float
    /// 1/(s + offset).
    | Logarithmic of offset: float
    /// 1/E of the pair that the system recoils against: a soft virtual photon leaves it nearly all of the energy.
    | Recoiling

/// The density of a splitting's polar variable c.
type internal AngleMap =
    | Isotropic
    /// 1/(m² − t), for a particle of this squared mass exchanged between the two parts.
    | Exchange of massSquared: float
    /// 1/z, where z is the first part's share of the light-cone momentum: a soft virtual photon.
    | Soft

type internal MassStep =
    {
        System: int
        /// One of the two parts that the system splits into.
        Part: int
        /// The systems whose masses are known by now and limit this one's from above.
        Spectators: int[]
        /// The first mass is drawn up to the limit of √s, not √s′, and the trial fails if it does not fit. A narrow cut
        /// on it then lies in the same bins whatever the photons take.
        IsFirst: bool
        Map: MassMap
    }

type internal Splitting =
    {
        System: int
        /// The part that lies along the beam at c = 0.
        First: int
        /// 0 for the e⁻ beam, 1 for the e⁺ beam.
        Beam: int
        Map: AngleMap
        /// The earlier splitting whose transfer comes in from this beam's side; none if the beam itself does.
        Near: Splitting option
        /// The same for the other beam's side.
        Far: Splitting option
    }

/// Two masses, innermost first, and three splittings, outermost first.
type internal Channel = { Masses: MassStep[]; Splittings: Splitting[] }

/// The channels of a process follow the propagators of its graphs.
module internal Channels =
    open Graphs

    /// A propagator: a boson, or a fermion of this flavour.
    type private Carrier =
        | Vector of Boson
        | Fermion of int

    let private everything: int = 15

    /// Each propagator with the legs on one side of it.
    let private propagators (graph: Graph) : (int * Carrier) list =
        [
            for boson in bosons graph do
                boson.Source.Legs, Vector boson.Kind
            match graph with
            | Chain(_, ket) -> ket.Legs, Fermion ket.Flavour
            | Star _ -> ()
        ]

    /// The timelike propagators by the system that they make, and the spacelike ones by the fermions on the e⁻ side.
    let private classify (graph: Graph) : Map<int, Carrier> * (int * Carrier) list =
        let timelike, spacelike =
            propagators graph
            |> List.map (fun (legs, carrier) -> legs &&& 0b11, legs >>> 2, carrier)
            |> List.partition (fun (beams, _, _) -> beams = 0b00 || beams = 0b11)

        let seen (beams: int, fermions: int, carrier: Carrier) : int * Carrier =
            (if beams >= 0b10 then everything - fermions else fermions), carrier

        timelike |> List.map seen |> Map.ofList, spacelike |> List.map seen |> List.sortBy (fst >> size)

    /// All heavy bosons share one spacelike channel: the grids make up the difference.
    let private exchanged (model: Model) (carrier: Carrier) : float =
        match carrier with
        | Vector Photon -> 0.0
        | Vector _ -> model.MassW * model.MassW
        | Fermion flavour -> model.MassOf flavour ** 2.0

    let private massMap (model: Model) (timelike: Map<int, Carrier>) (part: int) (carrier: Carrier) : MassMap =
        match carrier, timelike.TryFind part with
        | Vector Photon, _ -> Logarithmic 0.0
        | Vector Z, _ -> Resonance(model.MassZ, model.WidthZ)
        | Vector W, _ -> Resonance(model.MassW, model.WidthW)
        | Vector Higgs, _ -> Resonance(model.MassH, model.WidthH)
        | Fermion _, Some(Vector Photon) -> Logarithmic -(exchanged model carrier)
        | Fermion _, _ -> Logarithmic(model.MassW * model.MassW)

    /// The decays of a timelike system, each with the map of its mass.
    let rec private decays
        (model: Model)
        (timelike: Map<int, Carrier>)
        (beam: int)
        (system: int)
        : (Splitting * MassMap) list =
        if size system = 1 then
            []
        else
            let inner = timelike.Keys |> Seq.filter (fun part -> part <> system && part &&& system = part)
            let first = inner |> Seq.sortByDescending size |> Seq.tryHead |> Option.defaultValue (1 <<< lowest system)
            let soft = size system = 3 && timelike[first] = Vector Photon

            ({
                System = system
                First = first
                Beam = beam
                Map = (if soft then Soft else Isotropic)
                Near = None
                Far = None
             },
             massMap model timelike first timelike[system])
            :: decays model timelike beam first
            @ decays model timelike beam (system - first)

    /// Peels the clusters off a chain of exchanges, at the ends that `order` names in turn. A cluster decays about
    /// the beam of its end, or the other if `flipped`.
    let private peel
        (model: Model)
        (timelike: Map<int, Carrier>)
        (chain: (int * Carrier) list)
        (order: int list)
        (flipped: bool)
        : (Splitting * MassMap) list =
        let decay (beam: int) (cluster: int) = decays model timelike (if flipped then 1 - beam else beam) cluster

        let rec go
            (system: int)
            (chain: (int * Carrier) list)
            (order: int list)
            (last: Splitting option list)
            (offset: float)
            =
            let beam = List.head order
            let electronSide, carrier = if beam = 0 then List.head chain else List.last chain
            let first = system &&& (if beam = 0 then electronSide else ~~~electronSide)
            let remaining = List.filter (fun (side, _) -> side <> electronSide) chain
            let mass2 = exchanged model carrier

            let splitting =
                {
                    System = system
                    First = first
                    Beam = beam
                    Map = Exchange mass2
                    Near = last[beam]
                    Far = last[1 - beam]
                }

            let rest =
                if remaining.IsEmpty then
                    decay (1 - beam) (system - first)
                else
                    // Beside a heavy exchange, light systems are rare, unless a soft virtual photon makes them so.
                    let canBeSoft =
                        timelike
                        |> Map.exists (fun pair kind -> kind = Vector Photon && pair &&& (system - first) = pair)
                    let heavier = if carrier.IsVector && not canBeSoft then max offset mass2 else offset
                    go (system - first) remaining order.Tail (List.updateAt beam (Some splitting) last) heavier

            (splitting, Logarithmic offset) :: rest @ decay beam first

        go everything chain order [ None; None ] 0.0

    /// A forward lepton is peeled first, since its transfer is the sharpest peak. In the middle of a chain the angle is
    /// best measured from a beam that comes in whole, or else from a photon, which is nearly along its beam.
    let private orders (chain: (int * Carrier) list) : int list list =
        let radiates (beam: int) : bool =
            let side, carrier = if beam = 0 then List.head chain else List.last chain
            carrier = Vector Photon && size side = (if beam = 0 then 1 else 3)

        let firsts =
            match List.filter radiates [ 0; 1 ] with
            | [] -> if chain.Length = 1 then [ 0 ] else [ 0; 1 ]
            | beams -> beams

        [ for beam in firsts -> List.truncate chain.Length [ beam; 1 - beam; beam ] ]

    let private assemble (steps: (Splitting * MassMap) list) : Channel =
        let singles (system: int) : int list =
            [
                for i in 0..3 do
                    if system &&& (1 <<< i) <> 0 then
                        1 <<< i
            ]
        let turn (map: MassMap) : int =
            match map with
            | Resonance _ -> 0
            | Logarithmic _ -> 1
            | Recoiling -> 2
        let inner = List.tail steps |> List.sortBy (fun (splitting, map) -> size splitting.System, turn map)
        let earliest = (fst inner.Head).System

        let mass (splitting: Splitting, map: MassMap) : MassStep =
            let outside = everything - splitting.System

            {
                System = splitting.System
                Part = min splitting.First (splitting.System - splitting.First)
                Spectators = Array.ofList (if outside = earliest then [ outside ] else singles outside)
                IsFirst = splitting.System = earliest
                Map = map
            }

        {
            Masses = inner |> List.map mass |> Array.ofList
            Splittings = steps |> List.map fst |> Array.ofList
        }

    /// For each virtual photon that a beam emits, the same channel with the other pair recoiling against it.
    let private recoiling
        (timelike: Map<int, Carrier>)
        (steps: (Splitting * MassMap) list)
        : (Splitting * MassMap) list list =
        let against (photon: int) (splitting: Splitting, map: MassMap) : Splitting * MassMap =
            splitting, (if splitting.System = everything - photon then Recoiling else map)

        [
            for KeyValue(pair, carrier) in timelike do
                if carrier = Vector Photon && timelike.ContainsKey(everything - pair) then
                    List.map (against pair) steps
        ]

    let ofProcess (model: Model) (p: Process) : Channel[] =
        [|
            for graph in Graphs.all p do
                let timelike, chain = classify graph

                for flipped in [ false; true ] do
                    if chain.IsEmpty then
                        decays model timelike (if flipped then 1 else 0) everything
                    else
                        for order in orders chain do
                            let steps = peel model timelike chain order flipped
                            steps
                            if not flipped && chain.Length = 1 then
                                yield! recoiling timelike steps
        |]
        |> Array.map assemble
        |> Array.distinct
