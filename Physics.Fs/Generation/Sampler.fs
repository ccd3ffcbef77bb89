namespace EcsHybrid.Physics

/// One final state's mixture, and its share of the trials.
type internal SampledState = { State: int; Mixture: Mixture; Share: float }

/// How trials are drawn. Each picks its state and channel by itself, so trials are independent.
[<Sealed>]
type internal Sampler(states: SampledState[], trials: int64, passed: int64, relativeVariance: float) =
    member _.States: SampledState[] = states

    /// Draws a place in the list of all states' images of channels.
    member val Choice: Alias =
        Alias(
            states
            |> Array.collect (fun state ->
                let each = state.Mixture.ImagesEach
                state.Mixture.Channels
                |> Array.collect (fun channel -> Array.create each (channel.Share * state.Share / float each)))
        )

    member val ChannelCount: int = states |> Array.sumBy _.Mixture.Images.Length

    /// The trials that adaptation took.
    member _.Trials: int64 = trials

    /// How many of them passed the cuts with a weight.
    member _.Passed: int64 = passed

    /// ⟨w²⟩/⟨w⟩² − 1 in the last round of adaptation.
    member _.RelativeVariance: float = relativeVariance

module internal Sampler =
    /// Equal shares of these states' mixtures, for trials that enter no result.
    let even (mixtures: (int * Mixture)[]) : Sampler =
        let share = 1.0 / float mixtures.Length
        Sampler(
            mixtures |> Array.map (fun (state, mixture) -> { State = state; Mixture = mixture; Share = share }),
            0L,
            0L,
            nan
        )

/// One batch of adaptation, for one final state.
type internal TrainingBatch = { Sampler: Sampler; Stream: RandomStream; First: int64; Count: int; Wanted: Wanted }

/// Turns random numbers into weighted events. It owns its buffers, so each thread needs its own.
type internal IWorker =
    /// Sends the trials from `first` on through the cuts to the sink, sorted by state and channel.
    abstract Run: sampler: Sampler * stream: RandomStream * first: int64 * count: int * sink: ISink -> unit
    /// Runs a batch under the sink's cuts.
    abstract Learn: batch: TrainingBatch * sink: ISink -> Statistics
    /// Takes trials as far as the cuts, and no further.
    abstract Search: sampler: Sampler * stream: RandomStream * first: int * count: int * sink: ISink -> Finding[]
    /// Weighs the trials of these numbers. Each sighting comes with its number, and has the exposure of one trial.
    abstract Sight: sampler: Sampler * stream: RandomStream * numbers: int64[] * sink: ISink -> (int64 * Sighting)[]
    /// Where sightings of one state lie in a mixture.
    abstract Locate: mixture: Mixture * sightings: Sighting[] -> Location[]

/// The host's threads, each with a worker and the script's cuts.
type internal IWorkers =
    /// Does this many pieces of work, and returns their results in order.
    abstract Map: count: int * work: System.Func<int, IWorker, ISink, 'T> -> 'T[]
