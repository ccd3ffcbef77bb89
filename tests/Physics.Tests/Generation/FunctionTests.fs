/// The elementary functions of the kernels against System.Math.
module EcsHybrid.Tests.Generation.FunctionTests

open System
open System.Numerics
open Expecto
open FsCheck.FSharp
open EcsHybrid.Physics.Portable
open EcsHybrid.Tests

let private ln (x: float) = (Functions.ln (Vector x))[0]
let private exponential (x: float) = (Functions.exponential (Vector x))[0]

[<Tests>]
let tests =
    let nearOne =
        Gen.map2 (fun size side -> 1.0 + size * side) (Generate.logUniform 1e-15 0.5) (Gen.elements [ -1.0; 1.0 ])

    testList
        "Functions in lanes"
        [
            Check.property "ln" 5000 (Gen.oneof [ Generate.logUniform 1e-300 1e300; nearOne ]) (fun x ->
                Check.relative 7e-16 (ln x) (log x) "ln")

            Check.property "exp" 5000 (Gen.oneof [ Generate.uniform -700.0 700.0; Gen.map log nearOne ]) (fun x ->
                Check.relative 5e-16 (exponential x) (exp x) "exp")

            Check.property "a turn" 5000 (Generate.uniform 0.0 1.0) (fun u ->
                let z = Functions.turn (Vector u)
                Check.absolute 2e-15 z.Re[0] (Double.CosPi(2.0 * u)) "cos"
                Check.absolute 2e-15 z.Im[0] (Double.SinPi(2.0 * u)) "sin")

            test "what is not a number stays so, for the guards to see" {
                for result in [ ln nan; ln -1.0; ln 0.0; ln infinity; exponential nan; exponential infinity ] do
                    Expect.isTrue (Double.IsNaN result) $"{result}"
            }
        ]
