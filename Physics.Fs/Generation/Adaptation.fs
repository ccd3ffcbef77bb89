/// The rounds of adaptation: a fold of mixtures over their statistics. Its trials never enter a result.
module internal EcsHybrid.Physics.Adaptation

open EcsHybrid

/// How far one final state has got.
type Pupil =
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

let private lessonSize: int = 2048

/// A round's statistics are summed this many lessons at a time, which bounds its memory.
let private lessonsAtOnce: int = 48

/// The random streams of the rounds.
let private streamPurpose: int = 16

/// Every state gets these rounds, in which it finds its channels.
let private firstRounds: int = 4

/// While the cuts pass almost nothing, a state is tried about this often before it is given up.
let private patience (states: int) : int64 = max 100_000L (6_000_000L / int64 states)

/// Trials go to each state in proportion to √⟨w²⟩, which gives the least variance. A few are spread evenly, so that
/// a state whose cuts passed nothing so far still has its chance.
let private shares (pupils: Pupil[]) : float[] =
    let sum = pupils |> Array.sumBy (fun pupil -> sqrt pupil.Square)
    let even = 1.0 / float pupils.Length
    pupils |> Array.map (fun pupil -> if sum > 0.0 then 0.97 * sqrt pupil.Square / sum + 0.03 * even else even)

let private relativeVariance (pupils: Pupil[]) : float =
    let mean = pupils |> Array.sumBy _.Mean
    let square = Array.map2 (fun pupil share -> pupil.Square / share) pupils (shares pupils) |> Array.sum
    if mean > 0.0 then max 0.0 (square / (mean * mean) - 1.0) else infinity

type private Purpose =
    /// The grids and shares of all channels, roughly.
    | Survey
    /// Which channels to drop, for speed.
    | Select
    /// The grids. These rounds grow, so that the last, which sets the grids' noise, is the largest.
    | Polish

type private Round = { Purpose: Purpose; Tried: Mixture; Size: float }

/// A state's next round; none once it has had `effort` trials of polishing.
let private nextRound (states: int) (effort: float) (pupil: Pupil) : Round option =
    let channels = float pupil.Mixture.Channels.Length
    let forEvents (events: float) : float = min 1e6 (events / max pupil.Efficiency 1e-6)

    let evenly (purpose: Purpose) (own: float) (shared: float) : Round option =
        let trials = min (forEvents shared) (max 2000.0 (3.0 * float pupil.Trials))
        let tried, size = Learning.evenedOut own trials pupil.Mixture
        Some { Purpose = purpose; Tried = tried; Size = size }

    let polish = min (forEvents 2e5) (max (forEvents 4000.0) (0.5 * pupil.Polished))

    if pupil.Rounds < firstRounds then
        if pupil.Trials < patience states then evenly Survey 10.0 2000.0 else None
    elif pupil.Selecting && effort > 1000.0 * channels then
        evenly Select (max 60.0 (5000.0 / channels)) 5000.0
    elif pupil.Owed > 0 && effort > 0.0 then
        Some { Purpose = Polish; Tried = pupil.Mixture; Size = max polish (min 1e5 (forEvents 1e4)) }
    elif pupil.Polished + polish < effort then
        Some { Purpose = Polish; Tried = pupil.Mixture; Size = polish }
    else
        None

let private lessons (seed: int64) (pupil: Pupil) (round: Round) : Lesson[] =
    let sampler = Sampler.even [| pupil.State, round.Tried |]
    // A kept event has a density for each channel, so polishing keeps only enough of them to set the shares.
    let kept = 4e5 / float round.Tried.Channels.Length / max pupil.Efficiency 1e-6

    Array.init (int (ceil (round.Size / float lessonSize))) (fun i ->
        {
            Sampler = sampler
            Stream = RandomStream(seed, pupil.State, streamPurpose)
            First = pupil.Trials + int64 (i * lessonSize)
            Count = lessonSize
            KeepsEvents = round.Purpose <> Polish || float (i * lessonSize) < kept
        })

let private locate (workers: IWorkers) (mixture: Mixture) (sightings: Sighting[]) : Location[] =
    let pieces = Array.chunkBySize 512 sightings
    workers.Map(pieces.Length, fun i worker _ -> worker.Locate(mixture, pieces[i])) |> Array.concat

/// The first variable that adapts: without radiation there is no energy loss.
let private firstDimension (plan: Plan) : int = if plan.Setup.Isr = Isr.None then 1 else 0

/// Gives outliers, each with its Σw², a channel of their own, with a fifth of the trials to begin with.
let private serve (plan: Plan) (workers: IWorkers) (outliers: (Sighting * float)[]) (pupil: Pupil) : Pupil =
    if outliers.Length = 0 || pupil.Spare = 0 then
        pupil
    else
        let located = Array.zip (locate workers pupil.Untrained (Array.map fst outliers)) (Array.map snd outliers)
        let channel = { Sightings.channelFor (firstDimension plan) pupil.Untrained located with Share = 0.25 }
        { pupil with
            Mixture = pupil.Mixture.With(Array.append pupil.Mixture.Channels [| channel |])
            Spare = pupil.Spare - 1
            Owed = 2
        }

