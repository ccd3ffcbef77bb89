namespace EcsHybrid.Physics

open System.Collections.Generic
open System.Numerics
open EcsHybrid.Physics.Vertices

/// The complex numbers in one helicity of a value.
module internal Size =
    [<Literal>]
    let Scalar: int = 1

    [<Literal>]
    let Half: int = 2

    [<Literal>]
    let Vector: int = 4

[<RequireQualifiedAccess>]
type private ProductKind =
    | Dot
    | Times
    | Contract
    | Bilinear of Chirality

/// What names a value that is computed once.
[<RequireQualifiedAccess>]
type private Known =
    | Flow of legs: int
    | Momentum of (float * int) list
    | Sum of (Complex * Block) list
    | Flip of Block
    | Product of ProductKind * Block * Block

/// Sums and products of blocks, over the helicities of all legs but the `sampled` ones. The same value is never listed
/// twice.
[<Sealed>]
type internal Algebra(p: Process, sampled: int, listing: Listing) =
    let known = Dictionary<Known, Block>(HashIdentity.Structural)
    let ratios = List [ Complex.One ]
    let twoValued = Legs.where (fun code -> Particle.helicities code = 2) p.Codes - sampled
    let count (legs: int) : int = 1 <<< Legs.size (legs &&& twoValued)

    let once (name: Known) (compute: unit -> Block) : Block =
        if not (known.ContainsKey name) then
            known[name] <- compute ()

        known[name]

    /// Where each helicity combination of some legs stands in a block of more.
    let offsets (legs: int) (whole: int) (size: int) : int[] =
        ([| 0 |], Legs.members (legs &&& twoValued))
        ||> List.fold (fun before leg ->
            let step = 2 * size * count (whole &&& ~~~(Legs.all (leg + 1)))
            Array.init (2 * before.Length) (fun i -> before[i / 2] + i % 2 * step))

    member _.Count(legs: int) : int = count legs
    member _.New(legs: int, size: int) : Block = listing.Temporary(legs, 2 * size * count legs)

    /// Lists an operation on every pair of values of two blocks. `more` are any other blocks that it reads.
    member _.Pair
        (target: Block, size: int, adds: bool, first: Block, second: Block, more: Block list)
        (make: Pairing -> (Block -> int) -> Operation)
        : unit =
        listing.Add(
            target,
            first :: second :: more,
            fun row ->
                let pairing =
                    {
                        Target = row target
                        First = row first
                        FirstOffsets = offsets first.Legs target.Legs size
                        Second = row second
                        SecondOffsets = offsets second.Legs target.Legs size
                        Adds = adds
                    }

                make pairing row
        )

    member private algebra.Product
        (kind: ProductKind, size: int, first: Block, second: Block, make: Pairing -> Operation)
        : Block =
        once (Known.Product(kind, first, second)) (fun () ->
            let target = algebra.New(first.Legs ||| second.Legs, size)
            algebra.Pair (target, size, false, first, second, []) (fun pairing _ -> make pairing)
            target)

    /// Twice the product of two vectors.
    member algebra.Dot(first: Block, second: Block) : Block =
        let fewer, more =
            if (count first.Legs, first) < (count second.Legs, second) then first, second else second, first
        algebra.Product(ProductKind.Dot, Size.Scalar, fewer, more, Operation.Dot)

    /// The product of two scalars.
    member algebra.Times(first: Block, second: Block) : Block =
        algebra.Product(
            ProductKind.Times,
            Size.Scalar,
            first,
            second,
            fun pairing -> Operation.Scale(pairing, Complex.One, Size.Scalar)
        )

    /// The product of two halves.
    member algebra.Contract(bra: Block, ket: Block) : Block =
        algebra.Product(ProductKind.Contract, Size.Scalar, bra, ket, Operation.Contract)

    /// Half the current of two halves.
    member algebra.Bilinear(chirality: Chirality, bra: Block, ket: Block) : Block =
        let kind = ProductKind.Bilinear chirality
        algebra.Product(kind, Size.Vector, bra, ket, fun pairing -> Operation.Bilinear(pairing, chirality.IsRight))

    member algebra.Flip(half: Block) : Block =
        once (Known.Flip half) (fun () ->
            let target = algebra.New(half.Legs, Size.Half)
            listing.Add(target, [ half ], fun row -> Operation.Flip(row target, row half, count half.Legs))
            target)

    static member Sources (terms: (Complex * Block) list) (row: Block -> int) : Source[] =
        [| for coefficient, block in terms -> { Row = row block; Coefficient = coefficient } |]

    /// A linear combination of blocks with the same legs.
    member algebra.Sum(size: int, terms: (Complex * Block) list) : Block =
        match terms with
        | [ coefficient, block ] when coefficient = Complex.One -> block
        | _ ->
            once (Known.Sum terms) (fun () ->
                let target = algebra.New((snd terms.Head).Legs, size)
                let make row = Operation.Sum(row target, size * count target.Legs, Algebra.Sources terms row)
                listing.Add(target, List.map snd terms, make)
                target)

    /// A linear combination, as a number times a sum whose first coefficient is 1. Such a sum is cheaper, and serves
    /// all couplings with the same ratios, as those of right-handed fermions to γ and Z.
    member algebra.Factored(size: int, terms: (Complex * Block) list) : Complex * Block =
        let sorted = terms |> List.sortBy (fun (_, block) -> block.Buffer)
        let lead =
            sorted |> List.map fst |> List.tryFind (fun c -> c <> Complex.Zero) |> Option.defaultValue Complex.One

        let ratio (c: Complex) : Complex =
            ratios.Add(c / lead)
            ratios.Find(fun known -> (known - c / lead).Magnitude <= 1e-15 * known.Magnitude)

        lead, algebra.Sum(size, [ for c, block in sorted -> ratio c, block ])

    /// The flow through a propagator, from whichever side has fewer legs.
    member _.Flow(legs: int) : Block =
        let side = if p.IsSmallerSide legs then legs else p.AllLegs - legs

        once (Known.Flow side) (fun () ->
            let target = listing.Temporary(0, SubsystemRows.Count)
            let own = Legs.members (side &&& ~~~Legs.Beams) |> List.sumBy (fun leg -> p.Masses[leg] * p.Masses[leg])
            listing.Add(target, [], fun row -> Operation.Flow(row target, side, own - p.Masses[0] * p.Masses[0]))
            target)

    /// Σ cᵢkᵢ as a vector, where kᵢ is what a set of legs brings in.
    member algebra.Momentum(terms: (float * int) list) : Block =
        once (Known.Momentum terms) (fun () ->
            let flows =
                [ for c, legs in terms -> Complex((if p.IsSmallerSide legs then c else -c), 0.0), algebra.Flow legs ]
            let target = algebra.New(0, Size.Vector)
            listing.Add(
                target,
                List.map snd flows,
                fun row -> Operation.Momentum(row target, Algebra.Sources flows row)
            )
            target)
