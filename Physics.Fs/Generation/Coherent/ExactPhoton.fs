/// The exact matrix element for an event's hardest photon. Several radiators can have made that photon, each from its
/// own Born, so it is divided by the sum of all their approximations.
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

/// Below this mean Hardness the Borns of one event differ only in their bosons' propagators, and those stand for them.
let private leastHardness: float = 1e-3

/// The factor on that Hardness where a recoil moves a forward particle. Its own Born peaks within its p_T, which a far
/// softer photon can change.
let private sharpness (radiator: Radiator) (event: Event) (born: Systems) : V =
    let moved =
        match radiator with
        | Radiator.Beams -> event.Finals
        | Radiator.Line _ -> 0
        | Radiator.Bosons(first, second)
        | Radiator.Decay(first, second) -> first + second

    let mutable factor = one ()

    for leg in Legs.FirstFinal .. event.Masses.Length - 1 do
        if Legs.has (leg - Legs.FirstFinal) moved && event.Masses[leg] > 0.0 then
            factor <-
                larger factor (born[moved].MassSquared / (event.Momenta[leg].Plus * event.Momenta[leg].Minus * 30.0))

    factor

[<Sealed>]
type ExactPhoton(plan: Plan, arena: Arena) =
    let legs = plan.Layout.Legs

    let evaluator = Interpreter.Evaluator()
    let momenta, spare = takeMomenta arena legs, (takeMomenta arena 1)[0]
    let allSystems = takeSystems arena (legs + 1)

    /// For each way its Born, and its chance times its approximation.
    let mostWays = plan.States |> Array.map (fun state -> 2 * state.Charges.Radiators.Length) |> Array.max
    let borns, parts = takeMomenta arena (legs * mostWays), arena.Take mostWays

    /// Few lanes need their Borns, so those wait in `momenta` until they fill a vector. Each has its way and its lane.
    let waiting: struct (int * int)[] = Array.zeroCreate (width ())
    let mutable count = 0
    let sum, keys = arena.Take 1, arena.Take 1

    let bornOf (way: int) : Momenta = Momenta borns[legs * way].Rows

    let flush (program: Program) : unit =
        let systems = allSystems.For program.Masses.Length
        build program.Masses momenta systems
        let squares = evaluator.Run(program, keys[0], momenta, systems).Running.Mean plan.Helicities

        for place in 0 .. count - 1 do
            let struct (way, lane) = waiting[place]
            sum.SetLane(0, lane, sum.Lane(0, lane) + parts.Lane(way, lane) * laneOf squares place)

        count <- 0

    /// Σ part × |M_Born|² in these lanes.
    let withBorns (program: Program) (ways: int) (lanes: V) (record: Record) : V =
        sum[0] <- zero ()

        for way in 0 .. ways - 1 do
            let wanted, born = parts[way] &&& lanes, (bornOf way).Rows

            for lane in 0 .. width () - 1 do
                if laneOf wanted lane > 0.0 then
                    momenta.Rows.CopyLane(count, born, lane, MomentumRows.Count * program.Masses.Length)
                    keys.SetLane(0, count, laneOf record.Key lane)
                    waiting[count] <- struct (way, lane)
                    count <- count + 1

                    if count = width () then
                        flush program

        if count > 0 then
            flush program

        sum[0]

    /// The event's own Born over Σ chance × Born × approximation, given that Born's |M|² and the rough one of
    /// FindChances. Any Born serves, as long as all ways to one event take the same: it only shares the exact |M|²
    /// among them.
    member _.PerApproximation(radiators: Radiators, squared: V, rough: V, record: Record) : V =
        let masses = radiators.State.Process.Masses
        let event, systems = record.WithHardest masses, allSystems.For masses.Length
        let mutable roughSum = zero ()
        let mutable hardSum = zero ()
        let mutable ways = 0

        for radiator in 0 .. radiators.Emitters.Length - 1 do
            for way in 0 .. radiators.Emitters[radiator].Ways - 1 do
                let struct (approximation, hardness) =
                    radiators.Emitters[radiator].Undo(way, event, Event(bornOf ways, masses, spare))
                build masses (bornOf ways) systems
                let born = radiators.FindChances(bornOf ways, systems)
                let part = approximation * radiators.ChanceOf radiator
                let counts = less (zero ()) part
                parts[ways] <- part &&& counts
                roughSum <- roughSum + ((part * born) &&& counts)
                hardSum <-
                    hardSum + ((part * born * hardness * sharpness radiators.Kinds[radiator] event systems) &&& counts)
                ways <- ways + 1

        let isHard = record.HasExactPhoton &&& less (roughSum * leastHardness) hardSum
        let trueSum = withBorns radiators.State.Sampled.Program ways isHard record
        choose isHard (squared / trueSum) (rough / roughSum) * (1.0 / (4.0 * Math.PI * plan.Setup.PhotonAlpha))

    /// |M|² with the photon: bare, and with the running coupling.
    member _.Squared(prediction: Prediction, record: Record) : struct (V * V) =
        let program = prediction.WithPhoton.Value
        let event, systems =
            (record.WithHardest prediction.Program.Masses).Momenta, allSystems.For program.Masses.Length
        build program.Masses event systems
        let results = evaluator.Run(program, record.Key, event, systems)
        struct (results.Bare.Mean plan.Helicities, results.Running.Mean plan.Helicities)
