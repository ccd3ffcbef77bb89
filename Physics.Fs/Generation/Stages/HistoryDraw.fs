/// Draws the resonances of the events that are kept, each history in proportion to the square of its own graphs.
/// Few trials are kept, so events wait here until they fill a vector.
module internal EcsHybrid.Physics.Portable.HistoryDraw

open System.Collections.Generic
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Systems
open EcsHybrid.Physics.Portable.Records

/// An event with its pair of beam helicities, its colour flow and its random number.
[<Struct; NoComparison; NoEquality>]
type Waiting = { Details: EventDetails; Beams: int; Flow: EventHistory.Flow; Uniform: float }

[<Sealed>]
type Queue(layout: Layout, arena: Arena) =
    let momenta, allSystems = takeMomenta arena layout.Legs, takeSystems arena layout.Legs
    let waiting = ResizeArray<Waiting>()
    let evaluator = Interpreter.Evaluator()
    let known = Dictionary<StatePlan, EventHistory.Outcomes>()

    /// Those of a state, found when its first event is kept.
    member _.Outcomes(state: StatePlan) : EventHistory.Outcomes =
        let mutable outcomes = Unchecked.defaultof<EventHistory.Outcomes>

        if not (known.TryGetValue(state, &outcomes)) then
            outcomes <- EventHistory.outcomesOf state
            known[state] <- outcomes

        outcomes

    /// Gives every waiting event, all of this state, its resonances.
    member _.Flush(state: StatePlan) : unit =
        if waiting.Count > 0 then
            let program = fst state.Histories.Value
            let systems = allSystems.For program.Masses.Length
            build program.Masses momenta systems
            let results = evaluator.Run(program, zero (), momenta, systems)

            for lane in 0 .. waiting.Count - 1 do
                let event = waiting[lane]
                let possible = EventHistory.keepingPairs event.Details event.Flow.Candidates
                let picked =
                    EventHistory.pick event.Uniform possible.Length (fun i ->
                        Interpreter.Squares(results.Work.From possible[i].History.Row).Of(event.Beams, lane))
                let massOf (set: int) : float = laneOf systems[set].Mass lane
                event.Details.Resonances <- EventHistory.resonances state.Process.Model massOf possible[picked]

            waiting.Clear()

    /// Takes the event in one lane of a record.
    member queue.Add(state: StatePlan, record: Record, lane: int, event: Waiting) : unit =
        momenta.Rows.CopyLane(waiting.Count, record.Hard.Rows, lane, MomentumRows.Count * layout.Legs)
        waiting.Add event

        if waiting.Count = width () then
            queue.Flush state

    member _.Clear() : unit = waiting.Clear()
