/// Two final bodies, whose sum stays as it is. One radiates, and the other keeps its direction where the sum is at
/// rest. The angle's variable runs from the first to the second, and y is the photon's share of the kinetic energy.
module internal EcsHybrid.Physics.Portable.PairEmitter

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

/// A photon this close to a quark belongs to the parton shower, and is left in the quark: (θ/2)² for 20 mrad where the
/// pair is at rest, and k_T² in GeV².
let private showerCone: float = 1e-4
let private showerScale: float = 1.0

/// The invariants of one emission. The body that radiates is Own.
[<Struct; NoComparison; NoEquality>]
type private Split =
    {
        IsFirst: V
        OwnMass2: V
        OtherMass2: V
        /// 2p₁·p₂, σ = 2k·p_own and τ = 2k·p_other.
        Product: V
        Sigma: V
        Tau: V
        /// dσ dτ for each unit of ln y and of the angle's variable.
        Volume: V
    }

/// `sets` are the final particles of the two bodies.
[<Sealed>]
type PairEmitter(alpha: float, sets: int[], charges: float[], areQuarks: bool) =
    inherit Emitter()
    let strengths = charges |> Array.map (fun charge -> charge * charge)

    /// The first body's part of the angle's variable.
    let firstShare = strengths[0] / Array.sum strengths

    let strength = Array.sum strengths
    let ways = [| 0; 1 |] |> Array.filter (fun body -> strengths[body] > 0.0)
    let mutable first: Body = Unchecked.defaultof<_>
    let mutable second: Body = Unchecked.defaultof<_>

    /// s − (m₁ + m₂)², and 2m₁m₂.
    let mutable kinetic = zero ()
    let mutable masses = zero ()

    let whole () : V = kinetic + masses + first.MassSquared + second.MassSquared
    let rootKallen (excess: V) : V = root (excess * fma masses (splat 2.0) excess)

    /// (E − p)/M of a body.
    let leastShare (mass2: V) (excess: V) : V = mass2 * 2.0 / (excess + masses + mass2 * 2.0 + rootKallen excess)

    let split (y: V) (angle: V) : Split =
        let isFirst, lost, left = less angle (splat firstShare), kinetic * y, kinetic * (one () - y)
        let own = choose isFirst first.MassSquared second.MassSquared
        let other = choose isFirst second.MassSquared first.MassSquared
        let perShare = one () / choose isFirst (splat firstShare) (splat (1.0 - firstShare))
        let velocity, least = rootKallen left / (left + masses + own + other), leastShare own left
        let struct (c, slope) = polar (least / velocity) (choose isFirst angle (one () - angle) * perShare)

        {
            IsFirst = isFirst
            OwnMass2 = own
            OtherMass2 = other
            Product = left + masses
            Sigma = lost * fma c velocity least
            Tau = lost * fma (one () - c) velocity (leastShare other left)
            Volume = square lost * velocity * slope * perShare
        }

    /// The body with the greater charge, and the one nearer to the photon, has the greater share of it.
    let approximation (isFirst: V) (product: V) (toFirst: V) (toSecond: V) (s: V) : V =
        let firstPart, secondPart = toSecond * strengths[0], toFirst * strengths[1]

        Emission.ofVectorCurrent first.MassSquared second.MassSquared product s toFirst toSecond
        * Emission.chargeFactor charges[0] charges[1] toFirst toSecond
        * choose isFirst firstPart secondPart
        / (firstPart + secondPart)

    let read (event: Event) : unit =
        first <- event.Body(0, sets[0])
        second <- event.Body(0, sets[1])
        kinetic <- kineticOf &first &second
        masses <- root (first.MassSquared * second.MassSquared) * 2.0

    /// Takes the kinetic energy of a photon away, as Emit and Read would.
    member _.Lose(mask: V, y: V) : unit = kinetic <- fnma kinetic (y &&& mask) kinetic

    override _.Read(event: Event) : unit = read event
    override _.Floor: V = one ()
    override _.Ways: int = ways.Length

    override _.Bound: V =
        let lightest =
            if ways.Length = 2 then smaller first.MassSquared second.MassSquared
            elif ways[0] = 0 then first.MassSquared
            else second.MassSquared

        // The density of `polar` is flat for the slowest bodies, where the rate is far below it.
        rangeOf (leastShare lightest kinetic * whole () / rootKallen kinetic) * (strength * alpha / Math.PI)

    override _.Try(y: V, angle: V) : Candidate =
        let at, s = split y angle, whole ()
        let toFirst, toSecond = choose at.IsFirst at.Sigma at.Tau, choose at.IsFirst at.Tau at.Sigma
        let rate = approximation at.IsFirst at.Product toFirst toSecond s * at.Volume / rootKallen kinetic
        let kT2 = at.Sigma * at.Tau / s
        let isClose = less (smaller at.Sigma at.Tau) ((at.Sigma + at.Tau) * showerCone) &&& less kT2 (splat showerScale)

        {
            Rate = (rate * (alpha / (4.0 * Math.PI))) &&& (if areQuarks then unless isClose else V.AllBitsSet)
            Size = y
            Energy = y
            Hardness = kT2 / s
        }

    override _.Emit(photon: inref<Emitted>, event: Event, photons: Momenta, slot: int) : unit =
        let at, sum = split photon.Size photon.Angle, sumOf &first &second
        // The whole decays to the other body and to W, and W to its own body and the photon.
        let inner, product = at.OwnMass2 + at.Sigma, at.Product + at.Tau
        let radical = root (larger (square product - inner * at.OtherMass2 * 4.0) (splat 1e-300))
        let ofOther = (product + at.OtherMass2 * 2.0 + radical) / (sum.MassSquared * 2.0)
        let unit = splat 2.0 / (product + inner * 2.0 + radical)
        let c =
            clamp 0.0 (1.0 - 1e-15) ((at.Tau / at.Sigma - at.OtherMass2 * 2.0 / (product + radical)) * inner / radical)
        let kT = scale (at.Sigma * root (c * (one () - c) / inner)) (turn photon.Azimuth)
        let none, recoil = nothing (), negate kT

        for own in ways do
            let mask = photon.Mask &&& (if own = 0 then at.IsFirst else unless at.IsFirst)

            if any mask then
                let before, other = (if own = 0 then first else second), (if own = 0 then second else first)
                let direction = directionOf &other &before sum.MassSquared (rootKallen kinetic)
                let k = partOf &sum &direction (unit * at.Sigma * (one () - c)) &kT (zero ())
                let after = partOf &sum &direction (unit * fma at.Sigma c at.OwnMass2) &recoil at.OwnMass2
                let otherAfter = partOf &sum &direction ofOther &none at.OtherMass2
                store 0 mask &k photons[slot]
                event.Move(0, mask, sets[own], &before, &after)
                event.Move(0, mask, sets[1 - own], &other, &otherAfter)

    override _.Undo(way: int, event: Event, born: Event) : struct (V * V) =
        read event
        let own, k, none = ways[way], bodyOf 0 event.Photons 0.0, nothing ()
        let toFirst, toSecond = productOf &first &k, productOf &second &k
        let before, other = (if own = 0 then first else second), (if own = 0 then second else first)
        let inner = sumOf &before &k
        let sum, innerKinetic, bornKinetic = sumOf &inner &other, kineticOf &inner &other, kinetic + toFirst + toSecond
        let radical = root (innerKinetic * fma (root (inner.MassSquared * other.MassSquared)) (splat 4.0) innerKinetic)
        let direction, least =
            directionOf &other &inner sum.MassSquared radical, leastShare before.MassSquared bornKinetic
        let ofOther = leastShare other.MassSquared bornKinetic + rootKallen bornKinetic / sum.MassSquared
        let after = partOf &sum &direction least &none before.MassSquared
        let otherAfter = partOf &sum &direction ofOther &none other.MassSquared
        born.CopyFrom event.Momenta
        born.Move(0, V.AllBitsSet, sets[own], &before, &after)
        born.Move(0, V.AllBitsSet, sets[1 - own], &other, &otherAfter)
        let isFirst, s = (if own = 0 then V.AllBitsSet else zero ()), sum.MassSquared
        struct (approximation isFirst (kinetic + masses) toFirst toSecond s, toFirst * toSecond / square s)
