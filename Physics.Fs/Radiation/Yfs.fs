/// Initial-state radiation by Yennie–Frautschi–Suura exponentiation. The rate with n photons above ε times the
/// beam energy is (1/n!) Π(S̃ d³k/k⁰) · formFactor · residuals · dσ_Born(s′).
module EcsHybrid.Physics.Yfs

open System
open EcsHybrid.Physics.Scalar

let internal gammaAt (alpha: float) (s: Real) (mass: float) : Real =
    2.0 * alpha / Math.PI * (log (s / (mass * mass)) - 1R)

/// γ = (2α₀/π)(ln(s/m²) − 1), the mean number of photons in one unit of ln k⁰. s is in GeV², the beams' mass in GeV.
let gamma (s: Real) (mass: float) : Real = gammaAt Constants.Alpha0 s mass

let internal formFactorAt (alpha: float) (gamma: Real) (epsilon: float) : Real =
    exp (gamma * (Math.Log epsilon + 0.25) + number (alpha / Math.PI * (Math.PI * Math.PI / 3.0 - 0.5)))

/// exp[γ ln ε + γ/4 + (α₀/π)(π²/3 − 1/2)]: virtual photons, and real ones below ε times the beam energy.
let formFactor (gamma: Real) (epsilon: float) : Real = formFactorAt Constants.Alpha0 gamma epsilon

/// The shares that a photon takes of the two beams, y = (k⁰ − k_z)/√s and z = (k⁰ + k_z)/√s, and what follows from
/// them.
[<Struct; NoComparison; NoEquality>]
type internal Shares =
    {
        Y: Real
        Z: Real
        /// 1/(1 − y) and 1/(1 − z).
        PerY: Real
        PerZ: Real
        /// ℓ = ln[(1 − y)(1 − z)].
        LogLeft: Real
    }

let inline private sharesOf (y: Real) (z: Real) : Shares =
    let left = (1R - y) * (1R - z)
    let perLeft = 1R / left
    { Y = y; Z = z; PerY = (1R - z) * perLeft; PerZ = (1R - y) * perLeft; LogLeft = log left }

/// From k⁺ and k⁻ in the beams' rest frame. A photon of zero energy leaves the residuals as they are.
let internal shares (sqrtS: Real) (plus: Real) (minus: Real) : Shares =
    let perSqrtS = 1R / sqrtS
    sharesOf (minus * perSqrtS) (plus * perSqrtS)

/// χ(y, z) = [(1 − y)² + (1 − z)²]/2.
let inline private chi (y: Real) (z: Real) : Real = ((1R - y) * (1R - y) + (1R - z) * (1R - z)) * 0.5

/// Dₙ is the rate of n photons over its soft limit: the product of their χ, each emitted from what the earlier ones
/// have left, averaged over the orders, times a virtual correction. These are the coefficients of 1, γ and γ² in its
/// sum over all sets of n photons.
[<Struct; NoComparison; NoEquality>]
type private Series = { Tree: Real; OneLoop: Real; TwoLoops: Real }

let inline private upTo (power: int) (gamma: Real) (d: Series) : Real =
    if power = 0 then d.Tree
    elif power = 1 then d.Tree + gamma * d.OneLoop
    else d.Tree + gamma * (d.OneLoop + gamma * d.TwoLoops)

/// ΣD₁, with D₁ = χ [1 + γ(1/2 − ℓ/4) + γ²((1 − ℓ)/8 + ℓ²/24)].
let private singles (photons: ReadOnlySpan<Shares>) : Series =
    let mutable sum = { Tree = 0R; OneLoop = 0R; TwoLoops = 0R }

    for i in 0 .. photons.Length - 1 do
        let x, l = chi photons[i].Y photons[i].Z, photons[i].LogLeft

        sum <-
            {
                Tree = sum.Tree + x
                OneLoop = sum.OneLoop + x * (2R - l) * 0.25
                TwoLoops = sum.TwoLoops + x * ((1R - l) * 0.125 + l * l * (1.0 / 24.0))
            }

    sum

