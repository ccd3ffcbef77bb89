/// Soft-photon factors S̃: charges that change direction radiate photons with the density S̃(k) d³k/k⁰.
/// Momenta are in GeV, and every factor is in GeV⁻².
///
/// A set of charges is a sequence of (charge, momentum). The charge is in units of the positron's,
/// reversed for an incoming particle, so that the charges of a process add up to zero.
module EcsHybrid.Physics.Dipole

open System
open System.Runtime.CompilerServices
open EcsHybrid.Physics.Scalar

let private coupling: float = Constants.Alpha0 / (4.0 * Math.PI * Math.PI)

/// (pq) = p·q / ((k·p)(k·q)), in GeV⁻².
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let eikonal (p: Momentum) (q: Momentum) (k: Momentum) : Real = p.Dot q / (k.Dot p * k.Dot q)

/// (pp) = m²/(k·p)², the mass term of one charge, in GeV⁻².
let private massTerm (p: Momentum) (k: Momentum) : Real =
    let kp = k.Dot p
    p.MassSquared / (kp * kp)

/// S̃ = −(α₀/4π²) (p/k·p − q/k·q)² = (α₀/4π²) [2(pq) − (pp) − (qq)] of two opposite unit charges, in GeV⁻².
let softFactor (p: Momentum) (q: Momentum) (k: Momentum) : Real =
    coupling * (2.0 * eikonal p q k - massTerm p k - massTerm q k)

/// S̃ = (α₀/4π²) 2(pq), in GeV⁻²: the paper's "massless limit", which drops the m² terms but keeps massive vectors.
let softFactorWithoutMassTerms (p: Momentum) (q: Momentum) (k: Momentum) : Real = coupling * 2.0 * eikonal p q k

/// −Σ_pairs ZᵢZⱼ S̃(pᵢ, pⱼ).
let private sumOverPairs (pair: Momentum -> Momentum -> Real) (charges: seq<float * Momentum>) : Real =
    let charges = Array.ofSeq charges
    let total: float = Array.sumBy fst charges

    if not (Math.Abs total <= 1e-9) then
        invalidArg
            (nameof charges)
            $"The charges add up to %g{total}, not to zero. Reverse those of incoming particles."

    Array.sum
        [|
            for i, (first, p) in Array.indexed charges do
                for second, q in charges[i + 1 ..] -> -first * second * pair p q
        |]

/// S̃ = −(α₀/4π²) (Σ Zᵢ pᵢ/k·pᵢ)² of any neutral set of charges, summed as dipoles, in GeV⁻².
let totalSoftFactor (charges: seq<float * Momentum>) (k: Momentum) : Real =
    sumOverPairs (fun p q -> softFactor p q k) charges

/// S̃ = −(α₀/4π²) Σ_pairs 2 ZᵢZⱼ (pᵢpⱼ) of any neutral set of charges, without the m² terms, in GeV⁻².
let totalSoftFactorWithoutMassTerms (charges: seq<float * Momentum>) (k: Momentum) : Real =
    sumOverPairs (fun p q -> softFactorWithoutMassTerms p q k) charges
