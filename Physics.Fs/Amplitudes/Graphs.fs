/// The tree graphs of e⁺e⁻ → four fermions in the unitary gauge, by recursion over currents (Berends and Giele).
/// Legs 0 and 1 are the e⁻ and e⁺ beams, 2 to 5 the final fermions. A set of legs is a bit mask.
module internal EcsHybrid.Physics.Graphs

type Boson =
    | Photon
    | Z
    | W
    | Higgs

/// A fermion line, from the leg where its arrow enters (a u or v spinor) to the leg where it leaves (ū or v̄).
type Line =
    {
        Bra: int
        Ket: int
    }

    member line.Legs: int = (1 <<< line.Bra) ||| (1 <<< line.Ket)

/// The boson that a line emits.
type BosonCurrent = { Kind: Boson; Source: Line }

/// The off-shell fermion that a leg becomes when it takes up a boson.
type FermionCurrent =
    {
        Flavour: int
        Leg: int
        Absorbed: BosonCurrent
    }

    member current.Legs: int = (1 <<< current.Leg) ||| current.Absorbed.Source.Legs

type private Current =
    | External of int
    | Bosonic of BosonCurrent
    | Fermionic of FermionCurrent

type Graph =
    /// Two currents of three legs each, joined by their fermion propagator.
    | Chain of bra: FermionCurrent * ket: FermionCurrent
    /// Three bosons that meet in one vertex: a pair of W or of Z, and a neutral third.
    | Star of first: BosonCurrent * second: BosonCurrent * third: BosonCurrent

/// A final state, and which graphs exist for it.
type Process =
    {
        State: int[]
        WithHiggs: bool
        WithCkm: bool
    }

    member p.Flavour(leg: int) : int = if leg < 2 then Particle.Electron else abs p.State[leg - 2]
    member p.IsKet(leg: int) : bool = leg = 0 || (leg >= 2 && p.State[leg - 2] < 0)

    /// Three times the charge that the line's boson carries away from it.
    member p.Emitted(line: Line) : int = Particle.charge3 (p.Flavour line.Ket) - Particle.charge3 (p.Flavour line.Bra)

let private couples (p: Process) (boson: Boson) (first: int) (second: int) : bool =
    match boson with
    | Photon -> first = second && not (Particle.isNeutrino first)
    | Z -> first = second
    | Higgs -> first = second && p.WithHiggs && first <> Particle.Electron && not (Particle.isNeutrino first)
    | W ->
        second = Particle.partner first
        || p.WithCkm
           && Particle.isQuark first
           && Particle.isQuark second
           && Particle.isUpper first <> Particle.isUpper second

/// Every current that one vertex makes of these two.
let private fuse (p: Process) (left: Current) (right: Current) : Current list =
    match left, right with
    | External bra, External ket when p.IsKet ket && not (p.IsKet bra) ->
        [
            for kind in [ Photon; Z; W; Higgs ] do
                if couples p kind (p.Flavour bra) (p.Flavour ket) then
                    Bosonic { Kind = kind; Source = { Bra = bra; Ket = ket } }
        ]
    | External leg, Bosonic boson ->
        let gained = if p.IsKet leg then p.Emitted boson.Source else -p.Emitted boson.Source

        [
            for flavour in Particle.flavours do
                if
                    Particle.charge3 flavour = Particle.charge3 (p.Flavour leg) + gained
                    && couples p boson.Kind (p.Flavour leg) flavour
                then
                    Fermionic { Flavour = flavour; Leg = leg; Absorbed = boson }
        ]
    | _ -> []

let private allLegs: int = 0b111111
let size (legs: int) : int = System.Numerics.BitOperations.PopCount(uint32 legs)
let lowest (legs: int) : int = System.Numerics.BitOperations.TrailingZeroCount legs
let private subsets (legs: int) : int list = [ 1 .. legs - 1 ] |> List.filter (fun part -> part &&& legs = part)

