/// Initial-state radiation by Yennie–Frautschi–Suura exponentiation. The rate with n photons above ε times the
/// beam energy is (1/n!) Π(S̃ d³k/k⁰) · formFactor · residuals · dσ_Born(s′).
module EcsHybrid.Physics.Yfs

open System
open EcsHybrid

/// γ = (2α₀/π)(ln(s/m²) − 1), the mean number of photons in one unit of ln k⁰. s is in GeV², the beams' mass in GeV.
let gamma (s: float) (mass: float) : float = 2.0 * Constants.Alpha0 / Math.PI * (log (s / (mass * mass)) - 1.0)

/// exp[γ ln ε + γ/4 + (α₀/π)(π²/3 − 1/2)]: virtual photons, and real ones below ε times the beam energy.
let formFactor (gamma: float) (epsilon: float) : float =
    exp (gamma * log epsilon + gamma / 4.0 + Constants.Alpha0 / Math.PI * (Math.PI * Math.PI / 3.0 - 0.5))

/// The shares that photons take of the two beams: y = (k⁰ − k_z)/√s and z = (k⁰ + k_z)/√s.
type private Shares = { Y: float; Z: float }

/// The product of χ(y, z) = [(1 − y)² + (1 − z)²]/2 over photons emitted in this order, each from what is left.
let private splittings (photons: Shares list) : float =
    let emit (product: float, y: float, z: float) (k: Shares) =
        product * ((1.0 - k.Y / y) ** 2.0 + (1.0 - k.Z / z) ** 2.0) / 2.0, y - k.Y, z - k.Z

    let product, _, _ = List.fold emit (1.0, 1.0, 1.0) photons
    product

/// ℓ = ln[(1 − Σy)(1 − Σz)].
let private logLeft (photons: Shares list) : float =
    log ((1.0 - List.sumBy _.Y photons) * (1.0 - List.sumBy _.Z photons))

/// The coefficients of 1, γ, γ², … in the virtual correction to photons emitted in this order.
let private virtualSeries (photons: Shares list) : float list =
    match photons with
    | [] -> [ 1.0; 1.0 / 2.0; 1.0 / 8.0; 1.0 / 48.0 ]
    | [ _ ] ->
        let l = logLeft photons
        [ 1.0; 1.0 / 2.0 - l / 4.0; 1.0 / 8.0 - l / 8.0 + l * l / 24.0 ]
    | [ first; _ ] -> [ 1.0; 1.0 / 2.0 - logLeft [ first ] / 6.0 - logLeft photons / 6.0 ]
    | _ -> [ 1.0 ]

let rec private orderings (items: 'T list) : 'T list list =
    match items with
    | [] -> [ [] ]
    | head :: tail ->
        [
            for rest in orderings tail do
                for place in 0 .. rest.Length -> List.insertAt place head rest
        ]

/// Every choice of at most `size` items.
let rec private subsets (size: int) (items: 'T list) : 'T list list =
    match items with
    | head :: tail when size > 0 -> subsets size tail @ List.map (fun rest -> head :: rest) (subsets (size - 1) tail)
    | _ -> [ [] ]

/// D: the rate of these photons over its soft limit, cut after γ^power.
let private distribution (gamma: float) (power: int) (photons: Shares list) : float =
    orderings photons
    |> List.averageBy (fun ordered ->
        let series = List.truncate (power + 1) (virtualSeries ordered)
        splittings ordered * List.foldBack (fun coefficient higher -> coefficient + gamma * higher) series 0.0)

/// β̄ = D minus the β̄ of every smaller set of these photons, all cut after γ^power.
let rec private residual (gamma: float) (power: int) (photons: Shares list) : float =
    let smaller = if photons.IsEmpty then [] else subsets (photons.Length - 1) photons
    distribution gamma power photons - List.sumBy (residual gamma power) smaller

/// B = β̄₀ + Σβ̄₁ + Σβ̄₂ + Σβ̄₃ over the Born, in leading logarithms to the given order (0 to 3) in α.
/// The sums run over all photons, pairs and triples. Momenta and √s are in GeV, in the beams' rest frame.
let residuals (order: int) (gamma: float) (sqrtS: float) (photons: FourMomentum list) : float =
    if order < 0 || order > 3 then
        invalidArg (nameof order) $"The residuals are known to order 0, 1, 2 or 3, not %d{order}."

    photons
    |> List.map (fun k -> { Y = (k.E - k.Pz) / sqrtS; Z = (k.E + k.Pz) / sqrtS })
    |> subsets order
    |> List.sumBy (fun chosen -> residual gamma (order - chosen.Length) chosen)
