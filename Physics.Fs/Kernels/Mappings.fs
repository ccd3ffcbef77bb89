/// A channel in both directions: from its variables to momenta, and from momenta to its density. A splitting is done in
/// light-cone fractions, with no boost, so a lepton keeps its digits down to the kinematic limit of its transfer.
module internal EcsHybrid.Physics.Portable.Mappings

open System
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.Functions
open EcsHybrid.Physics.Portable.Systems

/// Keeps a logarithm finite where a massless pair has no threshold, in GeV².
let private leastOffset: float = 1e-14

let inline private lowestMassSquared (step: MassStep) (systems: Rows) : V =
    square ((system systems step.Part)[Mass] + (system systems (step.System - step.Part))[Mass])

/// The empty system has no other use, and holds √s as its mass.
[<Literal>]
let private Beams: int = 0

/// The most that the step's system can have of the mass of `whole`.
let private roomIn (whole: int) (step: MassStep) (systems: Rows) : V =
    let mutable left = (system systems whole)[Mass]

    for spectator in step.Spectators do
        left <- left - (system systems spectator)[Mass]

    square left

let inline private highestMassSquared (step: MassStep) (systems: Rows) : V =
    roomIn (if step.IsFirst then Beams else Everything) step systems

/// A Resonance has the integral y = u/(|u| + g), with u = s − M² and g = MΓ. Far from a narrow peak y is ±1 to all its
/// digits, so this gives y(b) − y(a) without the cancellation, times (|u_a| + g)(|u_b| + g).
let inline private resonanceSpan (mass: float) (width: float) (a: V) (b: V) : V =
    let below, above = larger (splat (mass * mass) - a) (zero ()), larger (b - splat (mass * mass)) (zero ())
    fma (below + below) above ((b - a) * (mass * width))

/// |u| + g.
let inline private offPeak (mass: float) (width: float) (s: V) : V =
    magnitude (s - splat (mass * mass)) + splat (mass * width)

/// The other maps are 1/|s + shift|. Against a pair of mass M and energy E, s + shift = −2√s′ E.
let inline private shiftOf (step: MassStep) (systems: Rows) (high: V) : V =
    match step.Map with
    | Logarithmic offset -> splat (offset + leastOffset)
    | _ -> -(high + (system systems Everything)[Mass] * (system systems (Everything - step.System))[Mass] * 2.0)

/// Returns the mask of the lanes in which the mass fits. The others get one that does, so that they stay finite.
let private drawMass (step: MassStep) (systems: Rows) (x: V) : V =
    let low, high = lowestMassSquared step systems, highestMassSquared step systems

    let s =
        match step.Map with
        | Resonance(mass, width) ->
            let peak, g = splat (mass * mass), splat (mass * width)
            let perLow, perHigh = one () / offPeak mass width low, one () / offPeak mass width high
            let range = resonanceSpan mass width low high * perLow * perHigh
            // 1 + y and 1 − y.
            let rising = fma x range ((larger (low - peak) (zero ()) * 2.0 + g) * perLow)
            let falling = fma (one () - x) range ((larger (peak - high) (zero ()) * 2.0 + g) * perHigh)
            peak + (rising - falling) * g * 0.5 / smaller rising falling
        | _ ->
            let shift = shiftOf step systems high
            (low + shift) * exponential (x * ln ((high + shift) / (low + shift))) - shift

    let target = system systems step.System
    let room = roomIn Everything step systems
    let fits = less s room
    target[MassSquared] <- choose fits s ((low + room) * 0.5)
    target[Mass] <- root target[MassSquared]
    fits

/// Leaves the density in ds/2π and the variable's bin.
let private massDensity (step: MassStep) (systems: Rows) (result: Rows) (bin: Rows) : unit =
    let low, high = lowestMassSquared step systems, highestMassSquared step systems
    let s = (system systems step.System)[MassSquared]

    match step.Map with
    | Resonance(mass, width) ->
        let perHere = one () / offPeak mass width s
        let common = offPeak mass width high * perHere / resonanceSpan mass width low high
        result[0] <- common * offPeak mass width low * perHere * (2.0 * Math.PI * mass * width)
        bin[0] <- binOf (common * resonanceSpan mass width low s)
    | _ ->
        let shift = shiftOf step systems high
        let perLow = one () / (low + shift)
        let perRange = one () / ln ((high + shift) * perLow)
        result[0] <- perRange * (2.0 * Math.PI) / (s + shift)
        bin[0] <- binOf (ln ((s + shift) * perLow) * perRange)

