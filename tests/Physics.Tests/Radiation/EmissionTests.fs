/// The formulas of coherent radiation.
module EcsHybrid.Tests.EmissionTests

open System
open Expecto
open FsCheck
open FsCheck.FSharp
open MathNet.Numerics.Integration
open EcsHybrid
open EcsHybrid.Physics

let private m = Generate.electronMass

/// S̃ of Dipole, over the ratio of squared amplitudes for a unit coupling.
let private toSoftFactor = Constants.Alpha0 / (4.0 * Math.PI * Math.PI)

/// Two charges of these masses, a photon that may be collinear with one, and a frame.
let private emissions (first: float) (second: float) =
    gen {
        let! p = Generate.near FourMomentum.Zero first (Generate.logUniform 1.0 100.0) Generate.isotropicAngle
        let! q = Generate.near FourMomentum.Zero second (Generate.logUniform 1.0 100.0) Generate.isotropicAngle
        let! k = Generate.photon [ p; q ]
        let! frame = Generate.transformation
        return p, q, (0.1 * p.Dot q / (k.Dot p + k.Dot q)) * k, frame
    }

let private virtuality (a: FourMomentum) (c: FourMomentum) (k: FourMomentum) =
    2.0 * (a.Dot c + a.Dot k - c.Dot k) - a.MassSquared - c.MassSquared

let private formulas: (string * float * float * (FourMomentum -> FourMomentum -> FourMomentum -> float)) list =
    [
        "beams", m, m, Emission.fromBeams
        "neutral pair", 0.1057, 0.1057, (fun p q k -> Emission.fromDecay -1.0 p 1.0 q k)
        "line", m, m, (fun a c k -> Emission.fromLine a c k (virtuality a c k))
    ]

/// ∫ over [low, high] in this many pieces.
let private integral (pieces: int) (low: float) (high: float) (f: float -> float) =
    let step = (high - low) / float pieces
    List.init pieces (fun i ->
        GaussLegendreRule.Integrate(Func<_, _> f, low + float i * step, low + float (i + 1) * step, 12))
    |> List.sum

