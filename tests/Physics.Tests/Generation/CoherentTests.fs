/// Coherent radiation against symmetries, the tree-level process with a photon, and other programs.
module EcsHybrid.Tests.Generation.CoherentTests

open System
open Expecto
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Tests

let private coherent names sqrtS = { Runs.best (Runs.setup names sqrtS) with Isr = Isr.Coherent }

let private qed (graphs: GraphSet) (setup: Setup) =
    { setup with
        Model = { setup.Model with Alpha = Constants.Alpha0; Graphs = graphs }
        RunningAlpha = false
    }

/// The rates in pb, each with its own factor on an event.
let private rates (setup: Setup) (trials: int) (cut: Trial -> bool) (factors: (Trial -> float) list) =
    let generator, each = Generator setup, Array.ofList factors
    Runs.means generator (Runs.adapt generator 1L 1e-2 cut) 1L trials cut each.Length (fun trial i ->
        trial.Weights[0] * each[i] trial)

let private rate setup trials cut = (rates setup trials cut [ fun _ -> 1.0 ])[0]
let private where (passes: Trial -> bool) (trial: Trial) = if passes trial then 1.0 else 0.0
let private same (allowance: float) (actual: Runs.Estimate) (expected: Runs.Estimate) =
    Runs.agrees allowance actual (expected.Value, expected.Error)

let private photons (trial: Trial) = List.init trial.PhotonCount trial.Photon

let private dressed (angle: float) (leg: int) (trial: Trial) =
    photons trial |> List.filter (fun k -> k.AngleTo(trial.Lab leg) < angle) |> List.fold (+) (trial.Lab leg)

/// The hardest photon of a coherent event, or that of a tree-level one.
let private hardest (fermions: int) (trial: Trial) =
    if trial.LegCount > fermions + 2 then trial.Lab(fermions + 2)
    elif trial.PhotonCount > 0 then trial.Photon 0
    else FourMomentum.Zero

let private likeTree
    (name: string)
    (names: string)
    (sqrtS: float)
    (cut: Trial -> bool)
    (parts: (FourMomentum -> bool) list)
    =
    test $"at a hundredth of α, %s{name} has the tree-level photon" {
        let setup = { coherent names sqrtS with Corrections = Corrections.None }
        let weak = { setup with Model = { setup.Model with PhotonAlpha = Constants.Alpha0 / 100.0 } }
        let tree = { weak with Isr = Isr.None; States = [| Array.append weak.States[0] [| Particle.Photon |] |] }
        let photon = hardest weak.States[0].Length
        let passes trial = (photon trial).E > 0.002 * sqrtS && cut trial
        let factors = parts |> List.map (fun part -> where (photon >> part))

        for i, (ours, exact) in
            Array.indexed (Array.zip (rates weak 100_000 passes factors) (rates tree 50_000 passes factors)) do
            Expect.isLessThan ours.Error (0.1 * ours.Value) "the part is seen"
            same 0.01 ours exact $"part %d{i}"
    }