/// The rows that describe a splitting.
module private At =
    /// t = Transfer − Slope · c, for an Exchange.
    [<Literal>]
    let Transfer: int = 0

    [<Literal>]
    let Slope: int = 1

    /// β = 2p/M.
    [<Literal>]
    let Velocity: int = 2

    /// The least light-cone fraction of the first part.
    [<Literal>]
    let Least: int = 3

    /// c₀ of the density 1/(c + c₀).
    [<Literal>]
    let Pole: int = 4

[<Literal>]
let private SplittingRows: int = 5

/// The least fraction (E − p)/M of a part, without the cancellation.
let inline private leastFraction (s: V) (own: V) (other: V) (velocity: V) : V =
    (own + own) / (fma velocity s s + own - other)

/// The kinematic limits of a splitting whose incoming particles have the squared masses `near` and `far`.
let private limits (splitting: Splitting) (systems: Rows) (near: V) (far: V) (at: Rows) : unit =
    let first, second = system systems splitting.First, system systems (splitting.System - splitting.First)
    let s, s1, s2 = (system systems splitting.System)[MassSquared], first[MassSquared], second[MassSquared]
    let perS = one () / s
    let kallen = (s - square (first[Mass] + second[Mass])) * (s - square (first[Mass] - second[Mass]))
    let velocity = larger (root kallen * perS) (splat 1e-9)
    at[At.Velocity] <- velocity
    at[At.Least] <- leastFraction s s1 s2 velocity

    match splitting.Map with
    | Isotropic -> ()
    | Soft -> at[At.Pole] <- clamp 1e-12 1e3 (at[At.Least] / velocity)
    | Exchange mass2 ->
        let sum = s + near - far
        let slope = root (larger (square sum - s * near * 4.0) (zero ())) * velocity
        let farthest = near + s1 - (sum * (s + s1 - s2) * perS + slope) * 0.5
        // The nearest t would cancel; the product of the two limits does not.
        let product = (near - s1) * (far - s2) + ((near - s1) - (far - s2)) * (near * s2 - far * s1) * perS
        let nearest = smaller (product / farthest) (splat mass2)
        let isElastic = mass2 = 0.0 && splitting.Near.IsNone
        at[At.Transfer] <- nearest
        at[At.Slope] <- slope
        at[At.Pole] <- clamp (if isElastic then 1e-60 else 1e-16) 1e3 ((splat mass2 - nearest) / slope)

/// cos φ + i sin φ from τ = 2x − 1, with the sign of sin φ from another uniform number.
let inline private rationalTurn (x: V) (side: V) : C =
    let tau = x + x - one ()
    let perNorm = one () / fma tau tau (one ())
    let sine = fnma tau tau (one ()) * perNorm
    complex (tau * perNorm * -2.0) (choose (less side (splat 0.5)) sine -sine)

let inline private setPart (part: Rows) (parent: Rows) (side: int) (fraction: V) (kT: C) : unit =
    let transverse = addScaled fraction (parent.Complex 2) kT
    let along = fraction * parent[side]
    part[side] <- along
    part[1 - side] <- (norm transverse + part[MassSquared]) / along
    part.Put(2, transverse)

/// Splits a system at the polar variable x, with k_T along `direction`.
let private split (splitting: Splitting) (systems: Rows) (x: V) (direction: C) (at: Rows) : unit =
    let parent = system systems splitting.System
    let first, second = system systems splitting.First, system systems (splitting.System - splitting.First)
    let pole, velocity = at[At.Pole], at[At.Velocity]

    let c =
        if splitting.Map.IsIsotropic then
            x
        else
            smaller (pole * (exponential (x * ln (one () + one () / pole)) - one ())) (one ())

    let kT = scale (parent[Mass] * velocity * root (c * (one () - c))) direction
    let least = leastFraction parent[MassSquared] second[MassSquared] first[MassSquared] velocity
    setPart first parent (1 - splitting.Beam) (fma c velocity at[At.Least]) kT
    setPart second parent (1 - splitting.Beam) (fma (one () - c) velocity least) (negate kT)
    at[At.Transfer] <- fnma c at[At.Slope] at[At.Transfer]

