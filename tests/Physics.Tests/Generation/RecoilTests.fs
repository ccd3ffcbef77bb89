/// Orientation.EachLine, against the plain formulas and the kinematics that it promises.
module EcsHybrid.Tests.Generation.RecoilTests

open Expecto
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Tests

let private events names sqrtS = Runs.events (Generator(Runs.best (Runs.setup names sqrtS))) 1L 60_000
let private photons (trial: Trial) = List.init trial.PhotonCount trial.RestPhoton
let private isFast (trial: Trial) leg = (trial.Hard leg).E > 0.8 * (trial.Hard 0).E

[<Tests>]
let tests =
    testList
        "The recoil of each line"
        [
            test "a pair between two screened lines keeps its p_T" {
                let kicked (trial: Trial) =
                    trial.IsScreened 0
                    && trial.IsScreened 1
                    && List.forall (isFast trial) [ 2; 3 ]
                    && trial.EnergyLoss < 0.3
                    && photons trial |> List.exists (fun k -> k.Pt > 0.1)

                let chosen = events "e- e+ mu- mu+" 190.0 |> Array.filter kicked
                Expect.isGreaterThan chosen.Length 30 "events with a wide photon"

                for trial in chosen do
                    for leg in [ 4; 5 ] do
                        Expect.equal
                            ((trial.Rest leg).Px, (trial.Rest leg).Py)
                            ((trial.Hard leg).Px, (trial.Hard leg).Py)
                            "p_T"
            }

            test "the rest of the event keeps its masses, and so does a W that decays to a forward electron" {
                let mass (frame: int -> FourMomentum) first second = (frame first + frame second).Mass
                let all = events "e- ve~ u d~" 1000.0
                let fromW (trial: Trial) = trial.Transfer 0 < -100.0 && abs (mass trial.Hard 2 3 - 80.4) < 4.0
                Expect.isGreaterThan (Array.filter fromW all).Length 20 "screened electrons from a W"

                for trial in all |> Array.filter (fun trial -> trial.EnergyLoss < 0.99) do
                    for first, second in [ 4, 5; 3, 4 ] @ (if fromW trial then [ 2, 3 ] else []) do
                        Check.absolute
                            1e-5
                            (mass trial.Rest first second)
                            (mass trial.Hard first second)
                            "a pair's mass"
            }

            test "screening sees each lepton with its hard transfer, whatever the photons did to it" {
                let setup = Runs.best (Runs.setup "e- e+ mu- mu+" 190.0)
                let soft (trial: Trial) = trial.IsScreened 0 && trial.IsScreened 1 && trial.EnergyLoss < 1e-4
                let wide (trial: Trial) =
                    List.forall (fun leg -> isFast trial leg && (trial.Hard leg).Pt > 0.05) [ 2; 3 ]
                let chosen = events "e- e+ mu- mu+" 190.0 |> Array.filter (fun trial -> soft trial && wide trial)
                Expect.isGreaterThan chosen.Length 30 "events"

                for trial in chosen do
                    let charges = { A = trial.Hard 0; B = trial.Hard 1; C = trial.Hard 2; D = trial.Hard 3 }
                    let transfers = [ for line in 0..1 -> (trial.Hard line - trial.Hard(2 + line)).MassSquared ]
                    transfers |> List.iteri (fun line t -> Check.relative 1e-6 (trial.Transfer line) t "t")

                    let expected =
                        List.map (Screening.realWeight charges) (photons trial)
                        @ List.map (Screening.scaleFactor (190.0 * 190.0)) transfers
                        |> List.fold
                            (*)
                            (Screening.normalisationEpsilon (Screening.gammaShift charges) setup.InfraredCut)

                    Check.absolute
                        (0.01 * max 0.01 expected)
                        (trial.Weights[0] / trial.Weights[1])
                        expected
                        "the weight"
            }

            test "a radiative return keeps the p_T that collinear radiation gives its fermions" {
                let setup = Runs.best (Runs.setup "mu- mu+ ta- ta+" 190.0)
                let cut (trial: Trial) =
                    trial.EnergyLoss > 0.5 && [ 2..5 ] |> List.forall (fun leg -> (trial.Lab leg).Pt > 5.0)
                let collinear = (Runs.crossSections { setup with Isr = Isr.Collinear } 60_000 cut)[0]
                // Wide photons and the helicity flip differ by a few per cent. KeepSmallestTransfer loses a third.
                Runs.agrees 0.05 ((Runs.crossSections setup 60_000 cut)[0]) (collinear.Value, collinear.Error) "σ"
            }

            for isr in [ Isr.Yfs; Isr.Coherent ] do
                test $"both vector widths give the same events with %O{isr}" {
                    let setup = { Runs.best (Runs.setup "e- e+ e- e+" 190.0) with Isr = isr }
                    let events width = Runs.events (Generator(setup, width)) 1L 2000

                    for portable, best in Array.zip (events LaneWidth.Portable) (events LaneWidth.Best) do
                        Check.relative 1e-6 portable.Weights[1] best.Weights[1] "the weight"
                        Check.absolute 1e-7 (portable.Rest 2).Px (best.Rest 2).Px "p_x"
                }
        ]
