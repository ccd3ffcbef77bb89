/// The photons that take their energy from the beams. Their total gain is drawn before the Born, and the gains of
/// single photons multiply to it. The photon of the largest gain, the leading one, has an adapted angle and takes what
/// the others leave. Those follow by the veto algorithm, from the charges as it leaves them, and need no weight.
module internal EcsHybrid.Physics.Portable.BeamPhotons

open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Functions
open EcsHybrid.Physics.Portable.Bodies
open EcsHybrid.Physics.Portable.Records
open EcsHybrid.Physics.Portable.Emitters
open EcsHybrid.Physics.Portable.Radiators
open EcsHybrid.Physics.Portable.PhotonList

[<Sealed>]
type BeamPhotons(setup: Setup, layout: Layout, list: PhotonList, arena: Arena) =
    let mass2 = setup.ElectronMass * setup.ElectronMass
    let legs, sum, spare = takeMomenta arena layout.Legs, (takeMomenta arena 1)[0], takeMomenta arena 1

    /// The total gain, zero without a leading photon; the largest that kinematics allows; and the largest of any photon
    /// but the leading one.
    let mutable total = zero ()
    let mutable reach = zero ()
    let mutable limit = zero ()

    /// The gain of the other photons together, and the largest of them.
    let mutable others = zero ()
    let mutable largest = zero ()

    let setBorn (state: StatePlan) (gain: V) (record: Record) : unit =
        let large2 = square record.Rest[0].Plus
        let reduced2 = large2 / (one () + gain)
        let allowed = less gain reach
        let energy = choose (less (zero ()) gain) ((reduced2 + splat mass2) / root reduced2) record.SqrtS
        record.SqrtSPrime <- choose allowed energy (splat (2.0 * state.Threshold))
        record.EnergyLoss <- gain * (reduced2 - splat (mass2 * mass2) / large2) / square record.SqrtS
        record.RadiationWeight <- record.RadiationWeight &&& allowed

    let drawOthers (radiator: int) (emitter: BeamEmitter) (active: V) (keys: V) : unit =
        let struct (top, _) = emitter.OfGain limit
        let draws, bound = radiatorDraws radiator Draw.TrialPhotons, emitter.Bound
        let least = ln (emitter.Floor * setup.InfraredCut)
        let mutable logX = ln (top / (one () + top)) + ln (uniform keys draws) / bound
        let mutable count = 0

        while count < MostTrials && any (active &&& less least logX) do
            let x, first = exponential logX, draws + 4 * count
            let angle = uniform keys (first + 1)
            let trial = emitter.Try(x / (one () - x), angle)
            let passes = less (uniform keys (first + 2) * bound * (one () - x)) trial.Rate
            let accepted = active &&& less least logX &&& passes &&& less (splat setup.InfraredCut) trial.Energy
            list.Add(radiator, accepted, &trial, angle, uniform keys (first + 3))
            others <- choose accepted (fma others trial.Size (others + trial.Size)) others
            largest <- choose accepted (larger largest trial.Size) largest
            count <- count + 1
            logX <- logX + ln (uniform keys (first + 4)) / bound

    /// A radiator's leading photon at this gain, and the slope of its angle.
    let leading (radiators: Radiators) (radiator: int) (gain: V) (keys: V) (record: Record) : struct (Emitted * V) =
        let emitter = radiators.Emitters[radiator] :?> BeamEmitter
        let struct (angle, slope) = emitter.OfAngle record.Variables[radiators.State.PhotonAngleVariable]
        let mask = radiators.Has(radiator, record.History) &&& less (zero ()) total &&& less (zero ()) slope
        struct ({ Mask = mask; Size = gain; Angle = angle; Azimuth = random keys Draw.Photons 0 }, slope)

    /// Draws the total gain from its variable (see BeamGain), and sets √s′.
    member _.DrawGain(state: StatePlan, record: Record) : unit =
        let half = state.Threshold / 2.0
        let least = half + sqrt (max 0.0 (half * half - mass2))
        let struct (variable, range, radiates) = Energies.inBin state record
        reach <- square (record.Rest[0].Plus * (1.0 / least)) - one ()
        let inverse = exponential -(choose radiates variable (splat state.EnergyLossEdges[0]))
        let gain = one () / (inverse + one () / reach)
        total <- gain &&& radiates
        limit <- choose radiates (gain / (one () + root (one () + gain))) gain
        record.RadiationWeight <-
            choose radiates (range * square gain * inverse / (one () + gain)) (one ()) * float Grid.Bins
        record.PhotonCount <- zero ()
        setBorn state total record

    /// Lists the photons of a record's Born and history. Without a leading photon above ε, √s′ becomes what the others
    /// leave, and the Born must be drawn again.
    member _.Draw(radiators: Radiators, keys: V, record: Record) : unit =
        let masses = radiators.State.Process.Masses
        let born, after = Event(record.Hard, masses, spare[0]), Event(legs, masses, sum)
        let mutable weight = one ()
        let count = radiators.State.Charges.OfBeams
        others <- zero ()
        largest <- zero ()

        for radiator in 0 .. count - 1 do
            let emitter, active = radiators.Emitters[radiator] :?> BeamEmitter, radiators.Has(radiator, record.History)

            if any active then
                let struct (photon, _) = leading radiators radiator total keys record
                after.CopyFrom record.Hard
                emitter.Read after
                let sudakov = emitter.Sudakov(active, limit, keys, radiatorDraws radiator Draw.VirtualPhotons)
                weight <- choose active (weight * sudakov) weight

                if any photon.Mask then
                    emitter.Emit(&photon, after, Momenta sum.Rows, 0)
                    emitter.Read after

                drawOthers radiator emitter active keys

        // Slow beams have lost some of the digits of the gain that was drawn.
        let needed = choose (less (one ()) total) (square (record.Rest[0].Plus / record.Hard[0].Plus) - one ()) total
        let own = (needed - others) / (one () + others)
        let firstEdge = one () / (splat (exp -radiators.State.EnergyLossEdges[0]) + one () / reach)
        let mutable isTaken = less (zero ()) total
        born.Photons.Clear()

        for radiator in 0 .. count - 1 do
            let struct (photon, slope) = leading radiators radiator own keys record

            if any photon.Mask then
                let emitter = radiators.Emitters[radiator] :?> BeamEmitter
                emitter.Read born
                let struct (y, perGain) = emitter.OfGain own
                let trial, leads = emitter.Try(y, photon.Angle), less (larger largest firstEdge) own
                let isSoft = photon.Mask &&& less (larger trial.Energy own) (splat setup.InfraredCut)
                list.Add(radiator, photon.Mask &&& leads &&& unless isSoft, &trial, photon.Angle, photon.Azimuth)
                isTaken <- isTaken &&& unless isSoft
                weight <- choose photon.Mask ((weight * trial.Rate * perGain * slope) &&& leads) weight

        record.RadiationWeight <-
            choose (less (zero ()) record.RadiationWeight) (record.RadiationWeight * weight) (zero ())
        setBorn radiators.State (choose isTaken total others) record
