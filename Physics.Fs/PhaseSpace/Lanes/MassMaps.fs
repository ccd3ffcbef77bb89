/// The mass of a system in both directions: from its variable to the mass, and from the mass to its density.
module internal EcsHybrid.Physics.Portable.MassMaps

open System
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.Functions
open EcsHybrid.Physics.Portable.Systems

/// Keeps a logarithm finite where a massless pair has no threshold, in GeV².
let private leastOffset: float = 1e-14

/// The same for the energy of a real photon, over √s′.
let private leastEnergy: float = 1e-9

let inline private lowest (step: MassStep) (systems: Systems) : V =
    square (systems[step.Part].Mass + systems[step.System - step.Part].Mass)

/// The most that the step's system can have of a mass, squared.
let inline private roomIn (whole: V) (step: MassStep) (systems: Systems) : V =
    let mutable left = whole

    for spectator in step.Spectators do
        left <- left - systems[spectator].Mass

    square left

let inline private highest (step: MassStep) (sqrtS: V) (systems: Systems) : V =
    roomIn (if step.IsFirst then sqrtS else systems.Whole.Mass) step systems

/// A Resonance has the integral y = u/(|u| + g), with u = s − M² and g = MΓ. Far from a narrow peak y is ±1 to all its
/// digits, so this gives y(b) − y(a) without the cancellation, times (|u_a| + g)(|u_b| + g).
let inline private resonanceSpan (mass: float) (width: float) (a: V) (b: V) : V =
    let below, above = larger (splat (mass * mass) - a) (zero ()), larger (b - splat (mass * mass)) (zero ())
    fma (below + below) above ((b - a) * (mass * width))

/// |u| + g.
let inline private offPeak (mass: float) (width: float) (s: V) : V =
    magnitude (s - splat (mass * mass)) + splat (mass * width)

/// The other maps are 1/|s + shift|. Against a photon of energy E, s + shift = −2√s′ E.
let inline private shiftOf (step: MassStep) (systems: Systems) (high: V) : V =
    match step.Map with
    | Logarithmic offset -> splat (offset + leastOffset)
    | _ ->
        let whole = systems.Whole.Mass
        -(high + whole * larger systems[systems.Everything - step.System].Mass (whole * leastEnergy) * 2.0)

/// Returns the mask of the lanes in which the mass fits. The others get one that does, so that they stay finite.
let draw (step: MassStep) (sqrtS: V) (systems: Systems) (x: V) : V =
    let low, high = lowest step systems, highest step sqrtS systems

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

    let target, room = systems[step.System], roomIn systems.Whole.Mass step systems
    let fits = less s room
    target.MassSquared <- choose fits s ((low + room) * 0.5)
    target.Mass <- root target.MassSquared
    fits

/// The density in ds/2π. It leaves the variable, or leaves both for `logarithmic` to finish.
let density
    (step: MassStep)
    (sqrtS: V)
    (systems: Systems)
    (variable: int)
    (places: Rows)
    (logarithmic: Grids.LogarithmicMaps)
    : V =
    let low, high, s = lowest step systems, highest step sqrtS systems, systems[step.System].MassSquared

    match step.Map with
    | Resonance(mass, width) ->
        let perHere = one () / offPeak mass width s
        let common = offPeak mass width high * perHere / resonanceSpan mass width low high
        places[variable] <- common * resonanceSpan mass width low s
        common * offPeak mass width low * perHere * (2.0 * Math.PI * mass * width)
    | _ ->
        let shift = shiftOf step systems high
        let perLow = one () / (low + shift)
        let here, range = (s + shift) * perLow, (high + shift) * perLow
        logarithmic.Add(variable, &here, &range)
        splat (2.0 * Math.PI) / (s + shift)
