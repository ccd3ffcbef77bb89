/// The weights of events against the public formulas, and the photons against closed forms.
module EcsHybrid.Tests.Generation.WeightTests

open System
open Expecto
open MathNet.Numerics
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Tests

let private mass = Generate.electronMass
let private photons (trial: Trial) = List.init trial.PhotonCount trial.RestPhoton
let private weights (trial: Trial) = trial.Weights.ToArray()

/// A line's screened lepton, by the rule of docs/physics.md.
let private lepton (setup: Setup) (trial: Trial) (line: int) =
    [ 2..5 ]
    |> List.filter (fun leg -> setup.States[0][leg - 2] = (1 - 2 * line) * Particle.Electron)
    |> List.map trial.Rest
    |> List.filter (fun p -> p.AngleTo(trial.Rest line) <= setup.ScreeningCone)
    |> List.sortBy (fun p -> p.Dot(trial.Rest line))
    |> List.tryHead

let private checkScreening (setup: Setup) (trial: Trial) =
    let a, b, w = trial.Rest 0, trial.Rest 1, weights trial
    let leptons = List.map (lepton setup trial) [ 0; 1 ]
    let standIn = Option.defaultValue (Screening.fictitiousElectron a.E mass)
    let charges = { A = a; B = b; C = standIn leptons[0]; D = standIn leptons[1] }
    let transfers =
        List.zip [ a; b ] leptons |> List.choose (fun (beam, p) -> p |> Option.map (fun p -> (beam - p).MassSquared))
    let product f = List.fold (fun total x -> total * f x) 1.0
    let alpha = RunningAlpha.alpha (mass, setup.Model.MassOf 13, setup.Model.MassOf 15)
    Check.relative 1e-6 (w[1] / w[3]) (transfers |> product (fun t -> (alpha t / setup.Model.Alpha) ** 2.0)) "running"

    if transfers.IsEmpty then
        Expect.equal (w[0], w[4]) (w[1], w[1]) "no line is screened"
    else
        let shift = Screening.gammaShift charges
        let rest =
            product (Screening.realWeight charges) (photons trial)
            * product (Screening.scaleFactor (a + b).MassSquared) transfers
        let close actual expected = Check.absolute (1e-6 * max 1.0 expected) actual expected $"event {trial.Number}"
        close (w[0] / w[1]) (rest * Screening.normalisationHalfEpsilon shift setup.InfraredCut)
        close (w[4] / w[1]) (rest * Screening.normalisationEpsilon shift setup.InfraredCut)

/// σ(v < 1e-3)/σ_Born, far from any threshold.
let private softShare (setup: Setup) =
    let born = (Runs.crossSections { setup with Isr = Isr.None } 400_000 Runs.noCut)[0]
    let soft = (Runs.crossSections setup 400_000 (fun trial -> trial.EnergyLoss < 1e-3))[0]
    let ratio = soft.Value / born.Value
    {
        Runs.Value = ratio
        Runs.Error = ratio * sqrt ((soft.Error / soft.Value) ** 2.0 + (born.Error / born.Value) ** 2.0)
    }

