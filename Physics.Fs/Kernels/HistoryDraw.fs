/// Draws the resonances of the events that are kept, each history in proportion to the square of its own graphs.
/// Few trials are kept, so events wait here until they fill a vector.
module internal EcsHybrid.Physics.Portable.HistoryDraw

open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Lanes

/// An event with its pair of beam helicities, its quark lines and its random number.
type Waiting = { Details: EventDetails; Helicities: int; Flow: Graphs.Line list; Uniform: float }

[<Sealed>]
type Queue() =
    let space = Workspace(24 + Systems.Count)
    let momenta, systems = space.Rows, space.Rows.From 24
    let waiting = ResizeArray<Waiting>()
    let mutable results = Workspace 0

    /// Gives every waiting event, all of this state, its resonances.
    member _.Flush(state: StatePlan) : unit =
        if waiting.Count > 0 then
            let program, histories = state.Histories.Value
            results <- results.AtLeast(Interpreter.rowsFor program)
            let work = results.Rows.From Interpreter.Amplitudes
            Systems.build program.Masses momenta systems
            Interpreter.run program momenta systems results.Rows

            for lane in 0 .. waiting.Count - 1 do
                let event = waiting[lane]
                let possible = histories |> Array.filter (fun history -> history.Flow = event.Flow)
                let squares = possible |> Array.map (fun history -> work.Lane(history.Row + event.Helicities, lane))
                let drawn = possible[EventHistory.pick event.Uniform squares]
                event.Details.Resonances <- EventHistory.resonances state.Process drawn

            waiting.Clear()
            System.GC.KeepAlive space

    /// Takes the event in one lane of a record.
    member queue.Add(state: StatePlan, record: Rows, lane: int, event: Waiting) : unit =
        for row in 0..23 do
            momenta.SetLane(row, waiting.Count, record.Lane(Layout.Hard + row, lane))

        waiting.Add event

        if waiting.Count = width () then
            queue.Flush state

    member _.Clear() : unit = waiting.Clear()
