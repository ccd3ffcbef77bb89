module EcsHybrid.Tests.YfsTests

open System
open Expecto
open FsCheck.FSharp
open MathNet.Numerics
open MathNet.Numerics.Integration
open EcsHybrid
open EcsHybrid.Physics

/// ∫ f(y) dy from `low` to 1, by a rule that takes singular ends.
let private upToOne (low: float) (f: float -> float) : float =
    let inside (logY: float) = if exp logY < 1.0 then exp logY * f (exp logY) else 0.0
    DoubleExponentialTransformation.Integrate(inside, log low, 0.0, 1e-12)

/// The residuals as docs/physics.md defines them, by orderings and subsets. A photon is its shares y and z.
module private Definition =
    let splittings (photons: (float * float) list) =
        let emit (product, yLeft, zLeft) (y, z) =
            product * ((1.0 - y / yLeft) ** 2.0 + (1.0 - z / zLeft) ** 2.0) / 2.0, yLeft - y, zLeft - z
        let product, _, _ = List.fold emit (1.0, 1.0, 1.0) photons
        product

    let logLeft photons = log ((1.0 - List.sumBy fst photons) * (1.0 - List.sumBy snd photons))

    let virtualSeries photons =
        let l = logLeft photons

        match photons with
        | [] -> [ 1.0; 1.0 / 2.0; 1.0 / 8.0; 1.0 / 48.0 ]
        | [ _ ] -> [ 1.0; 1.0 / 2.0 - l / 4.0; 1.0 / 8.0 - l / 8.0 + l * l / 24.0 ]
        | [ first; _ ] -> [ 1.0; 1.0 / 2.0 - logLeft [ first ] / 6.0 - l / 6.0 ]
        | _ -> [ 1.0 ]

    let rec orderings items =
        match items with
        | [] -> [ [] ]
        | head :: tail ->
            orderings tail
            |> List.collect (fun rest -> [ for place in 0 .. List.length rest -> List.insertAt place head rest ])

    let rec subsets size items =
        match items with
        | head :: tail when size > 0 ->
            subsets size tail @ List.map (fun rest -> head :: rest) (subsets (size - 1) tail)
        | _ -> [ [] ]

    let rec residual gamma power (photons: (float * float) list) =
        let rate ordered =
            splittings ordered
            * List.foldBack (fun c higher -> c + gamma * higher) (List.truncate (power + 1) (virtualSeries ordered)) 0.0
        let smaller = if photons.IsEmpty then [] else subsets (photons.Length - 1) photons
        List.averageBy rate (orderings photons) - List.sumBy (residual gamma power) smaller

let private yfs =
    testList
        "Yfs"
        [
            Check.property
                "the residuals are those of their definition"
                50
                (Gen.choose (0, 6) |> Gen.bind (fun n -> Gen.listOfLength n (Generate.isotropic 0.0)))
                (fun photons ->
                    let sqrtS = 1.0 + 2.1 * List.sumBy (fun (k: FourMomentum) -> k.E) photons
                    let shares = [ for k in photons -> (k.E - k.Pz) / sqrtS, (k.E + k.Pz) / sqrtS ]

                    for order in 0..3 do
                        let expected =
                            Definition.subsets order shares
                            |> List.sumBy (fun some -> Definition.residual 0.12 (order - some.Length) some)
                        Check.absolute 1e-12 (Yfs.residuals order 0.12 sqrtS photons) expected $"order %d{order}")

            test "soft photons leave the virtual series, to each order" {
                let soft = [ for pz in [ -1e-9; 0.0; 1e-9; 2e-9 ] -> FourMomentum.OnShell(0.0, 1e-9, 0.0, pz) ]

                for order in 0..3 do
                    let series = List.sum [ for n in 0..order -> pown 0.06 n / SpecialFunctions.Factorial n ]
                    Check.relative 1e-9 (Yfs.residuals order 0.12 190.0 soft) series $"order %d{order}"
            }

            test "one collinear photon follows the Altarelli–Parisi splitting" {
                let k = FourMomentum.OnShell(0.0, 0.0, 0.0, 0.7 * 95.0)
                Check.relative 1e-14 (Yfs.residuals 1 0.0 190.0 [ k ]) ((1.0 + 0.3 * 0.3) / 2.0) "(1 + x²)/2"
            }

            test "the first order is the known soft and virtual correction" {
                // δ = (α/π)[(L − 1)(2 ln ε + 3/2) + π²/3 − 1/2], which the form factor and β̄₀ exponentiate.
                let m, epsilon = Generate.electronMass, 0.5
                let gamma = Yfs.gamma 1e4 m
                let bracket = (log (1e4 / (m * m)) - 1.0) * (2.0 * log epsilon + 1.5) + Math.PI ** 2.0 / 3.0 - 0.5
                let rate = Yfs.formFactor gamma epsilon * Yfs.residuals 3 gamma 100.0 []
                Check.absolute 1e-6 (log rate) (Constants.Alpha0 / Math.PI * bracket) "δ"
            }

            test "an unknown order is refused" {
                for order in [ -1; 4 ] do
                    Expect.throwsT<ArgumentException> (fun () -> Yfs.residuals order 0.1 190.0 [] |> ignore) "order"
            }
        ]

let private structureFunction =
    testList
        "StructureFunction"
        [
            test "the moments solve the evolution equation to second order" {
                // ∫ xⁿ D dx = exp[η (3/4 − Hₙ − (1/(n + 1) + 1/(n + 2))/2)], with the harmonic number Hₙ.
                // What is left is of third order.
                for eta, n in List.allPairs [ 0.01; 0.07 ] [ 0; 1; 2 ] do
                    let exponent =
                        0.75 - SpecialFunctions.Harmonic n - (1.0 / float (n + 1) + 1.0 / float (n + 2)) / 2.0
                    let hard = upToOne 1e-12 (fun y -> pown (1.0 - y) n * StructureFunction.density eta y)
                    let moment = StructureFunction.below eta 1e-12 + hard
                    Check.absolute (2.0 * eta ** 3.0) moment (exp (eta * exponent)) $"moment %d{n} at η = %g{eta}"
            }

            test "`below` is the integral of the density" {
                for y in [ 1e-9; 1e-4; 1e-2; 0.1 ] do
                    let perLog (logY: float) = exp logY * StructureFunction.density 0.06 (exp logY)
                    let integral = GaussLegendreRule.Integrate(perLog, log 1e-30, log y, 128)
                    Check.absolute
                        5e-9
                        (StructureFunction.below 0.06 y - StructureFunction.below 0.06 1e-30)
                        integral
                        $"y = %g{y}"
            }

            test "the soft peak has Gribov's normalisation" {
                let soft = exp (0.1 * (0.75 - MathNet.Numerics.Constants.EulerMascheroni)) / SpecialFunctions.Gamma 1.1
                Check.relative 2e-8 (StructureFunction.below 0.1 1e-20) (soft * 1e-20 ** 0.1) "η = 0.1"
            }

            test "a line with a transfer below the mass does not radiate" {
                let m = Generate.electronMass
                Check.relative
                    1e-14
                    (StructureFunction.eta (m * m * exp 3.0) m)
                    (2.0 * Constants.Alpha0 / Math.PI)
                    "above"

                for q2 in [ 0.0; m * m; 2.7 * m * m ] do
                    let eta = StructureFunction.eta q2 m
                    let found = eta, StructureFunction.below eta 1e-6, StructureFunction.density eta 0.3
                    Expect.equal found (0.0, 1.0, 0.0) "η, the probability of no loss, and D"
            }
        ]

[<Tests>]
let tests = TestList([ yfs; structureFunction ], Normal)