[<Tests>]
let tests =
    let wPair = Runs.setup "mu- vm~ u d~" 250.0
    let gamma = Yfs.gamma (250.0 * 250.0) mass
    let softLimit (gamma: float) =
        1e-3 ** gamma * exp (-gamma * Constants.EulerMascheroni + 0.75 * gamma) / SpecialFunctions.Gamma(1.0 + gamma)

    testList
        "Weights of events"
        [
            for names, sqrtS in
                [ "e- ve~ u d~", 190.0; "e+ ve mu- vm~", 1000.0; "e- e+ s s~", 190.0; "e- e+ e- e+", 10.58 ] do
                test $"screening of {names} is that of the plain formulas" {
                    let setup = Runs.setup names sqrtS
                    let events = Runs.events (Generator setup) 1L 1500
                    Expect.isGreaterThan
                        (events |> Array.filter (fun e -> e.IsScreened 0 || e.IsScreened 1)).Length
                        200
                        "screened events"
                    Array.iter (checkScreening setup) events
                }

            test "the residuals are those of the plain formula, at every order" {
                let atOrder order =
                    Runs.events (Generator { wPair with ResidualOrder = order; InfraredCut = 1e-8 }) 1L 300

                for order in 1..3 do
                    for trial, lowest in Array.zip (atOrder order) (atOrder 0) do
                        let expected = Yfs.residuals order gamma 250.0 (photons trial)
                        Check.absolute 1e-11 ((weights trial)[0] / (weights lowest)[0]) expected $"order {order}"
            }

            test "the Coulomb factor is that of the plain formula, and acts on the W-pair graphs" {
                let model = Electroweak.lep2
                let splat (x: float) = System.Numerics.Vector<float> x

                for sqrtS, first, second in
                    [ 10.0, 2.0, 3.0; 150.0, 80.0, 60.0; 161.0, 80.4, 80.59; 190.0, 79.0, 81.0; 3000.0, 80.0, 5.0 ] do
                    let s, s1, s2 = sqrtS * sqrtS, first * first, second * second
                    let inLanes =
                        (Portable.Formulas.Coulomb.factor model.MassW model.WidthW (splat s) (splat s1) (splat s2))[0]
                    Check.absolute 1e-10 inLanes (Coulomb.factor model.MassW model.WidthW s s1 s2) $"{sqrtS} GeV"

                // On both W peaks the other graphs are a per-cent effect.
                let events corrections =
                    Runs.events
                        (Generator { Runs.setup "mu- vm~ u d~" 170.0 with Isr = Isr.None; Corrections = corrections })
                        1L
                        2000
                let masses (trial: Trial) = (trial.Hard 2 + trial.Hard 3).Mass, (trial.Hard 4 + trial.Hard 5).Mass
                let onPeak (trial: Trial, _) =
                    let m1, m2 = masses trial in abs (m1 - model.MassW) < 0.5 && abs (m2 - model.MassW) < 0.5
                let pairs = Array.zip (events Corrections.Coulomb) (events Corrections.None) |> Array.filter onPeak
                Expect.isNonEmpty pairs "events on both peaks"

                for trial, bare in pairs do
                    let m1, m2 = masses trial
                    let expected = Coulomb.factor model.MassW model.WidthW (170.0 * 170.0) (m1 * m1) (m2 * m2) - 1.0
                    Check.relative 0.1 ((weights trial)[0] / (weights bare)[0] - 1.0) expected "f − 1"
            }

            test "a weight is the product of its named factors" {
                for setup in [ Runs.best (Runs.setup "e- ve~ u d~" 190.0); { wPair with Isr = Isr.Collinear } ] do
                    for trial in Runs.events (Generator setup) 1L 200 do
                        let product =
                            trial.Details().Factors
                            |> Array.fold (fun product (struct (_, value)) -> product * value) 1.0
                        Check.relative 1e-14 product ((weights trial)[0]) "the weight"
            }

            test "PhotonAlpha is the coupling of radiated photons" {
                let half = { wPair with Model = { wPair.Model with PhotonAlpha = Physics.Constants.Alpha0 / 2.0 } }
                let virtualPart = exp (half.PhotonAlpha / Math.PI * (Math.PI ** 2.0 / 3.0 - 0.5))
                Runs.agrees 0.0 (softShare half) (softLimit (gamma / 2.0) * virtualPart, 0.0) "YFS"
                Runs.agrees 0.0 (softShare { half with Isr = Isr.Collinear }) (softLimit (gamma / 2.0), 0.0) "collinear"
            }

            test "a batch allocates nothing for its trials" {
                let generator = Generator wPair
                let sampler, worker, sink = Runs.untrained wPair, generator.NewWorker(), Runs.sink Runs.noCut ignore
                let run () = worker.Run(sampler, RandomStream(1L, 0, 0), 0L, generator.BatchSize, sink)
                run ()
                let before = GC.GetAllocatedBytesForCurrentThread()
                run ()
                Expect.equal (GC.GetAllocatedBytesForCurrentThread() - before) 0L "bytes"
            }

            test "both vector widths give the same events" {
                let setup = Runs.setup "e- e+ mu- mu+" 190.0
                let events width = Runs.events (Generator(setup, width)) 1L 2000

                for portable, best in Array.zip (events LaneWidth.Portable) (events LaneWidth.Best) do
                    Expect.equal portable.Number best.Number "the trial"
                    Check.relative 1e-7 ((weights portable)[1]) ((weights best)[1]) "the weight"
            }

            test "a variation weighs an event as a run with its model does" {
                let other =
                    { Electroweak.lep2 with
                        Alpha = 1.0 / 130.0
                        AlphaS = 0.13
                        Couplings = { Electroweak.standardCouplings with LambdaGamma = 0.3 }
                    }

                let setup = Runs.setup "e- ve~ u d~" 190.0
                let varied = Runs.events (Generator { setup with Variations = [| other |] }) 1L 500

                // Each run has the noise of its own model's sampled helicities.
                let summed (trial: Trial) (i: int) = (weights trial)[i] / Runs.factor Factor.SampledHelicities trial

                for trial, direct in Array.zip varied (Runs.events (Generator { setup with Model = other }) 1L 500) do
                    Check.relative 1e-12 (summed trial 5) (summed direct 0) "the weight"
            }

            test "YFS photons have the soft limit of their form factor" {
                let virtualPart = exp (Physics.Constants.Alpha0 / Math.PI * (Math.PI ** 2.0 / 3.0 - 0.5))
                Runs.agrees 0.0 (softShare wPair) (softLimit gamma * virtualPart, 0.0) "F(γ) e^(3γ/4) v^γ"
            }

            test "collinear photons have the same soft limit, without the constant" {
                Runs.agrees
                    0.0
                    (softShare { wPair with Isr = Isr.Collinear })
                    (softLimit gamma, 0.0)
                    "F(γ) e^(3γ/4) v^γ"
            }

            test "collinear ISR is the convolution of the Born with two structure functions" {
                // The mean of x₁x₂ factorises, and a trial's weight over its Born is a sample of D(x₁)D(x₂).
                let setup = { Runs.setup "mu- vm~ u d~" 250.0 with Isr = Isr.Collinear; MaxEnergyLoss = 0.9999 }
                let plan, random = Plan setup, Random 1
                let space = Portable.Lanes.Workspace plan.Layout.Rows
                let state, record = plan.States[0], Portable.Records.Record(space.Rows, plan.Layout)
                let width = System.Numerics.Vector<float>.Count

                let samples =
                    [|
                        for _ in 1 .. 400_000 / width do
                            let fill f = System.Numerics.Vector<float>(Array.init width f)
                            let keys = fill (fun _ -> BitConverter.Int64BitsToDouble(random.NextInt64()))
                            space.Rows[plan.Layout.Variables] <-
                                fill (fun _ -> (if random.Next 2 = 0 then 1.0 else 1.0 / 64.0) * random.NextDouble())
                            Portable.Energies.drawBeams setup state 250.0 keys record |> ignore
                            Portable.Energies.drawEnergyLoss setup state record
                            Portable.Collinear.draw setup plan.Layout.Legs keys record
                            let weights =
                                space.Rows[plan.Layout.RadiationWeight] * Portable.Collinear.weight setup false record

                            for lane in 0 .. width - 1 do
                                let density = if space.Rows[plan.Layout.Variables][lane] < 1.0 / 64.0 then 32.5 else 0.5
                                (1.0 - space.Rows[plan.Layout.EnergyLoss][lane]) * weights[lane] / density
                    |]

                GC.KeepAlive space
                let mean = Array.average samples
                let error =
                    sqrt (samples |> Array.averageBy (fun x -> (x - mean) ** 2.0) |> fun v -> v / float samples.Length)
                // The second moment of the electron's distribution at leading log: e^(−2η/3) for each beam, with η = γ/2.
                Runs.agrees 0.0 { Value = mean; Error = error } (exp (-2.0 * gamma / 3.0), 0.0) "⟨x₁x₂⟩"
            }
        ]
