/// The Coulomb attraction between two slow, unstable W bosons, to first order in α₀.
module EcsHybrid.Physics.Coulomb

open System.Numerics

/// f = 1 + (α₀√s/4p)[π − 2 arctan((|κ|² − p²)/(2p Re κ))], the factor on the squared W-pair graphs. p is the momentum
/// of W bosons with the squared masses s1 and s2, κ = √(−M(Ē + iΓ)) and Ē = (s − 4M²)/4M.
/// The mass M and width Γ are in GeV; s, s1 and s2 in GeV².
let factor (massW: float) (widthW: float) (s: float) (s1: float) (s2: float) : float =
    let p2 = max 0.0 (((s - s1 - s2) * (s - s1 - s2) - 4.0 * s1 * s2) / (4.0 * s))
    let p = sqrt p2
    let kappa = Complex.Sqrt(Complex(massW * massW - s / 4.0, -massW * widthW))
    let kappa2 = kappa.Real * kappa.Real + kappa.Imaginary * kappa.Imaginary

    // π − 2 arctan(x/y) = 2 atan2(y, x), which over p has a finite limit for W bosons at rest.
    let angleOverP = if p > 0.0 then atan2 (2.0 * p * kappa.Real) (kappa2 - p2) / p else 2.0 * kappa.Real / kappa2

    1.0 + Constants.Alpha0 * sqrt s / 2.0 * angleOverP
