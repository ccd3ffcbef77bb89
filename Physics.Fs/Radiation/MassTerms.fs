/// What the electron's mass adds to the closed form of γ_R − γ, one line at a time.
///
/// The mass matters only for photons close to the line a → C. Seen from the rest frame of a, the other
/// line's b and D are then one light-like direction, and the weight is w = (aC)/[(ab) + (bC)].
/// Set m = 1, A = a·C, z = b·C/a·b, and let u be 1 minus the cosine between the photon and b. Then
///
///     S̃ dΩ = (α₀/π) (2/u − 1) du/2,   ⟨w⟩ over the azimuth = A u/√R,   R = (A² − 1)u² + 2(1 − z²)u + 4z².
///
/// So the line gives (A/2) ∫₀² (2 − u) du/√R, which is elementary, and tends to ln(2A/z) − 1 for a massless electron.
/// The correction is the difference of the two.
///
/// The small angle between b and D adds a term of first order in m/E_C. Taking for z the geometric mean of b·C/a·b
/// and D·C/a·D removes it. What remains is of second order, and `apply` tells whether it is negligible.
module internal EcsHybrid.Physics.MassTerms

open EcsHybrid.Physics.Scalar

/// (artanh x − x)/x³ at x = p/(A + z), with p = √(A² − 1).
let inline private remainder (aC: Real) (z: Real) (p: Real) (x: Real) : Real =
    let x2 = x * x

    branch (below x2 (number 1e-3)) (fun () -> 1R / 3.0 + x2 * (1R / 5.0 + x2 * (1R / 7.0 + x2 / 9.0))) (fun () ->
        // (1 + x)/(1 − x), with A − p written as 1/(A + p).
        let rapid = aC + p
        (0.5 * log (rapid * (rapid + z) / (rapid * z + 1R)) - x) / (x2 * x))

/// One line's γ_R − γ with mass terms, minus the closed form, in units of α/π. aC = a·C/m² and z = b·C/a·b;
/// for a forward electron 2 aC z = 1 + z² + p_T²/m². It is 3/2 − ln 2 at zero transfer and falls as m²/p_T².
let correction (aC: Real) (z: Real) : Real =
    let transverse = aC * z

    // Far out the leading term will do; the next is below 2e-7.
    branch (below (number 1e4) transverse) (fun () -> 0.5 * (3.0 * z * z - 1R) / transverse) (fun () ->
        let p2 = atLeast 0R ((aC - 1R) * (aC + 1R))
        let p = sqrt p2
        let inverse = 1R / (aC + z)
        let bracket = (2.0 * p2 + 1R - z * z) * inverse * inverse * remainder aC z p (p * inverse)
        aC * inverse * (1R + bracket) + 1R - log (2.0 * aC / z))

/// Whether the closed form and `correction` are within 1e-3 α/π of the integral, from m² and the six products.
/// The error is about (κ/2) ln(1/κ), where κ adds up m²/2p_T² of each charge with respect to the other line's dipole.
/// Beside a fictitious electron, κ = m²/2E_C².
let inline apply (m2: Real) (ab: Real) (aC: Real) (aD: Real) (bC: Real) (bD: Real) (cD: Real) : Mask =
    // κ = m² [bD/(bC cD) + bD/(ab aD) + aC/(aD cD) + aC/(ab bC)], over its common denominator.
    below (m2 * (bD * (ab * aD + bC * cD) + aC * (ab * bC + aD * cD))) (8e-5 * ab * aD * bC * cD)
