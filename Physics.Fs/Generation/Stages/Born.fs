/// The hard cross section's factors.
module internal EcsHybrid.Physics.Portable.Born

open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Systems
open EcsHybrid.Physics.Portable.Records
open EcsHybrid.Physics.Portable.Formulas

/// dσ/dΦₙ in pb for each unit of |M|², by the flux 4√((a·b)² − m⁴) = 4p√s′.
let perFlux (record: Record) : V =
    splat (Constants.PicobarnsPerInverseGeV2 / 2.0) / ((record.Hard[0].Plus - record.Hard[0].Minus) * record.SqrtSPrime)

/// Sets MatrixElement, Coulomb, NaiveQcd and the RunningAlpha of the amplitudes, for a record whose systems are built.
let weigh
    (plan: Plan)
    (state: StatePlan)
    (prediction: Prediction)
    (record: Record)
    (systems: Systems)
    (evaluator: Interpreter.Evaluator)
    (factors: Factors)
    : unit =
    let model = prediction.Model
    let results = evaluator.Run(prediction.Program, record.Key, record.Hard, systems)
    let bare, running = results.Bare.Mean plan.Helicities, results.Running.Mean plan.Helicities

    // The Coulomb factor acts on the W-pair graphs alone.
    let attraction =
        match prediction.Program.WPairSquares, state.WPairs with
        | Some row, Some(first, second) ->
            let inline massSquared (set: int) : V = systems[set].MassSquared
            let factor =
                Coulomb.factorAt
                    model.PhotonAlpha
                    plan.Setup.IsCoherent
                    model.MassW
                    model.WidthW
                    (massSquared (first + second))
                    (massSquared first)
                    (massSquared second)
            (factor - one ()) * Interpreter.Squares(results.Work.From row).Mean plan.Helicities
        | _ -> zero ()

    let vanishes = equal bare (zero ())
    factors[Factor.MatrixElement] <- bare
    factors[Factor.Coulomb] <- choose vanishes (one ()) ((bare + attraction) / bare)
    factors[Factor.RunningAlpha] <- choose vanishes (one ()) ((running + attraction) / (bare + attraction))
    factors[Factor.NaiveQcd] <- splat prediction.NaiveQcd
