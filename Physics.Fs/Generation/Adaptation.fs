/// The rounds of adaptation: a fold of mixtures over their statistics. Its trials never enter a result.
module internal EcsHybrid.Physics.Adaptation

/// How far one final state has got.
type StateTraining =
    {
        State: int
        Mixture: Mixture
        /// The channels that it began with.
        Untrained: Mixture
        Sightings: Sighting[]
        /// How many more channels it may get for outliers.
        Spare: int
        /// The rounds that its newest channel is still due.
        Owed: int
        /// Rounds that had enough events to learn from.
        Rounds: int
        /// Whether the last selection still dropped a channel.
        Selecting: bool
        Trials: int64
        /// The part of the trials that went into polishing.
        Polished: float
        Passed: int64
        /// ⟨w⟩ and ⟨w²⟩ in the last round.
        Mean: float
        Square: float
        /// The part of the mixture's trials that pass the cuts.
        Efficiency: float
    }

let private batchSize: int = 2048

/// A round's statistics are summed so many batches at a time, which bounds its memory.
let private batchesAtOnce (mixture: Mixture) : int = max 8 (min 48 (1000 / mixture.Channels.Length))

/// The random streams of the rounds.
let private streamPurpose: int = 16

/// Every state gets these rounds, in which it finds its channels.
let private firstRounds: int = 4

/// While the cuts pass almost nothing, a state is tried about this often before it is given up, and as often again for
/// each round that it has learnt from.
let private patience (states: int) : int64 = max 100_000L (6_000_000L / int64 states)

/// Trials go to each state in proportion to √⟨w²⟩, which gives the least variance. A few are spread evenly, so that
/// a state whose cuts passed nothing so far still has its chance.
let private shares (states: StateTraining[]) : float[] =
    let sum = states |> Array.sumBy (fun state -> sqrt state.Square)
    let even = 1.0 / float states.Length
    states |> Array.map (fun state -> if sum > 0.0 then 0.97 * sqrt state.Square / sum + 0.03 * even else even)

let private relativeVariance (states: StateTraining[]) : float =
    let mean = states |> Array.sumBy _.Mean
    let square = Array.map2 (fun state share -> state.Square / share) states (shares states) |> Array.sum
    if mean > 0.0 then max 0.0 (square / (mean * mean) - 1.0) else infinity

type private Purpose =
    /// The grids and shares of all channels, roughly.
    | Survey
    /// Which channels to drop, for speed.
    | Select
    /// The grids. These rounds grow, so that the last, which sets the grids' noise, is the largest.
    | Polish

/// `Later` are the trials of polishing that will follow it.
type private Round = { Purpose: Purpose; Tried: Mixture; Size: float; Later: float }

/// A state's next round; none once it has had `effort` trials of polishing.
let private nextRound (states: int) (effort: float) (state: StateTraining) : Round option =
    let channels = float state.Mixture.Channels.Length
    let forEvents (events: float) : float = min 1e6 (events / max state.Efficiency 1e-6)

    let evenly (purpose: Purpose) (own: float) (shared: float) : Round option =
        let trials = min (forEvents shared) (max 2000.0 (3.0 * float state.Trials))
        let tried, size = Learning.evenedOut own trials state.Mixture
        Some { Purpose = purpose; Tried = tried; Size = size; Later = 0.0 }

    let polish = min (forEvents 2e5) (max (forEvents 4000.0) (0.5 * state.Polished))

    if state.Rounds < firstRounds then
        if state.Trials < patience states * int64 (1 + state.Rounds) then
            evenly Survey 10.0 2000.0
        else
            None
    elif state.Selecting && effort > 1000.0 * channels then
        evenly Select (max 60.0 (5000.0 / channels)) 5000.0
    elif state.Owed > 0 && effort > 0.0 then
        Some
            {
                Purpose = Polish
                Tried = state.Mixture
                Size = max (min polish effort) (min 1e5 (forEvents 1e4))
                Later = 0.0
            }
    elif state.Polished + polish < effort then
        Some { Purpose = Polish; Tried = state.Mixture; Size = polish; Later = effort - state.Polished - polish }
    else
        None

