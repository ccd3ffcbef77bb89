/// Collinear initial-state radiation: the leading-log density D(x) of the fraction x that a beam keeps, with soft
/// photons to all orders and hard ones to second order. The functions take y = 1 − x, since D peaks at tiny y.
module EcsHybrid.Physics.StructureFunction

let internal etaAt (alpha: float) (q2: float) (mass: float) : float = max 0.0 (Yfs.gammaAt alpha q2 mass / 2.0)

/// η = (α₀/π)(ln(Q²/m²) − 1) of one beam, or 0 where that would be negative. Q² is in GeV², the mass in GeV.
let eta (q2: float) (mass: float) : float = etaAt Constants.Alpha0 q2 mass

/// ln[e^(η(3/4 − γ_E))/Γ(1 + η)] = 3η/4 − Σ ζ(n)(−η)ⁿ/n from n = 2. The first term left out is 1e-8 at η = 0.1.
let private logSoft (eta: float) : float =
    let zeta2, zeta3, zeta4 = 1.6449340668482264, 1.2020569031595942, 1.0823232337111381
    let zeta5, zeta6 = 1.03692775514337, 1.0173430619844492
    let tail = zeta4 / 4.0 - eta * (zeta5 / 5.0 - eta * (zeta6 / 6.0))
    eta * (0.75 - eta * (zeta2 / 2.0 - eta * (zeta3 / 3.0 - eta * tail)))

/// D(x) at x = 1 − y, for y strictly between 0 and 1:
/// η y^(η−1) e^(η(3/4 − γ_E))/Γ(1 + η) − η(1 + x)/2 + (η²/8)[−4(1 + x) ln y + 3(1 + x) ln x − 4 ln x/y − 5 − x].
let density (eta: float) (y: float) : float =
    let x = 1.0 - y
    let logY = log y
    let logX = if y < 1e-4 then -y * (1.0 + y * (0.5 + y / 3.0)) else log x
    let second = (1.0 + x) * (3.0 * logX - 4.0 * logY) - 4.0 * logX / y - 5.0 - x
    eta * (exp (logSoft eta + eta * logY) / y - (1.0 + x) / 2.0 + eta / 8.0 * second)

/// The probability that a beam loses less than the fraction y: the integral of D from 1 − y to 1, which is 1 for
/// η = 0. The second-order term is expanded in y, which leaves an error below η² y⁵/8.
let below (eta: float) (y: float) : float =
    if eta = 0.0 then
        1.0
    elif y = 0.0 then
        0.0
    else
        let logY = log y
        let second = y * ((2.0 * y - 8.0) * logY + 6.0 - y * (2.5 - y * (4.0 / 9.0 + y / 8.0)))
        exp (logSoft eta + eta * logY) - eta * y * (1.0 - y / 4.0) + eta * eta / 8.0 * second
