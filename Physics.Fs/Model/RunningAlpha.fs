/// The QED coupling at a spacelike transfer, α(t) = α₀/(1 − Δα_leptons − Δα_hadrons). t is in GeV², masses in GeV.
module EcsHybrid.Physics.RunningAlpha

open System

let private virtuality (t: float) : float =
    if t > 0.0 then
        invalidArg (nameof t) "The running coupling needs a spacelike transfer: t must be zero or negative."

    abs t

/// The one-loop Δα of one lepton, (α₀/3π)[−5/3 + r + (1 − r/2) β ln((β + 1)/(β − 1))],
/// with r = 4m²/|t| and β = √(1 + r).
let deltaLepton (mass: float) (t: float) : float =
    let x = virtuality t / (mass * mass)

    let bracket =
        if x < 0.03 then
            // The closed expression cancels to a part in x² here.
            x * (1.0 / 5.0 - x * (3.0 / 140.0 - x * (1.0 / 315.0 - x * (1.0 / 1848.0 - x / 10010.0))))
        else
            let r = 4.0 / x
            let beta = sqrt (1.0 + r)
            r - 5.0 / 3.0 + (1.0 - r / 2.0) * beta * log ((beta + 1.0) * (beta + 1.0) / r)

    Constants.Alpha0 / (3.0 * Math.PI) * bracket

/// The five-flavour hadronic Δα as Σ cᵢ ln(1 + |t|/Mᵢ²). The cᵢ are our least-squares fit to the evaluation of
/// Eidelman and Jegerlehner (1995) as KoralW has it, good to 3e-5 up to its end at |t| = 10⁴ GeV².
/// They add up to its last slope in ln|t|, with which the fit goes on.
let deltaHadrons (t: float) : float =
    let q2 = virtuality t
    let inline term (coefficient: float) (scale: float) = coefficient * log (1.0 + q2 / scale)
    term 2.403679e-3 0.25 - term 0.634387e-3 2.0 + term 1.239458e-3 10.0 - term 0.048750e-3 1000.0

/// α(t) = α₀/(1 − Δα_e − Δα_μ − Δα_τ − Δα_hadrons) for t ≤ 0 in GeV², from the three lepton masses in GeV.
let alpha (electron: float, muon: float, tau: float) (t: float) : float =
    Constants.Alpha0 / (1.0 - deltaLepton electron t - deltaLepton muon t - deltaLepton tau t - deltaHadrons t)

/// α(−Q²) with a model's lepton masses.
let internal atVirtuality (model: Model) (q2: float) : float =
    alpha (model.MassOf 11, model.MassOf 13, model.MassOf 15) -q2

/// The factor on the propagator of a photon with |q²| = Q²: α(−Q²)/α. Among four fermions it `fades` to 1 at the W's
/// mass. From there on the photon must keep the α of the Z and W, whose graphs cancel its own at high energy.
let internal propagatorFactor (model: Model) (fades: bool) (q2: float) : float =
    let x = if fades then min 1.0 (q2 / (model.MassW * model.MassW)) else 0.0
    1.0 + (atVirtuality model q2 / model.Alpha - 1.0) * (1.0 - x * x) ** 2.0
