/// Takes a batch of trials through the stages. Trials are sorted by channel so that the lanes of a vector share one,
/// and lanes that fail the cuts are refilled, so that amplitudes are only ever found for full vectors.
module internal EcsHybrid.Physics.Portable.Worker

open System
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Lanes

[<Sealed>]
type Worker(plan: Plan, batchSize: int) =
    let setup = plan.Setup
    let stages = Stages.Stages plan
    let space = Workspace(1 + 2 * Layout.Rows)
    let keyRow = space.Rows

    /// The vector just drawn, and the accepted events that wait for a free lane.
    let fresh, waiting = keyRow.From 1, keyRow.From(1 + Layout.Rows)
    let freshStart, waitingStart = space.Start + width (), space.Start + (1 + Layout.Rows) * width ()
    let mutable waitingCount = 0

    let keys: uint64[] = Array.zeroCreate batchSize
    let choices: int[] = Array.zeroCreate batchSize
    let sorted: int[] = Array.zeroCreate batchSize
    let mutable ends: int[] = [||]
    let mutable currentLane = 0
    let histories = plan.States |> Array.map (fun state -> lazy (History.candidates state))
    let keepsBoth = setup.Isr = Isr.Yfs && setup.Orientation = Orientation.KeepBothTransfers

    let details (trial: Trial) : EventDetails =
        let state, results = plan.States[trial.State], stages.Amplitudes
        let program = state.Nominal.Program

        let helicities =
            plan.Helicities
            |> Array.mapi (fun i probability -> probability * results.Lane(Interpreter.Squares + i, currentLane))
            |> History.pick (trial.Uniform Layout.Draw.Helicity)

        let flow =
            Array.init program.ColourFlows.Length (fun flow ->
                Interpreter.flowSquare program results flow helicities currentLane)
            |> History.pick (trial.Uniform Layout.Draw.Colour)

        History.details state histories[trial.State].Value[flow] trial helicities flow

    let trial = Trial(setup, space.Numbers, width (), details)

    /// A counting sort: afterwards the trials of choice i end at ends[i] in `sorted`.
    let sort (sampler: Sampler) (stream: RandomStream) (first: int64) (count: int) : unit =
        if ends.Length <= sampler.ChannelCount then
            ends <- Array.zeroCreate (sampler.ChannelCount + 1)

        Array.Clear ends

        for i in 0 .. count - 1 do
            let key = stream.Key(first + int64 i)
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
            fresh.SetLane(Layout.Place, lane, float place)

        fresh[Layout.Channel] <- splat (float channel)
        stages.Draw(state, sampled.Mixture.Channels[channel], keyRow[0], fresh)

        if keepsBoth then
            for lane in 0 .. lanes - 1 do
                if fresh.Lane(Layout.RadiationWeight, lane) > 0.0 then
                    trial.MoveTo(freshStart + lane, false)
                    stages.KeepBoth(state, trial, lane, fresh)

        stages.FindLeptons(state, fresh)
        let mutable passed = 0

        for lane in 0 .. lanes - 1 do
            if fresh.Lane(Layout.RadiationWeight, lane) <> 0.0 then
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
        if count > batchSize then
            invalidArg (nameof count) "A worker takes one batch at a time."

        sort sampler stream first count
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

    let log = EventLog()

    /// Keeps what adaptation needs of a weighed trial.
    let remember (mixture: Mixture) : unit =
        let rows, count = stages.Densities, mixture.Channels.Length
        let mutable sum = 0.0
        log.Weights.Add(abs trial.WeightBuffer[0])
        log.Channels.Add trial.Channel

        for variable in 0 .. mixture.VariableCount - 1 do
            log.Bins.Add(byte (rows.Integer(count + variable, currentLane)))

        for channel in 0 .. count - 1 do
            sum <- sum + mixture.Channels[channel].Share * rows.Lane(channel, currentLane)

        for channel in 0 .. count - 1 do
            log.Densities.Add(float32 (rows.Lane(channel, currentLane) / sum))

    interface IWorker with
        member _.Run(sampler: Sampler, stream: RandomStream, first: int64, count: int, sink: ISink) : unit =
            run sampler stream first count sink

        member _.Learn(lesson: Lesson, cuts: ISink) : Statistics =
            let mixture = lesson.Sampler.States[0].Mixture
            log.Clear()

            let learner =
                { new ISink with
                    member _.Accepts(trial: Trial) : bool = cuts.Accepts trial

                    // A weight that is not finite cannot teach; the run itself counts and reports such weights.
                    member _.Record(trial: Trial) : unit =
                        if Double.IsFinite trial.WeightBuffer[0] && trial.WeightBuffer[0] <> 0.0 then
                            remember mixture
                }

            run lesson.Sampler lesson.Stream lesson.First lesson.Count learner
            log.Summarise(mixture, lesson.Count, lesson.KeepsEvents)
