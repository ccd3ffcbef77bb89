namespace EcsHybrid.Physics

open System.Numerics
open EcsHybrid

// Operands are row numbers in a workspace. A complex number takes two rows. A block has one value for each helicity
// combination of the legs behind it, the last leg varying fastest.
//
// A vector takes eight rows: V⁺ = V⁰ + V³, V⁻, V^R = V¹ + iV², V^L.
// Each chiral half of a spinor takes four, the right-handed one with its second component negated. Then V̸ acts on
// the left half as [[V⁺, V^L], [V^R, V⁻]], and on the right half with V⁺ and V⁻ exchanged.
// A flow is the momentum that a set of legs brings in, as a Subsystem.

/// Two blocks, every pair of whose values gives one of the target's: the one at the sum of their offsets.
type internal Pairing =
    {
        Target: int
        First: int
        FirstOffsets: int[]
        Second: int
        SecondOffsets: int[]
        /// Whether the results are added to the target's values, or replace them.
        Adds: bool
    }

/// A term of a linear combination.
[<Struct>]
type internal Source = { Row: int; Coefficient: Complex }

/// The target, its number of helicities, the sum that makes the boson, and its flow.
type internal BosonLine = { Field: int; Count: int; Sources: Source[]; Flow: int }

/// One half of −(k̸ + m)ψ/(k² − m²). k̸ acts on the half `Same` and m on the half `Other`; either is −1 if ψ lacks it.
type internal FermionLine =
    {
        Half: int
        Helicities: int
        Same: int
        Other: int
        Momentum: int
        Mass: float
        IsRight: bool
        IsBra: bool
        /// Whether it is one leg with photons, so that the flow has k² − m² itself.
        IsDressedLeg: bool
    }

/// One step of an amplitude, for all helicities at once.
[<RequireQualifiedAccess>]
type internal Operation =
    /// See Systems.flow.
    | Flow of target: int * legs: int * massExcess: float
    /// The light-cone spinors of a leg: all left halves, then the right ones. `mass` is negative for a v spinor.
    | Spinors of target: int * count: int * leg: int * mass: float * isBra: bool
    /// Each half of a leg's two spinors, at `source`, as one: the first times one number, ± the second times another.
    | Superposition of target: int * source: int * leg: int * first: float * second: float
    /// ε* of a final photon, for the helicities + and −.
    | Polarisations of target: int * leg: int
    /// A real combination of flows, as a vector.
    | Momentum of target: int * flows: Source[]
    /// A linear combination of this many complex numbers.
    | Sum of target: int * size: int * sources: Source[]
    /// Half the current ψ̄γ^μψ of one chirality.
    | Bilinear of Pairing * isRight: bool
    /// c V̸ψ or c ψ̄V̸ on one half. The spinor comes first.
    | Absorb of Pairing * coefficient: Complex * isRight: bool * isBra: bool
    /// A half as the other chirality sees it.
    | Flip of target: int * source: int * count: int
    /// The product of two halves.
    | Contract of Pairing
    /// Adds the products of the left halves, and of these right halves.
    | ContractBoth of Pairing * firstRight: int * secondRight: int
    /// Twice the product of two vectors.
    | Dot of Pairing
    /// c times a scalar times a value of this many complex numbers.
    | Scale of Pairing * coefficient: Complex * size: int
    | Fermion of FermionLine
    /// J/k². The part along k is removed, so that the component along beam `gauge` is exactly zero; −1 for none.
    | Massless of BosonLine * gauge: int
    /// (J − k k·J/μ²)/(k² − μ²).
    | Massive of BosonLine * pole: Complex
    /// J/(k² − μ²).
    | Scalar of BosonLine * pole: Complex
    /// The running coupling's factor on a photon, from its virtuality.
    | Running of target: int * flow: int * table: RunningTable
    /// Adds (f − f′) S to the running amplitudes. S is what has been summed so far, f the product of the factors of the
    /// last graphs, and f′ that of the next, or 0 at the end. Each graph thus gets its own f.
    | AddRunning of last: int[] * next: int[] option
    /// Keeps the square of what has been summed so far, for each pair of beam helicities, and may start anew.
    | KeepSquares of target: int * clears: bool

/// A process compiled to a flat list of operations.
type internal Program =
    {
        Operations: Operation[]
        /// The rows of workspace that it needs. The amplitudes come first, by colour structure and helicities.
        Rows: int
        /// The row of the amplitudes with the running coupling; 0 if they are the bare ones.
        RunningAmplitudes: int
        /// The row of the squares of the W-pair graphs alone, if they were asked for and exist.
        WPairSquares: int option
        /// Helicity combinations of the legs that are not sampled. The beams' vary slowest.
        Helicities: int
        /// Where the combinations of each pair of beam helicities start, for ++, +−, −+ and −−, and how many each has.
        BeamStarts: int[]
        PerBeams: int
        Colours: Colour[]
        /// |M|² = Σ C_ab Re(A_a A_b*) over colour structures. C has the factors of identical particles and real
        /// photons.
        ColourMatrix: float[][]
        /// By leg.
        Codes: int[]
        Masses: float[]
    }

/// The graphs of one colour structure in which the same heavy bosons decay to final fermions. `Row` gets their |M|².
type internal History = { Colour: Colour; Decaying: Propagator list; Row: int }

/// A program with a workspace, for one point in each vector lane.
type internal IPoints =
    abstract Width: int
    /// Takes the momenta, beams first. Their energies are rebuilt from the program's masses.
    abstract Load: lane: int * point: FourMomentum[] -> unit
    abstract Evaluate: unit -> unit
    /// |M|² for one pair of beam helicities (0 to 3: ++, +−, −+, −−), summed over the rest.
    abstract Squared: lane: int * beamHelicities: int -> float
    /// The amplitudes of one pair of beam helicities, by colour structure and the final particles' light-cone states.
    abstract Amplitudes: lane: int * beamHelicities: int -> Complex[][]

module internal Polarisation =
    /// The pairs of beam helicities.
    [<Literal>]
    let Pairs: int = 4

    /// The probability of each pair of beam helicities, from the beams' mean helicities.
    let probabilities (minus: float) (plus: float) : float[] =
        [|
            for electron in [ 1.0; -1.0 ] do
                for positron in [ 1.0; -1.0 ] -> (1.0 + electron * minus) * (1.0 + positron * plus) / 4.0
        |]
