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
    let points = Workspace plan.Layout.PointRows

    let density (mixture: Mixture) (lane: int) : float = laneOf (stages.Densities mixture).Sum lane

    /// Room for a Location.
    let blank (mixture: Mixture) : float[] * float[] =
        Array.zeroCreate mixture.Images.Length, Array.zeroCreate mixture.VariableCount

    /// Reads one lane's Location.
    let read (mixture: Mixture) (lane: int) (ratios: float[]) (places: float[]) : unit =
        let densities, perSum = stages.Densities mixture, 1.0 / density mixture lane
        let variables, images = densities.Places, densities.Images

        for variable in 0 .. places.Length - 1 do
            places[variable] <- variables.Lane(variable, lane)

        for image in 0 .. ratios.Length - 1 do
            ratios[image] <- images.Lane(image, lane) * perSum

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
            member _.Keep(_: Trial) : unit = ()

            member _.Record(trial: Trial) : bool =
                if Double.IsFinite trial.Weights[0] && trial.Weights[0] <> 0.0 then
                    take trial (abs trial.Weights[0] * cuts.Emphasis trial)

                false
        }

    /// Writes the trial's bins and masses at this place among those of its batch.
    let finding (mixture: Mixture) (trial: Trial) (place: int) (bins: byte[]) (masses: float32[]) : Finding =
        let steps, variables = mixture.Images[trial.Channel].Masses, runner.Record.Variables

        for dimension in 0 .. mixture.Dimensions - 1 do
            bins[place * mixture.Dimensions + dimension] <- byte (Grid.binOf (variables.Lane(dimension, runner.Lane)))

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
            let ratios, places = blank mixture
            read mixture lane ratios places
            { Density = density mixture lane; Ratios = ratios; Places = places })

    interface IWorker with
        member _.Run(sampler: Sampler, stream: RandomStream, first: int64, count: int, sink: ISink) : unit =
            runner.Run(sampler, stream, first, count, sink)

        member _.Learn(batch: TrainingBatch, cuts: ISink) : Statistics =
            let sampled = batch.Sampler.States[0]
            let largest = Collections.Generic.PriorityQueue<Sighting, float>()
            let log, (ratios, places) = EventLog(sampled.Mixture, batch.Wanted), blank sampled.Mixture

            let take (trial: Trial) (weight: float) : unit =
                read sampled.Mixture runner.Lane ratios places
                log.AddDrawn(weight, trial.Channel, ratios, places)

                if largest.Count < Statistics.Noted then
                    largest.Enqueue(sighting sampled weight, weight)
                elif weight > largest.Peek().Size then
                    largest.DequeueEnqueue(sighting sampled weight, weight) |> ignore

            runner.Run(batch.Sampler, batch.Stream, batch.First, batch.Count, forTraining cuts take)
            let falling = Array.init largest.Count (fun _ -> largest.Dequeue()) |> Array.rev
            log.Summarise(batch.Count, falling)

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
                    member _.Record(_: Trial) : bool = false
                    member _.Keep(_: Trial) : unit = ()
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
