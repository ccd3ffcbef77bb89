namespace EcsHybrid.Physics

open System.Collections.Generic
open System.Numerics
open EcsHybrid.Physics.Vertices
open EcsHybrid.Physics.Recursion

/// What stands at one field of a vertex.
[<RequireQualifiedAccess>]
type private Input =
    | Open
    | Fermion of Current
    | Boson of Block

/// One Lorentz structure with its inputs.
type private Piece = { Coefficient: Complex; Structure: Structure; Fields: int list; Inputs: Input list }

/// Lists the operations of currents, each of which solves its field's equation of motion:
///     ψ = −(k̸ + m)/(k² − m²) ∂L/∂ψ̄,    V = (g − kk/μ²)/(k² − μ²) ∂L/∂V,    H = −1/(k² − μ²) ∂L/∂H.
[<Sealed>]
type internal CurrentWriter(p: Process, sampled: SampledHelicities, listing: Listing) =
    let algebra = Algebra(p, sampled.Legs, listing)
    let bosons = Dictionary<Current, Block>()
    let spinors = Dictionary<Current, Chirality -> Block option>()
    let opposite (chirality: Chirality) : Chirality = if chirality.IsLeft then Right else Left
    let sizeOf (boson: int) : int = if boson = Particle.Higgs then Size.Scalar else Size.Vector
    let byChirality (left: Block option, right: Block option) (chirality: Chirality) =
        if chirality.IsLeft then left else right

    let legsOf (input: Input) : int =
        match input with
        | Input.Open -> 0
        | Input.Fermion current -> current.Legs
        | Input.Boson block -> block.Legs

    /// A new block with the sum of what the writers give; none if there are none.
    let accumulate (legs: int) (size: int) (writers: (Block -> bool -> unit) list) : Block option =
        if writers.IsEmpty then
            None
        else
            let target = algebra.New(legs, size)
            writers |> List.iteri (fun i write -> write target (i > 0))
            Some target

    let scaled (size: int) (coefficient: Complex) (scalar: Block) (value: Block) (target: Block) (adds: bool) : unit =
        algebra.Pair (target, size, adds, scalar, value, []) (fun pairing _ ->
            Operation.Scale(pairing, coefficient, size))

    /// A boson vertex without its open field, as a linear combination.
    let ofProducts (piece: Piece) (monomials: Monomial list) : (Complex * Block) list =
        let output, inner = List.findIndex ((=) Input.Open) piece.Inputs, List.sumBy legsOf piece.Inputs
        let legsAt (place: int) : int = if place = output then p.AllLegs - inner else legsOf piece.Inputs[place]

        let block (vector: FourVector) : Block =
            match vector with
            | Momentum terms -> algebra.Momentum [ for c, place in terms -> c, legsAt place ]
            | Field place ->
                match piece.Inputs[place] with
                | Input.Boson field -> field
                | _ -> invalidOp "A product of vectors needs a boson at each of its fields."

        let scalarFields =
            [
                for place, code in List.indexed piece.Fields do
                    if code = Particle.Higgs && place <> output then
                        block (Field place)
            ]

        let scalar (c: float) (pairs: (FourVector * FourVector) list) : Complex * Block =
            let dots = [ for x, y in pairs -> algebra.Dot(block x, block y) ]
            piece.Coefficient * (c * 0.5 ** float dots.Length),
            List.reduce (fun x y -> algebra.Times(x, y)) (dots @ scalarFields)

        let opened (c: float, pairs: (FourVector * FourVector) list) : Block -> bool -> unit =
            let own, others = pairs |> List.partition (fun (x, y) -> x = Field output || y = Field output)
            let (x, y), (coefficient, factor) = List.exactlyOne own, scalar c others
            scaled Size.Vector coefficient factor (block (if x = Field output then y else x))

        if piece.Fields[output] = Particle.Higgs then
            [ for c, pairs in monomials -> scalar c pairs ]
        else
            [ Complex.One, (accumulate inner Size.Vector (List.map opened monomials)).Value ]

    /// The terms by Lorentz structure. Those that differ only in their last boson, as γ and Z do, take its sum.
    let rec pieces (terms: Term list) : Piece list =
        let input (current: Current option) : Input =
            match current with
            | None -> Input.Open
            | Some fermion when Particle.isFermion fermion.Code -> Input.Fermion fermion
            | Some other -> Input.Boson(boson other)

        let kinds =
            [
                for term in terms do
                    let others, last = List.splitAt (term.Inputs.Length - 1) (List.map input term.Inputs)

                    for coupling, structure in term.Vertex.Parts ->
                        (structure, others, term.Factor, legsOf last.Head), (term.Vertex.Fields, coupling, last.Head)
            ]

        [
            for (structure, others, factor, _), alike in List.groupBy fst kinds do
                let fields, coupling, last = snd alike.Head

                let summed =
                    [
                        for _, (_, c, field) in alike do
                            match field with
                            | Input.Boson block -> c, block
                            | _ -> ()
                    ]

                let coupling, last =
                    if summed.IsEmpty then
                        coupling, last
                    else
                        let factor, sum = algebra.Factored(sizeOf (List.last fields), summed)
                        factor, Input.Boson sum

                {
                    Coefficient = coupling * factor
                    Structure = structure
                    Fields = fields
                    Inputs = others @ [ last ]
                }
        ]

    /// One half of ∂L/∂ψ̄ or ∂L/∂ψ.
    and fermionSource (legs: int) (vertices: Piece list) (chirality: Chirality) : Block option =
        let writer (piece: Piece) : (Block -> bool -> unit) option =
            match piece.Inputs, piece.Structure with
            | ([ Input.Fermion line; _; Input.Boson field ] | [ _; Input.Fermion line; Input.Boson field ]), Yukawa ->
                spinor line (opposite chirality)
                |> Option.map (fun half -> scaled Size.Half piece.Coefficient field (algebra.Flip half))
            | ([ Input.Fermion line; _; Input.Boson field ] | [ _; Input.Fermion line; Input.Boson field ]),
              Current side when side = chirality ->
                spinor line chirality
                |> Option.map (fun half target adds ->
                    algebra.Pair (target, Size.Half, adds, half, field, []) (fun pairing _ ->
                        Operation.Absorb(pairing, piece.Coefficient, chirality.IsRight, line.Code < 0)))
            | _ -> None

        accumulate legs Size.Half (List.choose writer vertices)

    /// ∂L/∂V or ∂L/∂H of one piece, as a linear combination.
    and bosonSource (piece: Piece) : (Complex * Block) list =
        let halves (braSide: Chirality) (ketSide: Chirality) : (Block * Block) list =
            match piece.Inputs with
            | [ Input.Fermion bra; Input.Fermion ket; _ ] ->
                List.allPairs (Option.toList (spinor bra braSide)) (Option.toList (spinor ket ketSide))
            | _ -> []

        match piece.Structure with
        | Products monomials -> ofProducts piece monomials
        | Current side ->
            [ for bra, ket in halves side side -> 2.0 * piece.Coefficient, algebra.Bilinear(side, bra, ket) ]
        | Yukawa ->
            [
                for bra, ket in halves Left Right @ halves Right Left ->
                    piece.Coefficient, algebra.Contract(bra, algebra.Flip ket)
            ]

    and propagateBoson (current: Current) (target: Block) : unit =
        let sign = if current.Code = Particle.Higgs then -1.0 else 1.0
        let sources = [ for c, block in List.collect bosonSource (pieces current.Terms) -> sign * c, block ]
        let flow = algebra.Flow current.Legs
        let pole = Electroweak.pole (p.Model.MassOf current.Code) (p.Model.WidthOf current.Code)
        // Against a single other line there is nothing to cancel.
        let isFromOneBeam = Legs.size (current.Legs &&& Legs.Beams) = 1 && Legs.size (p.AllLegs - current.Legs) > 2

        listing.Add(
            target,
            flow :: List.map snd sources,
            fun row ->
                let line =
                    {
                        Field = row target
                        Count = algebra.Count current.Legs
                        Sources = Algebra.Sources sources row
                        Flow = row flow
                    }

                if current.Code = Particle.Higgs then Operation.Scalar(line, pole)
                elif not (Particle.isMasslessBoson current.Code) then Operation.Massive(line, pole)
                else Operation.Massless(line, (if isFromOneBeam then Legs.lowest current.Legs else -1))
        )

    and boson (current: Current) : Block =
        if not (bosons.ContainsKey current) then
            let target = algebra.New(current.Legs, sizeOf current.Code)
            bosons[current] <- target

            if current.Terms.IsEmpty then
                listing.Add(target, [], fun row -> Operation.Polarisations(row target, Legs.lowest current.Legs))
            else
                propagateBoson current target

        bosons[current]

    and externalSpinor (current: Current) : Block option * Block option =
        let leg, count = Legs.lowest current.Legs, Particle.helicities current.Code
        let both = listing.Temporary(current.Legs, 4 * Size.Half * count)
        let mass = float (sign p.Codes[leg]) * p.Masses[leg]
        listing.Add(both, [], fun row -> Operation.Spinors(row both, count, leg, mass, current.Code < 0))
        let left = if Legs.has leg sampled.Legs then algebra.New(current.Legs, 2 * Size.Half) else both

        if left <> both then
            let first, second = sampled.Factors leg
            listing.Add(left, [ both ], fun row -> Operation.Superposition(row left, row both, leg, first, second))

        Some left, (if count = 2 then Some { left with Offset = 2 * Size.Half * algebra.Count current.Legs } else None)

    and propagateFermion (current: Current) : Block option * Block option =
        let vertices, mass, flow = pieces current.Terms, p.Model.MassOf current.Code, algebra.Flow current.Legs
        let source = byChirality (fermionSource current.Legs vertices Left, fermionSource current.Legs vertices Right)

        let half (chirality: Chirality) : Block option =
            let same, other = source chirality, (if mass > 0.0 then source (opposite chirality) else None)
            let target = algebra.New(current.Legs, Size.Half)

            let make (row: Block -> int) : Operation =
                Operation.Fermion
                    {
                        Half = row target
                        Helicities = algebra.Count current.Legs
                        Same = same |> Option.map row |> Option.defaultValue -1
                        Other = other |> Option.map row |> Option.defaultValue -1
                        Momentum = row flow
                        Mass = mass
                        IsRight = chirality.IsRight
                        IsBra = current.Code < 0
                        IsDressedLeg = Legs.size (current.Legs &&& p.Fermions) = 1
                    }

            listing.Add(target, flow :: List.choose id [ same; other ], make)
            if same.IsNone && other.IsNone then None else Some target

        half Left, half Right

    and spinor (current: Current) : Chirality -> Block option =
        if not (spinors.ContainsKey current) then
            spinors[current] <-
                byChirality (if current.Terms.IsEmpty then externalSpinor current else propagateFermion current)

        spinors[current]

    /// Adds the product of one current and the sum of the vertices that it meets.
    let close (amplitudes: Block) (current: Input) (size: int) (vertices: Piece list) : unit =
        let pair (first: Block) (second: Block) (more: Block list) =
            algebra.Pair(amplitudes, Size.Scalar, true, first, second, more)

        match current with
        | Input.Fermion line ->
            let halves =
                [
                    for chirality in [ Left; Right ] do
                        match spinor line chirality, fermionSource (p.AllLegs - line.Legs) vertices chirality with
                        | Some own, Some source -> own, source
                        | _ -> ()
                ]

            match halves with
            | [ ownLeft, left; ownRight, right ] ->
                pair ownLeft left [ ownRight; right ] (fun pairing row ->
                    Operation.ContractBoth(pairing, row ownRight, row right))
            | _ ->
                halves
                |> List.iter (fun (own, source) -> pair own source [] (fun pairing _ -> Operation.Contract pairing))
        | Input.Boson field ->
            let isVector = size = Size.Vector
            let halved (piece: Piece) = { piece with Coefficient = piece.Coefficient * (if isVector then 0.5 else 1.0) }

            pair field (algebra.Sum(size, List.collect (halved >> bosonSource) vertices)) [] (fun pairing _ ->
                if isVector then Operation.Dot pairing else Operation.Scale(pairing, Complex.One, Size.Scalar))
        | Input.Open -> ()

    member _.Algebra: Algebra = algebra

    /// Adds central vertices to the amplitudes. Those that share their largest current meet it in one product.
    member _.Add(amplitudes: Block, terms: Term list) : unit =
        let rank (input: Input) = Legs.size (legsOf input), Legs.size (legsOf input &&& p.Fermions), legsOf input

        let opened (piece: Piece) : (Input * int) * Piece =
            let place, largest = List.indexed piece.Inputs |> List.maxBy (snd >> rank)
            (largest, sizeOf piece.Fields[place]), { piece with Inputs = List.updateAt place Input.Open piece.Inputs }

        for (current, size), vertices in pieces terms |> List.map opened |> List.groupBy fst do
            close amplitudes current size (List.map snd vertices)
