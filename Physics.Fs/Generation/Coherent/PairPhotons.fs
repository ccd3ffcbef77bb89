/// The photons of final pairs, by the veto algorithm in falling energy, so that a pair's radiation leaves its rate as
/// it is. The first trial photon of all pairs together has an adapted energy and angle.
module internal EcsHybrid.Physics.Portable.PairPhotons

open System
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Functions
open EcsHybrid.Physics.Portable.Bodies
open EcsHybrid.Physics.Portable.Records
open EcsHybrid.Physics.Portable.Emitters
open EcsHybrid.Physics.Portable.PairEmitter
open EcsHybrid.Physics.Portable.Radiators
open EcsHybrid.Physics.Portable.PhotonList

/// The first trial photon's share y of the kinetic energy is x^(1/γ*), with this γ* and its variable x. That gives a
/// fifth of the grid to y > 0.1.
let private gridExponent: float = 0.1

/// Below this y it counts as any other.
let private leastLeading: float = 1e-3

[<Sealed>]
type PairPhotons(setup: Setup, list: PhotonList, arena: Arena) =
    let spare = (takeMomenta arena 1)[0]

    let offer
        (radiator: int)
        (emitter: PairEmitter)
        (mask: V)
        (bound: V)
        (y: V)
        (angle: V)
        (keys: V)
        (draws: int)
        : unit =
        let trial = emitter.Try(y, angle)
        let accepted = mask &&& less (uniform keys draws * bound) trial.Rate
        list.Add(radiator, accepted, &trial, angle, uniform keys (draws + 1))
        emitter.Lose(accepted, y)

    let drawOthers (radiator: int) (emitter: PairEmitter) (active: V) (bound: V) (start: V) (keys: V) : unit =
        let draws, least = radiatorDraws radiator Draw.TrialPhotons, splat (log setup.InfraredCut)
        let mutable logY = start + ln (uniform keys draws) / bound
        let mutable count = 0

        while count < MostTrials && any (active &&& less least logY) do
            let first = draws + 4 * count
            offer
                radiator
                emitter
                (active &&& less least logY)
                bound
                (exponential logY)
                (uniform keys (first + 1))
                keys
                (first + 2)
            count <- count + 1
            logY <- logY + ln (uniform keys (first + 4)) / bound

    /// Lists the photons of a record's Born and history.
    member _.Draw(radiators: Radiators, keys: V, record: Record) : unit =
        let kinds = radiators.Kinds

        if not (Array.last kinds).DrawsOnBeams then
            let born = Event(record.Hard, radiators.State.Process.Masses, spare)
            let struct (energyVariable, angleVariable) = radiators.State.PairPhotonVariables
            let mutable sum = zero ()

            for radiator in 0 .. kinds.Length - 1 do
                let active = radiators.Has(radiator, record.History)

                if not kinds[radiator].DrawsOnBeams && any active then
                    radiators.Emitters[radiator].Read born
                    sum <- sum + (radiators.Emitters[radiator].Bound &&& active)

            // Trials that no pair takes make the rate the same for most events, and with it the weight.
            let rate = larger sum (splat radiators.State.UsualPairRate)
            let floor = splat (log (max leastLeading setup.InfraredCut))
            let drawn = ln record.Variables[energyVariable] * (1.0 / gridExponent)
            let leads, start = less floor drawn, larger floor drawn
            let weight =
                exponential (start * (rate - splat gridExponent)) * choose leads (rate * (1.0 / gridExponent)) (one ())
            let mutable left = random keys Draw.Photons 1 * rate
            record.RadiationWeight <- record.RadiationWeight * weight

            for radiator in 0 .. kinds.Length - 1 do
                let active = radiators.Has(radiator, record.History)

                if not kinds[radiator].DrawsOnBeams && any active then
                    let emitter = radiators.Emitters[radiator] :?> PairEmitter
                    let bound = emitter.Bound &&& active
                    let takes = leads &&& less (zero ()) left &&& less left bound
                    left <- left - bound

                    if any takes then
                        offer
                            radiator
                            emitter
                            takes
                            bound
                            (exponential start)
                            record.Variables[angleVariable]
                            keys
                            (int Draw.Photons + 2)

                    drawOthers radiator emitter active bound start keys
