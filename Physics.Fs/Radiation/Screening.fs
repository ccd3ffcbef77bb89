/// Electric charge screening as a weight on initial-state radiation, after S. Jadach, W. Płaczek, M. Skrzypek,
/// B.F.L. Ward and Z. Wąs, CERN-TH/2002-195. An event's weight is the product of `realWeight` over its photons,
/// a normalisation, and `scaleFactor` for each screened line. All of these are pure numbers; momenta are in GeV.
///
/// We depart from the paper in γ_R − γ: `gammaShift` keeps the beams' mass terms, with which photons are drawn,
/// and needs no integral for nearly every event.
module EcsHybrid.Physics.Screening

open System
open EcsHybrid.Physics.Scalar

let private alphaOverPi: float = Constants.Alpha0 / Math.PI

/// The stand-in for the final lepton of a line that is not screened: (E, √(E² − m²), 0, 0) in the beams'
/// rest frame, with the beam energy E and the electron mass m in GeV.
let fictitiousElectron (energy: Real) (mass: float) : Momentum =
    "The beam energy must be at least the mass, and the mass zero or positive."
    |> requireBetween 0R (number mass) energy (nameof energy)

    alongX energy (sqrt ((energy - number mass) * (energy + number mass))) (mass * mass)

/// Screening weight of one photon, w = 1 + [(aC) + (bD) − (aD) − (bC)] / [(ab) + (CD)]: coherent emission from all
/// four charges over the incoherent sum of initial- and final-state emission. Lies in [0, 2], up to rounding.
let realWeight (charges: Charges) (k: Momentum) : Real =
    let { A = a; B = b; C = c; D = d } = charges
    let inline dipole p q = Dipole.eikonal p q k
    1R + (dipole a c + dipole b d - dipole a d - dipole b c) / (dipole a b + dipole c d)

/// The weight that `realWeight` simplifies, S̃(all charges) / [S̃(beams) + S̃(final fermions)], without mass terms.
/// a is the e⁻ beam and b the e⁺ beam; each final fermion comes with its charge in units of the positron's.
let sixChargeWeight (a: Momentum) (b: Momentum) (fermions: seq<float * Momentum>) (k: Momentum) : Real =
    let beams, fermions = [ 1.0, a; -1.0, b ], List.ofSeq fermions
    let soft charges = Dipole.totalSoftFactorWithoutMassTerms charges k
    soft (beams @ fermions) / (soft beams + soft fermions)

let inline private closedForm (aC: Real) (aD: Real) (bC: Real) (bD: Real) : Real = log (aC * bD / (aD * bC))

/// γ_R − γ = (α₀/π) ln[(a·C)(b·D) / ((a·D)(b·C))], the limit of the other two forms for a light electron.
/// It holds up to m²/p_T² of the final leptons.
let gammaShiftClosed (charges: Charges) : Real =
    let { A = a; B = b; C = c; D = d } = charges
    alphaOverPi * closedForm (a.Dot c) (a.Dot d) (b.Dot c) (b.Dot d)

/// γ_R − γ = ∫ dΩ (k⁰)² S̃_ab (w − 1) without the mass terms of S̃, by the quadrature of the paper's Appendix B.
/// Accurate to 1e-6 α₀/π, and a thousand times slower than the other two forms.
let gammaShiftPaper (charges: Charges) : Real = alphaOverPi * oneByOne BreitIntegral.withoutMassTerms charges

/// `gammaShift` with another α, for the events that are wanted.
let internal gammaShiftAt (alpha: float) (wanted: Mask) (charges: Charges) : Real =
    let { A = a; B = b; C = c; D = d } = charges
    let ab, aC, aD, bC, bD, cD = a.Dot b, a.Dot c, a.Dot d, b.Dot c, b.Dot d, c.Dot d
    let m2 = a.MassSquared
    let inline isElectron (p: Momentum) = below (abs (p.MassSquared - m2)) (1e-3 * m2)
    let isFast = both (both (isElectron b) (isElectron c)) (both (isElectron d) (MassTerms.apply m2 ab aC aD bC bD cD))

    let inline elementary () : Real =
        let zMinus, zPlus = sqrt (bC * cD / (ab * aD)), sqrt (aD * cD / (ab * bC))
        closedForm aC aD bC bD + MassTerms.correction (aC / m2) zMinus + MassTerms.correction (bD / m2) zPlus

    alpha / Math.PI * orOneByOne wanted isFast elementary BreitIntegral.withMassTerms charges

/// γ_R − γ = ∫ dΩ (k⁰)² S̃_ab (w − 1) with the mass terms of S̃, as events use it, to 1e-3 α₀/π for any momenta.
/// It is the closed form plus one elementary term for each line. The rare lepton that is too slow for that,
/// below some 40 MeV, gets the quadrature of Appendix B with mass terms.
let gammaShift (charges: Charges) : Real = gammaShiftAt Constants.Alpha0 (always ()) charges

/// exp ΔU = exp[(γ_R − γ) ln(ε/2)], the paper's normalisation, for photons above ε times the beam energy.
/// It cancels the dependence of the real weights on ε.
let normalisationHalfEpsilon (shift: Real) (epsilon: float) : Real = exp (shift * Math.Log(epsilon / 2.0))

/// exp ΔU = exp[(γ_R − γ) ln ε], the normalisation that gives the YFS soft limit with the screened γ.
let normalisationEpsilon (shift: Real) (epsilon: float) : Real = exp (shift * Math.Log epsilon)

let internal scaleFactorAt (alpha: float) (s: Real) (t: Real) : Real = exp (0.75 * alpha / Math.PI * log (abs t / s))

/// (|t|/s)^(3α₀/4π), which moves the virtual correction of one screened line from the scale s to |t|, both in GeV².
let scaleFactor (s: Real) (t: Real) : Real = scaleFactorAt Constants.Alpha0 s t
