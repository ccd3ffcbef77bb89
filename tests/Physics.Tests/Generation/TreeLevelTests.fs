/// Tree-level cross sections of two to five particles, against closed forms and other programs.
module EcsHybrid.Tests.Generation.TreeLevelTests

open System
open Expecto
open MathNet.Numerics.Integration
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Tests

let private degree = Math.PI / 180.0
let private alpha = Constants.Alpha0
let private femtobarns = 1e3 * Constants.PicobarnsPerInverseGeV2
let private qed = { Electroweak.lep2 with Alpha = alpha; Graphs = GraphSet.PhotonExchange }

let private rate what names sqrtS model cuts expected =
    test $"{names} at {sqrtS} GeV: {what}" {
        let sigma = (Runs.crossSections { Runs.treeLevel (Runs.setup names sqrtS) with Model = model } 200_000 cuts)[0]
        Expect.isLessThan (sigma.Error / sigma.Value) 0.01 "the error"
        Runs.agrees 0.0 sigma expected "σ"
    }

let private photonCuts (trial: Trial) =
    let photon, isCentral = trial.Lab 6, (fun (p: FourMomentum) -> p.E > 1.0 && abs p.CosTheta < cos (10.0 * degree))

    isCentral photon
    && List.forall (fun leg -> isCentral (trial.Lab leg) && (trial.Lab leg).AngleTo photon > 5.0 * degree) [ 2; 4; 5 ]
    && (trial.Lab 4 + trial.Lab 5).Mass > 10.0

let private jetCuts (trial: Trial) =
    List.allPairs [ 2..5 ] [ 2..5 ] |> List.forall (fun (i, j) -> i >= j || (trial.Lab i + trial.Lab j).Mass > 10.0)

/// (4πα²/3s) β(3 − β²)/2.
let private pairRate (mass: float) (s: float) =
    let beta = sqrt (1.0 - 4.0 * mass * mass / s)
    femtobarns * 4.0 * Math.PI * alpha * alpha / (3.0 * s) * beta * (3.0 - beta * beta) / 2.0, 0.0

/// dσ/d cos θ = (πα²/2s) [(3 + c²)/(1 − c)]².
let private bhabha (low: float) (high: float) (s: float) =
    let perLogAngle (x: float) = exp x * sin (exp x) * ((3.0 + cos (exp x) ** 2.0) / (1.0 - cos (exp x))) ** 2.0
    femtobarns * Math.PI * alpha * alpha / (2.0 * s) * GaussLegendreRule.Integrate(perLogAngle, log low, log high, 64),
    0.0

/// For both beams: dσ/dy = 2 · 4α r² (4/3 − 4y/3 + y²)/y · [ln(s(1 − y)/m²y) − 1/2] (Altarelli and Buccella, 1964).
let private bremsstrahlung (least: float) (s: float) =
    let m2 = Generate.electronMass ** 2.0
    let spectrum (y: float) = (4.0 / 3.0 * (1.0 - y) + y * y) / y * (log (s * (1.0 - y) / (m2 * y)) - 0.5)
    femtobarns * 8.0 * alpha ** 3.0 / m2 * GaussLegendreRule.Integrate(spectrum, least, 1.0, 256), 0.0

/// 12π Γ_e Γ_ν/(M²Γ²) on the peak.
let private invisibleZ (model: Model) =
    let unitWidth, sine2 =
        model.GFermi * model.MassZ ** 3.0 / (12.0 * sqrt 2.0 * Math.PI), 1.0 - (model.MassW / model.MassZ) ** 2.0
    let electron = unitWidth * ((1.0 - 2.0 * sine2) ** 2.0 + 4.0 * sine2 * sine2)
    femtobarns * 12.0 * Math.PI * electron * unitWidth / (model.MassZ * model.WidthZ) ** 2.0, 0.0

let private between low high (trial: Trial) = low < (trial.Lab 2).Theta && (trial.Lab 2).Theta < high

[<Tests>]
let tests =
    let madGraph, fixedWidth = Points.madGraph, { Electroweak.lep2 with Scheme = WidthScheme.FixedWidth }
    let gluons, wPairs = { madGraph with Gluons = true }, { fixedWidth with Graphs = GraphSet.WPairs }

    testList
        "Tree-level cross sections"
        [
            rate "a point-like pair" "mu- mu+" 10.58 qed Runs.noCut (pairRate (qed.MassOf 13) (10.58 ** 2.0))
            rate "near threshold" "ta- ta+" 3.7 qed Runs.noCut (pairRate (qed.MassOf 15) (3.7 ** 2.0))
            rate "wide angles" "e- e+" 10.58 qed (between 0.35 2.8) (bhabha 0.35 2.8 (10.58 ** 2.0))
            rate "small angles" "e- e+" 240.0 qed (between 0.025 0.058) (bhabha 0.025 0.058 (240.0 ** 2.0))
            rate "the Z peak" "vm vm~" fixedWidth.MassZ fixedWidth Runs.noCut (invisibleZ fixedWidth)
            rate
                "any angle"
                "e- e+ a"
                240.0
                qed
                (fun trial -> (trial.Lab 4).E > 12.0)
                (bremsstrahlung 0.1 (240.0 ** 2.0))
            rate "MadGraph" "mu- vm~ u d~ a" 190.0 madGraph photonCuts (69.53, 0.06)
            rate "MadGraph" "mu- vm~ u d~ a" 500.0 madGraph photonCuts (22.383, 0.024)
            rate "MadGraph" "e- ve~ u d~ a" 190.0 madGraph photonCuts (71.31, 0.06)
            rate "without gluons" "u u~ d d~" 190.0 madGraph jetCuts (1887.9, 1.9)
            rate "with gluons" "u u~ d d~" 190.0 gluons jetCuts (1924.1, 1.9)
            rate "without gluons" "u u~ s s~" 190.0 madGraph jetCuts (41.70, 0.05)
            rate "with gluons" "u u~ s s~" 190.0 gluons jetCuts (77.43, 0.05)
            for sqrtS, expected in [ 161.0, (149.20, 0.08); 190.0, (646.76, 0.24); 500.0, (260.30, 0.12) ] do
                rate "W pairs alone" "mu- vm~ u d~" sqrtS wPairs Runs.noCut expected
        ]
