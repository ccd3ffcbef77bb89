/// Takes a batch of trials through the stages. Trials are sorted by channel so that the lanes of a vector share one,
/// and lanes that fail the cuts are refilled, so that amplitudes are only ever found for full vectors.
module internal EcsHybrid.Physics.Portable.BatchRunner

open System
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Lanes

[<Sealed>]
type BatchRunner(plan: Plan, batchSize: int) =
    let setup = plan.Setup
    let stages = Stages.Stages plan
    let space = Workspace(1 + 2 * Layout.Rows)
    let keyRow = space.Rows

    /// The vector just drawn, and the accepted events that wait for a free lane.
    let fresh, waiting = keyRow.From 1, keyRow.From(1 + Layout.Rows)
    let freshStart, waitingStart = space.Start + width (), space.Start + (1 + Layout.Rows) * width ()
    let mutable waitingCount = 0

    /// Each trial's number, less that of the first.
    let places: int64[] = Array.zeroCreate batchSize
    let keys: uint64[] = Array.zeroCreate batchSize
    let choices: int[] = Array.zeroCreate batchSize
    let sorted: int[] = Array.zeroCreate batchSize
    let mutable ends: int[] = [||]
    let mutable currentLane = 0
    let mutable currentRecord = fresh
    let histories = HistoryDraw.Queue()
    let keepsBoth = setup.Isr = Isr.Yfs && setup.Orientation = Orientation.KeepBothTransfers

    let details (trial: Trial) : EventDetails =
        let state, results = plan.States[trial.State], stages.Amplitudes
        let program = state.Nominal.Program

        let helicities =
            plan.Helicities
            |> Array.mapi (fun i probability -> probability * results.Lane(Interpreter.RunningSquares + i, currentLane))
            |> EventHistory.pick (trial.Uniform Layout.Draw.Helicity)

        let flow =
            Array.init program.ColourFlows.Length (fun flow ->
                Interpreter.flowSquare program results flow helicities currentLane)
            |> EventHistory.pick (trial.Uniform Layout.Draw.Colour)
            |> Array.get program.ColourFlows

        let drawn, uniform = EventHistory.details trial helicities flow, trial.Uniform Layout.Draw.History
        histories.Add(
            state,
            currentRecord,
            currentLane,
            { Details = drawn; Helicities = helicities; Flow = flow; Uniform = uniform }
        )
        drawn

    let trial = Trial(setup, space.Numbers, width (), details)

    /// A counting sort: afterwards the trials of choice i end at ends[i] in `sorted`.
    let sort (sampler: Sampler) (stream: RandomStream) (first: int64) (count: int) : unit =
        if ends.Length <= sampler.ChannelCount then
            ends <- Array.zeroCreate (sampler.ChannelCount + 1)

        Array.Clear ends

        for i in 0 .. count - 1 do
            let key = stream.Key(first + places[i])
            let choice = sampler.Choice.Draw(SplitMix.uniform key Layout.Draw.Channel)
            keys[i] <- key
            choices[i] <- choice
            ends[choice + 1] <- ends[choice + 1] + 1

        for choice in 1 .. sampler.ChannelCount do
            ends[choice] <- ends[choice] + ends[choice - 1]

        for i in 0 .. count - 1 do
            sorted[ends[choices[i]]] <- i
            ends[choices[i]] <- ends[choices[i]] + 1

    let move (source: Rows) (sourceLane: int) (target: Rows) (targetLane: int) : unit =
        for row in 0 .. Layout.Photons + 4 * int (source.Lane(Layout.PhotonCount, sourceLane)) - 1 do
            target.SetLane(row, targetLane, source.Lane(row, sourceLane))

    let weigh (sampled: SampledState) (record: Rows) (start: int) (lanes: int) (sink: ISink) : unit =
        stages.Weigh(sampled, record)
        let weights, buffer = stages.Weights, trial.WeightBuffer
        currentRecord <- record

        for lane in 0 .. lanes - 1 do
            for i in 0 .. buffer.Length - 1 do
                buffer[i] <- weights.Lane(i, lane)

            currentLane <- lane
            trial.MoveTo(start + lane, true)
            sink.Record trial

    /// Draws up to a vector of sorted trials. Returns the lanes that pass the cuts, as bits.
    let draw (sampled: SampledState) (channel: int) (first: int) (lanes: int) (sink: ISink) : int =
        let state = plan.States[sampled.State]

        for lane in 0 .. width () - 1 do
            let place = sorted[first + min lane (lanes - 1)]
            keyRow.SetLane(0, lane, BitConverter.UInt64BitsToDouble keys[place])
            fresh.SetLane(Layout.Place, lane, float places[place])

        fresh[Layout.Channel] <- splat (float channel)
        stages.Draw(sampled, channel, keyRow[0], fresh)

        if keepsBoth then
            for lane in 0 .. lanes - 1 do
                if fresh.Lane(Layout.RadiationWeight, lane) > 0.0 then
                    trial.MoveTo(freshStart + lane, false)
                    stages.KeepBoth(state, trial, lane, fresh)

        stages.FindLeptons(state, fresh)
        let mutable passed = 0
        currentRecord <- fresh

        for lane in 0 .. lanes - 1 do
            if fresh.Lane(Layout.RadiationWeight, lane) <> 0.0 then
                currentLane <- lane
                trial.MoveTo(freshStart + lane, false)

                if sink.Accepts trial then
                    passed <- passed ||| (1 <<< lane)

        passed

    /// Fills the free lanes from those waiting and weighs the vector, or, if too few wait, lets its events wait.
    let refill (sampled: SampledState) (passed: int) (sink: ISink) : unit =
        let isFull = Numerics.BitOperations.PopCount(uint32 passed) + waitingCount >= width ()

        for lane in 0 .. width () - 1 do
            let holdsEvent = passed &&& (1 <<< lane) <> 0

            if isFull && not holdsEvent then
                waitingCount <- waitingCount - 1
                move waiting waitingCount fresh lane
            elif holdsEvent && not isFull then
                move fresh lane waiting waitingCount
                waitingCount <- waitingCount + 1

        if isFull then
            weigh sampled fresh freshStart (width ()) sink

    let run (sampler: Sampler) (stream: RandomStream) (first: int64) (count: int) (sink: ISink) : unit =
        sort sampler stream first count
        histories.Clear()
        let mutable next = 0
        let mutable choice = 0

        for sampled in sampler.States do
            trial.Begin(stream, first, sampled.State)
            waitingCount <- 0

            for channel in 0 .. sampled.Mixture.Channels.Length - 1 do
                while next < ends[choice] do
                    let lanes = min (width ()) (ends[choice] - next)
                    refill sampled (draw sampled channel next lanes sink) sink
                    next <- next + lanes

                choice <- choice + 1

            if waitingCount > 0 then
                // Spare lanes repeat an event, so that no earlier batch can touch this one's bits.
                for lane in waitingCount .. width () - 1 do
                    move waiting 0 waiting lane

                weigh sampled waiting waitingStart waitingCount sink

            histories.Flush plan.States[sampled.State]

    member _.Stages: Stages.Stages = stages

    /// While the sink is called: the record and the lane of its trial.
    member _.Record: Rows = currentRecord
    member _.Lane: int = currentLane

    /// Runs the trials from `first` on.
    member _.Run(sampler: Sampler, stream: RandomStream, first: int64, count: int, sink: ISink) : unit =
        if count > batchSize then
            invalidArg (nameof count) "A worker takes one batch at a time."

        for i in 0 .. count - 1 do
            places[i] <- int64 i

        run sampler stream first count sink

    /// Runs the trials of these numbers.
    member _.Run(sampler: Sampler, stream: RandomStream, numbers: int64[], sink: ISink) : unit =
        for batch in Array.chunkBySize batchSize numbers do
            batch.CopyTo(places, 0)
            run sampler stream 0L batch.Length sink
