/// Sampled helicities against their sum.
module EcsHybrid.Tests.Generation.SampledHelicityTests

open System
open System.Numerics
open Expecto
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Tests

/// The key of one of these trials for each combination of the signs of some legs.
let private everySign (legs: int) (trials: Trial[]) =
    let signs (trial: Trial) = [ for leg in Legs.members legs -> trial.Uniform(Draw.HelicitySigns, leg) < 0.5 ]
    let keys = trials |> Array.distinctBy signs |> Array.map (_.Number >> RandomStream(1L, 0, 0).Key)
    Expect.equal keys.Length (1 <<< Legs.size legs) "combinations of signs"
    keys

let private squared (plan: Plan) (program: Program) (point: FourMomentum[]) (key: uint64) =
    let arena = Lanes.Arena()
    let momenta, systems = LightCone.takeMomenta arena point.Length, Systems.takeSystems arena point.Length
    point |> Array.iteri (fun leg p -> momenta[leg].Store(0, program.Masses[leg], p))
    Systems.build program.Masses momenta systems
    let evaluator = Interpreter.Evaluator()
    let results = evaluator.Run(program, Vector(BitConverter.UInt64BitsToDouble key), momenta, systems)
    let mean = (results.Running.Mean plan.Helicities)[0]
    GC.KeepAlive((arena, evaluator))
    mean

let private polarised (names: string) (sqrtS: float) =
    { Runs.best (Runs.setup names sqrtS) with PolarisationMinus = -0.8; PolarisationPlus = 0.3 }

[<Tests>]
let tests =
    testList
        "Sampled helicities"
        [
            for names, legs in
                [ "e- ve~ u d~", 3; "e+ ve ta- vt~", 2; "ta- ta+ b b~", 3; "u u~ d d~", 3; "ta- vt~ c s~ a", 4 ] do
                test $"the mean over the signs of {names} is the sum over its helicities" {
                    let setup = polarised names 250.0
                    let plan = Plan setup
                    let state = plan.States[0]
                    let sampled = (SampledHelicities.choose 250.0 (0.0, 0.0) state.Process).Legs
                    Expect.equal (Legs.size sampled) legs "sampled legs"

                    let events = Runs.events (Generator setup) 1L 400
                    let keys = everySign sampled events

                    for trial in Array.take 30 events do
                        let point = Runs.hardMomenta trial
                        let mean = keys |> Array.averageBy (squared plan state.Sampled.Program point)
                        Check.relative 1e-7 mean (squared plan state.Nominal.Program point 0UL) $"event {trial.Number}"
                }

            test "an event shows the summed matrix element, and the signs hardly move its weight" {
                let setup = { polarised "e- ve~ u d~" 190.0 with RunningAlpha = false }
                let plan, events = Plan setup, Runs.events (Generator setup) 1L 400

                for trial in events do
                    let expected = squared plan plan.States[0].Nominal.Program (Runs.hardMomenta trial) 0UL
                    Check.relative 1e-6 (Runs.factor Factor.MatrixElement trial) expected $"event {trial.Number}"

                let noise = events |> Array.map (fun trial -> abs (Runs.factor Factor.SampledHelicities trial - 1.0))
                Expect.isLessThan (Array.sort noise).[noise.Length / 2] 1e-2 "the median"
                Expect.isGreaterThan (Array.max noise) 1e-6 "the largest"
            }

            for isr in [ Isr.Yfs; Isr.Coherent ] do
                test $"with {isr} photons, a variation leaves the run's weight alone and has the same noise" {
                    let setup = { polarised "mu- vm~ u d~" 250.0 with Isr = isr }
                    let varied = { setup with Variations = [| setup.Model; setup.Model |]; PolynomialPoints = 1 }

                    let events (setup: Setup) = Runs.events (Generator setup) 1L 300

                    for trial, plain in Array.zip (events varied) (events setup) do
                        let weights = trial.Weights.ToArray()
                        Expect.equal weights[0] (plain.Weights.ToArray()[0]) "the run's own weight"

                        for weight in weights[weights.Length - 2 ..] do
                            Check.relative 1e-12 weight weights[0] "a variation that changes nothing"
                }
        ]
