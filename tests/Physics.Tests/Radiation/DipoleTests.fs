module EcsHybrid.Tests.DipoleTests

open System
open Expecto
open FsCheck
open FsCheck.FSharp
open MathNet.Numerics.Integration
open EcsHybrid
open EcsHybrid.Physics

let private coupling = Constants.Alpha0 / (4.0 * Math.PI * Math.PI)

/// Two electrons, collinear half of the time, and a photon.
let private dipoles: Gen<FourMomentum * FourMomentum * FourMomentum> =
    gen {
        let! p = Generate.isotropic Generate.electronMass
        let! q = Gen.oneof [ Generate.isotropic Generate.electronMass; Generate.collinear p Generate.electronMass ]
        let! k = Generate.photon [ p; q ]
        return p, q, k
    }

/// Two beams and final particles of these charges, of any mass, near a beam or not; and a photon.
let private reaction (final: float list) : Gen<(float * FourMomentum) list * FourMomentum> =
    gen {
        let! a, b = Generate.beams

        let particle (charge: float) =
            gen {
                let! mass = Gen.elements [ Generate.electronMass; 0.1057; 4.2 ]
                let! p = Gen.oneof [ Generate.isotropic mass; Generate.collinear a mass; Generate.collinear b mass ]
                return charge, p
            }

        let! fermions = Gen.collectToList particle final
        let charges = (1.0, a) :: (-1.0, b) :: fermions
        let! k = Generate.photon (List.map snd charges)
        return charges, k
    }

/// −(α₀/4π²) J² for J = Σ Z p/k·p. Since k·J = 0, it is the square of J's part across the photon.
let private squaredCurrent (charges: (float * FourMomentum) list) (k: FourMomentum) : float =
    let across (phi: float) =
        let e = Generate.around k 0.0 1.0 (Math.PI / 2.0) phi
        charges |> List.sumBy (fun (z, p) -> z * (e.Px * p.Px + e.Py * p.Py + e.Pz * p.Pz) / k.Dot p)

    coupling * (across 0.0 ** 2.0 + across (Math.PI / 2.0) ** 2.0)

/// The size of the terms that may cancel in a soft factor.
let private scale (charges: (float * FourMomentum) list) (k: FourMomentum) : float =
    List.allPairs charges charges |> List.sumBy (fun ((_, p), (_, q)) -> coupling * Dipole.eikonal p q k)

let private reactions = Gen.oneof [ reaction [ -1.0; 1.0 ]; reaction [ -1.0; 0.0; 2.0 / 3.0; 1.0 / 3.0 ] ]

[<Tests>]
let tests =
    testList
        "Dipole"
        [
            Check.property "a pair's factors are Lorentz invariant" 1000 (Gen.zip dipoles Generate.transformation)
            <| fun ((p, q, k), frame) ->
                let moved factor = factor (frame.Apply p) (frame.Apply q) (frame.Apply k)
                Check.relative 1e-7 (moved Dipole.eikonal) (Dipole.eikonal p q k) "eikonal"
                let bare = Dipole.softFactorWithoutMassTerms p q k
                Check.relative 1e-7 (moved Dipole.softFactorWithoutMassTerms) bare "without mass terms"
                let tolerance = 1e-7 * scale [ 1.0, p; -1.0, q ] k
                Check.absolute tolerance (moved Dipole.softFactor) (Dipole.softFactor p q k) "with mass terms"

            Check.property "the total factors are Lorentz invariant" 300 (Gen.zip reactions Generate.transformation)
            <| fun ((charges, k), frame) ->
                let moved = [ for z, p in charges -> z, frame.Apply p ]

                for total in [ Dipole.totalSoftFactor; Dipole.totalSoftFactorWithoutMassTerms ] do
                    Check.absolute (1e-7 * scale charges k) (total moved (frame.Apply k)) (total charges k) "S̃"

            Check.property "the dipoles add up to the squared current" 1000 reactions
            <| fun (charges, k) ->
                let tolerance = 1e-8 * scale charges k
                let current = squaredCurrent charges k
                Check.absolute tolerance (Dipole.totalSoftFactor charges k) current "with mass terms"
                let massTerms = charges |> List.sumBy (fun (z, p) -> coupling * (z * p.Mass / k.Dot p) ** 2.0)
                Check.absolute
                    tolerance
                    (Dipole.totalSoftFactorWithoutMassTerms charges k)
                    (current + massTerms)
                    "without"

            test "the beams' factor integrates to γ" {
                let m, p = Generate.electronMass, 95.0
                let a, b = FourMomentum.OnShell(m, 0.0, 0.0, p), FourMomentum.OnShell(m, 0.0, 0.0, -p)
                let perRapidity y = Dipole.softFactor a b (FourMomentum.OnShell(0.0, 1.0, 0.0, sinh y))
                let integral = 2.0 * Math.PI * GaussLegendreRule.Integrate(perRapidity, -25.0, 25.0, 256)
                Check.relative 1e-8 integral (Yfs.gamma (a + b).MassSquared m) "∫ dΩ (k⁰)² S̃"
            }

            test "charges that do not add up to zero are refused" {
                let p = FourMomentum.OnShell(1.0, 0.0, 0.0, 1.0)
                let k = FourMomentum.OnShell(0.0, 1.0, 0.0, 0.0)
                Expect.throwsT<ArgumentException>
                    (fun () -> Dipole.totalSoftFactor [ 1.0, p; 1.0, p ] k |> ignore)
                    "net 2"
            }
        ]
