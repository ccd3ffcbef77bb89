/// A line a → C, where C is a lepton or a W. It keeps its virtual boson q = C − a and the rest of the event. A photon
/// raises the beam's energy, along the axis, which gives a + q the mass W to decay to C and the photon. The angle's
/// variable runs from a to C, and y is (W² − M²)/(Q² + M²).
module internal EcsHybrid.Physics.Portable.LineEmitter

open System
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Functions
open EcsHybrid.Physics.Portable.Bodies
open EcsHybrid.Physics.Portable.Formulas
open EcsHybrid.Physics.Portable.Emitters

/// `set` are the final particles of C.
[<Sealed>]
type LineEmitter(alpha: float, beamMass: float, side: int, set: int) =
    inherit BeamEmitter()
    let mass2 = beamMass * beamMass
    let mutable line: Emission.Line = Unchecked.defaultof<_>
    let mutable carrier: Body = Unchecked.defaultof<_>

    /// a⁺, and −q⁺.
    let mutable beam = zero ()
    let mutable lost = zero ()

    /// 2a·q = rising − falling, which are a⁺q⁻ and −a⁻q⁺.
    let mutable rising = zero ()
    let mutable falling = zero ()

    /// Reads a + q = `whole`, which has this much more than C's squared mass. Beam minus lepton would cancel, so q⁺
    /// comes from the other particles.
    let read (event: Event) (whole: inref<Body>) (massSquared: V) (sigma: V) (photons: V) : unit =
        let mutable others = photons

        for leg in Legs.FirstFinal .. event.Masses.Length - 1 do
            if not (Legs.has (leg - Legs.FirstFinal) set) then
                others <- others + event.Momenta[leg].Along side

        beam <- event.Momenta[side].Along side
        lost <- larger (others - event.Momenta[1 - side].Along side) (zero ())
        falling <- lost * mass2 / beam
        let excess, perAlong = sigma + (massSquared - splat mass2), one () / whole.Along
        rising <- (norm whole.Transverse + excess + falling) * beam * perAlong

        line <-
            {
                BeamMass = splat beamMass
                Mass = root massSquared
                Virtuality = fma (excess + falling) lost (norm whole.Transverse * beam) * perAlong
            }

    let scaleOf () : V = fma line.Mass line.Mass line.Virtuality
    let hardness (sigma: V) (tau: V) : V = sigma * tau / (scaleOf () * (scaleOf () + sigma))
    let sigmaOf (gain: V) : V = gain * (rising + falling / (one () + gain))

    /// The inverse of that.
    let gainOf (sigma: V) : V =
        let b = rising + falling - sigma
        let radical = root (fma b b (rising * sigma * 4.0))
        choose (less (zero ()) b) (sigma * 2.0 / (b + radical)) ((radical - b) / (rising * 2.0))

    let gamma () : V =
        Virtual.exponentAt ((line.Virtuality + square (line.Mass - line.BeamMass)) / (line.Mass * (2.0 * beamMass)))
        * (alpha / Math.PI)

    override _.Read(event: Event) : unit =
        carrier <- event.Body(side, set)
        read event &carrier carrier.MassSquared (zero ()) (event.Photons.Along side)

    /// γ without its mass terms, or twice γ for a slow charge.
    override _.Bound: V =
        let soft = gamma ()
        smaller (soft + splat (2.0 * alpha / Math.PI)) (soft * 2.0)

    override _.Floor: V = carrier.MassSquared / scaleOf ()
    override _.Ways: int = 1

    override _.OfGain(gain: V) : struct (V * V) =
        let sigma = sigmaOf gain
        struct (sigma / scaleOf (), (rising * (one () + gain) + falling / (one () + gain)) / sigma)

    override _.OfAngle(adapted: V) : struct (V * V) =
        let angle = (if side = 0 then adapted else one () - adapted) * 2.0
        struct (smaller angle (one ()), splat 2.0 &&& less angle (one ()))

    override _.Try(y: V, angle: V) : Candidate =
        let scale = scaleOf ()
        let at = Emission.radiating &line (y * scale)
        let struct (c, slope) = polar (at.Least / at.Span) angle
        let tau = fma c at.Span at.Least * at.Sigma

        {
            Rate = Emission.ofLine &line &at c * square at.Sigma / at.Whole * slope * (alpha / (4.0 * Math.PI))
            Size = gainOf at.Sigma
            Energy = y + tau / scale
            Hardness = hardness at.Sigma tau
        }

    /// By Adler's sum rule the exact vertex is exp(−∫ Rate). The integral above the gain is that of a rough rate, and
    /// each trial photon there makes up for the difference.
    override emitter.Sudakov(active: V, gain: V, keys: V, draws: int) : V =
        let struct (y, _) = emitter.OfGain gain
        let least, knee, soft, bound = ln (y / (one () + y)), ln emitter.Floor, gamma (), emitter.Bound
        let fall = smaller (splat (alpha / Math.PI)) (soft / larger (knee * -2.0) (splat 1e-300))
        let beyondKnee (logX: V) : V = larger (logX - knee) (zero ())
        let mutable factor = exponential (fma soft least (fall * (square knee - square (beyondKnee least)) * 0.5))
        let mutable logX = ln (uniform keys draws) / bound
        let mutable count = 0

        while count < MostTrials && any (active &&& less least logX) do
            let counts, x = active &&& less least logX, exponential logX
            let trial = emitter.Try(x / (one () - x), uniform keys (draws + 2 * count + 1))
            let excess = fnma fall (beyondKnee logX) soft - trial.Rate / (one () - x)
            factor <- choose counts (factor * larger (one () + excess / bound) (zero ())) factor
            count <- count + 1
            logX <- logX + ln (uniform keys (draws + 2 * count)) / bound

        factor

    override _.Emit(photon: inref<Emitted>, event: Event, photons: Momenta, slot: int) : unit =
        let at = Emission.radiating &line (sigmaOf photon.Size)
        let struct (c, _) = polar (at.Least / at.Span) photon.Angle
        let whole = { carrier with Along = fma beam photon.Size carrier.Along; MassSquared = at.Whole }
        // cos²(θ/2) of the beam where the whole is at rest, and 1 − Least without its cancellation.
        let kept = (at.Absorbed + at.Root) / (at.Absorbed + at.Root + splat (2.0 * mass2))
        let cosine2, mass = (lost / whole.Along + kept) / at.Span, root at.Whole
        let direction = scale (-(at.Least / at.Span + cosine2) / (mass * cosine2)) whole.Transverse
        let kT, share = scale (at.Sigma / mass * root (c * (one () - c))) (turn photon.Azimuth), at.Sigma / at.Whole
        let k = partOf &whole &direction (share * (one () - c)) &kT (zero ())
        let recoil = negate kT
        let after = partOf &whole &direction (fma share c (carrier.MassSquared / at.Whole)) &recoil carrier.MassSquared
        store side photon.Mask &k photons[slot]
        event.Move(side, photon.Mask, set, &carrier, &after)
        event.SetBeam(side, photon.Mask, fma beam photon.Size beam)

    override _.Undo(_: int, event: Event, born: Event) : struct (V * V) =
        let before, k = event.Body(side, set), bodyOf side event.Photons 0.0
        let whole, sigma = sumOf &before &k, productOf &before &k
        read event &whole before.MassSquared sigma (zero ())
        // The Born's beam is x a, with rising · x − falling/x = Q² + M² − m².
        let elastic = Emission.elastic &line
        let slope = root (fma elastic elastic (rising * falling * 4.0))
        let reduced = (elastic + slope) / (rising * 2.0) * beam
        let against = rising / beam + splat mass2 / reduced
        let after =
            { whole with
                Along = (norm whole.Transverse + before.MassSquared) / against
                MassSquared = before.MassSquared
            }
        born.CopyFrom event.Momenta
        born.Move(side, V.AllBitsSet, set, &before, &after)
        born.SetBeam(side, V.AllBitsSet, reduced)
        let at, tau = Emission.radiating &line sigma, withBeam event.Momenta[side] event.Photons
        let approximation = Emission.ofLineAt &line &at tau * (rising + falling) * event.Flux / (slope * born.Flux)
        struct (approximation &&& less (zero ()) born.Flux, hardness sigma tau)