let private learn (plan: Plan) (seed: int64) (workers: IWorkers) (pupil: Pupil) (round: Round) : Pupil =
    let fresh =
        lessons seed pupil round
        |> Array.chunkBySize lessonsAtOnce
        |> Array.map (fun some -> workers.Map(some.Length, fun i worker cuts -> worker.Learn(some[i], cuts)))
        |> Array.map Statistics.merge
        |> Statistics.merge

    let trials, passed = float fresh.Trials, fresh.Events

    let visits =
        Array.map2 (Sightings.visit trials) pupil.Sightings (locate workers round.Tried pupil.Sightings)
        |> Array.filter (fun visit -> System.Double.IsFinite visit.Weight)

    let statistics = Sightings.complete round.Tried fresh visits
    let mixture, square =
        Learning.improve (firstDimension plan) (round.Purpose = Select) pupil.Mixture round.Tried statistics
    let outliers = if round.Purpose = Polish && passed >= 300 then Sightings.outliers fresh visits else [||]

    { pupil with
        Mixture = mixture
        Sightings = Array.append (Sightings.worthKeeping visits) (Array.map (Sightings.among trials) fresh.Largest)
        Owed = max 0 (pupil.Owed - 1)
        Rounds = pupil.Rounds + (if passed >= 300 then 1 else 0)
        Selecting =
            pupil.Selecting && (round.Purpose <> Select || mixture.Channels.Length < round.Tried.Channels.Length)
        Trials = pupil.Trials + int64 fresh.Trials
        Polished = pupil.Polished + (if round.Purpose = Polish then trials else 0.0)
        Passed = pupil.Passed + int64 passed
        Mean = statistics.Sum / trials
        Square = if round.Purpose = Polish then statistics.SumOfSquares / trials else square
        Efficiency = mixture.Channels |> Array.sumBy (fun channel -> channel.Share * channel.Efficiency)
    }
    |> serve plan workers outliers

/// A sampler, and all that is needed to go on training it.
[<Sealed>]
type Training(pupils: Pupil[], searched: int64) =
    member _.Pupils: Pupil[] = pupils

    /// The trials of the search.
    member _.Searched: int64 = searched

    member val Sampler: Sampler =
        let sampled (pupil: Pupil) (share: float) : SampledState =
            { State = pupil.State; Mixture = pupil.Mixture; Share = share }

        Sampler(
            Array.map2 sampled pupils (shares pupils),
            searched + Array.sumBy _.Trials pupils,
            Array.sumBy _.Passed pupils,
            relativeVariance pupils
        )

let private study (plan: Plan) (seed: int64) (workers: IWorkers) (effort: float) (pupil: Pupil) : Pupil option =
    nextRound plan.States.Length effort pupil |> Option.map (learn plan seed workers pupil)

/// Goes on until every state has had its part of an eighth of the trials that `precision` will take.
let rec private refine (plan: Plan) (seed: int64) (precision: float) (workers: IWorkers) (pupils: Pupil[]) : Pupil[] =
    // Below this, rare large weights make the error of a short run too small.
    let leastEffort (pupil: Pupil) : float =
        sqrt (float pupils.Length) * max 5e4 (1500.0 * float pupil.Mixture.Channels.Length)

    let effort = min 3e6 (0.125 * relativeVariance pupils / (precision * precision))

    let next =
        (pupils, shares pupils)
        ||> Array.map2 (fun pupil share -> study plan seed workers (share * max effort (leastEffort pupil)) pupil)

    if Array.forall Option.isNone next then
        pupils
    else
        refine plan seed precision workers (Array.map2 defaultArg next pupils)

/// Adapts to the matrix element and the cuts. A run without cuts or emphasis needs no search.
let train (plan: Plan) (seed: int64) (precision: float) (searches: bool) (workers: IWorkers) : Training =
    let rec introduce (pupil: Pupil) : Pupil =
        match study plan seed workers 0.0 pupil with
        | Some next -> introduce next
        | None -> pupil

    let begun (state: int) : Pupil * int64 =
        let start = if searches then Exploration.explore plan seed workers state else Exploration.skip plan state

        introduce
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

    let pupils, searched = Array.init plan.States.Length begun |> Array.unzip
    Training(refine plan seed precision workers pupils, Array.sum searched)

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

    let tell (pupil: Pupil) : Pupil =
        match seen |> Array.filter (fun sighting -> sighting.State = pupil.State) with
        | [||] -> pupil
        | own ->
            // Polishing goes on for about as long as it took to find them.
            let polished = max (pupil.Polished / 2.0) (pupil.Polished - float trials)

            { pupil with
                Sightings = Array.append own pupil.Sightings
                Spare = pupil.Spare + 2
                Polished = polished
            }
            |> serve plan workers (own |> Array.map (fun sighting -> sighting, sighting.Size ** 2.0))

    Training(refine plan seed precision workers (Array.map tell training.Pupils), training.Searched)
