/// The rounds of adaptation: a fold of mixtures over their statistics. Its trials never enter a result.
module internal EcsHybrid.Physics.Adaptation

open EcsHybrid

type private Pupil =
    {
        State: int
        Mixture: Mixture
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

/// The random streams from this purpose on are adaptation's.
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
    elif pupil.Polished + polish < effort then
        Some { Purpose = Polish; Tried = pupil.Mixture; Size = polish }
    else
        None

let private lessons (seed: int64) (pupil: Pupil) (round: Round) : Lesson[] =
    let sampler = Sampler([| { State = pupil.State; Mixture = round.Tried; Share = 1.0 } |], 0L, 0L, nan)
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

let private learn
    (setup: Setup)
    (seed: int64)
    (execute: Lesson[] -> Statistics[])
    (pupil: Pupil)
    (round: Round)
    : Pupil =
    let statistics =
        lessons seed pupil round
        |> Array.chunkBySize lessonsAtOnce
        |> Array.map (execute >> Statistics.merge)
        |> Statistics.merge
    let trials, passed = statistics.Trials, statistics.Events
    let mixture, square =
        Learning.improve
            (if setup.Isr = Isr.None then 1 else 0)
            (round.Purpose = Select)
            pupil.Mixture
            round.Tried
            statistics

    { pupil with
        Mixture = mixture
        Rounds = pupil.Rounds + (if passed >= 300 then 1 else 0)
        Selecting =
            pupil.Selecting && (round.Purpose <> Select || mixture.Channels.Length < round.Tried.Channels.Length)
        Trials = pupil.Trials + int64 trials
        Polished = pupil.Polished + (if round.Purpose = Polish then float trials else 0.0)
        Passed = pupil.Passed + int64 passed
        Mean = statistics.Sum / float trials
        Square = if round.Purpose = Polish then statistics.SumOfSquares / float trials else square
        Efficiency = mixture.Channels |> Array.sumBy (fun channel -> channel.Share * channel.Efficiency)
    }

/// Adapts to the matrix element and the cuts, with about an eighth of the trials that `precision` will take.
/// `execute` runs lessons and returns their statistics in the same order.
let train (plan: Plan) (seed: int64) (precision: float) (execute: Lesson[] -> Statistics[]) : Sampler =
    let count = plan.States.Length

    // Below this, rare large weights make the error of a short run too small.
    let leastEffort (pupil: Pupil) : float = sqrt (float count) * max 5e4 (1500.0 * float pupil.Mixture.Channels.Length)

    let study (effort: float) (pupil: Pupil) : Pupil option =
        nextRound count effort pupil |> Option.map (learn plan.Setup seed execute pupil)

    let rec introduce (pupil: Pupil) : Pupil =
        match study 0.0 pupil with
        | Some next -> introduce next
        | None -> pupil

    let rec refine (pupils: Pupil[]) : Pupil[] =
        let effort = min 3e6 (0.125 * relativeVariance pupils / (precision * precision))
        let next =
            Array.map2 (fun pupil share -> study (share * max effort (leastEffort pupil)) pupil) pupils (shares pupils)
        if Array.forall Option.isNone next then pupils else refine (Array.map2 defaultArg next pupils)

    let pupils =
        Array.init count (fun state ->
            introduce
                {
                    State = state
                    Mixture = plan.States[state].FirstMixture()
                    Rounds = 0
                    Selecting = true
                    Trials = 0L
                    Polished = 0.0
                    Passed = 0L
                    Mean = 0.0
                    Square = 0.0
                    Efficiency = 1.0
                })
        |> refine

    let states =
        Array.map2
            (fun (pupil: Pupil) share -> { State = pupil.State; Mixture = pupil.Mixture; Share = share })
            pupils
            (shares pupils)
    Sampler(states, pupils |> Array.sumBy _.Trials, pupils |> Array.sumBy _.Passed, relativeVariance pupils)
