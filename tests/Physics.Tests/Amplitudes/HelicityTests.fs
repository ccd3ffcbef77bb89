/// The final particles' helicities.
module EcsHybrid.Tests.Amplitudes.HelicityTests

open Expecto
open FsCheck
open FsCheck.FSharp
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Tests
open EcsHybrid.Tests.Points

let private withHelicities =
    gen {
        let! case = where anyState (apart 1e-6)
        let! helicities = Gen.arrayOfLength case.State.Length (Gen.elements [ -1; 0; 1 ])
        return case, helicities
    }

let private part (case: Case) (helicities: int[]) = case.Amplitude.Squared(case.Momenta, 0.3, -0.6, helicities)

[<Tests>]
let tests =
    testList
        "Final helicities"
        [
            Check.property
                "they add up to the sum, in any frame"
                40
                (Gen.zip any Generate.transformation)
                (fun (case, frame) ->
                    let amplitude, momenta = case.Amplitude, Array.map frame.Apply case.Momenta
                    let combination (bits: int) =
                        Array.init case.State.Length (fun i -> if Legs.has i bits then 1 else -1)
                    let sum =
                        Seq.init (1 <<< case.State.Length) (fun bits ->
                            amplitude.Squared(momenta, 0.3, -0.6, combination bits))
                        |> Seq.sum
                    Check.relative 1e-12 sum (amplitude.Squared(momenta, 0.3, -0.6)) "|M|²")

            Check.property
                "a rotation keeps them"
                40
                (Gen.zip withHelicities Generate.transformation)
                (fun ((case, helicities), frame) ->
                    let turned = { case with Momenta = Array.map (Lorentz.rotate frame.Rotation) case.Momenta }
                    Check.absolute (1e-8 * case.Squared) (part turned helicities) (part case helicities) "|M|²")

            test "a boost that overtakes a τ reverses its helicity" {
                let case = ofRow madGraph (Reference.read "amplitudes-helicity/tanuud.csv").Head
                let onShell =
                    case.Momenta
                    |> Array.mapi (fun leg p -> FourMomentum.OnShell(case.Program.Masses[leg], p.Px, p.Py, p.Pz))
                let faster = FourMomentum.OnShell(onShell[2].Mass / 2.0, onShell[2].Px, onShell[2].Py, onShell[2].Pz)
                let overtaken = { case with Momenta = Array.map (Lorentz.toRestFrame faster) onShell }
                Check.relative 1e-6 (part overtaken [| 1; 0; 0; 0 |]) (part case [| -1; 0; 0; 0 |]) "|M|²"
            }

            test "a neutrino is left-handed" {
                let case = ofRow madGraph (Reference.read "amplitudes/vevemumu.csv").Head
                Check.relative 1e-12 (part case [| -1; 1; 0; 0 |]) (part case [| 0; 0; 0; 0 |]) "|M|²"
                Expect.equal (part case [| 1; 0; 0; 0 |]) 0.0 "a right-handed one"
            }
        ]
