/// |M|² against MadGraph and KoralW, both in quadruple precision.
module EcsHybrid.Tests.Amplitudes.ReferenceTests

open System.Collections.Immutable
open Expecto
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Tests

let private madGraph =
    let quarks = [ 0.010; 0.005; 0.2; 1.3; 4.3; 174.3 ]
    let leptons = [ 0.00051099906; 0.0; 0.105658389; 0.0; 1.7771; 0.0 ]
    let masses = ImmutableArray.CreateRange(0.0 :: quarks @ List.replicate 4 0.0 @ leptons)
    { Electroweak.lep2 with WidthW = 2.0981; Higgs = false; Masses = masses }

let private squared model (minus, plus) (row: Reference.Row) =
    let momenta = [| for i in 1..6 -> FourMomentum.OnShell(0.0, row[$"px{i}"], row[$"py{i}"], row[$"pz{i}"]) |]
    Amplitude(model, Runs.codes (row.Text "final_state"), false).Squared(momenta, minus, plus)

let private column folder files name model polarisation scale =
    [
        for file in files ->
            test $"{folder}/{file}: {name}" {
                for row in Reference.read $"{folder}/{file}.csv" do
                    Check.absolute
                        (1e-6 * max row[name] row[scale])
                        (squared model polarisation row)
                        row[name]
                        $"row {row.Number}"
            }
    ]

let private unpolarised folder files name model = column folder files name model (0.0, 0.0) name

let private polarised name model polarisation =
    column
        "amplitudes-polarised-anomalous"
        [ "enumunu"; "enuud"; "munuud"; "vevemumu" ]
        name
        model
        polarisation
        "unpolarised"

let private anomalous name g1Z kappaGamma kappaZ lambdaGamma lambdaZ =
    let couplings =
        {
            DeltaG1Z = g1Z
            DeltaKappaGamma = kappaGamma
            DeltaKappaZ = kappaZ
            LambdaGamma = lambdaGamma
            LambdaZ = lambdaZ
        }
    polarised name { madGraph with Couplings = couplings } (0.0, 0.0)

let private graphCounts =
    [
        "enuud", 20
        "enumunu", 18
        "munuud", 10
        "eess", 48
        "eemumu", 48
        "eeveve", 56
        "eeee", 144
        "uudd", 35
        "uuuu", 48
        "vevemumu", 19
        "vevebb", 19
        "tatavtvt", 19
    ]

[<Tests>]
let tests =
    let files = List.map fst graphCounts
    let zeroWidth = { Electroweak.lep2 with WidthW = 0.0; WidthZ = 0.0; WidthH = 0.0 }

    testList
        "Amplitudes against other programs"
        [
            yield! unpolarised "amplitudes" files "complex_mass" madGraph
            yield! unpolarised "amplitudes" files "fixed_width" { madGraph with Scheme = WidthScheme.FixedWidth }
            yield! unpolarised "amplitudes-zero-width" [ "eemumu"; "enuud"; "uudd"; "vevemumu" ] "zero_width" zeroWidth
            yield! polarised "unpolarised" madGraph (0.0, 0.0)
            yield! polarised "minus_minus" madGraph (-1.0, -1.0)
            yield! polarised "minus_plus" madGraph (-1.0, 1.0)
            yield! polarised "plus_minus" madGraph (1.0, -1.0)
            yield! polarised "plus_plus" madGraph (1.0, 1.0)
            yield! anomalous "delta_g1_z" 0.5 0.0 0.0 0.0 0.0
            yield! anomalous "delta_kappa_gamma" 0.0 0.5 0.0 0.0 0.0
            yield! anomalous "delta_kappa_z" 0.0 0.0 0.5 0.0 0.0
            yield! anomalous "lambda_gamma" 0.0 0.0 0.0 0.5 0.0
            yield! anomalous "lambda_z" 0.0 0.0 0.0 0.0 0.5
            yield! anomalous "mixed" 0.3 -0.4 0.2 0.25 -0.35

            test "graph counts" {
                for file, count in graphCounts do
                    let state = Runs.codes ((Reference.read $"amplitudes/{file}.csv").Head.Text "final_state")
                    Expect.equal (FinalState.graphCount madGraph false state) count file
            }
        ]
