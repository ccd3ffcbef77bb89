/// |M|² against MadGraph and KoralW, both in quadruple precision.
module EcsHybrid.Tests.Amplitudes.ReferenceTests

open Expecto
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Tests
open EcsHybrid.Tests.Points

let private squared model (minus, plus) (row: Reference.Row) =
    let case = ofRow model row
    Amplitude(model, case.State, false).Squared(case.Momenta, minus, plus)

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

/// A test of each row of a table, and of the table's number of graphs.
let private table folder (file, graphs) model check =
    test $"{folder}/{file}" {
        let rows = Reference.read $"{folder}/{file}.csv"
        List.iter check rows
        Expect.equal (FinalState.graphCount model false (ofRow model rows.Head).State) graphs "graphs"
    }

let private withPhoton (row: Reference.Row) =
    Check.relative 1e-9 (squared madGraph (0.0, 0.0) row) row["complex_mass"] $"row {row.Number}"

/// |M|² is quadratic in α_s, which tells the gluon graphs from their interference.
let private withGluons (row: Reference.Row) =
    let at (times: float) = squared { madGraph with Gluons = true; AlphaS = times * madGraph.AlphaS } (0.0, 0.0) row
    Check.relative 1e-9 (squared madGraph (0.0, 0.0) row) row["electroweak"] $"row {row.Number}, electroweak"
    Check.relative 1e-9 (at 1.0) row["total"] $"row {row.Number}, total"
    Check.relative 1e-9 ((at 2000.0 - 2.0 * at 1000.0 + at 0.0) / 2e6) row["gluon"] $"row {row.Number}, gluons"

let private byHelicity (row: Reference.Row) =
    let case = ofRow madGraph row
    let taus = Legs.members (Legs.where (fun code -> abs code = 15) case.State)

    for column in row.Cells.Keys |> Seq.filter (fun name -> name.StartsWith "minus" || name.StartsWith "plus") do
        let helicities = Array.zeroCreate 4
        Seq.iter2 (fun tau word -> helicities[tau] <- if word = "plus" then 1 else -1) taus (column.Split '_')
        let actual = Amplitude(madGraph, case.State, false).Squared(case.Momenta, 0.0, 0.0, helicities)
        Check.relative 1e-9 actual row[column] $"row {row.Number}, {column}"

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

            for file, graphs in
                [
                    "enuud", 142
                    "enumunu", 108
                    "munuud", 71
                    "tatavtvt", 102
                    "uudd", 258
                    "eemumu", 336
                    "eeee", 1008
                ] do
                table "amplitudes-photon" ($"{file}-photon", graphs) madGraph withPhoton

            for file in [ "uudd", 35 + 8; "uuss", 24 + 8; "uubb", 24 + 8; "uuuu", 48 + 16; "dddd", 48 + 16 ] do
                table "amplitudes-gluon" file { madGraph with Gluons = true } withGluons

            for file in [ "eetata", 48; "mumutata", 24; "tanuud", 10; "tatavtvt", 19 ] do
                table "amplitudes-helicity" file madGraph byHelicity

            test "the named sets have their customary numbers of graphs, and their complements the rest" {
                for names, set, graphs in
                    [
                        "e- ve~ u d~", GraphSet.WPairs, 3
                        "u u~ d d~", GraphSet.WPairs, 3
                        "mu- mu+ b b~", GraphSet.ZPairs, 2
                        "e- ve~ u d~", GraphSet.SingleW, 10
                        "e- ve~ u d~", GraphSet.TChannelPhoton, 4
                        "e- e+ mu- mu+", GraphSet.Multiperipheral, 2
                        "e- e+ mu- mu+", GraphSet.PhotonExchange, 12
                        "e- e+ e- e+", GraphSet.PhotonExchange, 36
                        "e- e+", GraphSet.TChannelPhoton, 1
                    ] do
                    let count set = FinalState.graphCount { madGraph with Graphs = set } false (Runs.codes names)
                    Expect.equal
                        (count set, count (enum -(int set)))
                        (graphs, count GraphSet.All - graphs)
                        $"{set} of {names}"
            }

            test "graph counts" {
                for file, count in graphCounts do
                    let state = Runs.codes ((Reference.read $"amplitudes/{file}.csv").Head.Text "final_state")
                    Expect.equal (FinalState.graphCount madGraph false state) count file
            }
        ]