[<Tests>]
let tests =
    testList
        "coherent formulas"
        [
            for name, first, second, formula in formulas do
                Check.property
                    $"the emission of a %s{name} is Lorentz invariant"
                    200
                    (emissions first second)
                    (fun (p, q, k, frame) ->
                        Check.relative
                            1e-5
                            (formula (frame.Apply p) (frame.Apply q) (frame.Apply k))
                            (formula p q k)
                            name)

                Check.property
                    $"a soft photon of a %s{name} has the dipole's rate"
                    200
                    (emissions first second)
                    (fun (p, q, k, _) ->
                        let soft = 1e-7 * k
                        let size = Dipole.softFactorWithoutMassTerms p q soft
                        Check.absolute
                            (1e-5 * size)
                            (toSoftFactor * formula p q soft)
                            (Dipole.softFactor p q soft)
                            name)

            Check.property "a soft photon of a W's decay sees the W too" 200 (emissions 0.3 1.5) (fun (p, q, k, _) ->
                let soft = 1e-7 * k
                let expected = Dipole.totalSoftFactor [ 2.0 / 3.0, p; 1.0 / 3.0, q; -1.0, p + q ] soft
                let size = Dipole.softFactorWithoutMassTerms p q soft
                Check.absolute
                    (1e-5 * size)
                    (toSoftFactor * Emission.fromDecay (2.0 / 3.0) p (1.0 / 3.0) q soft)
                    expected
                    "rate")

            Check.property
                "the interference weight makes the rate of all charges, in any frame"
                200
                (Gen.zip (emissions m m) (emissions 0.1057 0.1057))
                (fun ((a, b, k, frame), (c, d, _, _)) ->
                    let systems = [ [ 1.0, a; -1.0, b ]; [ -1.0, c; 1.0, d ] ]
                    let expected =
                        Dipole.totalSoftFactor (List.concat systems) k
                        / (Dipole.softFactor a b k + Dipole.softFactor c d k)
                    let moved = systems |> List.map (Seq.map (fun (charge, p) -> charge, frame.Apply p))
                    Check.absolute 1e-4 (Interference.weight moved (frame.Apply k)) expected "weight")

            test "a system that does not conserve charge is refused" {
                let p = FourMomentum.OnShell(m, 1.0, 0.0, 0.0)
                Expect.throwsT<ArgumentException>
                    (fun () -> Interference.weight [ [ 1.0, p ] ] p |> ignore)
                    "one charge"
            }

            Check.property "virtual terms are Lorentz invariant" 200 (emissions 1.777 1.777) (fun (p, q, _, frame) ->
                for formula in [ Virtual.exponent; Virtual.ofPair ] do
                    Check.relative 1e-7 (formula (frame.Apply p) (frame.Apply q)) (formula p q) "term")

            test "the exponent is the integral of the soft factor" {
                for p in [ 1e-3; 0.02; 1.0; 10.0 ] do
                    let a, b = FourMomentum.OnShell(1.0, 0.0, 0.0, p), FourMomentum.OnShell(1.0, 0.0, 0.0, -p)
                    let rate cosine =
                        Dipole.softFactor a b (FourMomentum.OnShell(0.0, sqrt (1.0 - cosine * cosine), 0.0, cosine))
                    let expected = 2.0 * Math.PI * integral 400 -1.0 1.0 rate * Math.PI / Constants.Alpha0
                    Check.relative 1e-6 (Virtual.exponent a b) expected $"p = %g{p}"
            }

            test "a pair's correction has its two limits, and Schwinger's interpolation between them" {
                let at (velocity: float) = Virtual.ofPairAt (velocity ** 2.0) (1.0 - velocity ** 2.0)
                Check.absolute 1e-2 (at 1e-3) (Math.PI ** 2.0 / 2e-3 - 4.0) "threshold"
                Check.absolute 1e-6 (Virtual.ofPairAt 1.0 1e-14) 0.75 "high energy"

                for b in [ 0.1; 0.3; 0.5; 0.7; 0.9 ] do
                    let schwinger = Math.PI ** 2.0 / (2.0 * b) - (3.0 + b) / 4.0 * (Math.PI ** 2.0 / 2.0 - 0.75)
                    Check.relative 0.05 (at b) schwinger $"β = %g{b}"
            }

            // The vertex with the photons below ε Q/2 in the Breit frame is 2(L − 1) ln ε + 3L/2 − 2 − π²/6.
            test "the photons of a line add up to minus its vertex correction" {
                let q2, epsilon = 1e7, 1e-4
                let line: Emission.Line = { BeamMass = 1.0; Mass = 1.0; Virtuality = q2 }

                let atSigma (logSigma: float) =
                    let at = Emission.radiating &line (exp logSigma)
                    let low, high = max (at.Sigma * at.Least) (epsilon * q2 - at.Sigma), at.Sigma * (at.Least + at.Span)
                    let rate (logTau: float) =
                        let (own, here) = line, at
                        Emission.ofLineAt &own &here (exp logTau) * exp logTau
                    if low < high then integral 12 (log low) (log high) rate * at.Sigma / (4.0 * at.Root) else 0.0

                let edge, logarithm = log (epsilon * q2), log q2
                let total =
                    integral 60 (edge - logarithm) (edge - 1.0) atSigma
                    + integral 30 -20.0 0.0 (fun u -> exp u * atSigma (edge - exp u))
                    + integral 40 edge (logarithm + 20.0) atSigma
                Check.absolute
                    0.05
                    -total
                    (2.0 * (logarithm - 1.0) * log epsilon + 1.5 * logarithm - 2.0 - Math.PI ** 2.0 / 6.0)
                    "vertex"
            }
        ]
