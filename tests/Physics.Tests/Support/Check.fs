/// Comparisons of floats, which fail on NaN, and seeded properties.
module EcsHybrid.Tests.Check

open Expecto
open FsCheck
open FsCheck.FSharp

/// |actual − expected| ≤ tolerance.
let absolute (tolerance: float) (actual: float) (expected: float) (what: string) : unit =
    if not (abs (actual - expected) <= tolerance) then
        failtest $"%s{what}: got %.15g{actual}, expected %.15g{expected} within %.3g{tolerance}."

/// |actual − expected| ≤ tolerance · |expected|.
let relative (tolerance: float) (actual: float) (expected: float) (what: string) : unit =
    absolute (tolerance * abs expected) actual expected what

/// The same `cases` inputs on every run.
let seeded (cases: int) : FsCheckConfig =
    { FsCheckConfig.defaultConfig with maxTest = cases; replay = Some(1UL, 3UL, None) }

/// A test that `check` passes on `cases` seeded values of the generator.
let property (name: string) (cases: int) (generator: Gen<'T>) (check: 'T -> unit) : Test =
    testPropertyWithConfig (seeded cases) name (Prop.forAll (Arb.fromGen generator) check)
