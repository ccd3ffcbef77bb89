/// The search that comes before adaptation: many untrained trials meet the cuts, and a few of those that pass are
/// weighed. Adaptation then knows of regions that its own rounds would be too short to find.
module internal EcsHybrid.Physics.Exploration

/// What the search leaves to adaptation.
type Start =
    {
        /// Every channel, untrained, with those aimed at mass windows.
        Mixture: Mixture
        Sightings: Sighting[]
        Trials: int64
    }

let private batch: int = 4096

/// The random streams of the search.
let private streamPurpose: int = 17

/// A state's least number of trials. docs/scripting.md says what they are sure to find.
let private leastTrials (states: int) : int = 64 * batch / int (sqrt (float states))

let explore (plan: Plan) (seed: int64) (workers: IWorkers) (state: int) : Start =
    let mixture, states = plan.States[state].FirstMixture(), plan.States.Length
    let sampler, stream = Sampler.even [| state, mixture |], RandomStream(seed, state, streamPurpose)

    // It goes on, for a while, if the cuts pass almost nothing.
    let rec search (findings: Finding[]) (batches: int) (more: int) : Finding[] * int =
        let found =
            workers.Map(more, fun i worker cuts -> worker.Search(sampler, stream, (batches + i) * batch, batch, cuts))
        let all, total = Array.concat (findings :: List.ofArray found), batches + more
        if all.Length < 50 && total * batch < 4_000_000 / states then
            search all total total
        else
            all, total * batch

    let findings, trials = search [||] 0 (leastTrials states / batch)
    let chosen =
        Search.toWeigh mixture (fun number -> SplitMix.uniform (stream.Key(int64 number)) (int Draw.Host)) findings
    let chances, pieces = dict chosen, chosen |> Array.map (fst >> int64) |> Array.chunkBySize 1024
    let windows = Search.windowChannels mixture findings |> Array.map (WeightedChannel.untrained mixture.Leading)

    {
        Mixture = mixture.With(Array.append (mixture.Channels |> Array.map (fun c -> { c with Share = 1.0 })) windows)
        Sightings =
            workers.Map(pieces.Length, fun i worker cuts -> worker.Sight(sampler, stream, pieces[i], cuts))
            |> Array.concat
            |> Array.map (fun (number, sighting) -> Sightings.among (float trials * chances[int number]) sighting)
        Trials = int64 trials
    }

/// For a run whose cuts pass everything.
let skip (plan: Plan) (state: int) : Start =
    { Mixture = plan.States[state].FirstMixture(); Sightings = [||]; Trials = 0L }
