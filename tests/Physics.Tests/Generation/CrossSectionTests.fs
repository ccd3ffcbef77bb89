/// Cross sections against the paper, KoralW, MadGraph and Racah's formula (see tests/reference/README.md).
module EcsHybrid.Tests.Generation.CrossSectionTests

open System
open Expecto
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Tests

let private singleW = "e- ve~ u d~"

let private table2Cuts =
    let e, u, d = Runs.leg singleW "e-", Runs.leg singleW "u", Runs.leg singleW "d~"
    fun (trial: Trial) -> (trial.Lab e).CosTheta >= 0.997 && (trial.Lab u + trial.Lab d).Mass >= 45.0

let private leptonicCuts =
    let e, muon = Runs.leg "e- ve~ mu+ vm" "e-", Runs.leg "e- ve~ mu+ vm" "mu+"
    fun (trial: Trial) ->
        (trial.Lab e).CosTheta >= 0.997 && (trial.Lab muon).E >= 15.0 && abs (trial.Lab muon).CosTheta <= 0.997

let private doubleTag leastMass (trial: Trial) =
    let tagged line =
        let degrees = (trial.Lab(2 + line)).AngleTo(trial.Lab line) * 180.0 / Math.PI in
        0.2 <= degrees && degrees <= 2.0
    tagged 0 && tagged 1 && (trial.Lab 4 + trial.Lab 5).Mass >= leastMass

/// With KoralW's fixed widths.
let private bare names sqrtS =
    { Runs.setup names sqrtS with
        Corrections = Corrections.None
        Model = { Electroweak.lep2 with Scheme = WidthScheme.FixedWidth }
    }

let private born names sqrtS = { bare names sqrtS with Isr = Isr.None; RunningAlpha = false }
let private madGraphBorn = { born singleW 190.0 with Model = Electroweak.lep2 }

/// KoralW's values without ISR, and with it under the weights 3 (neither), 2 (screening) and 0 (both).
let private koralW names sqrtS what cuts withoutIsr withIsr =
    test $"{names} at {sqrtS} GeV, {what}" {
        Runs.agrees 0.0 ((Runs.crossSections (born names sqrtS) 300_000 cuts)[0]) withoutIsr "without ISR"
        let sigma = Runs.crossSections (bare names sqrtS) 300_000 cuts

        for weight, expected in List.zip (List.take (List.length withIsr) [ 3; 2; 0 ]) withIsr do
            Runs.agrees 0.0 sigma[weight] expected $"weight {weight}"
    }

let private table2 sqrtS paper percentages =
    test $"Table 2 at {sqrtS} GeV" {
        let generator = Generator(Runs.setup singleW sqrtS)
        let value (trial: Trial) i = 1e3 * (if i = 0 then trial.Weights[0] else trial.Weights[0] - trial.Weights[i])
        let sums = Runs.means generator (Runs.adapt generator 1L 3e-3 table2Cuts) 1L 1_000_000 table2Cuts 4 value
        Runs.agrees 0.004 sums[0] (paper, 0.0) "σ"

        percentages
        |> List.iteri (fun i expected ->
            // The difference's relative error bounds the ratio's, as the two sums go together.
            let difference, scale = sums[i + 1], 100.0 / sums[0].Value
            Runs.agrees
                0.0
                { Value = difference.Value * scale; Error = difference.Error * scale }
                expected
                $"column {i + 1}")
    }

/// Short runs, each with its own adaptation, against another program's value.
let private pulls what setup cuts (expected, error) =
    test $"the errors of {what} are true over 40 seeds" {
        let generator = Generator setup
        let run seed =
            let sampler = Runs.adapt generator seed 1e-2 cuts
            (Runs.means generator sampler seed 4096 cuts 1 (fun trial _ -> 1e3 * trial.Weights[0]))[0]
        let runs = List.map run [ 1L .. 40L ]
        let width =
            sqrt (runs |> List.averageBy (fun run -> (run.Value - expected) ** 2.0 / (run.Error ** 2.0 + error ** 2.0)))
        // Three standard deviations of the width of 40 pulls.
        Check.absolute 0.34 width 1.0 "the width of the pulls"
        let mean =
            {
                Runs.Value = List.averageBy (fun (run: Runs.Estimate) -> run.Value) runs
                Runs.Error = sqrt (runs |> List.sumBy (fun run -> run.Error ** 2.0)) / 40.0
            }
        Runs.agrees 0.0 mean (expected, error) "their mean"
    }