/// Whether a round divides channels. The halves need the greater part of the polishing.
let private divides (state: StateTraining) (round: Round) : bool = round.Later > 1.2 * (state.Polished + round.Size)

let private batches (seed: int64) (state: StateTraining) (round: Round) : TrainingBatch[] =
    let sampler = Sampler.even [| state.State, round.Tried |]
    // A kept event has a density for each channel, so polishing keeps only enough of them to set the shares.
    let kept = 4e5 / float round.Tried.Channels.Length / max state.Efficiency 1e-6

    Array.init (int (ceil (round.Size / float batchSize))) (fun i ->
        {
            Sampler = sampler
            Stream = RandomStream(seed, state.State, streamPurpose)
            First = state.Trials + int64 (i * batchSize)
            Count = batchSize
            Wanted = { Events = round.Purpose <> Polish || float (i * batchSize) < kept; Pairs = divides state round }
        })

let private locate (workers: IWorkers) (mixture: Mixture) (sightings: Sighting[]) : Location[] =
    let pieces = Array.chunkBySize 512 sightings
    workers.Map(pieces.Length, fun i worker _ -> worker.Locate(mixture, pieces[i])) |> Array.concat

/// Gives outliers, each with its Σw², a channel of their own, with a fifth of the trials to begin with.
let private serve (workers: IWorkers) (outliers: (Sighting * float)[]) (state: StateTraining) : StateTraining =
    if outliers.Length = 0 || state.Spare = 0 then
        state
    else
        let located = Array.zip (locate workers state.Untrained (Array.map fst outliers)) (Array.map snd outliers)
        let channel = { Sightings.channelFor state.Untrained located with Share = 0.25 }
        { state with
            Mixture = state.Mixture.With(Array.append state.Mixture.Channels [| channel |])
            Spare = state.Spare - 1
            Owed = 2
        }

let private learn (seed: int64) (workers: IWorkers) (state: StateTraining) (round: Round) : StateTraining =
    let fresh =
        batches seed state round
        |> Array.chunkBySize (batchesAtOnce round.Tried)
        |> Seq.map (fun some -> workers.Map(some.Length, fun i worker cuts -> worker.Learn(some[i], cuts)))
        |> Seq.map Statistics.merge
        |> Seq.reduce (fun sum more -> Statistics.merge [| sum; more |])

    let trials, passed = float fresh.Trials, fresh.Events

    let visits =
        Array.map2 (Sightings.visit trials) state.Sightings (locate workers round.Tried state.Sightings)
        |> Array.filter (fun visit -> System.Double.IsFinite visit.Weight)

    let statistics = Sightings.complete round.Tried fresh visits
    let mixture, square = Learning.improve (round.Purpose = Select) state.Mixture round.Tried statistics
    let outliers = if round.Purpose = Polish && passed >= 300 then Sightings.outliers fresh visits else [||]

    { state with
        Mixture = if divides state round then Learning.divideCorrelated round.Later fresh mixture else mixture
        Sightings = Array.append (Sightings.worthKeeping visits) (Array.map (Sightings.among trials) fresh.Largest)
        Owed = max 0 (state.Owed - 1)
        Rounds = state.Rounds + (if passed >= 300 then 1 else 0)
        Selecting =
            state.Selecting && (round.Purpose <> Select || mixture.Channels.Length < round.Tried.Channels.Length)
        Trials = state.Trials + int64 fresh.Trials
        Polished = state.Polished + (if round.Purpose = Polish then trials else 0.0)
        Passed = state.Passed + int64 passed
        Mean = statistics.Sum / trials
        Square = if round.Purpose = Polish then statistics.SumOfSquares / trials else square
        Efficiency = mixture.Channels |> Array.sumBy (fun channel -> channel.Share * channel.Efficiency)
    }
    |> serve workers outliers