let rec private currents (p: Process) (legs: int) : Current list =
    if size legs = 1 then
        [ External(lowest legs) ]
    else
        [
            for part in subsets legs do
                for left in currents p part do
                    for right in currents p (legs ^^^ part) do
                        yield! fuse p left right
        ]

/// By unitarity of the CKM matrix, a line with two W vertices keeps its flavour and stays in its doublet.
let private joins (p: Process) (bra: FermionCurrent) (ket: FermionCurrent) : bool =
    let twoW = bra.Absorbed.Kind = W && ket.Absorbed.Kind = W

    p.IsKet ket.Leg
    && not (p.IsKet bra.Leg)
    && bra.Flavour = ket.Flavour
    && (not twoW || p.Flavour bra.Leg = p.Flavour ket.Leg && ket.Flavour = Particle.partner (p.Flavour ket.Leg))

let private meet (p: Process) (first: BosonCurrent) (second: BosonCurrent) (third: BosonCurrent) : bool =
    match first.Kind, second.Kind, third.Kind with
    | W, W, (Photon | Z | Higgs) -> p.Emitted first.Source > 0 && p.Emitted second.Source < 0
    | Z, Z, Higgs -> first.Source < second.Source
    | _ -> false

/// Every graph, once. Six legs meet either as 3 + 3 at a propagator or as 2 + 2 + 2 at a vertex.
let all (p: Process) : Graph list =
    let ofSize (count: int) : Current list =
        subsets allLegs |> List.filter (fun legs -> size legs = count) |> List.collect (currents p)

    let fermions =
        ofSize 3
        |> List.choose (function
            | Fermionic current -> Some current
            | _ -> None)
    let bosons =
        ofSize 2
        |> List.choose (function
            | Bosonic current -> Some current
            | _ -> None)

    [
        for bra in fermions do
            for ket in fermions do
                if bra.Legs ||| ket.Legs = allLegs && joins p bra ket then
                    Chain(bra, ket)
        for first in bosons do
            for second in bosons do
                for third in bosons do
                    if
                        first.Source.Legs ||| second.Source.Legs ||| third.Source.Legs = allLegs
                        && meet p first second third
                    then
                        Star(first, second, third)
    ]

let bosons (graph: Graph) : BosonCurrent list =
    match graph with
    | Chain(bra, ket) -> [ bra.Absorbed; ket.Absorbed ]
    | Star(first, second, third) -> [ first; second; third ]

/// The graph's three fermion lines, in the order of their bras.
let lines (graph: Graph) : Line list =
    let sources = bosons graph |> List.map _.Source

    match graph with
    | Chain(bra, ket) -> List.sort ({ Bra = bra.Leg; Ket = ket.Leg } :: sources)
    | Star _ -> List.sort sources

/// The sign of Fermi statistics, times the CKM element of each quark line that changes its charge.
let factor (model: Model) (p: Process) (graph: Graph) : float =
    let kets = lines graph |> List.map _.Ket
    let swaps = List.allPairs [ 0..2 ] [ 0..2 ] |> List.filter (fun (i, j) -> i < j && kets[i] > kets[j])

    lines graph
    |> List.filter (fun line -> p.WithCkm && Particle.isQuark (p.Flavour line.Bra) && p.Emitted line <> 0)
    |> List.map (fun line -> Electroweak.ckm model (p.Flavour line.Bra) (p.Flavour line.Ket))
    |> List.fold (*) (if swaps.Length % 2 = 0 then 1.0 else -1.0)

/// The quark lines, along which colour flows.
let colourFlow (p: Process) (graph: Graph) : Line list =
    lines graph |> List.filter (fun line -> Particle.isQuark (p.Flavour line.Bra))

/// The W, Z and Higgs bosons that decay to final fermions.
let decaying (graph: Graph) : BosonCurrent list =
    bosons graph |> List.filter (fun boson -> boson.Kind <> Photon && boson.Source.Legs &&& 0b11 = 0) |> List.sort

/// Whether the graph is one of the three in which two W decay to the final fermions.
let isWPair (graph: Graph) : bool = List.map _.Kind (decaying graph) = [ W; W ]