[<Tests>]
let tests =
    testList
        "Cross sections"
        [
            table2 190.0 87.11 [ 5.65, 0.15; -5.16, 0.02; 0.81, 0.14 ]
            table2 200.0 103.60 [ 5.49, 0.15; -5.13, 0.02; 0.67, 0.15 ]
            table2 500.0 807.56 [ 4.92, 0.21; -4.68, 0.02; 0.51, 0.21 ]
            koralW singleW 190.0 "Table 2's cuts" table2Cuts (98.08, 0.16) [ 87.56, 0.19 ]
            koralW "mu- vm~ u d~" 161.0 "no cut" Runs.noCut (150.10, 0.29) [ 107.70, 0.19 ]
            koralW "mu- vm~ u d~" 190.0 "no cut" Runs.noCut (646.5, 0.8) [ 577.7, 0.6 ]
            koralW
                "e- ve~ mu+ vm"
                190.0
                "a lone muon"
                leptonicCuts
                (31.74, 0.13)
                [ 28.53, 0.17; 30.19, 0.23; 28.72, 0.21 ]
            koralW
                "e- e+ s s~"
                190.0
                "above 10 GeV"
                (doubleTag 10.0)
                (321.4, 1.5)
                [ 298.5, 1.1; 327.1, 1.7; 304.8, 1.5 ]
            koralW
                "e- e+ s s~"
                190.0
                "above 45 GeV"
                (doubleTag 45.0)
                (6.705, 0.037)
                [ 6.045, 0.028; 6.634, 0.040; 6.165, 0.037 ]

            test "Table 2's Born is that of MadGraph's amplitude" {
                Runs.agrees 0.0 ((Runs.crossSections madGraphBorn 500_000 table2Cuts)[0]) (97.63, 0.07) "σ"
            }

            for sqrtS in [ 10.58; 190.0 ] do
                test $"e- e+ e- e+ with no cut follows Racah's formula at {sqrtS} GeV" {
                    let setup =
                        { born "e- e+ e- e+" sqrtS with Model = { Electroweak.lep2 with Alpha = Constants.Alpha0 } }
                    let m = Generate.electronMass
                    let l = log (sqrtS * sqrtS / (m * m))
                    let racah =
                        Constants.Alpha0 ** 4.0 / (Math.PI * m * m)
                        * (28.0 / 27.0 * l ** 3.0 - 178.0 / 27.0 * l * l - 11.8 * l + 104.0)
                    let sigma = (Runs.crossSections setup 200_000 Runs.noCut)[0]
                    Runs.agrees 0.001 sigma (racah * Constants.PicobarnsPerInverseGeV2 * 1e3, 0.0) "σ"
                }

            for what, setup in
                [
                    singleW, Runs.setup singleW 190.0
                    "e- e+ mu- mu+ by our conventions", Runs.best (Runs.setup "e- e+ mu- mu+" 10.58)
                ] do
                test $"{what} does not depend on ε" {
                    let at epsilon = Runs.crossSections { setup with InfraredCut = epsilon } 300_000 Runs.noCut
                    let coarse, fine = at 1e-4, at 1e-9

                    for weight in [ 0; 1; 4 ] do
                        Runs.agrees 0.0 fine[weight] (coarse[weight].Value, coarse[weight].Error) $"weight {weight}"
                }

            test "a very narrow mass window is learnt, and holds its share of a wider one" {
                let u, d = Runs.leg singleW "u", Runs.leg singleW "d~"
                let density width =
                    let inside (trial: Trial) =
                        table2Cuts trial && abs ((trial.Lab u + trial.Lab d).Mass - 60.0) < width / 2.0
                    let sigma = (Runs.crossSections (Runs.setup singleW 190.0) 2_000_000 inside)[0]
                    { Runs.Value = sigma.Value / width; Runs.Error = sigma.Error / width }
                let narrow, wide = density 0.02, density 1.0
                Expect.isLessThan (narrow.Error / narrow.Value) 0.05 "the error"
                Runs.agrees 0.0 narrow (wide.Value, wide.Error) "dσ/dM"
            }

            test "charge-conjugate states have equal cross sections" {
                let sigma names = (Runs.crossSections (Runs.setup names 500.0) 300_000 Runs.noCut)[0]
                let conjugate = sigma "e+ ve s c~"
                Runs.agrees 0.0 (sigma "e- ve~ c s~") (conjugate.Value, conjugate.Error) "σ"
            }

            pulls "Table 2's Born" madGraphBorn table2Cuts (97.63, 0.07)
            pulls "W pairs with ISR" (bare "mu- vm~ u d~" 190.0) Runs.noCut (577.7, 0.6)
            pulls "a lone muon with screening" (bare "e- ve~ mu+ vm" 190.0) leptonicCuts (28.72, 0.21)
        ]
