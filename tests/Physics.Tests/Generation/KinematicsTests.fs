/// Phase space and the momenta of events.
module EcsHybrid.Tests.Generation.KinematicsTests

open System
open Expecto
open FsCheck
open FsCheck.FSharp
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Tests

let private setups =
    gen {
        let! state = Points.fermions
        let! sqrtS = Generate.logUniform 20.0 3000.0
        let! isr = Gen.elements [ Isr.Yfs; Isr.Yfs; Isr.Coherent; Isr.Coherent; Isr.Collinear; Isr.None ]
        let! orientation = Gen.elements (Enum.GetValues<Orientation>())
        let plain = Runs.setupFor state sqrtS
        let real =
            {
                EnergyMinus = 0.7 * sqrtS
                EnergyPlus = 0.4 * sqrtS
                SpreadMinus = 0.01
                SpreadPlus = 0.002
                CrossingAngle = 0.083
                SpreadCorrelation = 0.0
                Table = None
            }
        let! beams = Gen.elements [ plain.Beams; real ]
        let! loss = Gen.elements [ 0.99; 1.0 ]
        return { plain with Isr = isr; Orientation = orientation; Beams = beams; MaxEnergyLoss = loss }
    }

let private conserves (legs: int) (what: string) (particle: int -> FourMomentum) (photons: FourMomentum list) =
    let left = List.fold (-) (particle 0 + particle 1) (List.map particle [ 2 .. legs - 1 ] @ photons)
    Check.absolute (1e-11 * (particle 0).E) (abs left.E + left.P) 0.0 what

let private conservesInEveryFrame (trial: Trial) =
    conserves trial.LegCount "hard frame" trial.Hard []
    conserves trial.LegCount "rest frame" trial.Rest (List.init trial.PhotonCount trial.RestPhoton)
    conserves trial.LegCount "detector" trial.Lab (List.init trial.PhotonCount trial.Photon)

/// Whether a fermion has its hard-frame product with the nominal beam, or else lies as close to that beam as it can.
let private keepsTransfer (trial: Trial) (beam: int) (leg: int) =
    let recoil = List.map trial.Rest [ 2..5 ] |> List.reduce (+)
    let angle = (Lorentz.toRestFrame recoil (trial.Rest leg)).AngleTo(Lorentz.toRestFrame recoil (trial.Rest beam))
    abs ((trial.Rest leg).Dot(trial.Rest beam) / (trial.Hard leg).Dot(trial.Hard beam) - 1.0) < 1e-6 || angle < 1e-9

/// ∫dΦₙ, from the factor of each weight that phase space gives.
let private volume names sqrtS =
    let light = Electroweak.lep2.Masses |> Seq.map (min 0.01) |> Collections.Immutable.ImmutableArray.CreateRange
    let setup = { Runs.treeLevel (Runs.setup names sqrtS) with Model = { Electroweak.lep2 with Masses = light } }
    let flux = 2.0 * sqrtS * sqrtS / Constants.PicobarnsPerInverseGeV2

    let perBorn (trial: Trial) _ =
        let struct (_, phaseSpace) =
            trial.Details().Factors |> Array.find (fun (struct (factor, _)) -> factor = Factor.PhaseSpace)
        phaseSpace * flux

    // Adaptation is told to make these weights even, and not the matrix element's.
    let flattening =
        { new ISink with
            member _.Accepts _ = true
            member _.Record _ = false
            member _.Keep _ = ()
            member _.Emphasis trial = perBorn trial 0 / trial.Weights[0]
        }

    let generator = Generator setup
    let sampler = generator.Adapt(1L, 1e-2, false, Runs.workersFor generator flattening).Sampler
    (Runs.means generator sampler 1L 50_000 Runs.noCut 1 perBorn)[0]

/// For n massless particles: s^(n−2)/[2 (4π)^(2n−3) (n − 1)! (n − 2)!].
let private masslessVolume (n: int) (sqrtS: float) =
    let factorial (k: int) = MathNet.Numerics.SpecialFunctions.Factorial k
    pown (sqrtS * sqrtS) (n - 2) / (2.0 * pown (4.0 * Math.PI) (2 * n - 3) * factorial (n - 1) * factorial (n - 2))

