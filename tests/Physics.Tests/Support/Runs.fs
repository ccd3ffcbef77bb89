/// Runs the generator on one thread, without the host.
module internal EcsHybrid.Tests.Runs

open System
open EcsHybrid
open EcsHybrid.Physics

/// The PDG codes of "e- ve~ u d~", in that order.
let codes (names: string) : int[] = names.Split ' ' |> Array.map (fun name -> Particle.names[name])

let everyState: Lazy<int[][]> = lazy (FinalState.all 4 true)

/// The paper's parameters and conventions.
let setupFor (state: int[]) (sqrtS: float) : Setup =
    {
        States = [| FinalState.canonical state |]
        Model = Electroweak.lep2
        Variations = [||]
        Corrections = Corrections.All
        Isr = Isr.Yfs
        Screening = true
        RunningAlpha = true
        Normalisation = Normalisation.HalfEpsilon
        Orientation = Orientation.KeepSmallestTransfer
        InfraredCut = 1e-6
        MaxEnergyLoss = 0.99
        ResidualOrder = 3
        ScreeningCone = Math.PI / 18.0
        PolarisationMinus = 0.0
        PolarisationPlus = 0.0
        Beams =
            {
                EnergyMinus = sqrtS / 2.0
                EnergyPlus = sqrtS / 2.0
                SpreadMinus = 0.0
                SpreadPlus = 0.0
                CrossingAngle = 0.0
                SpreadCorrelation = 0.0
                Table = None
            }
        OnlyBeamsRadiate = false
        PolynomialPoints = 0
    }

let setup (names: string) (sqrtS: float) : Setup = setupFor (codes names) sqrtS

/// The same in our own conventions.
let best (setup: Setup) : Setup =
    { setup with
        Model = { setup.Model with Conventions = Conventions.Default }
        Normalisation = Normalisation.Epsilon
        Orientation = Orientation.EachLine
        MaxEnergyLoss = 1.0
    }

/// The bare matrix element, with nothing on top.
let treeLevel (setup: Setup) : Setup =
    { setup with Isr = Isr.None; RunningAlpha = false; Corrections = Corrections.None }

let hardMomenta (trial: Trial) : FourMomentum[] = Array.init trial.LegCount trial.Hard

let factor (name: Factor) (trial: Trial) : float =
    trial.Details().Factors |> Array.pick (fun (struct (own, value)) -> if own = name then Some value else None)

/// Where a particle stands in the trials of a state.
let leg (names: string) (name: string) : int =
    2 + Array.IndexOf(FinalState.canonical (codes names), Particle.names[name])

let noCut (_: Trial) : bool = true

let sink (cut: Trial -> bool) (record: Trial -> unit) : ISink =
    { new ISink with
        member _.Accepts trial = cut trial
        member _.Record _ = true
        member _.Keep trial = record trial
        member _.Emphasis _ = 1.0
    }

/// Every channel, as it is before adaptation.
let untrained (setup: Setup) : Sampler = Generator(setup).Untrained()

let workersFor (generator: Generator) (cuts: ISink) : IWorkers =
    let worker = generator.NewWorker()

    { new IWorkers with
        member _.Map(count, work) = Array.init count (fun i -> work.Invoke(i, worker, cuts))
    }

let workers (generator: Generator) (cut: Trial -> bool) : IWorkers = workersFor generator (sink cut ignore)

/// Without the search, which only narrow regions need.
let adapt (generator: Generator) (seed: int64) (precision: float) (cut: Trial -> bool) : Sampler =
    generator.Adapt(seed, precision, false, workers generator cut).Sampler

let visit (generator: Generator) (sampler: Sampler) (seed: int64) (trials: int) (target: ISink) : unit =
    let worker = generator.NewWorker()

    for first in 0 .. generator.BatchSize .. trials - 1 do
        worker.Run(sampler, RandomStream(seed, 0, 0), int64 first, min generator.BatchSize (trials - first), target)

/// The events among some trials of the untrained channels, by number.
let events (generator: Generator) (seed: int64) (trials: int) : Trial[] =
    let kept = ResizeArray()
    visit generator (generator.Untrained()) seed trials (sink noCut (fun trial -> kept.Add(trial.Freeze())))
    kept |> Seq.sortBy _.Number |> Array.ofSeq

/// A mean over trials, with its statistical error.
type Estimate = { Value: float; Error: float }

/// The means of `count` functions of a trial, which are zero for a trial that fails.
let means
    (generator: Generator)
    (sampler: Sampler)
    (seed: int64)
    (trials: int)
    (cut: Trial -> bool)
    (count: int)
    (value: Trial -> int -> float)
    : Estimate[] =
    let sums, squares = Array.zeroCreate count, Array.zeroCreate count

    let record (trial: Trial) : unit =
        for i in 0 .. count - 1 do
            let x = value trial i
            sums[i] <- sums[i] + x
            squares[i] <- squares[i] + x * x

    visit generator sampler seed trials (sink cut record)
    let n = float trials
    Array.map2 (fun sum square -> { Value = sum / n; Error = sqrt (square - sum * sum / n) / n }) sums squares

/// The cross section in fb under each of the five standard weights.
let crossSections (setup: Setup) (trials: int) (cut: Trial -> bool) : Estimate[] =
    let generator = Generator setup
    means generator (adapt generator 1L 1e-2 cut) 1L trials cut 5 (fun trial i -> 1e3 * trial.Weights[i])

/// Within three combined standard deviations, plus a share of the expected value.
let agrees (allowance: float) (actual: Estimate) (expected: float, error: float) (what: string) : unit =
    Check.absolute
        (3.0 * sqrt (actual.Error ** 2.0 + error ** 2.0) + allowance * abs expected)
        actual.Value
        expected
        what
