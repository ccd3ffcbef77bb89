module EcsHybrid.Tests.RunningAlphaTests

open System
open Expecto
open MathNet.Numerics.Integration
open EcsHybrid.Physics

let private electron, muon, tau = Generate.electronMass, 0.105658357, 1.77703
let private alpha: float -> float = RunningAlpha.alpha (electron, muon, tau)

[<Tests>]
let tests =
    testList
        "RunningAlpha"
        [
            test "matches KoralW's table" {
                for row in Reference.read "running-alpha.csv" do
                    let t = row["t"]
                    let leptonic = [ electron; muon; tau ] |> List.sumBy (fun mass -> RunningAlpha.deltaLepton mass t)
                    Check.relative 1e-4 (1.0 / alpha t) row["inverse_alpha"] $"1/α at %g{t}"
                    Check.absolute 2e-5 leptonic row["delta_leptonic"] $"leptons at %g{t}"
                    Check.absolute 3e-5 (RunningAlpha.deltaHadrons t) row["delta_hadronic"] $"hadrons at %g{t}"
            }

            test "a lepton's term equals its Feynman-parameter integral" {
                for power in -12.0 .. 0.25..12.0 do
                    let x = 10.0 ** power
                    let logOnePlus (v: float) = 2.0 * Math.Asinh(v / (2.0 * sqrt (1.0 + v)))
                    let integrand (u: float) = u * (1.0 - u) * logOnePlus (u * (1.0 - u) * x)
                    let integral =
                        4.0 * Constants.Alpha0 / Math.PI * GaussLegendreRule.Integrate(integrand, 0.0, 0.5, 256)
                    Check.relative 1e-8 (RunningAlpha.deltaLepton 1.0 -x) integral $"|t|/m² = %g{x}"
            }

            test "the hadronic term goes on with the table's last slope" {
                let rows = Reference.read "running-alpha.csv" |> List.rev
                let last, before = rows[0], rows[1]
                let slope = (last["delta_hadronic"] - before["delta_hadronic"]) / log (last["t"] / before["t"])

                for t in [ -1e5; -1e7; -1e9 ] do
                    Check.absolute
                        5e-5
                        (RunningAlpha.deltaHadrons t)
                        (last["delta_hadronic"] + slope * log (t / last["t"]))
                        $"at %g{t}"
            }

            test "starts at α₀ and grows" {
                Expect.equal (alpha 0.0) Constants.Alpha0 "α(0)"

                for low, high in List.pairwise [ for power in -15.0 .. 0.05..9.0 -> alpha -(10.0 ** power) ] do
                    Expect.isGreaterThan high low "α grows with |t|"
            }

            test "a timelike transfer is refused" {
                Expect.throwsT<ArgumentException> (fun () -> alpha 1.0 |> ignore) "t > 0"
            }
        ]