/// The rows of scratch space that `draw` needs.
[<Literal>]
let DrawScratch: int = SplittingRows + 2

/// Fills in the hard event of a record, at its √s′, from its variables.
let draw (channel: Channel) (masses: float[]) (keys: V) (record: Rows) (systems: Rows) (scratch: Rows) : unit =
    let variables, all, energy = record.From Layout.Variables, system systems Everything, record[Layout.SqrtSPrime]
    setMasses masses systems
    all[0] <- energy
    all[1] <- energy
    all.Put(2, complex (zero ()) (zero ()))
    all[Mass] <- energy
    all[MassSquared] <- square energy
    systems[Stride * Beams + Mass] <- larger record[Layout.SqrtS] energy

    for i in 0..1 do
        record[Layout.RadiationWeight] <-
            record[Layout.RadiationWeight] &&& drawMass channel.Masses[i] systems variables[1 + i]

    let transfers = scratch.From SplittingRows
    transfers[0] <- splat (masses[0] * masses[0])
    transfers[1] <- transfers[0]

    for i in 0..2 do
        let splitting = channel.Splittings[i]
        let u = uniform keys (Layout.Draw.Azimuth + i)
        let parent = (system systems splitting.System).Complex 2

        // An inner azimuth is measured from the system's own p_T, where the grids can learn it.
        let direction =
            if i = 0 then
                turn u
            else
                scale (one () / root (norm parent)) (parent *. rationalTurn variables[5 + i] u)
        limits splitting systems transfers[splitting.Beam] transfers[1 - splitting.Beam] scratch
        split splitting systems variables[3 + i] direction scratch

        if splitting.Map.IsExchange then
            transfers[splitting.Beam] <- scratch[At.Transfer]

    setBeams energy masses[0] (record.From Layout.Hard)

    for i in 0..3 do
        copyMomentum (system systems (1 <<< i)) (record.From(Layout.Hard + 8 + 4 * i))

/// Leaves the density in β/8π dc dφ/2π and the transfer, and the bins of both variables.
let private splittingDensity (splitting: Splitting) (systems: Rows) (at: Rows) (result: Rows) (bins: Rows) : unit =
    let parent = system systems splitting.System
    let first, second = system systems splitting.First, system systems (splitting.System - splitting.First)
    let side, velocity = 1 - splitting.Beam, at[At.Velocity]
    let perParent, perVelocity = one () / parent[side], one () / velocity
    let z1, z2 = first[side] * perParent, second[side] * perParent
    let kT = addScaled z2 (first.Complex 2) (scale -z1 (second.Complex 2))
    let rough = clamp 0.0 1.0 ((z1 - at[At.Least]) * perVelocity)
    // Near c = 0 the fraction has lost c; k_T² = M²β² c(1 − c) has not.
    let c =
        choose (less rough (splat 0.5)) (norm kT * square perVelocity / (parent[MassSquared] * (one () - rough))) rough
    let mutable density = perVelocity * (8.0 * Math.PI)

    if splitting.Map.IsIsotropic then
        bins[0] <- binOf c
    else
        let pole = at[At.Pole]
        let perPole = one () / pole
        let perRange = one () / ln (one () + perPole)
        bins[0] <- binOf (ln (fma c perPole (one ())) * perRange)
        result[1] <- fnma c at[At.Slope] at[At.Transfer]
        density <- density * perRange / (c + pole)

    if splitting.System <> Everything then
        let phase = kT *. conjugate (parent.Complex 2)
        let tau = -phase.Re / larger (root (norm phase) + magnitude phase.Im) (splat 1e-300)
        bins[1] <- binOf (fma tau (splat 0.5) (splat 0.5))
        density <- density * fma tau tau (one ()) * (Math.PI / 4.0)

    result[0] <- density

