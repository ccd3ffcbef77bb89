/// The Coulomb attraction between two slow, unstable W bosons, to first order in α₀.
module EcsHybrid.Physics.Coulomb

open EcsHybrid.Physics.Scalar

/// With `isScreened` the arctangent takes (1 − β)², for what the decay products undo of it away from threshold
/// (Chapovsky and Khoze, Eur. Phys. J. C9, 449).
let internal factorAt
    (alpha: float)
    (isScreened: bool)
    (massW: float)
    (widthW: float)
    (s: Real)
    (s1: Real)
    (s2: Real)
    : Real =
    // π − 2 arctan(x/y) = 2 atan2(y, x), which over p has a finite limit for W bosons at rest.
    let p2 = atLeast (1e-30 * s * s) ((s - s1 - s2) * (s - s1 - s2) - 4.0 * s1 * s2) / (4.0 * s)
    let p = sqrt p2
    let energy, width = 0.25 * s - number (massW * massW), number (massW * widthW)
    let kappa2 = sqrt (energy * energy + width * width)
    // Re κ = √((|κ|² − M Ē)/2), which would cancel above threshold.
    let far = sqrt (0.5 * (kappa2 + abs energy))
    let realKappa = branch (below 0R energy) (fun () -> width / (2.0 * far)) (fun () -> far)
    let phase, velocity = atan2 (2.0 * p * realKappa) (kappa2 - p2), 2.0 * p / sqrt s
    let screening = if isScreened then (2R - velocity) * (number (System.Math.PI / 2.0) - phase) else 0R
    1R + alpha * (phase / velocity + screening)

/// f = 1 + (α₀√s/4p)[π − 2 arctan((|κ|² − p²)/(2p Re κ))], the factor on the squared W-pair graphs. p is the momentum
/// of W bosons with the squared masses s1 and s2, κ = √(−M(Ē + iΓ)) and Ē = (s − 4M²)/4M.
/// The mass M and width Γ are in GeV; s, s1 and s2 in GeV².
let factor (massW: float) (widthW: float) (s: Real) (s1: Real) (s2: Real) : Real =
    factorAt Constants.Alpha0 false massW widthW s s1 s2
