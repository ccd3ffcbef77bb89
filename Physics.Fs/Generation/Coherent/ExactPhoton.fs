/// The exact matrix element for an event's hardest photon. Several radiators can have made that photon, each from its own
/// Born, so it is divided by the sum of all their approximations.
module internal EcsHybrid.Physics.Portable.ExactPhoton

open System
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Systems
open EcsHybrid.Physics.Portable.Bodies
open EcsHybrid.Physics.Portable.Records
open EcsHybrid.Physics.Portable.Radiators

[<Sealed>]
type ExactPhoton(plan: Plan, arena: Arena) =
    let legs = plan.Layout.Legs

    let rows =
        [
            for state in plan.States do
                for prediction in Array.append [| state.Nominal |] state.Variations do
                    for program in prediction.Program :: Option.toList prediction.WithPhoton -> Interpreter.rowsFor program
        ]

    let results = Interpreter.Results(arena.Take(List.max rows))
    let momenta, spare = takeMomenta arena legs, (takeMomenta arena 1)[0]
    let allSystems = takeSystems arena (legs + 1)

    /// The lanes that have such a photon.
    static member Lanes(record: Record) : V = less (zero ()) record.Hardness

    /// Σ chance × |M_Born|² × approximation, over all radiators and their ways.
    member _.Approximations(radiators: Radiators, record: Record) : V =
        let masses = radiators.State.Process.Masses
        let event, born, systems = record.WithHardest masses, Event(momenta, masses, spare), allSystems.For masses.Length
        let mutable sum = zero ()

        for radiator in 0 .. radiators.Emitters.Length - 1 do
            let emitter = radiators.Emitters[radiator]

            for way in 0 .. emitter.Ways - 1 do
                let approximation = emitter.Undo(way, event, born)
                build masses momenta systems
                radiators.FindChances(momenta, systems)
                let part = approximation * radiators.ChanceOf radiator
                let counts = ExactPhoton.Lanes record &&& less (zero ()) part

                if any counts then
                    Interpreter.run radiators.State.Nominal.Program momenta systems results
                    sum <- sum + ((part * results.Running.Mean plan.Helicities) &&& counts)

        sum * (4.0 * Math.PI * plan.Setup.PhotonAlpha)

    /// |M|² with the photon: bare, and with the running coupling.
    member _.Squared(prediction: Prediction, record: Record) : struct (V * V) =
        let program = prediction.WithPhoton.Value
        let event, systems = (record.WithHardest prediction.Program.Masses).Momenta, allSystems.For program.Masses.Length
        build program.Masses event systems
        Interpreter.run program event systems results
        struct (results.Bare.Mean plan.Helicities, results.Running.Mean plan.Helicities)
