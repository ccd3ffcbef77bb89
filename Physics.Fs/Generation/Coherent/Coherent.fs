/// The stages of coherent radiation, for a vector of events. docs/physics.md describes the method.
module internal EcsHybrid.Physics.Portable.Coherent

open System
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Systems
open EcsHybrid.Physics.Portable.Bodies
open EcsHybrid.Physics.Portable.Records
open EcsHybrid.Physics.Portable.Formulas
open EcsHybrid.Physics.Portable.Radiators

[<Sealed>]
type Coherent(plan: Plan, arena: Arena) =
    let setup, coupling = plan.Setup, plan.Setup.PhotonAlpha / Math.PI
    let radiators = plan.States |> Array.map (fun state -> lazy (Radiators(setup, state, arena)))
    let coherence = radiators |> Array.map (fun own -> lazy (Coherence.Coherence(setup, own.Value, arena)))
    let list = PhotonList.PhotonList(plan.Layout, arena)
    let beams = BeamPhotons.BeamPhotons(setup, plan.Layout, list, arena)
    let pairs = PairPhotons.PairPhotons(setup, list, arena)
    let exact = ExactPhoton.ExactPhoton(plan, arena)

    /// The whole correction of each neutral pair. Two Ws have their Coulomb term in the Born's factor, and the
    /// correction to a W's decay is in its width.
    let pairVertices (own: Radiators) (born: Systems) (record: Record) : V =
        let mutable product = one ()

        for radiator in 0 .. own.Kinds.Length - 1 do
            let active = own.Has(radiator, record.History)

            match own.Kinds[radiator] with
            | Radiator.Bosons(first, second)
            | Radiator.Decay(first, second) when any active && own.State.Charges.IsNeutral(first + second) ->
                let masses, strength =
                    born[first].Mass * born[second].Mass * 4.0, pown (own.State.Charges.ChargeOf first) 2
                let kinetic =
                    larger
                        (born[first + second].MassSquared - square (born[first].Mass + born[second].Mass))
                        (masses * 1e-8)
                let velocity2 = kinetic / (kinetic + masses)
                let hard =
                    one () + Virtual.beyondCoulomb velocity2 (masses / (kinetic + masses)) * (coupling * strength)
                let coulomb =
                    if own.Kinds[radiator].IsDecay then
                        Virtual.sommerfeld (setup.PhotonAlpha * strength) velocity2
                    else
                        one ()
                product <- choose active (product * hard * coulomb) product
            | _ -> ()

        product

    /// Weak loops lower W-pair rates by 2 % at LEP2 and by 5 % at 500 GeV, growing as ln²(s/M_W²) where the beams
    /// annihilate. An event takes that as far as a W, Z or Higgs boson leaves one of its fermion lines.
    let weakLoops (own: Radiators) (born: Systems) (record: Record) : V =
        let lines, logarithm =
            own.State.Charges.Lines, Functions.ln (born.Whole.MassSquared / splat (pown setup.Model.MassW 2))
        let mutable size = splat 0.02
        let mutable light = one ()

        for line in 0 .. lines.Length - 1 do
            let active = own.Joins(line, record.History)

            if any active then
                let boson = propagating lines[line] (own.Virtuality(lines[line].Ends, record.Hard, born))
                light <- choose active (light * (one () - boson.HeavyShare)) light

                if lines[line].Ends = Legs.Beams then
                    size <- choose active (clamp 0.02 0.5 (square (larger logarithm (zero ())) * 0.004)) size

        fnma size (one () - light) (one ())

    /// Draws what the beams lose before the Born.
    member _.DrawGain(state: StatePlan, record: Record) : unit = beams.DrawGain(state, record)

    /// Draws the history of the record's Born, and its photons. The Born must then be drawn again: see
    /// BeamPhotons.Draw.
    member _.DrawPhotons(state: int, systems: Systems, keys: V, record: Record) : unit =
        let own = radiators[state].Value
        build own.State.Process.Masses record.Hard systems
        own.FindChances(record.Hard, systems) |> ignore
        record.History <- own.Pick(random keys Draw.ChargeHistory 0)
        record.Transfer 0 <- zero ()
        record.Transfer 1 <- zero ()
        list.Clear()
        beams.Draw(own, keys, record)
        pairs.Draw(own, keys, record)

    /// Gives the record its final momenta, and the transfers of its history's electron lines.
    member _.Emit(state: int, systems: Systems, record: Record) : unit =
        let own = radiators[state].Value
        list.Emit(own, record)
        build own.State.Process.Masses record.Hard systems

        for radiator in 0 .. own.Kinds.Length - 1 do
            match own.Kinds[radiator] with
            | Radiator.Line(side, set) when Legs.size set = 1 ->
                let t = own.Virtuality(Legs.only side + (set <<< Legs.FirstFinal), record.Hard, systems)
                record.Transfer side <- choose (own.Has(radiator, record.History)) t (record.Transfer side)
            | _ -> ()

    /// Sets the factors that need no amplitude, given the systems of the record's Born.
    member _.Weigh(state: int, born: Systems, record: Record, factors: Factors) : unit =
        let own = radiators[state].Value
        coherence[state].Value.Weigh(born, record, factors)
        factors[Factor.PairVertices] <- pairVertices own born record
        factors[Factor.WeakLoops] <- weakLoops own born record
        // The constant of an annihilation vertex, for the vertices and boxes that four fermions lack.
        factors[Factor.OtherVertices] <-
            splat (if own.State.Process.HasOnePair then 1.0 else 1.0 + coupling * Math.PI * Math.PI / 3.0)

    /// The exact |M|² of a prediction over its Born's, whose `squares` are given: bare, and with the running coupling.
    /// Both are 1 without a hard photon.
    member _.Excess(prediction: Prediction, squares: Interpreter.Results, record: Record) : struct (V * V) =
        let lanes = record.HasExactPhoton

        if any lanes then
            let struct (bare, running) = exact.Squared(prediction, record)
            let inline over (x: V) (born: V) : V = choose (lanes &&& unless (equal born (zero ()))) (x / born) (one ())
            struct (over bare (squares.Bare.Mean plan.Helicities), over running (squares.Running.Mean plan.Helicities))
        else
            struct (one (), one ())

    /// What makes the exact ratio of an Excess: the run's own Born, with these systems and squares, over the
    /// approximations.
    member _.PerApproximation(state: int, born: Systems, squares: Interpreter.Results, record: Record) : V =
        let lanes, own = record.HasExactPhoton, radiators[state].Value

        if any lanes then
            let squared, rough = squares.Running.Mean plan.Helicities, own.FindChances(record.Hard, born)
            choose
                (lanes &&& unless (equal squared (zero ())))
                (exact.PerApproximation(own, squared, rough, record))
                (one ())
        else
            one ()
