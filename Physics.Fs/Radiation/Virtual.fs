/// Virtual corrections, with the real photons that cancel their divergence. All are in units of α/π, for unit charges.
module EcsHybrid.Physics.Virtual

open System
open EcsHybrid.Physics.Scalar

/// Li₂(x) for 0 < x < 1, by its Bernoulli series in −ln(1 − x) and reflection at ½. It is good to 1e-10.
let internal dilogarithm (x: Real) : Real =
    let own, other = log (atLeast (number 1e-300) x), log (atLeast (number 1e-300) (1R - x))

    let inline series (u: Real) : Real =
        let y = u * u
        let tail = number (1.0 / 211680.0) - y / 10886400.0
        u - 0.25 * y + u * y * (number (1.0 / 36.0) - y * (number (1.0 / 3600.0) - y * tail))

    branch (below x (number 0.5)) (fun () -> series -other) (fun () ->
        number (Math.PI * Math.PI / 6.0) - own * other - series -own)

/// The same as `exponent`, from p·q/(m_p m_q) − 1.
let internal exponentAt (excess: Real) : Real =
    branch (below excess (number 1e-4)) (fun () -> excess * (number (4.0 / 3.0) - excess * 0.4)) (fun () ->
        let momentum = sqrt (excess * (excess + 2R))
        2.0 * ((1R + excess) / momentum * log (1R + excess + momentum) - 1R))

/// γ = 2 (artanh β/β − 1): the soft photons for each unit of ln E from two massive charges of relative velocity β.
let exponent (p: Momentum) (q: Momentum) : Real = exponentAt (separation p q / sqrt (p.MassSquared * q.MassSquared))

/// The logarithm of the factor for beams that annihilate and lose less than the share v of s to each photon: the
/// vertex, and the photons below v. `gamma` is their exponent.
let internal ofBeams (gamma: Real) (v: Real) : Real =
    gamma * (log v + number 0.75 - v + 0.25 * v * v) + number (Math.PI * Math.PI / 3.0 - 0.5)

/// The same as `ofPair`, from β² and 1 − β².
let internal ofPairAt (velocity2: Real) (rest: Real) : Real =
    let b = sqrt velocity2
    let p = rest / ((1R + b) * (1R + b))
    let rapidity, logB, logRest, sum = -(log p), log b, log (0.25 * rest), 1R + b
    let a =
        (1R + velocity2)
        * (dilogarithm (p * p) + 2.0 * dilogarithm p + (log (sum * sum * sum / 8.0) - 2.0 * logB) * rapidity)
        + b * (3.0 * logRest - 4.0 * logB)
    let polynomial = (33R + velocity2 * (22R - 7.0 * velocity2)) / 24.0
    (a + (polynomial * rapidity + b * (5R - 3.0 * velocity2) / 4.0) / (1R - velocity2 / 3.0)) / b

/// The whole correction to a vector current that makes two fermions of equal mass: the vertex and all real photons
/// (Källén and Sabry, Dan. Mat. Fys. Medd. 29, 17). It runs from the Coulomb term π²/2β at threshold to 3/4.
let ofPair (p: Momentum) (q: Momentum) : Real =
    let kinetic, threshold = 2.0 * separation p q, 4.0 * p.MassSquared
    ofPairAt (kinetic / (kinetic + threshold)) (threshold / (kinetic + threshold))

/// That without its Coulomb term.
let internal beyondCoulomb (velocity2: Real) (rest: Real) : Real =
    ofPairAt velocity2 rest - number (Math.PI * Math.PI / 2.0) / sqrt velocity2

/// The Coulomb term to all orders: Sommerfeld's factor x/(1 − e⁻ˣ), with x = πα/β for unit charges.
let internal sommerfeld (alpha: float) (velocity2: Real) : Real =
    let x = number (alpha * Math.PI) / sqrt velocity2
    branch (below x (number 1e-4)) (fun () -> 1R + 0.5 * x) (fun () -> x / (1R - exp -x))

/// What depends on the angle in the YFS form factor of two fast charges of energy √s/2, with photons up to that energy:
/// ½ ln x + Li₂(1 − x), where x = 2p·q/s. It has no π² term, since the boxes cancel those.
let internal ofBoxes (x: Real) : Real = 0.5 * log x + dilogarithm (1R - x)
