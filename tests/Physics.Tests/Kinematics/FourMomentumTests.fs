module EcsHybrid.Tests.FourMomentumTests

open System
open Expecto
open FsCheck
open FsCheck.FSharp
open EcsHybrid

let private m = Generate.electronMass

/// p·q and (p − q)² from the three-momenta and masses, in fixed point with 300 binary places.
let private exactProducts (p: FourMomentum) (q: FourMomentum) : float * float =
    let places = 300
    let exact (x: float) = bigint (Math.ScaleB(x, places))
    let along (u: FourMomentum) (v: FourMomentum) =
        exact u.Px * exact v.Px + exact u.Py * exact v.Py + exact u.Pz * exact v.Pz
    let mass2 (u: FourMomentum) = exact u.MassSquared <<< places

    let energy (u: FourMomentum) =
        let newton (root: bigint) _ = (root + (mass2 u + along u u) / root) >>> 1
        List.fold newton (exact u.E) [ 1..4 ]

    let product = energy p * energy q - along p q
    Math.ScaleB(float product, -2 * places), Math.ScaleB(float (mass2 p + mass2 q - 2I * product), -2 * places)

let private mass = Gen.elements [ 0.0; m; 0.1057; 174.3 ]

/// A beam and a particle at any angle to it, down to zero.
let private withBeam: Gen<FourMomentum * FourMomentum> =
    gen {
        let! a, _ = Generate.beams
        let! other = mass
        let! q = Gen.oneof [ Generate.isotropic other; Generate.collinear a other ]
        return a, q
    }

/// A beam and the electron that it becomes, down to a loss of 1e-9 of its energy.
let private scattered: Gen<FourMomentum * FourMomentum> =
    gen {
        let! a, _ = Generate.beams
        let length = Generate.logUniform 1e-9 1.0 |> Gen.map (fun loss -> a.P * (1.0 - loss))
        let! c = Generate.near a m length (Generate.smallAngle 3.0)
        return a, c
    }

[<Tests>]
let tests =
    testList
        "FourMomentum"
        [
            Check.property "products and pair masses match exact arithmetic" 1000 withBeam
            <| fun (p, q) ->
                let product, _ = exactProducts p q
                Check.relative 1e-12 (p.Dot q) product "p·q"
                Check.relative 1e-12 (q.Dot p) product "q·p"
                Check.relative 1e-12 (p + q).MassSquared (p.MassSquared + q.MassSquared + 2.0 * product) "(p + q)²"

            Check.property "the transfer matches exact arithmetic" 1000 scattered
            <| fun (a, c) ->
                let _, t = exactProducts a c
                Check.relative 1e-6 (a - c).MassSquared t "(a − c)²"
                Check.relative 1e-6 (c - a).MassSquared t "(c − a)²"

            Check.property
                "angles come back, down to zero"
                300
                (Gen.zip (Generate.logUniform 1e-12 3.0) Generate.azimuth)
            <| fun (theta, phi) ->
                let p = Generate.around FourMomentum.Zero 0.0 50.0 theta phi
                Check.relative 1e-14 p.Theta theta "θ"
                Check.relative 1e-14 (p.AngleTo(FourMomentum.OnShell(1.0, 0.0, 0.0, 2.0))) theta "the angle to z"
                Check.absolute 1e-14 p.Phi phi "φ"
                Check.absolute 1e-14 p.CosTheta (cos theta) "cos θ"
                Check.absolute 1e-13 p.Eta -(log (tan (theta / 2.0))) "η"
                Check.absolute 1e-13 p.Rapidity p.Eta "a photon's rapidity"

            test "a negative mass is refused" {
                Expect.throwsT<ArgumentException>
                    (fun () -> FourMomentum.OnShell(-1.0, 0.0, 0.0, 1.0) |> ignore)
                    "m < 0"
            }
        ]
