/// Zooms and the images of channels, against closed forms and plain counting.
module EcsHybrid.Tests.Generation.AdaptationTests

open System
open Expecto
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Tests

[<Tests>]
let tests =
    testList
        "Adaptation"
        [
            test "a zoom follows a cut that is narrower than a bin, and keeps the cross section" {
                // e⁺e⁻ → γ* → μ⁺μ⁻ has dσ/dc = (πα²/2s)(1 + c²). The window is a tenth of a bin.
                let model = { Electroweak.lep2 with Graphs = GraphSet.PhotonExchange }
                let generator = Generator(Runs.treeLevel { Runs.setup "mu- mu+" 100.0 with Model = model })
                let low, high, muon = 0.507, 0.510, Runs.leg "mu- mu+" "mu-"
                let cut (trial: Trial) = low < (trial.Hard muon).CosTheta && (trial.Hard muon).CosTheta < high
                let sampler = Runs.adapt generator 1L 1e-3 cut
                let sigma = (Runs.means generator sampler 1L 200_000 cut 1 (fun trial _ -> trial.Weights[0]))[0]
                let integral (c: float) = c + c * c * c / 3.0
                let perCosine = Math.PI * model.Alpha ** 2.0 / 2e4 * Physics.Constants.PicobarnsPerInverseGeV2
                Runs.agrees 0.0 sigma (perCosine * (integral high - integral low), 0.0) "σ"
                // Whole bins would leave 9 at the least.
                Expect.isLessThan sampler.RelativeVariance 1.0 "⟨w²⟩/⟨w⟩² − 1"
            }

            test "a zoom keeps the probability of each bin, and gives no cell less than a fiftieth" {
                let zoom = Zoom(0, 5, 4, Array.init Grid.Bins (fun cell -> if cell % 7 = 0 then 1.0 else 1e-9))

                for cells in Array.splitInto 4 zoom.Factors do
                    Check.relative 1e-14 (Array.average cells) 1.0 "the mean factor"

                Expect.isGreaterThanOrEqual (Array.min zoom.Factors) 0.02 "the least factor"
            }

            test "the aliases of a table give each cell exactly its height" {
                let random = Random 1

                for groups in [ 1; 2; 8 ] do
                    for power in [ 0.0; 1.0; 30.0; 300.0; infinity; nan ] do
                        let levels = Levels(Array.init Grid.Bins (fun _ -> random.NextDouble() ** power), groups)
                        let counts = Array.zeroCreate Grid.Bins

                        for step in 0 .. Grid.Bins * Levels.Mean - 1 do
                            let uniform = (float step + 0.5) / float (Grid.Bins * Levels.Mean)
                            let cell = int (Portable.Grids.drawBin levels (Numerics.Vector uniform)).[0]
                            counts[cell] <- counts[cell] + 1us

                        Expect.equal counts levels.Heights $"{groups} groups, power {power}"
                        Expect.isGreaterThan (Array.min counts) 0us "the least"
            }

            for names, count in [ "e- ve~ u d~", 1; "e- e+ e- e+", 4; "u u~ u u~ a", 4 ] do
                test $"the images of the channels of {names} have every graph's channel" {
                    let state = Plan(Runs.setup names 190.0).States[0]
                    let mixture, p = state.FirstMixture(), state.Process
                    let all = Channels.ofGraphs p (Graphs.everyGraph p)
                    Expect.equal mixture.ImagesEach count "exchanges"
                    Expect.isLessThanOrEqual (2 * count * mixture.Channels.Length) (3 * all.Length) "channels to adapt"
                    let images, same = set mixture.Images, [| 0 .. p.State.Length - 1 |]
                    Expect.all all (fun channel -> images.Contains(Symmetry.image channel same)) "channels"
                }
        ]
