module EcsHybrid.Tests.CoulombTests

open System
open Expecto
open EcsHybrid.Physics

[<Tests>]
let tests =
    testList
        "Coulomb"
        [
            test "stable W bosons get Sommerfeld's 1 + απ/2β" {
                for sqrtS in [ 161.0; 190.0; 3000.0 ] do
                    let s = sqrtS * sqrtS
                    let beta = sqrt (1.0 - 4.0 * 6400.0 / s)
                    let expected = 1.0 + Constants.Alpha0 * Math.PI / (2.0 * beta)
                    // Narrow means MΓ ≪ p².
                    let width = 1e-8 * (s / 4.0 - 6400.0)
                    Check.relative 1e-7 (Coulomb.factor 80.0 width s 6400.0 6400.0) expected $"√s = %g{sqrtS}"
            }

            test "W bosons at rest are the limit of slow ones" {
                let at (s2: float) = Coulomb.factor 80.419 2.1 (160.0 * 160.0) 6400.0 s2
                Check.relative 1e-9 (at 6400.0) (at (6400.0 - 1e-7)) "at the edge"
                Check.relative 1e-9 (at (6400.0 + 1e-7)) (at 6400.0) "rounded past it"
            }
        ]
