/// The radiators of one final state, and the chance of each history, for a vector of events.
module internal EcsHybrid.Physics.Portable.Radiators

open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Systems
open EcsHybrid.Physics.Portable.Emitters

/// A history whose share of the sum is below this is never drawn, so few events need every radiator.
let private leastShare: float = 1e-3

/// |q²| times the square of a heavy boson's propagator.
let inline private strengthOf (pole: Pole) (q2: V) : V =
    magnitude q2 * pole.Strength / (square (q2 - splat pole.MassSquared) + splat (pole.Width * pole.Width))

/// The boson that dominates a fermion line: q² − M² + iMΓ, which is q² for a photon, and the heavy bosons' share.
[<Struct; NoComparison; NoEquality>]
type Propagating = { Virtuality: V; Denominator: C; HeavyShare: V }

let propagating (line: LegPair) (q2: V) : Propagating =
    let photon = if line.HasPhoton then one () / magnitude q2 else zero ()
    let mutable strongest = photon
    let mutable heavy = zero ()
    let mutable denominator = complex q2 (zero ())

    for pole in line.Poles do
        let strength = strengthOf pole q2
        denominator <-
            chooseComplex
                (less strongest strength)
                (complex (q2 - splat pole.MassSquared) (splat pole.Width))
                denominator
        strongest <- larger strongest strength
        heavy <- heavy + strength

    { Virtuality = q2; Denominator = denominator; HeavyShare = heavy / (heavy + photon) }

[<Sealed>]
type Radiators(setup: Setup, state: StatePlan, arena: Arena) =
    let charges, masses = state.Charges, state.Process.Masses
    let histories = charges.Histories
    let strengths, chances = arena.Take charges.Lines.Length, arena.Take histories.Length
    let through = Subsystem(arena.Take SubsystemRows.Count)

    let emitterOf (radiator: Radiator) : Emitter =
        match radiator with
        | Radiator.Beams -> BeamsEmitter.BeamsEmitter(setup.PhotonAlpha, masses[0])
        | Radiator.Line(side, set) -> LineEmitter.LineEmitter(setup.PhotonAlpha, masses[0], side, set)
        | Radiator.Bosons(first, second)
        | Radiator.Decay(first, second) ->
            let areQuarks = radiator.IsDecay && Particle.isQuark state.Process.State[Legs.lowest first]
            let sets = [| first; second |]
            PairEmitter.PairEmitter(setup.PhotonAlpha, sets, Array.map charges.ChargeOf sets, areQuarks)

    /// For each radiator and each fermion line, the histories that have it.
    let within, joining =
        let having (count: int) (parts: ChargeHistory -> int[]) : int[][] =
            Array.init count (fun part ->
                [| 0 .. histories.Length - 1 |] |> Array.filter (fun i -> Array.contains part (parts histories[i])))

        having charges.Radiators.Length _.Radiators, having charges.Lines.Length _.Lines

    let isAmong (some: int[]) (history: V) : V =
        let mutable mask = zero ()

        for i in some do
            mask <- mask ||| equal history (splat (float i))

        mask

    member _.State: StatePlan = state
    member _.Kinds: Radiator[] = charges.Radiators
    member val Emitters: Emitter[] = Array.map emitterOf charges.Radiators

    /// The square of the momentum that leaves a fermion line, for momenta whose systems are built.
    member _.Virtuality(ends: int, momenta: Momenta, systems: Systems) : V =
        let mass = if ends = Legs.Beams then masses[0] else masses[Legs.lowest (Legs.finals ends) + Legs.FirstFinal]
        flow momenta systems ends masses[0] (mass * mass - masses[0] * masses[0]) through
        through.MassSquared

    /// Finds the chance of each history, in proportion to the propagators that leave its fermion lines. Returns their
    /// sum, which is a rough |M|².
    member radiators.FindChances(momenta: Momenta, systems: Systems) : V =
        for i in 0 .. charges.Lines.Length - 1 do
            let line = charges.Lines[i]
            let q2 = radiators.Virtuality(line.Ends, momenta, systems)
            strengths[i] <- if line.HasPhoton then one () / larger (magnitude q2) (splat 1e-80) else splat 1e-80

            for pole in line.Poles do
                strengths[i] <- strengths[i] + strengthOf pole q2

        let mutable sum = zero ()
        let mutable kept = zero ()

        for i in 0 .. histories.Length - 1 do
            chances[i] <- one ()

            for line in histories[i].Lines do
                chances[i] <- chances[i] * strengths[line]

            sum <- sum + chances[i]

        for i in 0 .. histories.Length - 1 do
            chances[i] <- larger (chances[i] - sum * leastShare) (zero ())
            kept <- kept + chances[i]

        for i in 0 .. histories.Length - 1 do
            chances[i] <- chances[i] / kept

        sum

    /// After FindChances: the history that a random number picks.
    member _.Pick(uniform: V) : V =
        let mutable left = uniform
        let mutable picked = zero ()

        for i in 0 .. histories.Length - 1 do
            picked <- choose (less (zero ()) left &&& less (zero ()) chances[i]) (splat (float i)) picked
            left <- left - chances[i]

        picked

    /// After FindChances: the chance that the history has this radiator.
    member _.ChanceOf(radiator: int) : V =
        let mutable sum = zero ()

        for i in within[radiator] do
            sum <- sum + chances[i]

        sum

    /// The lanes whose history has this radiator.
    member _.Has(radiator: int, history: V) : V = isAmong within[radiator] history

    /// The lanes whose history has this fermion line.
    member _.Joins(line: int, history: V) : V = isAmong joining[line] history
