/// The virtual partner of the interference weights, exp[−∫ S̃ (w − 1)] for soft photons. Between two radiators it runs
/// from ε to where a photon takes either boson off its peak, 2k·P = |D|, or to the Born's beam energy.
module internal EcsHybrid.Physics.Portable.VirtualPartner

open System
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Functions
open EcsHybrid.Physics.Portable.Systems
open EcsHybrid.Physics.Portable.Bodies
open EcsHybrid.Physics.Portable.Records
open EcsHybrid.Physics.Portable.Formulas
open EcsHybrid.Physics.Portable.Emitters
open EcsHybrid.Physics.Portable.Radiators
open EcsHybrid.Physics.Portable.Currents

/// The energy, over its radiator's, of the photon that probes a direction.
let private probe: float = 1e-9

/// The factor, and the soft exponents of the interference and of all charges.
[<Struct; NoComparison; NoEquality>]
type Partner = { Factor: V; Between: V; Whole: V }

[<Sealed>]
type VirtualPartner(setup: Setup, radiators: Radiators, currents: Currents, arena: Arena) =
    let p, kinds, charged = radiators.State.Process, radiators.Kinds, currents.Charged
    let active, bosons, momenta = currents.Active, currents.Bosons, currents.Momenta

    /// The radiators that share a history.
    let couples: (int * int)[] =
        radiators.State.Charges.Histories
        |> Array.collect (fun history -> Array.allPairs history.Radiators history.Radiators)
        |> Array.filter (fun (g, h) -> g < h)
        |> Array.distinct

    /// For each radiator ln min(1, |D|/q²), which stands for the end of its interference in the closed form.
    let narrowness = arena.Take kinds.Length

    /// For a probe: each radiator's current, its 2k·P/|D|, and the logarithm of that.
    let probed: Interference.Current[] = Array.zeroCreate kinds.Length
    let reach, logReach = arena.Take kinds.Length, arena.Take kinds.Length
    let legs, spare = takeMomenta arena p.Masses.Length, takeMomenta arena 2

    /// Σ 2J_g·J_h ln(Λ/k⁰)/Σ J² over the couples, with the end Λ of their interference, less the closed form's.
    let remainderAt (k: inref<Reals.Momentum>) (logEnergy: V) (record: Record) : V =
        let logWhole = ln ((momenta[0].Dot k + momenta[1].Dot k) * 2.0 / square record.SqrtSPrime)
        let mutable incoherent = zero ()
        let mutable total = zero ()

        for g in currents.Present do
            probed[g] <- currents.Of(g, charged[g].Exact, &k)
            incoherent <- incoherent + probed[g].Dot probed[g]
            reach[g] <- magnitude (currents.Shift(g, &k)) / root (norm bosons[g].Denominator) + splat 1e-200
            logReach[g] <- if charged[g].Line.IsNone then splat (log 1e-200) else ln reach[g]

        for g, h in couples do
            let both = active[g] &&& active[h]

            if any both then
                // This mean makes the correction vanish once both resonances are integrated over.
                let mean = fma reach[g] logReach[g] (reach[h] * logReach[h]) / (reach[g] + reach[h])
                let range = logEnergy - larger mean logWhole - smaller narrowness[g] narrowness[h]
                total <- total + ((probed[g].Dot probed[h] * range) &&& both)

        total * 2.0 / incoherent

    /// The part that has no closed form, from one direction for each radiator of the Born.
    let estimateRemainder (record: Record) : V =
        let event = Event(legs, p.Masses, spare[1])
        let mutable factor = one ()

        for g in currents.Present do
            let emitter, draws = radiators.Emitters[g], radiatorDraws g Draw.SoftDirection
            let angle, azimuth = uniform record.Key draws, uniform record.Key (draws + 1)
            event.CopyFrom record.Hard
            emitter.Read event
            let trial = emitter.Try(emitter.Floor * probe, angle)
            let photon = { Mask = V.AllBitsSet; Size = trial.Size; Angle = angle; Azimuth = azimuth }
            emitter.Emit(&photon, event, spare, 0)
            let k = Reals.momentumOf spare[0] 0.0
            let own = larger (fnma trial.Rate (remainderAt &k (ln trial.Energy) record) (one ())) (zero ())
            // A radiator that is all but silent has lost the digits for a direction.
            factor <- choose (active[g] &&& less (splat 1e-12) trial.Rate) (factor * own) factor

        factor

    /// For two fermions without a resonance, what the YFS form factor has beyond the photons up to the beam energy.
    let boxes (s: V) : V =
        let mutable total = zero ()

        for g, h in couples do
            let both, share = active[g] &&& active[h], one () - bosons[h].HeavyShare

            if any both then
                for own in charged[g].Exact do
                    for other in charged[h].Exact do
                        let x = clamp 1e-30 1.0 (momenta[own.Place].Dot momenta[other.Place] * 2.0 / s)
                        total <- total - ((Virtual.ofBoxes x * share * (own.Size * other.Size)) &&& both)

        exponential (total * (setup.PhotonAlpha / Math.PI))

    /// The closed form. The photons above ε have the mean weight exp[(γ − Σγ_drawn) ln(1/ε)], up to those ends.
    let closedForm () : Partner =
        let mutable between = zero ()
        let mutable own = zero ()
        let mutable logarithm = zero ()

        for g in currents.Present do
            let exact = currents.Exponent(charged[g].Exact, charged[g].Exact) * 0.5
            narrowness[g] <- ln (smaller (one ()) (root (norm bosons[g].Denominator) / bosons[g].Virtuality))
            own <- own + (exact &&& active[g])

            match charged[g].Drawn with
            | Some drawn ->
                let excess = exact - currents.Exponent(drawn, drawn) * 0.5
                logarithm <- logarithm + ((excess * log setup.InfraredCut) &&& active[g])
            | None -> ()

        for g, h in couples do
            let both = active[g] &&& active[h]

            if any both then
                let exponent = currents.Exponent(charged[g].Exact, charged[h].Exact)
                let range = splat (log setup.InfraredCut) - smaller narrowness[g] narrowness[h]
                between <- between + (exponent &&& both)
                logarithm <- logarithm + ((exponent * range) &&& both)

        { Factor = exponential logarithm; Between = between; Whole = between + own }

    /// For a record whose final momenta the currents have. It leaves them those of the Born, whose systems are given.
    member _.Find(born: Systems, record: Record) : Partner =
        let closed = closedForm ()

        if couples.Length = 0 then
            closed
        else
            currents.Load(record.Hard, 0, born, record)
            let angular = if p.HasOnePair then boxes born.Whole.MassSquared else one ()
            { closed with Factor = closed.Factor * estimateRemainder record * angular }