[<Tests>]
let tests =
    testList
        "coherent radiation"
        [
            test "small-angle Bhabha scattering has BHLUMI's rates" {
                let passes (z: float) (minus: FourMomentum) (plus: FourMomentum) =
                    [ minus.Theta; Math.PI - plus.Theta ] |> List.forall (fun angle -> 0.025 < angle && angle < 0.058)
                    && minus.E * plus.E > z * 46.15 ** 2.0

                let bare z (trial: Trial) = passes z (trial.Lab 2) (trial.Lab 3)
                let whole z trial = passes z (dressed 0.01 2 trial) (dressed 0.01 3 trial)
                let setup = qed GraphSet.TChannelPhoton (coherent "e- e+" 92.3)
                let found =
                    rates
                        setup
                        400_000
                        (fun trial -> bare 0.5 trial || whole 0.5 trial)
                        (List.map where [ bare 0.5; bare 0.99; whole 0.9 ])

                for actual, ratio in Array.zip found [| 0.9216; 0.5724; 0.8594 |] do
                    Runs.agrees 0.004 actual (159328.0 * ratio, 80.0) $"ratio %g{ratio}"
            }

            test "muon pairs have BabaYaga's rates, and the asymmetry of the interference" {
                let seen (trial: Trial) =
                    [ 2; 3 ]
                    |> List.forall (fun leg ->
                        abs (trial.Lab leg).CosTheta < cos (Math.PI / 9.0) && (trial.Lab leg).E > 1.0)
                let above (share: float) = where (fun trial -> (trial.Lab 2 + trial.Lab 3).Mass > share * 10.58)
                let signed share (trial: Trial) = above share trial * float (sign (trial.Lab 2).Pz)
                let found =
                    rates
                        (qed GraphSet.PhotonExchange (coherent "mu- mu+" 10.58))
                        600_000
                        seen
                        [ above 0.5; above 0.99; signed 0.5; signed 0.99 ]

                for i, ratio, asymmetry in [ 0, 1.0512, 0.0146; 1, 0.6724, 0.0558 ] do
                    Runs.agrees 0.006 found[i] (707.82 * ratio, 0.2) "rate"
                    Check.absolute
                        (0.005 + 3.0 * found[i + 2].Error / found[i].Value)
                        (found[i + 2].Value / found[i].Value)
                        asymmetry
                        "A_FB"
            }

            likeTree
                "single-W"
                "e- ve~ u d~"
                190.0
                (fun trial ->
                    (trial.Lab 2).CosTheta > 0.997
                    && (trial.Lab 4 + trial.Lab 5).Mass > 45.0
                    && [ 4; 5 ] |> List.forall (fun leg -> (trial.Lab leg).AngleTo(hardest 4 trial) > 0.1))
                [
                    (fun k -> k.Eta > 8.0)
                    (fun k -> k.Eta > 3.0 && k.Eta < 8.0)
                    (fun k -> abs k.Eta < 3.0)
                    (fun k -> k.Eta < -3.0 && k.E > 10.0)
                ]

            likeTree
                "a W pair"
                "mu- vm~ ta+ vt"
                190.0
                Runs.noCut
                [
                    (fun k -> abs k.Eta < 2.0 && k.E < 2.0)
                    (fun k -> abs k.Eta < 2.0 && k.E > 2.0)
                    (fun k -> abs k.Eta > 2.0)
                ]

            likeTree
                "a Compton event"
                "e- e+"
                10.58
                (fun trial -> abs (trial.Lab 2).CosTheta < 0.9 && (trial.Lab 2).E > 1.0)
                [ (fun k -> (k.E > 2.0 && abs k.Eta < 2.0)); (fun k -> abs k.Eta > 2.0) ]

            test "σ does not depend on ε" {
                let forward (trial: Trial) = (trial.Lab 2).CosTheta > 0.0
                let at epsilon = rate { coherent "mu- vm~ ta+ vt" 190.0 with InfraredCut = epsilon } 100_000 forward
                same 0.0 (at 1e-4) (at 1e-10) "ε"
            }

            test "a muon's mass drops out once it is dressed, and leaves its logarithm when bare" {
                let at (mass: float) =
                    let setup = coherent "mu- mu+" 91.0
                    let light =
                        { setup with
                            Model = { setup.Model with Masses = setup.Model.Masses.SetItem(13, mass) }
                            RunningAlpha = false
                        }
                    rates
                        light
                        300_000
                        Runs.noCut
                        [
                            where (fun trial -> (dressed 0.1 2 trial).E > 40.0)
                            where (fun trial -> (trial.Lab 2).E > 40.0)
                        ]

                let light, heavy = at 0.001, at 0.1
                same 0.0 light[0] heavy[0] "dressed"
                // (α/2π) ln(m²/m′²) ∫(1 + z²)/(1 − z) up to z = 40/45.5.
                let z = 40.0 / 45.5
                let expected = Constants.Alpha0 / Math.PI * log 100.0 * (2.0 * log (1.0 - z) + z + z * z / 2.0)
                Check.absolute 0.006 (log (light[1].Value / heavy[1].Value)) expected "bare"
            }

            test "charge-conjugate states agree" {
                let at names (sign: float) =
                    let lepton = Runs.leg names (names.Split(' ')[0])
                    rate (coherent names 190.0) 40_000 (fun trial ->
                        sign * (trial.Lab lepton).CosTheta > 0.9 && (trial.Lab lepton).E > 60.0)

                same 0.0 (at "e- ve~ mu+ vm" 1.0) (at "e+ ve mu- vm~" -1.0) "σ"
            }

            test "lines far below m² have no correction" {
                let setup =
                    { qed GraphSet.Multiperipheral (coherent "e- e+ mu- mu+" 190.0) with OnlyBeamsRadiate = true }
                let radiative (trial: Trial) =
                    trial.Details().Factors
                    |> Array.filter (fun struct (factor, _) -> factor >= Factor.PairVertices)
                    |> Array.fold (fun product struct (_, value) -> product * value) 1.0

                let isSilent (trial: Trial) =
                    trial.EnergyLoss < 1e-3 && -(trial.Transfer 0 + trial.Transfer 1) < 1e-3 * setup.ElectronMass ** 2.0
                let silent =
                    Runs.events (Generator setup) 1L 100_000
                    |> Array.filter (fun trial -> isSilent trial && trial.EnergyLoss = 0.0)
                Expect.isGreaterThan silent.Length 20 "such events"

                for trial in silent do
                    Check.absolute 1e-4 (radiative trial) 1.0 "factors"

                same 0.0 (rate setup 100_000 isSilent) (rate { setup with Isr = Isr.None } 100_000 isSilent) "σ"
            }

            test "weights are finite and positive, and a pair keeps its mass with its photons" {
                for names, sqrtS in
                    [ "e- e+ e- e+", 3000.0; "u u~ d d~", 240.0; "e- ve~ mu+ vm", 1.0; "ve ve~ ta- ta+", 500.0 ] do
                    for trial in Runs.events (Generator(coherent names sqrtS)) 2L 3000 do
                        Expect.isTrue
                            (trial.Weights[0] >= 0.0 && Double.IsFinite trial.Weights[0])
                            $"%s{names}, event %d{trial.Number}"
                        let parents = trial.Details().PhotonParents

                        for pair in parents |> Array.distinct |> Array.filter ((<>) 0) do
                            let own =
                                [
                                    for k in 0 .. trial.PhotonCount - 1 do
                                        if parents[k] = pair then
                                            trial.RestPhoton k
                                ]
                            let mass (momenta: FourMomentum list) = (List.reduce (+) momenta).Mass
                            let legs = Legs.members pair
                            Check.relative
                                1e-6
                                (mass (List.map trial.Rest legs @ own))
                                (mass (List.map trial.Hard legs))
                                "mass"
            }
        ]
