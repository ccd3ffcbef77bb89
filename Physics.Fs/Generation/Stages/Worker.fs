/// Runs batches for production and for adaptation, and reads from the lanes what adaptation needs of them.
module internal EcsHybrid.Physics.Portable.Worker

open System
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.Records

[<Sealed>]
type Worker(plan: Plan, batchSize: int) =
    let runner = BatchRunner.BatchRunner(plan, batchSize)
    let stages = runner.Stages
    let log = EventLog()
    let points = Workspace plan.Layout.PointRows

    let density (mixture: Mixture) (lane: int) : float =
        let channels = (stages.Densities mixture).Channels
        let mutable sum = 0.0

        for channel in 0 .. mixture.Channels.Length - 1 do
            sum <- sum + mixture.Channels[channel].Share * channels.Lane(channel, lane)

        sum

    /// Appends one lane's bins and its gᵢ/g to the log.
    let logLocation (mixture: Mixture) (lane: int) : unit =
        let densities, perSum = stages.Densities mixture, 1.0 / density mixture lane
        let bins, channels = densities.Bins, densities.Channels

        for variable in 0 .. mixture.VariableCount - 1 do
            log.Bins.Add(byte (bins.Integer(variable, lane)))

        for channel in 0 .. mixture.Channels.Length - 1 do
            log.Densities.Add(float32 (channels.Lane(channel, lane) * perSum))

    let sighting (sampled: SampledState) (weight: float) : Sighting =
        let exposure = density sampled.Mixture runner.Lane * sampled.Share

        {
            State = sampled.State
            Point = Array.init plan.Layout.PointRows (fun row -> runner.Record.Rows.Lane(row, runner.Lane))
            Integrand = weight * exposure
            Exposure = exposure
        }

    /// A weight that is not finite is of no use to adaptation; the run itself counts and reports such weights.
    let forTraining (cuts: ISink) (take: Trial -> float -> unit) : ISink =
        { new ISink with
            member _.Accepts(trial: Trial) : bool = cuts.Accepts trial
            member _.Emphasis(trial: Trial) : float = cuts.Emphasis trial

            member _.Record(trial: Trial) : unit =
                if Double.IsFinite trial.Weights[0] && trial.Weights[0] <> 0.0 then
                    take trial (abs trial.Weights[0] * cuts.Emphasis trial)
        }

    /// Writes the trial's bins and masses at this place among those of its batch.
    let finding (mixture: Mixture) (trial: Trial) (place: int) (bins: byte[]) (masses: float32[]) : Finding =
        let steps, variables = mixture.Channels[trial.Channel].Channel.Masses, runner.Record.Variables

        for dimension in 0 .. mixture.Dimensions - 1 do
            bins[place * mixture.Dimensions + dimension] <-
                byte (min (Grid.Bins - 1) (int (variables.Lane(dimension, runner.Lane) * float Grid.Bins)))

        for i in 0 .. steps.Length - 1 do
            masses[place * steps.Length + i] <- float32 (stages.Mass(steps[i].System, runner.Lane))

        {
            Number = int trial.Number
            Channel = trial.Channel
            Bins = ArraySegment(bins, place * mixture.Dimensions, mixture.Dimensions)
            Masses = ArraySegment(masses, place * steps.Length, steps.Length)
        }

    let locate (mixture: Mixture) (sightings: Sighting[]) : Location[] =
        for lane in 0 .. width () - 1 do
            sightings[min lane (sightings.Length - 1)].Point
            |> Array.iteri (fun row x -> points.Rows.SetLane(row, lane, x))

        stages.Density(plan.States[sightings[0].State], mixture, Record(points.Rows, plan.Layout)) |> ignore

        Array.init sightings.Length (fun lane ->
            log.Clear()
            logLocation mixture lane
            { Density = density mixture lane; Ratios = log.Densities.ToArray(); Bins = log.Bins.ToArray() })

    interface IWorker with
        member _.Run(sampler: Sampler, stream: RandomStream, first: int64, count: int, sink: ISink) : unit =
            runner.Run(sampler, stream, first, count, sink)

        member _.Learn(batch: TrainingBatch, cuts: ISink) : Statistics =
            let sampled = batch.Sampler.States[0]
            let largest = Collections.Generic.PriorityQueue<Sighting, float>()
            log.Clear()

            let take (trial: Trial) (weight: float) : unit =
                log.Add(weight, 1.0, trial.Channel)
                logLocation sampled.Mixture runner.Lane

                if largest.Count < Statistics.Noted then
                    largest.Enqueue(sighting sampled weight, weight)
                elif weight > largest.Peek().Size then
                    largest.DequeueEnqueue(sighting sampled weight, weight) |> ignore

            runner.Run(batch.Sampler, batch.Stream, batch.First, batch.Count, forTraining cuts take)
            let falling = Array.init largest.Count (fun _ -> largest.Dequeue()) |> Array.rev
            log.Summarise(sampled.Mixture, batch.Count, batch.KeepsEvents, falling)

        member _.Search(sampler: Sampler, stream: RandomStream, first: int, count: int, cuts: ISink) : Finding[] =
            let mixture, found = sampler.States[0].Mixture, ResizeArray()
            let bins, masses =
                Array.zeroCreate (count * mixture.Dimensions),
                Array.zeroCreate (count * mixture.Channels[0].Channel.Masses.Length)

            let searching =
                { new ISink with
                    member _.Accepts(trial: Trial) : bool =
                        if cuts.Accepts trial then
                            found.Add(finding mixture trial found.Count bins masses)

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

            runner.Run(sampler, stream, numbers, forTraining cuts take)
            seen.ToArray()

        member _.Locate(mixture: Mixture, sightings: Sighting[]) : Location[] =
            sightings |> Array.chunkBySize (width ()) |> Array.collect (locate mixture)
