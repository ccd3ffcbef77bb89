module EcsHybrid.Tests.LorentzTests

open System
open Expecto
open FsCheck
open FsCheck.FSharp
open EcsHybrid
open EcsHybrid.Physics

let private m = Generate.electronMass
let private particle: Gen<FourMomentum> = Gen.elements [ 0.0; m; 4.2 ] |> Gen.bind Generate.isotropic

let private pair: Gen<FourMomentum * FourMomentum> =
    particle |> Gen.bind (fun p -> Gen.oneof [ particle; Generate.collinear p m ] |> Gen.map (fun q -> p, q))

let private same (tolerance: float) (actual: FourMomentum) (expected: FourMomentum) : unit =
    let components (p: FourMomentum) = [ p.E; p.Px; p.Py; p.Pz ]
    List.iter2
        (fun x y -> Check.absolute tolerance x y $"%O{actual} for %O{expected}")
        (components actual)
        (components expected)

[<Tests>]
let tests =
    testList
        "Lorentz"
        [
            Check.property "products and masses are invariant" 1000 (Gen.zip pair Generate.transformation)
            <| fun ((p, q), frame) ->
                Check.relative 1e-7 ((frame.Apply p).Dot(frame.Apply q)) (p.Dot q) "p·q"
                Expect.equal (frame.Apply p).MassSquared p.MassSquared "m²"

            Check.property "transformations are linear" 500 (Gen.zip pair Generate.transformation)
            <| fun ((p, q), frame) ->
                let tolerance = 1e-12 * (p.E + q.E)
                same tolerance (frame.Apply(p + q)) (frame.Apply p + frame.Apply q)
                same tolerance (frame.Apply(p - q)) (frame.Apply p - frame.Apply q)

            Check.property "the rest frame is reached and left" 500 (Gen.zip (Generate.isotropic 80.0) particle)
            <| fun (frame, p) ->
                same 1e-10 (Lorentz.toRestFrame frame frame) (FourMomentum.OnShell(80.0, 0.0, 0.0, 0.0))
                same (1e-11 * p.E) (p |> Lorentz.toRestFrame frame |> Lorentz.fromRestFrame frame) p

            Check.property "the beam frame restores the beams" 500 (Gen.zip Generate.beams Generate.transformation)
            <| fun ((a, b), frame) ->
                let back (p: FourMomentum) = Lorentz.toBeamFrame (frame.Apply a) (frame.Apply b) (frame.Apply p)
                same (1e-12 * a.E) (back a) a
                same (1e-12 * a.E) (back b) b

            test "boosts add rapidity and rotations turn anticlockwise" {
                let p = FourMomentum.OnShell(1.0, 2.0, 0.0, 3.0)
                Check.absolute 1e-14 (Lorentz.boost (0.0, 0.0, 1.5) p).Rapidity (p.Rapidity + 1.5) "rapidity"
                same 1e-14 (Lorentz.rotate (0.0, 0.0, Math.PI / 2.0) p) (FourMomentum.OnShell(1.0, 0.0, 2.0, 3.0))
            }
        ]
