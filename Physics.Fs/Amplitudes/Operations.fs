namespace EcsHybrid.Physics

open System.Numerics
open EcsHybrid

// Operands are row numbers in a workspace. A complex number takes two rows.
//
// A vector takes eight rows for each helicity: V⁺ = V⁰ + V³, V⁻, V^R = V¹ + iV², V^L.
// A spinor takes eight too: its left-handed half, then its right-handed half with the second component negated.
// Then V̸ acts on the left half as [[V⁺, V^L], [V^R, V⁻]], and on the right half with V⁺ and V⁻ exchanged.
// A flow takes five: the light-cone components of the momentum that a set of legs brings in, and its square.

/// A run of values, one for each helicity combination of the legs behind it.
[<Struct>]
type internal Block = { Row: int; Count: int }

/// One step of an amplitude, for all helicities at once.
[<RequireQualifiedAccess>]
type internal Operation =
    /// The momentum that flows in through these legs. `elastic` marks a beam and a final lepton of its own mass.
    | Flow of target: int * legs: int * elastic: bool
    /// The light-cone spinors of a leg; `mass` is negative for a v spinor. A neutrino has one, the others two.
    | Spinors of target: Block * leg: int * mass: float * isBra: bool
    /// Half the current ψ̄γ^μψ of one chirality.
    | Current of target: int * bra: Block * ket: Block * right: bool
    /// A = c (J_L + J_R)/k². The part along k is removed from a beam's current, so that component `gauge`
    /// (0 for A⁺, 2 for A⁻, −1 for none) is exactly zero.
    | Photon of target: Block * left: int * right: int * flow: int * coupling: float * gauge: int
    /// V = (J − k k·J/μ²)/(k² − μ²) with J = g_L J_L + g_R J_R; `right` is −1 if there is no J_R.
    | Massive of target: Block * left: int * right: int * flow: int * gLeft: Complex * gRight: Complex * pole: Complex
    /// H = c ψ̄ψ/(k² − μ²).
    | Scalar of target: int * bra: Block * ket: Block * flow: int * coupling: Complex * pole: Complex
    /// c_γ A + c_Z Z, as one vector.
    | Mix of target: Block * photon: int * z: int * photonCoupling: float * zCoupling: Complex
    /// V̸ψ or ψ̄V̸, on one chirality.
    | Absorb of target: int * vector: Block * spinor: Block * right: bool * isBra: bool
    /// Adds y H ψ.
    | AbsorbScalar of target: int * scalar: Block * spinor: Block * coupling: Complex
    /// c (k̸ + m)/(k² − m²) on a spinor, which may lack its right half, giving one half or both.
    | Propagate of
        target: int *
        source: Block *
        flow: int *
        mass: float *
        factor: float *
        fromRight: bool *
        toRight: bool
    /// The WWV vertex with the W⁺ and W⁻ put in, index down. The flows are those of W⁺, W⁻ and V.
    | TripleGauge of
        target: int *
        plus: Block *
        minus: Block *
        flows: struct (int * int * int) *
        coupling: Complex *
        g1: float *
        kappa: float *
        lambda: float
    /// c H V, index down.
    | HiggsGauge of target: int * scalar: Block * vector: Block * coupling: Complex
    /// Adds the product of two currents to the amplitudes. The arrays give each helicity's row there.
    | Close of amplitudes: int * first: int * firstRows: int[] * second: int * secondRows: int[] * bothHalves: bool
    /// Keeps the square of what has been summed so far, the W-pair graphs.
    | KeepWPair of amplitudes: int
    /// The running coupling's factor on a photon, from its virtuality.
    | Running of target: int * flow: int * table: RunningTable
    /// Adds (f − f′) S to the running amplitudes. S is what has been summed so far, f the product of the factors of the
    /// last graphs, and f′ that of the next, or 0 at the end. Each graph thus gets its own f.
    | AddRunning of last: int[] * next: int[] option
    /// Keeps the square of what has been summed so far, for each pair of beam helicities, and starts anew.
    | KeepHistory of target: int

/// A process compiled to a flat list of operations.
type internal Program =
    {
        Operations: Operation[]
        /// The rows of workspace that it needs. The amplitudes come first.
        Rows: int
        /// The row of the amplitudes with the running coupling; 0 if they are the bare ones.
        RunningAmplitudes: int
        /// Helicity combinations. The beams' vary slowest: ++, +−, −+, −−.
        Helicities: int
        /// The quark lines of each colour flow, of which there are one or two.
        ColourFlows: Graphs.Line list[]
        /// 3 for each quark line, times the identical-particle factor.
        Factor: float
        /// The six masses.
        Masses: float[]
    }

/// The graphs with one colour flow in which the same heavy bosons decay to final fermions. `Row` gets their |M|².
type internal History = { Flow: Graphs.Line list; Decaying: Graphs.BosonCurrent list; Row: int }

/// A program with a workspace, for one point in each vector lane.
type internal IPoints =
    abstract Width: int
    /// Takes six momenta, beams first. Their energies are rebuilt from the program's masses.
    abstract Load: lane: int * point: FourMomentum[] -> unit
    abstract Evaluate: unit -> unit
    /// |M|² for one pair of beam helicities (0 to 3: ++, +−, −+, −−), summed over the rest.
    abstract Squared: lane: int * beamHelicities: int -> float

module internal Polarisation =
    /// The probability of each pair of beam helicities, from the beams' mean helicities.
    let probabilities (minus: float) (plus: float) : float[] =
        [|
            for electron in [ 1.0; -1.0 ] do
                for positron in [ 1.0; -1.0 ] -> (1.0 + electron * minus) * (1.0 + positron * plus) / 4.0
        |]