[<Tests>]
let tests =
    testList
        "Kinematics of events"
        [
            Check.property "four-momentum is conserved in every frame" 60 setups (fun setup ->
                let events = Runs.events (Generator setup) 1L 100
                Expect.isGreaterThan events.Length 40 "events"
                Array.iter conservesInEveryFrame events)

            for names, sqrtS in
                [
                    "e- e+", 190.0
                    "e- e+ a", 60.0
                    "ve ve~ a", 240.0
                    "e- ve~ u d~", 190.0
                    "ve ve~ mu- mu+", 500.0
                    "e- e+ mu- mu+", 60.0
                    "mu- vm~ u d~ a", 190.0
                    "ve ve~ vm vm~ a", 300.0
                ] do
                test $"the channels of {names} give the volume of phase space" {
                    let estimate = volume names sqrtS
                    Expect.isLessThan (estimate.Error / estimate.Value) 0.01 "the error"
                    Runs.agrees 0.0 estimate (masslessVolume (Runs.codes names).Length sqrtS, 0.0) "the volume"
                }

            test "every channel's density is normalised, and is the one that it draws from" {
                // ⟨gᵢ/g⟩ = 1 over trials drawn from g. At 3 TeV the transfers go down to 1e-33 GeV².
                let setup = { Runs.setup "e- e+ e- e+" 3000.0 with Isr = Isr.None }
                let mixture, trials = (Runs.untrained setup).States[0].Mixture, 40960

                // A narrow window, most often far below the least mass that its system can have.
                let aimed (plain: WeightedChannel) =
                    let masses = plain.Channel.Masses
                    let window = Array.updateAt 1 { masses[1] with Map = Resonance(4e-3, 4e-9) } masses
                    { plain with Channel = { plain.Channel with Masses = window } }

                let channels = Array.append mixture.Channels (Array.map aimed mixture.Channels[..7])
                let sampler = Sampler.even [| 0, mixture.With channels |]
                let worker, count = Generator(setup).NewWorker(), channels.Length

                let ratios =
                    [|
                        for first in 0..4096 .. trials - 1 do
                            let batch =
                                {
                                    Sampler = sampler
                                    Stream = RandomStream(1L, 0, 0)
                                    First = first
                                    Count = 4096
                                    Wanted = { Events = true; Pairs = false }
                                }
                            yield!
                                worker.Learn(batch, Runs.sink Runs.noCut ignore).Kept.Head.Densities
                                |> Array.chunkBySize count
                    |]

                Expect.equal ratios.Length trials "trials with a finite weight"

                for channel in 0 .. count - 1 do
                    let mean = ratios |> Array.averageBy (fun r -> float r[channel])
                    let variance = ratios |> Array.averageBy (fun r -> (float r[channel] - mean) ** 2.0)
                    Check.absolute (4.5 * sqrt (variance / float trials)) mean 1.0 $"channel {channel}"
            }

            test "dividing correlated channels lowers the variance of W pairs at threshold" {
                // One grid for each variable stays above 0.35, since the two masses share the energy.
                let generator = Generator(Runs.treeLevel (Runs.setup "mu- vm~ u d~" 161.0))
                Expect.isLessThan (Runs.adapt generator 1L 3e-4 Runs.noCut).RelativeVariance 0.28 "⟨w²⟩/⟨w⟩² − 1"
            }

            test "the fermion closest to a beam keeps its transfer" {
                for trial in Runs.events (Generator(Runs.setup "e- ve~ u d~" 190.0)) 1L 3000 do
                    let beam, leg =
                        List.allPairs [ 0; 1 ] [ 2..5 ] |> List.minBy (fun (b, f) -> (trial.Hard f).Dot(trial.Hard b))
                    Expect.isTrue (keepsTransfer trial beam leg) $"event {trial.Number}"
            }

            test "KeepBothTransfers keeps two transfers and the mass of the pair" {
                let generator =
                    Generator { Runs.setup "e- e+ mu- mu+" 190.0 with Orientation = Orientation.KeepBothTransfers }
                let forward (trial: Trial) = (trial.Hard 2).CosTheta > 0.99 && (trial.Hard 3).CosTheta < -0.99
                let events = Runs.events generator 1L 12000 |> Array.filter forward
                Expect.isGreaterThan events.Length 500 "events with two forward leptons"

                for trial in events do
                    Expect.isTrue (keepsTransfer trial 0 2 && keepsTransfer trial 1 3) $"event {trial.Number}"
                    Check.relative
                        1e-7
                        (trial.Rest 4 + trial.Rest 5).Mass
                        (trial.Hard 4 + trial.Hard 5).Mass
                        "the pair's mass"
                    conservesInEveryFrame trial
            }
        ]