/// ΣD₂, whose correction is 1 + γ(3 − ℓ_first − ℓ_pair)/6, and ΣD₃. The third photon's χ is summed over the others by
/// their moments, so the cost is n².
let private pairsAndTriples (photons: ReadOnlySpan<Shares>) : struct (Series * Real) =
    let mutable y1, y2, z1, z2 = 0R, 0R, 0R, 0R
    let mutable tree, oneLoop, triples = 0R, 0R, 0R

    for i in 0 .. photons.Length - 1 do
        let y, z = photons[i].Y, photons[i].Z
        y1 <- y1 + y
        y2 <- y2 + y * y
        z1 <- z1 + z
        z2 <- z2 + z * z

    for i in 0 .. photons.Length - 1 do
        for j in 0 .. i - 1 do
            let k, q = photons[i], photons[j]
            let pair = sharesOf (k.Y + q.Y) (k.Z + q.Z)
            let forward = chi k.Y k.Z * chi (q.Y * k.PerY) (q.Z * k.PerZ)
            let backward = chi q.Y q.Z * chi (k.Y * q.PerY) (k.Z * q.PerZ)
            let d2 = (forward + backward) * 0.5
            // Σ[(1 − y r)² − 1] over the other photons, and the same of z.
            let thirdY = pair.PerY * (pair.PerY * (y2 - k.Y * k.Y - q.Y * q.Y) - 2.0 * (y1 - pair.Y))
            let thirdZ = pair.PerZ * (pair.PerZ * (z2 - k.Z * k.Z - q.Z * q.Z) - 2.0 * (z1 - pair.Z))
            tree <- tree + d2
            oneLoop <-
                oneLoop + (d2 * (3R - pair.LogLeft) - 0.5 * (forward * k.LogLeft + backward * q.LogLeft)) * (1.0 / 6.0)
            triples <- triples + d2 * (thirdY + thirdZ + number (2.0 * float (photons.Length - 2))) * (1.0 / 6.0)

    struct ({ Tree = tree; OneLoop = oneLoop; TwoLoops = 0R }, triples)

/// `residuals`. Each β̄ is its D minus the β̄ of every smaller set of its photons, which regroups into sums of D.
let internal residualsOf (order: int) (gamma: Real) (photons: ReadOnlySpan<Shares>) : Real =
    let n = float photons.Length
    let d0, d1 = { Tree = 1R; OneLoop = number 0.5; TwoLoops = number 0.125 }, singles photons
    let struct (d2, d3) = pairsAndTriples photons
    let mutable sum = upTo order gamma d0

    if order >= 1 then
        sum <- sum + upTo (order - 1) gamma d1 - n * upTo (order - 1) gamma d0

    if order >= 2 then
        let power = order - 2
        sum <- sum + upTo power gamma d2 - (n - 1.0) * upTo power gamma d1 + n * (n - 1.0) / 2.0 * upTo power gamma d0

    if order >= 3 then
        let triples =
            d3 - (n - 2.0) * d2.Tree + (n - 1.0) * (n - 2.0) / 2.0 * d1.Tree - number (n * (n - 1.0) * (n - 2.0) / 6.0)
        sum <- sum + gamma * gamma * gamma / 48.0 + triples

    sum

/// B = β̄₀ + Σβ̄₁ + Σβ̄₂ + Σβ̄₃ over the Born, in leading logarithms to the given order (0 to 3) in α.
/// The sums run over all photons, pairs and triples. Momenta and √s are in GeV, in the beams' rest frame.
let residuals (order: int) (gamma: Real) (sqrtS: Real) (photons: Momentum list) : Real =
    if order < 0 || order > 3 then
        invalidArg (nameof order) $"The residuals are known to order 0, 1, 2 or 3, not %d{order}."

    residualsOf order gamma (ReadOnlySpan [| for k in photons -> shares sqrtS k.Plus k.Minus |])
