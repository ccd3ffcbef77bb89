/// Runs batches for production and for adaptation, and reads from the lanes what adaptation needs of them.
module internal EcsHybrid.Physics.Portable.Worker

open System
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Lanes

/// The rows of a record that make a Sighting's point.
let private pointRows: int[] = [| yield! [ Layout.Hard .. Layout.Hard + 23 ]; Layout.SqrtS; Layout.Variables |]

[<Sealed>]
type Worker(plan: Plan, batchSize: int) =
    let runner = BatchRunner.BatchRunner(plan, batchSize)
    let stages = runner.Stages
    let log = EventLog()
    let points = Workspace Layout.Photons

    let density (mixture: Mixture) (lane: int) : float =
        let mutable sum = 0.0

        for channel in 0 .. mixture.Channels.Length - 1 do
            sum <- sum + mixture.Channels[channel].Share * stages.Densities.Lane(channel, lane)

        sum

    /// Appends one lane's bins and its gᵢ/g to the log.
    let logLocation (mixture: Mixture) (lane: int) : unit =
        let rows, count, sum = stages.Densities, mixture.Channels.Length, density mixture lane

        for variable in 0 .. mixture.VariableCount - 1 do
            log.Bins.Add(byte (rows.Integer(count + variable, lane)))

        for channel in 0 .. count - 1 do
            log.Densities.Add(float32 (rows.Lane(channel, lane) / sum))

    let sighting (sampled: SampledState) (weight: float) : Sighting =
        let exposure = density sampled.Mixture runner.Lane * sampled.Share

        {
            State = sampled.State
            Point = pointRows |> Array.map (fun row -> runner.Record.Lane(row, runner.Lane))
            Integrand = weight * exposure
            Exposure = exposure
        }

    /// A weight that is not finite cannot teach; the run itself counts and reports such weights.
    let teaching (cuts: ISink) (take: Trial -> float -> unit) : ISink =
        { new ISink with
            member _.Accepts(trial: Trial) : bool = cuts.Accepts trial
            member _.Emphasis(trial: Trial) : float = cuts.Emphasis trial

            member _.Record(trial: Trial) : unit =
                if Double.IsFinite trial.WeightBuffer[0] && trial.WeightBuffer[0] <> 0.0 then
                    take trial (abs trial.WeightBuffer[0] * cuts.Emphasis trial)
        }

    let finding (mixture: Mixture) (trial: Trial) : Finding =
        let steps = mixture.Channels[trial.Channel].Channel.Masses
        let mutable bins = 0UL

        for dimension in 0 .. Grid.Dimensions - 1 do
            let x = runner.Record.Lane(Layout.Variables + dimension, runner.Lane)
            bins <- bins ||| (uint64 (min (Grid.Bins - 1) (int (x * float Grid.Bins))) <<< 8 * dimension)

        {
            Number = int trial.Number
            Channel = trial.Channel
            Bins = bins
            FirstMass = float32 (stages.Mass(steps[0].System, runner.Lane))
            SecondMass = float32 (stages.Mass(steps[1].System, runner.Lane))
        }

    let locate (mixture: Mixture) (sightings: Sighting[]) : Location[] =
        for lane in 0 .. width () - 1 do
            let point = sightings[min lane (sightings.Length - 1)].Point
            pointRows |> Array.iteri (fun i row -> points.Rows.SetLane(row, lane, point[i]))

        stages.Density(plan.States[sightings[0].State], mixture, points.Rows) |> ignore

        Array.init sightings.Length (fun lane ->
            log.Clear()
            logLocation mixture lane
            { Density = density mixture lane; Ratios = log.Densities.ToArray(); Bins = log.Bins.ToArray() })

    interface IWorker with
        member _.Run(sampler: Sampler, stream: RandomStream, first: int64, count: int, sink: ISink) : unit =
            runner.Run(sampler, stream, first, count, sink)

        member _.Learn(lesson: Lesson, cuts: ISink) : Statistics =
            let sampled = lesson.Sampler.States[0]
            let largest = Collections.Generic.PriorityQueue<Sighting, float>()
            log.Clear()

            let take (trial: Trial) (weight: float) : unit =
                log.Add(weight, 1.0, trial.Channel)
                logLocation sampled.Mixture runner.Lane

                if largest.Count < Statistics.Noted then
                    largest.Enqueue(sighting sampled weight, weight)
                elif weight > largest.Peek().Size then
                    largest.DequeueEnqueue(sighting sampled weight, weight) |> ignore

            runner.Run(lesson.Sampler, lesson.Stream, lesson.First, lesson.Count, teaching cuts take)
            let falling = Array.init largest.Count (fun _ -> largest.Dequeue()) |> Array.rev
            log.Summarise(sampled.Mixture, lesson.Count, lesson.KeepsEvents, falling)

        member _.Search(sampler: Sampler, stream: RandomStream, first: int, count: int, cuts: ISink) : Finding[] =
            let found = ResizeArray()

            let searching =
                { new ISink with
                    member _.Accepts(trial: Trial) : bool =
                        if cuts.Accepts trial then
                            found.Add(finding sampler.States[0].Mixture trial)

                        false

                    member _.Emphasis(trial: Trial) : float = cuts.Emphasis trial
                    member _.Record(trial: Trial) : unit = cuts.Record trial
                }

            runner.Run(sampler, stream, int64 first, count, searching)
            found.ToArray()

        member _.Sight(sampler: Sampler, stream: RandomStream, numbers: int64[], cuts: ISink) : (int64 * Sighting)[] =
            let seen = ResizeArray()

            let take (trial: Trial) (weight: float) : unit =
                let sampled = sampler.States |> Array.find (fun sampled -> sampled.State = trial.State)
                seen.Add((trial.Number, sighting sampled weight))

            runner.Run(sampler, stream, numbers, teaching cuts take)
            seen.ToArray()

        member _.Locate(mixture: Mixture, sightings: Sighting[]) : Location[] =
            sightings |> Array.chunkBySize (width ()) |> Array.collect (locate mixture)
