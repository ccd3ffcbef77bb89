/// The one-dimensional integral of the paper's Appendix B, in units of α₀/π:
///
///     I₁ = ∫ dΩ/2π · (a·b/n·a) · L·n / M·n,   L = (a·c) d − (a·d) c,   M = (a·b)(n·c) d + (c·d)(n·a) b.
///
/// In a frame where a and c are back to back along z, M does not depend on the photon's azimuth, which is
/// integrated exactly. Three rewritings keep every digit that matters, down to |t| ≪ m²:
/// components come from invariants instead of a boost; the photon's rapidity y stands for its polar angle, with
/// n = (cosh y, cos φ, sin φ, sinh y); and y is counted from the spike where the photon passes b and d.
///
/// The mass term of a, −∫ dΩ/4π · m²/(n·a)² · (w − 1), has the same denominator and comes with the same steps.
module internal EcsHybrid.Physics.BreitIntegral

open MathNet.Numerics.Integration
open EcsHybrid

/// The components E ± p_z.
[<Struct>]
type private LightCone =
    {
        Plus: float
        Minus: float
    }

    /// The mean of n·p over the azimuth, for the photon with e^y = `growth`.
    member p.Mean(growth: float) : float = (p.Minus * growth + p.Plus / growth) / 2.0

    /// p·q without its transverse part.
    member p.Dot(q: LightCone) : float = (p.Plus * q.Minus + p.Minus * q.Plus) / 2.0

/// Gives the components of a, c and any other momentum in the frame where a moves along +z and c along −z.
let private breitFrame (a: FourMomentum) (c: FourMomentum) : LightCone * LightCone * (FourMomentum -> LightCone) =
    let ac = a.Dot c
    // Where a = c any axis serves. The floor picks one, and moves a·c by less than 1e-8 of itself.
    let root = sqrt (max (ac * ac - a.MassSquared * c.MassSquared) (1e-8 * ac * ac))
    let large = sqrt (ac + root)
    let a' = { Plus = large; Minus = a.MassSquared / large }
    let c' = { Plus = c.MassSquared / large; Minus = large }
    let determinant = (a'.Plus * c'.Minus - a'.Minus * c'.Plus) / 2.0

    let components (p: FourMomentum) : LightCone =
        let plus = (c.Dot p * a'.Plus - a.Dot p * c'.Plus) / determinant
        let minus = (a.Dot p * c'.Minus - c.Dot p * a'.Minus) / determinant
        // Along the axis the smaller component is lost to rounding, and must not go negative.
        let least = max p.MassSquared (1e-40 * (plus * plus + minus * minus)) / max plus minus
        { Plus = max plus least; Minus = max minus least }

    a', c', components

/// ∫ f(δ) dδ from 0 to `reach`, in Gauss–Legendre panels that shrink towards a spike of this width at 0.
let private fromSpike (points: int) (width: float) (reach: float) (f: float -> float) : float =
    let rec sum (total: float) (edge: float) : float =
        let next = edge + min 1.0 (max edge width)
        if edge < reach then
            sum (total + GaussLegendreRule.Integrate(f, edge, next, points)) next
        else
            total

    sum 0.0 0.0

/// I₁(a, b, c, d), with or without the mass term of a.
let private line (points: int) (massTerm: bool) ({ A = a; B = b; C = c; D = d }: Charges) : float =
    let ab, ac, ad, bc, bd, cd = a.Dot b, a.Dot c, a.Dot d, b.Dot c, b.Dot d, c.Dot d
    let a', c', components = breitFrame a c
    let b', d' = components b, components d

    // M's momentum along the photon's longitudinal boost is P e^2y + Q − R e^−2y. It vanishes at the spike.
    let p = (ab * c'.Minus * d'.Minus + cd * a'.Minus * b'.Minus) / 4.0
    let r = (ab * c'.Plus * d'.Plus + cd * a'.Plus * b'.Plus) / 4.0

    let q = (ab * (c'.Plus * d'.Minus - c'.Minus * d'.Plus) + cd * (a'.Plus * b'.Minus - a'.Minus * b'.Plus)) / 4.0

    let discriminant = sqrt (q * q + 4.0 * p * r)
    let spike2 = if q > 0.0 then 2.0 * r / (discriminant + q) else (discriminant - q) / (2.0 * p)
    let spike = sqrt spike2

    // Products of the transverse momenta.
    let bbT, bdT, ddT = b'.Dot b' - b.MassSquared, b'.Dot d' - bd, d'.Dot d' - d.MassSquared

    /// M² for M = λ d + μ b.
    let square (lambda: float) (mu: float) : float =
        lambda * lambda * d.MassSquared + mu * mu * b.MassSquared + 2.0 * lambda * mu * bd

    let integrand (delta: float) : float =
        let step = exp delta
        let growth = spike * step
        let na, nb, nc, nd = a'.Mean growth, b'.Mean growth, c'.Mean growth, d'.Mean growth
        let lambda, mu = ab * nc, cd * na
        let along = 2.0 * sinh delta * (p * spike2 * step + r / (spike2 * step))
        // The paper's square root, as a sum of squares.
        let root = sqrt (square lambda mu + along * along)
        let damping = 1.0 / (lambda * nd + mu * nb + root)
        // Over the azimuth, n·b/M·n averages to meanB/root, and n·b n·d/M·n to meanB meanD/root + bdT damping.
        let meanB = nb - (lambda * bdT + mu * bbT) * damping
        let meanD = nd - (lambda * ddT + mu * bdT) * damping
        let ratio = (ac * meanD - ad * nc) / root

        if massTerm then
            let interference = meanB * ratio + ac * bdT * damping + na * (bd * nc - bc * meanD) / root
            ab / na * ratio - a.MassSquared / (2.0 * na * na) * interference
        else
            ab / na * ratio

    let width = sqrt (square (ab * c'.Mean spike) (cd * a'.Mean spike)) / (2.0 * (p * spike2 + r / spike2))

    /// The integrand falls as e^−2|y| beyond the spike and the rapidities of a and c.
    let side (sign: float) (edge: float) : float =
        let reach = max 0.0 (min 40.0 (0.5 * log (abs edge)) - sign * log spike) + 12.0
        fromSpike points width reach (fun delta -> integrand (sign * delta))

    // Light-like momenta that coincide, or ones that are not finite, leave no spike and no integral.
    if width > 0.0 && abs (log spike) < infinity then
        side 1.0 (a'.Plus / a'.Minus) + side -1.0 (c'.Minus / c'.Plus)
    else
        nan

let private bothLines (points: int) (massTerms: bool) (q: Charges) : float =
    line points massTerms q + line points massTerms { A = q.B; B = q.A; C = q.D; D = q.C }

/// The paper's I₁ + I₂, to 1e-6.
let withoutMassTerms (charges: Charges) : float = bothLines 8 false charges

/// I₁ + I₂ and the mass terms of both beams, to 1e-4.
let withMassTerms (charges: Charges) : float = bothLines 4 true charges
