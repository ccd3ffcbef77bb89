/// The factors and the weights of a vector of events.
module internal EcsHybrid.Physics.Portable.Weigher

open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.Systems
open EcsHybrid.Physics.Portable.Records
open EcsHybrid.Physics.Portable.Formulas

let inline private over (sampled: V) (summed: V) : V = choose (equal summed (zero ())) (one ()) (sampled / summed)

[<Sealed>]
type Weigher(plan: Plan, coherent: Coherent.Coherent option, allSystems: Systems, arena: Arena) =
    let setup = plan.Setup
    let rowCount = plan.Weights.Length + int Factor.Variations + setup.Variations.Length

    /// The factors follow them.
    let weights = arena.Take rowCount

    let factors = Factors(weights.From plan.Weights.Length)
    let evaluator, scratch = Interpreter.Evaluator(), arena.Take 1
    let shares: Yfs.Shares[] = Array.zeroCreate Layout.MaxPhotons

    /// The record in hand, until the evaluator has the amplitudes of all its helicities.
    let mutable unsummed: struct (StatePlan * Record) voption = ValueNone

    let systemsOf (state: StatePlan) : Systems = allSystems.For state.Process.Codes.Length

    let weighRadiation (state: int) (record: Record) : unit =
        factors[Factor.Photons] <- record.RadiationWeight

        if coherent.IsSome then
            coherent.Value.Weigh(state, systemsOf plan.States[state], record, factors)
        elif setup.Isr = Isr.Collinear then
            factors[Factor.StructureFunctions] <- Collinear.weight setup setup.Screening record
            factors[Factor.UnscreenedStructureFunctions] <- Collinear.weight setup false record
        elif setup.Isr = Isr.Yfs then
            factors[Factor.Residuals] <- Photons.residuals setup record shares

            if setup.Screening then
                Screen.weigh setup record factors

    let bornProduct () : V =
        factors[Factor.MatrixElement]
        * factors[Factor.Coulomb]
        * factors[Factor.NaiveQcd]
        * factors[Factor.RunningAlpha]

    let weighBorn (state: StatePlan) (prediction: Prediction) (record: Record) : unit =
        Born.weigh plan state prediction record (systemsOf state) evaluator factors

        if setup.RunsOnLines then
            factors[Factor.RunningAlpha] <-
                Screen.running plan.Running prediction.Model.Alpha state.Process.HasOnePair record scratch

    /// After weighBorn with the same prediction. See Coherent.Excess.
    let excess (prediction: Prediction) (record: Record) : struct (V * V) =
        match coherent with
        | Some radiation -> radiation.Excess(prediction, evaluator.Results, record)
        | None -> struct (one (), one ())

    /// Sets the factors of the run's own model. Returns the one that makes an exact ratio of an excess, and its excess.
    let weighOwn (state: int) (record: Record) : struct (V * V) =
        let own = plan.States[state]
        weighBorn own own.Sampled record
        factors[Factor.SampledHelicities] <- one ()
        let struct (bare, running) = excess own.Sampled record

        let perApproximation =
            match coherent with
            | Some radiation -> radiation.PerApproximation(state, systemsOf own, evaluator.Results, record)
            | None -> one ()

        factors[Factor.BareExactPhoton] <- bare * perApproximation
        factors[Factor.ExactPhoton] <- running * perApproximation
        struct (perApproximation, running)

    /// The same, and the variations. Those sum all helicities and then take the run's own noise, so that their ratios
    /// to it are exact. The last few take its excess too, since theirs would be of higher order in the couplings.
    let weighVaried (state: int) (record: Record) : unit =
        let own = plan.States[state]

        let summed (prediction: Prediction) (withPhoton: bool) : struct (V * V) =
            weighBorn own prediction record
            let struct (_, running) = if withPhoton then excess prediction record else struct (one (), one ())
            struct (bornProduct () * running, running)

        for i in 0 .. own.Variations.Length - 1 do
            let struct (product, _) = summed own.Variations[i] (i < setup.NamedVariations)
            factors[Factor.Variations + enum i] <- product

        let struct (product, summedExcess) =
            if own.SamplesHelicities then summed own.Nominal true else struct (zero (), zero ())
        let struct (perApproximation, ownExcess) = weighOwn state record
        let named = perApproximation * over (bornProduct () * ownExcess) product
        let last = named * (if own.SamplesHelicities then summedExcess else ownExcess)

        for i in 0 .. own.Variations.Length - 1 do
            let ratio = if i < setup.NamedVariations then named else last
            factors[Factor.Variations + enum i] <- factors[Factor.Variations + enum i] * ratio

    /// In pb, in the order of Weights.factors.
    member _.Weights: Rows = weights

    member _.Factors: Factors = factors

    /// The amplitudes of all helicities in the run's own model. The Born's factors become theirs.
    member _.Amplitudes: Interpreter.Results =
        match unsummed with
        | ValueSome(state, record) ->
            let sampled = bornProduct ()
            weighBorn state state.Nominal record
            factors[Factor.SampledHelicities] <- factors[Factor.SampledHelicities] * over sampled (bornProduct ())
            unsummed <- ValueNone
        | ValueNone -> ()

        evaluator.Results

    /// Finds every weight of a record whose systems are built, given its state's place and the density of its trials.
    member _.Weigh(place: int, density: V, record: Record) : unit =
        let state = plan.States[place]
        // An infinite density must give NaN, which the run reports, and not a silent 0.
        factors[Factor.PhaseSpace] <- Born.perFlux record / density + (density - density)

        if setup.Beams.Table.IsSome then
            let struct (_, slope) = Energies.quantile state record
            factors[Factor.PhaseSpace] <- factors[Factor.PhaseSpace] * slope

        weighRadiation place record

        if state.Variations.Length > 0 then weighVaried place record else weighOwn place record |> ignore

        unsummed <- if state.SamplesHelicities then ValueSome(state, record) else ValueNone

        for i in 0 .. plan.Weights.Length - 1 do
            let mutable product = one ()

            for factor in plan.Weights[i] do
                product <- product * factors[factor]

            weights[i] <- product

    /// Takes the weights and factors of one lane of another.
    member _.Take(lane: int, other: Weigher, otherLane: int) : unit =
        weights.CopyLane(lane, other.Weights, otherLane, rowCount)

    /// Makes these the events whose weights it has taken.
    member _.Resume(state: StatePlan, record: Record) : unit =
        build state.Process.Masses record.Hard (systemsOf state)
        unsummed <- ValueSome(state, record)
