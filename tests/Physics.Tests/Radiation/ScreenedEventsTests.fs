/// Every weight of KoralW's events, from their momenta.
module EcsHybrid.Tests.ScreenedEventsTests

open System
open Expecto
open EcsHybrid
open EcsHybrid.Physics

let private m = Generate.electronMass
let private leptons = m, 0.105658357, 1.77703
let private sqrtS = 190.0
let private s = sqrtS * sqrtS
let private massW, massZ, widthW = 80.419, 91.1882, 2.0995785
let private alphaGmu = sqrt 2.0 * 1.16639e-5 * massW * massW * (1.0 - (massW / massZ) ** 2.0) / Math.PI

let private charges (row: Reference.Row) : Charges =
    {
        A = row.Momentum("a_", m)
        B = row.Momentum("b_", m)
        C = row.Momentum("c_", m)
        D = row.Momentum("d_", m)
    }

/// The product of a factor over the screened lines' transfers.
let private overLines (row: Reference.Row) (factor: float -> float) : float =
    [ row["t_minus"]; row["t_plus"] ] |> List.filter ((<>) 0.0) |> List.map factor |> List.reduce (*)

/// A test that `compute` gives this column on every event of a state, from the event and its photons.
let private column (state: string) (name: string) check (compute: Reference.Row -> FourMomentum list -> float) : Test =
    test $"%s{state}: %s{name}" {
        let photons = Reference.read $"screened-events/%s{state}-photons.csv"

        for row in Reference.read $"screened-events/%s{state}.csv" do
            let own =
                [
                    for k in photons do
                        if k["event"] = row["event"] then
                            k.Momentum("", 0.0)
                ]
            check (compute row own) row[name] $"event %d{row.Number}"
    }

let private transfer (beam: string) (lepton: string) (row: Reference.Row) (_: FourMomentum list) : float =
    (row.Momentum(beam, m) - row.Momentum(lepton, m)).MassSquared

[<Tests>]
let tests =
    testList
        "Screened events"
        [
            for state in [ "enuud"; "eess" ] do
                column state "t_minus" (Check.relative 1e-6) (transfer "a_" "c_")

                column state "real_weight" (Check.relative 1e-6)
                <| fun row photons -> List.fold (fun w k -> w * Screening.realWeight (charges row) k) 1.0 photons

                column state "paper_integral" (Check.absolute 1e-7) (fun row _ ->
                    Screening.gammaShiftPaper (charges row))
                column state "scale_factor" (Check.relative 1e-6) (fun row _ -> overLines row (Screening.scaleFactor s))

                column state "running_weight" (Check.relative 3e-4)
                <| fun row _ -> overLines row (fun t -> (RunningAlpha.alpha leptons t / alphaGmu) ** 2.0)

                for order in 1..3 do
                    column state $"residuals_%d{order}" (Check.relative 1e-6)
                    <| fun _ photons -> Yfs.residuals order (Yfs.gamma s m) sqrtS photons

            column "eess" "t_plus" (Check.relative 1e-6) (transfer "b_" "d_")
            column "enuud" "d_px" (Check.relative 1e-15) (fun _ _ -> (Screening.fictitiousElectron (sqrtS / 2.0) m).Px)

            column "enuud" "coulomb" (Check.relative 1e-6)
            <| fun row _ ->
                let leptonic = row.Momentum("hard_f1_", m) + row.Momentum("hard_f2_", 0.0)
                let hadronic = row.Momentum("hard_f3_", 0.003) + row.Momentum("hard_f4_", 0.006)
                Coulomb.factor massW widthW (leptonic + hadronic).MassSquared leptonic.MassSquared hadronic.MassSquared
        ]
