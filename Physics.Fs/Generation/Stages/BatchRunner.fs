/// Takes a batch of trials through the stages. Trials are sorted by channel so that the lanes of a vector share one,
/// and lanes that fail the cuts are refilled, so that amplitudes are only ever found for full vectors. The events that
/// are kept fill vectors of their own, since only they need the amplitudes of all helicities.
module internal EcsHybrid.Physics.Portable.BatchRunner

open System
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.Records

[<Sealed>]
type BatchRunner(plan: Plan, batchSize: int) =
    let setup, layout, arena = plan.Setup, plan.Layout, Arena()
    let stages = Stages.Stages(plan, arena)
    let space = Workspace(3 * layout.Rows)

    let record (place: int) : Record * int =
        Record(space.Rows.From(place * layout.Rows), layout), space.Block.Start + place * layout.Rows * width ()

    /// The vector just drawn, the accepted events that wait for a free lane, and those that the sink will keep. Each
    /// comes with its first index in the workspace.
    let (fresh, freshStart), (waiting, waitingStart), (kept, keptStart) = record 0, record 1, record 2

    let keptWeigher = Weigher.Weigher(plan, None, Systems.takeSystems arena layout.Legs, arena)
    let mutable keptCount = 0
    let mutable waitingCount = 0

    /// Each trial's number, less that of the first.
    let places: int64[] = Array.zeroCreate batchSize
    let keys: uint64[] = Array.zeroCreate batchSize
    let choices: int[] = Array.zeroCreate batchSize
    let sorted: int[] = Array.zeroCreate batchSize
    let mutable ends: int[] = [||]
    let mutable currentLane = 0
    let mutable currentRecord = fresh
    let mutable currentWeigher = stages.Weigher
    let histories = HistoryDraw.Queue(layout, arena)
    let keepsBoth = setup.Isr = Isr.Yfs && setup.Orientation = Orientation.KeepBothTransfers

    let details (trial: Trial) : EventDetails =
        let state, results, lane = plan.States[trial.State], currentWeigher.Amplitudes, currentLane
        let program = state.Nominal.Program

        let beams =
            EventHistory.pick (trial.Uniform(Draw.BeamHelicities, 0)) Polarisation.Pairs (fun pair ->
                plan.Helicities[pair] * results.Running.Of(pair, lane))

        let names, amplitudes = plan.Weights[0], results.Amplitudes(program, beams, lane)
        let factors = Array.init names.Length (fun i -> struct (names[i], laneOf currentWeigher.Factors[names[i]] lane))
        let struct (drawn, flow) = EventHistory.draw (histories.Outcomes state) trial beams amplitudes factors
        histories.Add(
            state,
            currentRecord,
            lane,
            { Details = drawn; Beams = beams; Flow = flow; Uniform = trial.Uniform(Draw.History, 0) }
        )
        drawn

    let weights: float[] = Array.zeroCreate plan.Weights.Length
    let trial = Trial(setup, layout, space.Block.Array, width (), weights, details)

    /// A counting sort: afterwards the trials of choice i end at ends[i] in `sorted`.
    let sort (sampler: Sampler) (stream: RandomStream) (first: int64) (count: int) : unit =
        if ends.Length <= sampler.ChannelCount then
            ends <- Array.zeroCreate (sampler.ChannelCount + 1)

        Array.Clear ends

        for i in 0 .. count - 1 do
            let key = stream.Key(first + places[i])
            let choice = sampler.Choice.Draw(SplitMix.uniform key (int Draw.Channel))
            keys[i] <- key
            choices[i] <- choice
            ends[choice + 1] <- ends[choice + 1] + 1

        for choice in 1 .. sampler.ChannelCount do
            ends[choice] <- ends[choice] + ends[choice - 1]

        for i in 0 .. count - 1 do
            sorted[ends[choices[i]]] <- i
            ends[choices[i]] <- ends[choices[i]] + 1

    let move (source: Record) (sourceLane: int) (target: Record) (targetLane: int) : unit =
        let photons = int (source.Rows.Lane(layout.PhotonCount, sourceLane))
        target.Rows.CopyLane(targetLane, source.Rows, sourceLane, layout.RowsWith photons)

    /// Spare lanes repeat an event, so that no earlier batch can touch this one's bits.
    let fill (record: Record) (lanes: int) : unit =
        for lane in lanes .. width () - 1 do
            move record 0 record lane

    /// Points the trial at one lane of a weighed record.
    let show (weigher: Weigher.Weigher) (record: Record) (start: int) (lane: int) : unit =
        let rows = weigher.Weights

        for i in 0 .. weights.Length - 1 do
            weights[i] <- rows.Lane(i, lane)

        currentWeigher <- weigher
        currentRecord <- record
        currentLane <- lane
        trial.MoveTo(start + lane, true)

    /// Hands over the events that were set aside.
    let keep (sampled: SampledState) (sink: ISink) : unit =
        if keptCount > 0 then
            fill kept keptCount
            keptWeigher.Resume(plan.States[sampled.State], kept)

            for lane in 0 .. keptCount - 1 do
                show keptWeigher kept keptStart lane
                sink.Keep trial

            keptCount <- 0

    let setAside (sampled: SampledState) (record: Record) (lane: int) (sink: ISink) : unit =
        move record lane kept keptCount
        keptWeigher.Take(keptCount, stages.Weigher, lane)
        keptCount <- keptCount + 1

        if keptCount = width () then
            keep sampled sink

    let weigh (sampled: SampledState) (record: Record) (start: int) (lanes: int) (sink: ISink) : unit =
        stages.Weigh(sampled, record)

        for lane in 0 .. lanes - 1 do
            show stages.Weigher record start lane

            if sink.Record trial then
                if plan.States[sampled.State].SamplesHelicities then
                    setAside sampled record lane sink
                else
                    sink.Keep trial

    /// Draws up to a vector of sorted trials. Returns the lanes that pass the cuts, as bits.
    let draw (sampled: SampledState) (channel: int) (first: int) (lanes: int) (sink: ISink) : int =
        let state = plan.States[sampled.State]

        for lane in 0 .. width () - 1 do
            let place = sorted[first + min lane (lanes - 1)]
            fresh.Rows.SetLane(layout.Key, lane, BitConverter.UInt64BitsToDouble keys[place])
            fresh.Rows.SetLane(layout.NumberInBatch, lane, float places[place])

        fresh.Channel <- splat (float channel)
        stages.Draw(sampled, channel, fresh.Key, fresh)

        if keepsBoth then
            for lane in 0 .. lanes - 1 do
                if fresh.Rows.Lane(layout.RadiationWeight, lane) > 0.0 then
                    trial.MoveTo(freshStart + lane, false)
                    stages.KeepBoth(state, trial, lane, fresh)

        stages.FindLeptons(state, fresh)
        let mutable passed = 0
        currentRecord <- fresh

        for lane in 0 .. lanes - 1 do
            if fresh.Rows.Lane(layout.RadiationWeight, lane) <> 0.0 then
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
            trial.Begin(first, sampled.State, plan.States[sampled.State].Process.Masses)
            waitingCount <- 0
            keptCount <- 0

            for channel in 0 .. sampled.Mixture.Images.Length - 1 do
                while next < ends[choice] do
                    let lanes = min (width ()) (ends[choice] - next)
                    refill sampled (draw sampled channel next lanes sink) sink
                    next <- next + lanes

                choice <- choice + 1

            if waitingCount > 0 then
                fill waiting waitingCount
                weigh sampled waiting waitingStart waitingCount sink

            keep sampled sink
            histories.Flush plan.States[sampled.State]

        GC.KeepAlive arena

    member _.Stages: Stages.Stages = stages

    /// While the sink is called: the record and the lane of its trial.
    member _.Record: Record = currentRecord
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
