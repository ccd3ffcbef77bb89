/// The one-dimensional integral of the paper's Appendix B, in units of α₀/π:
///
///     I₁ = ∫ dΩ/2π · (a·b/n·a) · L·n / M·n,   L = (a·c) d − (a·d) c,   M = (a·b)(n·c) d + (c·d)(n·a) b.
///
/// In a frame where a and c are back to back along z, M does not depend on the photon's azimuth, which is
/// integrated exactly. Three rewritings keep every digit that matters, down to |t| ≪ m²:
/// components come from invariants instead of a boost; the photon's rapidity y stands for its polar angle, with
/// n = (cosh y, cos φ, sin φ, sinh y); and y is counted from the spike where the photon passes b and d.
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

/// ∫ f(δ) dδ over |δ| ≤ reach, in panels that shrink towards a spike of this width at δ = 0.
let private aroundSpike (width: float) (reach: float) (f: float -> float) : float =
    0.0
    |> Seq.unfold (fun edge ->
        let next = edge + min 1.0 (max edge width)
        if edge < reach then Some((edge, next), next) else None)
    |> Seq.sumBy (fun (low, high) -> GaussLegendreRule.Integrate((fun delta -> f delta + f -delta), low, high, 8))

/// I₁(a, b, c, d). The paper's γ_R − γ is (α₀/π) [I₁(a, b, c, d) + I₁(b, a, d, c)].
let line (a: FourMomentum) (b: FourMomentum) (c: FourMomentum) (d: FourMomentum) : float =
    let ab, ac, ad, bd, cd = a.Dot b, a.Dot c, a.Dot d, b.Dot d, c.Dot d
    let a', c', components = breitFrame a c
    let b', d' = components b, components d

    // M's momentum along the photon's longitudinal boost is P e^2y + Q − R e^−2y. It vanishes at the spike.
    let p = (ab * c'.Minus * d'.Minus + cd * a'.Minus * b'.Minus) / 4.0
    let r = (ab * c'.Plus * d'.Plus + cd * a'.Plus * b'.Plus) / 4.0

    let q = (ab * (c'.Plus * d'.Minus - c'.Minus * d'.Plus) + cd * (a'.Plus * b'.Minus - a'.Minus * b'.Plus)) / 4.0

    let discriminant = sqrt (q * q + 4.0 * p * r)
    let spike2 = if q > 0.0 then 2.0 * r / (discriminant + q) else (discriminant - q) / (2.0 * p)
    let spike = sqrt spike2

    /// M = λ d + μ b, and its square.
    let mixture (growth: float) : float * float * float =
        let lambda, mu = ab * c'.Mean growth, cd * a'.Mean growth
        lambda, mu, lambda * lambda * d.MassSquared + mu * mu * b.MassSquared + 2.0 * lambda * mu * bd

    let integrand (delta: float) : float =
        let step = exp delta
        let growth = spike * step
        let lambda, mu, m2 = mixture growth
        let along = 2.0 * sinh delta * (p * spike2 * step + r / (spike2 * step))
        // The paper's square root, as a sum of squares.
        let root = sqrt (m2 + along * along)
        let meanL = ac * d'.Mean growth - ad * c'.Mean growth
        let meanM = lambda * d'.Mean growth + mu * b'.Mean growth
        let transverse = ac * (lambda * (d'.Dot d' - d.MassSquared) + mu * (b'.Dot d' - bd))
        ab / a'.Mean growth * (meanL - transverse / (meanM + root)) / root

    let _, _, m2 = mixture spike
    let width = sqrt m2 / (2.0 * (p * spike2 + r / spike2))
    let reach = abs (log spike) + 40.0

    // Momenta that coincide or are not finite leave no spike, and no integral.
    if width > 0.0 && reach < infinity then aroundSpike width reach integrand else nan