/// A sampler, and all that is needed to go on training it.
[<Sealed>]
type Training(states: StateTraining[], searched: int64) =
    member _.States: StateTraining[] = states

    /// The trials of the search.
    member _.Searched: int64 = searched

    member val Sampler: Sampler =
        let sampled (state: StateTraining) (share: float) : SampledState =
            { State = state.State; Mixture = state.Mixture; Share = share }

        Sampler(
            Array.map2 sampled states (shares states),
            searched + Array.sumBy _.Trials states,
            Array.sumBy _.Passed states,
            relativeVariance states
        )

let private advance
    (plan: Plan)
    (seed: int64)
    (workers: IWorkers)
    (effort: float)
    (state: StateTraining)
    : StateTraining option =
    nextRound plan.States.Length effort state |> Option.map (learn seed workers state)

/// Goes on until every state has had its part of an eighth of the trials that `precision` will take.
let rec private refine
    (plan: Plan)
    (seed: int64)
    (precision: float)
    (workers: IWorkers)
    (states: StateTraining[])
    : StateTraining[] =
    // Below this, rare large weights make the error of a short run too small.
    let leastEffort (state: StateTraining) : float =
        sqrt (float states.Length) * max 5e4 (1500.0 * float state.Mixture.Channels.Length)

    let effort = min 3e6 (0.125 * relativeVariance states / (precision * precision))

    let next =
        (states, shares states)
        ||> Array.map2 (fun state share -> advance plan seed workers (share * max effort (leastEffort state)) state)

    if Array.forall Option.isNone next then
        states
    else
        refine plan seed precision workers (Array.map2 defaultArg next states)

/// Adapts to the matrix element and the cuts. A run without cuts or emphasis needs no search.
let train (plan: Plan) (seed: int64) (precision: float) (searches: bool) (workers: IWorkers) : Training =
    let rec survey (state: StateTraining) : StateTraining =
        match advance plan seed workers 0.0 state with
        | Some next -> survey next
        | None -> state

    let begun (state: int) : StateTraining * int64 =
        let start = if searches then Exploration.explore plan seed workers state else Exploration.skip plan state

        survey
            {
                State = state
                Mixture = start.Mixture
                Untrained = start.Mixture
                Sightings = start.Sightings
                Spare = 6
                Owed = 0
                Rounds = 0
                Selecting = true
                Trials = 0L
                Polished = 0.0
                Passed = 0L
                Mean = 0.0
                Square = 0.0
                Efficiency = 1.0
            },
        start.Trials

    let states, searched = Array.init plan.States.Length begun |> Array.unzip
    Training(refine plan seed precision workers states, Array.sum searched)

/// Trains on, after `trials` of production have shown outliers: those of these numbers in this stream.
let relearn
    (plan: Plan)
    (seed: int64)
    (precision: float)
    (workers: IWorkers)
    (training: Training)
    (stream: RandomStream, trials: int64, numbers: int64[])
    : Training =
    let seen =
        workers.Map(1, fun _ worker cuts -> worker.Sight(training.Sampler, stream, numbers, cuts))[0]
        |> Array.map (snd >> Sightings.among (float trials))
        |> Array.sortBy (fun sighting -> -sighting.Size)

    let tell (state: StateTraining) : StateTraining =
        match seen |> Array.filter (fun sighting -> sighting.State = state.State) with
        | [||] -> state
        | own ->
            // Polishing goes on for about as long as it took to find them.
            let polished = max (state.Polished / 2.0) (state.Polished - float trials)

            { state with
                Sightings = Array.append own state.Sightings
                Spare = state.Spare + 2
                Polished = polished
            }
            |> serve workers (own |> Array.map (fun sighting -> sighting, sighting.Size ** 2.0))

    Training(refine plan seed precision workers (Array.map tell training.States), training.Searched)
