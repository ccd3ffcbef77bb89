/// The rounds of adaptation: a fold of mixtures over their statistics. Its trials never enter a result.
module internal EcsHybrid.Physics.Adaptation

open EcsHybrid

type private Pupil =
    {
        State: int
        Mixture: Mixture
        /// Rounds that had enough events to learn from.
        Rounds: int
        Trials: int64
        Passed: int64
        /// ⟨w⟩, ⟨w²⟩ and the share of trials with a weight, in the last round.
        Mean: float
        Square: float
        Efficiency: float
    }

let private lessonSize: int = 2048

/// The random streams from this purpose on are adaptation's.
let private purpose: int = 16

/// Every state gets these rounds, in which it finds its channels.
let private firstRounds: int = 5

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

/// The trials of a state's next round; none once it has had its part of the effort. Rounds grow, so that the last,
/// which sets the grids' noise, is the largest.
let private wanted (states: int) (effort: float) (pupil: Pupil) : int =
    let forEvents (events: float) : float = min 1e6 (events / max pupil.Efficiency 1e-6)

    if pupil.Rounds < firstRounds then
        let events = max 3000.0 (60.0 * float pupil.Mixture.Channels.Length)
        let next = if pupil.Trials = 0L then events else min (forEvents events) (4.0 * float pupil.Trials)
        if pupil.Trials < patience states then int next else 0
    else
        let next = min 6e5 (0.4 * float pupil.Trials)
        if float pupil.Trials + next < effort then int next else 0

let private lessons (seed: int64) (pupil: Pupil) (trials: int) : Lesson[] =
    let sampler = Sampler([| { State = pupil.State; Mixture = pupil.Mixture; Share = 1.0 } |], 0L, 0L, nan)
    let detailed = min (2e6 / float pupil.Mixture.Channels.Length) 1e5 / max pupil.Efficiency 1e-6

    Array.init ((trials + lessonSize - 1) / lessonSize) (fun i ->
        { Sampler = sampler
          Stream = RandomStream(seed, pupil.State, purpose)
          First = pupil.Trials + int64 (i * lessonSize)
          Count = lessonSize
          WithDensities = float (i * lessonSize) < detailed })

let private learn (setup: Setup) (pupil: Pupil) (batches: Statistics[]) : Pupil =
    let trials = batches |> Array.sumBy _.Trials
    let passed = batches |> Array.sumBy _.Weights.Length
    let sum, squares = Learning.moments batches
    let firstDimension = if setup.Isr = Isr.None then 1 else 0

    { pupil with
        Mixture = Learning.improve firstDimension (pupil.Rounds >= 2) pupil.Mixture batches
        Rounds = pupil.Rounds + (if passed >= 300 then 1 else 0)
        Trials = pupil.Trials + int64 trials
        Passed = pupil.Passed + int64 passed
        Mean = sum / float trials
        Square = squares / float trials
        Efficiency = float passed / float trials }

/// Adapts to the matrix element and the cuts, with about an eighth of the trials that `precision` will take.
/// `execute` runs lessons and returns their statistics in the same order.
let train (plan: Plan) (seed: int64) (precision: float) (execute: Lesson[] -> Statistics[]) : Sampler =
    let count = plan.States.Length

    let study (effort: float) (pupil: Pupil) : Pupil option =
        match wanted count effort pupil with
        | 0 -> None
        | trials -> Some(learn plan.Setup pupil (execute (lessons seed pupil trials)))

    let rec introduce (pupil: Pupil) : Pupil =
        match study 0.0 pupil with
        | Some next -> introduce next
        | None -> pupil

    let rec refine (pupils: Pupil[]) : Pupil[] =
        let effort = min 4e6 (0.125 * relativeVariance pupils / (precision * precision))
        let next = Array.map2 (fun pupil share -> study (effort * share) pupil) pupils (shares pupils)
        if Array.forall Option.isNone next then pupils else refine (Array.map2 defaultArg next pupils)

    let pupils =
        Array.init count (fun state ->
            introduce
                { State = state
                  Mixture = plan.States[state].FirstMixture()
                  Rounds = 0
                  Trials = 0L
                  Passed = 0L
                  Mean = 0.0
                  Square = 0.0
                  Efficiency = 1.0 })
        |> refine

    let states = Array.map2 (fun (pupil: Pupil) share -> { State = pupil.State; Mixture = pupil.Mixture; Share = share }) pupils (shares pupils)
    Sampler(states, pupils |> Array.sumBy _.Trials, pupils |> Array.sumBy _.Passed, relativeVariance pupils)