/// A system that recoils against forward leptons has a tiny p_T, which the sum over its own fermions has lost.
/// This takes each system's p_T from whichever side has the smaller terms.
let private balance (systems: Rows) : unit =
    let inline size (set: int) : V = norm ((system systems set).Complex 2)

    for i in 0..3 do
        (system systems (Everything - (1 <<< i))).Put(2, negate ((system systems (1 <<< i)).Complex 2))

    for i in 1..3 do
        let pair, other = system systems (1 + (1 <<< i)), system systems (Everything - 1 - (1 <<< i))
        let own = size 1 + size (1 <<< i)
        let trusted = less (own + own) (size 1 + size 2 + size 4 + size 8)
        let pT = complex (choose trusted pair[2] -other[2]) (choose trusted pair[3] -other[3])
        pair.Put(2, pT)
        other.Put(2, negate pT)

/// The rows that `density` needs for a mixture. It leaves each channel's density in the first of them, and then the bin
/// of each of the mixture's variables.
let densityRows (mixture: Mixture) : int = mixture.Channels.Length + 2 * mixture.VariableCount + SplittingRows

let inline private gridAt (grids: byref<float>) (dimension: int) (bins: Rows) (lane: int) : float =
    Runtime.CompilerServices.Unsafe.Add(&grids, nativeint (bins.Integer(0, lane)) + nativeint (dimension * Grid.Bins))

/// Leaves the product of a channel's grids.
let private gridDensity (mixture: Mixture) (channel: int) (bins: Rows) (result: Rows) : unit =
    let variables = mixture.Variables[channel]
    let grids = &mixture.Densities[channel * Grid.Dimensions * Grid.Bins]
    let m1, m2, c1 = bins.From variables[1], bins.From variables[2], bins.From variables[3]
    let c2, c3 = bins.From variables[4], bins.From variables[5]

    for lane in 0 .. width () - 1 do
        let ofMasses = gridAt &grids 0 bins lane * gridAt &grids 1 m1 lane * gridAt &grids 2 m2 lane
        let polar = gridAt &grids 3 c1 lane * gridAt &grids 4 c2 lane * gridAt &grids 5 c3 lane
        result.SetLane(
            0,
            lane,
            ofMasses * polar * (gridAt &grids 6 (c2.From 1) lane * gridAt &grids 7 (c3.From 1) lane)
        )

/// g = Σ αᵢ gᵢ in dΦ₄ and the variable of the energy loss, for a record whose systems are built.
let density (mixture: Mixture) (electronMass: float) (record: Rows) (systems: Rows) (rows: Rows) : V =
    let count = mixture.Channels.Length
    let bins = rows.From count
    // For a mass its density; for a splitting its density and its transfer.
    let maps = bins.From mixture.VariableCount
    let at = maps.From mixture.VariableCount
    let firstSplitting = 1 + mixture.Masses.Length
    let beam = splat (electronMass * electronMass)
    let inline incoming (source: int) : V = if source < 0 then beam else maps[firstSplitting + 2 * source + 1]
    systems[Stride * Beams + Mass] <- record[Layout.SqrtS]
    balance systems
    bins[0] <- binOf record[Layout.Variables]

    for i in 0 .. mixture.Masses.Length - 1 do
        massDensity mixture.Masses[i] systems (maps.From(1 + i)) (bins.From(1 + i))

    for i in 0 .. mixture.Splittings.Length - 1 do
        let struct (near, far) = mixture.Sources[i]
        let row = firstSplitting + 2 * i
        limits mixture.Splittings[i] systems (incoming near) (incoming far) at
        splittingDensity mixture.Splittings[i] systems at (maps.From row) (bins.From row)

    for channel in 0 .. count - 1 do
        gridDensity mixture channel bins (rows.From channel)

    for lane in 0 .. width () - 1 do
        at.SetLane(0, lane, mixture.FirstLoss.Probabilities[int (bins.Integer(0, lane))])

    let defence = at[0] * (Mixture.DefensiveShare * float Grid.Bins)
    let mutable sum = zero ()

    for channel in 0 .. count - 1 do
        let v = mixture.Variables[channel]
        let grids = fma rows[channel] (splat (1.0 - Mixture.DefensiveShare)) defence
        rows[channel] <- grids * maps[v[1]] * maps[v[2]] * (maps[v[3]] * maps[v[4]] * maps[v[5]])
        sum <- fma rows[channel] (splat mixture.Channels[channel].Share) sum

    sum
