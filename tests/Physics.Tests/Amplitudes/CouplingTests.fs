/// The running couplings inside amplitudes: the photon's, and the Higgs boson's to quarks.
module EcsHybrid.Tests.Amplitudes.CouplingTests

open Expecto
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Tests

let private born names sqrtS = { Runs.best (Runs.setup names sqrtS) with Isr = Isr.None }
let private events setup = Runs.events (Generator setup) 1L 40_000
let private running (trial: Trial) = trial.Weights[0] / trial.Weights[2]
let private squared (q2: float) = (RunningAlpha.atVirtuality Electroweak.lep2 (abs q2) / Electroweak.lep2.Alpha) ** 2.0

[<Tests>]
let tests =
    testList
        "Running couplings"
        [
            test "each forward line couples once, with α(t)" {
                let fusion (trial: Trial) =
                    List.forall (fun line -> trial.IsScreened line && trial.Transfer line > -1e-3) [ 0; 1 ]
                    && List.forall (fun leg -> (trial.Hard leg).E > 90.0) [ 2; 3 ]
                    && List.forall (fun leg -> abs (trial.Hard leg).CosTheta < 0.9) [ 4; 5 ]
                let chosen = events (born "e- e+ mu- mu+" 190.0) |> Array.filter fusion
                Expect.isGreaterThan chosen.Length 10 "events"

                for trial in chosen do
                    Check.relative
                        1e-4
                        (running trial)
                        (squared (trial.Transfer 0) * squared (trial.Transfer 1))
                        "the factor"
            }

            test "each timelike photon couples at its own mass" {
                // Two light pairs far apart are two photons from the beams' line.
                let pair (trial: Trial) first = (trial.Hard first + trial.Hard(first + 1)).MassSquared
                let light (trial: Trial) =
                    pair trial 2 < 1.0 && pair trial 4 < 25.0 && (trial.Hard 2 + trial.Hard 3).CosTheta > 0.999
                let chosen = events (born "mu- mu+ ta- ta+" 500.0) |> Array.filter light
                Expect.isGreaterThan chosen.Length 3 "events"

                for trial in chosen do
                    Check.relative 2e-3 (running trial) (squared (pair trial 2) * squared (pair trial 4)) "the factor"
            }

            test "the photon of a fermion pair couples with α(s) at any energy" {
                let model = { (born "mu- mu+" 1000.0).Model with Graphs = GraphSet.PhotonExchange }

                for trial in Array.take 20 (events { born "mu- mu+" 1000.0 with Model = model }) do
                    Check.relative 1e-6 (running trial) (squared 1e6) "the factor"
            }

            test "W pairs at 3 TeV keep their weights" {
                for trial in events (born "mu- vm~ u d~" 3000.0) do
                    Check.relative 1e-12 (running trial) 1.0 "the factor"
            }

            test "single W at 3 TeV keeps its cancellations: σ moves by no more than α does" {
                let wide (trial: Trial) = (trial.Hard 2).Pt > 20.0 && (trial.Hard 4 + trial.Hard 5).Mass > 45.0
                let sigma = Runs.crossSections (born "e- ve~ u d~" 3000.0) 100_000 wide
                Check.absolute 0.015 (sigma[0].Value / sigma[2].Value) 1.02 "the ratio"
            }

            for names in [ "e- ve~ u d~"; "e- e+ mu- mu+"; "e- e+ ve ve~"; "u u~ d d~" ] do
                test $"the Ward identity of {names} holds with the running coupling" {
                    let setup = born names 60.0
                    let program = Plan(setup).States[0].Nominal.Program
                    let points = events setup |> Array.map Runs.hardMomenta |> Array.filter (Points.apart 3e-5)
                    Expect.isGreaterThan program.RunningAmplitudes 0 "the coupling runs"

                    for point in Array.take 20 points do
                        Check.relative 1e-7 (Points.inGauge 0 program point) (Points.inGauge -1 program point) "|M|²"
                }

            test "α_s and the quark masses run to the known values at the Higgs mass" {
                let masses = Electroweak.lep2.Masses.SetItem(5, 4.18).SetItem(4, 1.27)
                let model =
                    { Electroweak.lep2 with
                        AlphaS = 0.118
                        MassH = 125.0
                        Masses = masses
                        Conventions = Conventions.Default
                    }
                Check.relative 2e-3 (Qcd.alphaS model 125.0) 0.1126 "α_s"
                Check.relative 5e-3 (Higgs.yukawaMass model 5) 2.79 "m_b"
                Check.relative 0.02 (Higgs.yukawaMass model 4) 0.615 "m_c"
                Check.relative 3e-3 (Qcd.higgsFactor model) 1.24 "the QCD factor"
                // b, τ and c have 58.2, 6.3 and 2.9 % of 4.09 MeV.
                Check.relative 0.02 (Higgs.twoBodyWidth model true) (0.674 * 4.09e-3) "the two-body width"
            }
        ]
