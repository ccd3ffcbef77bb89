/// How one system of charges radiates one photon by itself. Each function is the ratio |M(n + γ)|²/|M(n)|², in GeV⁻²
/// and for a unit coupling e² = 4πα. It is −J² for a soft photon, and for a collinear one it has the splitting function
/// with its mass and helicity-flip terms.
module EcsHybrid.Physics.Emission

open EcsHybrid.Physics.Scalar

/// Two opposite unit charges with these squared masses, made or annihilated by a vector current of virtuality q². The
/// products are 2p₁·p₂, σ = 2k·p₁ and τ = 2k·p₂. For equal masses it is exact, once summed over the current's spin.
let internal ofVectorCurrent (first: Real) (second: Real) (product: Real) (q2: Real) (sigma: Real) (tau: Real) : Real =
    let ratio = sigma / tau
    let eikonal = atLeast 0R (product - first / ratio - second * ratio) * 4.0 / (sigma * tau)
    eikonal + 2.0 * (ratio + 1R / ratio) / (q2 + first + second)

/// What other charges than ±1 make of that, when their parent carries the sum: the factor of the radiation zero
/// (Mikaelian, Samuel and Sahdev, Phys. Rev. Lett. 43, 746).
let internal chargeFactor (first: float) (second: float) (sigma: Real) (tau: Real) : Real =
    let amplitude = (first * tau - second * sigma) / (sigma + tau)
    amplitude * amplitude

/// A line that turns a beam of mass m into a charge of mass M, at the transfer −Q², before it radiates.
[<Struct; NoComparison; NoEquality>]
type internal Line = { BeamMass: Real; Mass: Real; Virtuality: Real }

/// The same line with a photon, for which σ = 2k·C.
[<Struct; NoComparison; NoEquality>]
type internal RadiatingLine =
    {
        Sigma: Real
        /// W² = (C + k)².
        Whole: Real
        /// 2a·q, with q = C + k − a.
        Absorbed: Real
        /// Λ = √λ(W², m², −Q²).
        Root: Real
        /// τ/σ = Least + Span · c, with τ = 2k·a, and c = (1 − cos θ)/2 between the two where W is at rest.
        Least: Real
        Span: Real
    }

/// Q² + M² − m², which is 2a·q without a photon.
let internal elastic (line: inref<Line>) : Real =
    line.Virtuality + (line.Mass - line.BeamMass) * (line.Mass + line.BeamMass)

let internal radiating (line: inref<Line>) (sigma: Real) : RadiatingLine =
    let m2, absorbed, whole = line.BeamMass * line.BeamMass, sigma + elastic &line, sigma + line.Mass * line.Mass
    let root = sqrt (absorbed * absorbed + 4.0 * m2 * line.Virtuality)

    {
        Sigma = sigma
        Whole = whole
        Absorbed = absorbed
        Root = root
        Least = 2.0 * m2 / (absorbed + 2.0 * m2 + root)
        Span = root / whole
    }

/// The part of the line's tensor that a photon of high energy sees, its structure function F₂. For a photon that takes
/// the share z of the beam's light-cone momentum it is
///     2 [1 + (1 − z)²] [Q² + (M − m)²]/στ − 4 [(1 − z) m/τ − M/σ]²,
/// here averaged over the azimuth about the beam. It vanishes with Q², and nothing in it cancels there.
let internal ofLine (line: inref<Line>) (at: inref<RadiatingLine>) (c: Real) : Real =
    let m, q2, sigma, heavier = line.BeamMass, line.Virtuality, at.Sigma, line.Mass - line.BeamMass
    let tau, perRoot2, share = sigma * (at.Least + at.Span * c), 1R / (at.Root * at.Root), sigma / at.Whole
    let difference = 0.5 * share * (at.Absorbed - 2.0 * q2 + at.Root * (1R - 2.0 * c))
    let kept = 1R - (2.0 * q2 * tau + at.Absorbed * difference) * perRoot2
    let variance = 2.0 * q2 * sigma * share * c * (1R - c) * perRoot2
    // (1 − ⟨z⟩) σ − τ.
    let flip = (difference * (elastic &line * at.Absorbed + 4.0 * m * m * q2) - 2.0 * q2 * sigma * tau) * perRoot2
    let mean, perProduct = m * flip - heavier * tau, 1R / (sigma * tau)
    let massTerm = 4.0 * (mean * mean + m * m * sigma * sigma * variance) * perProduct
    atLeast 0R (2.0 * (1R + kept * kept + variance) * (q2 + heavier * heavier) - massTerm) * perProduct

/// The same at τ = 2k·a.
let internal ofLineAt (line: inref<Line>) (at: inref<RadiatingLine>) (tau: Real) : Real =
    ofLine &line &at (atMost 1R (atLeast 0R ((tau / at.Sigma - at.Least) / at.Span)))

/// Beams a and b that annihilate. The Born has what the photon k leaves of their momentum.
let fromBeams (a: Momentum) (b: Momentum) (k: Momentum) : Real =
    let product, sigma, tau = 2.0 * a.Dot b, 2.0 * k.Dot a, 2.0 * k.Dot b
    let left = a.MassSquared + b.MassSquared + product - sigma - tau
    ofVectorCurrent a.MassSquared b.MassSquared product left sigma tau

/// A boson's decay to two fermions with these charges and momenta, and the photon k. The boson radiates too, if it is
/// charged. The Born has the same boson.
let fromDecay (firstCharge: float) (first: Momentum) (secondCharge: float) (second: Momentum) (k: Momentum) : Real =
    let product, sigma, tau = 2.0 * first.Dot second, 2.0 * k.Dot first, 2.0 * k.Dot second
    let whole = first.MassSquared + second.MassSquared + product + sigma + tau
    chargeFactor firstCharge secondCharge sigma tau
    * ofVectorCurrent first.MassSquared second.MassSquared product whole sigma tau

/// A beam a that scatters into the lepton or W boson c and the photon k, at the virtuality Q² = −(a − c − k)² in GeV².
/// The Born has the same virtual boson, and here the same beam energy.
let fromLine (a: Momentum) (c: Momentum) (k: Momentum) (virtuality: Real) : Real =
    let line = { BeamMass = sqrt a.MassSquared; Mass = sqrt c.MassSquared; Virtuality = virtuality }
    let at = radiating &line (2.0 * k.Dot c)
    ofLineAt &line &at (2.0 * k.Dot a)
