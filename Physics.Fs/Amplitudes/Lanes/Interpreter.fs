/// Runs a compiled process on the events in the lanes.
module internal EcsHybrid.Physics.Portable.Interpreter

open System.Numerics
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Systems

/// |M|² for each pair of beam helicities, summed over the rest.
[<Struct; NoComparison; NoEquality>]
type Squares(rows: Rows) =
    member _.Rows: Rows = rows
    member _.Of(beams: int, lane: int) : float = rows.Lane(beams, lane)

    /// Their mean, given the probability of each pair.
    member _.Mean(probabilities: float[]) : V =
        let mutable sum = zero ()

        for beams in 0 .. Polarisation.Pairs - 1 do
            sum <- fma rows[beams] (splat probabilities[beams]) sum

        sum

/// What `run` leaves.
[<Struct; NoComparison; NoEquality>]
type Results(rows: Rows) =
    member _.Bare: Squares = Squares rows

    /// With the running coupling, if the program has one.
    member _.Running: Squares = Squares(rows.From Polarisation.Pairs)

    /// The program's own rows.
    member _.Work: Rows = rows.From(2 * Polarisation.Pairs)

    /// See IPoints.Amplitudes.
    member results.Amplitudes(program: Program, beams: int, lane: int) : Complex[][] =
        let count, work = program.PerBeams, results.Work

        Array.init program.Colours.Length (fun colour ->
            let rows =
                work.From(program.RunningAmplitudes + 2 * (colour * program.Helicities + program.BeamStarts[beams]))
            Array.init count (fun i -> Complex(rows.Lane(2 * i, lane), rows.Lane(2 * i + 1, lane))))

let private rowsFor (program: Program) : int = 2 * Polarisation.Pairs + program.Rows

/// Σ Re(first · second*) over `count` amplitudes.
let inline private overlap (first: Rows) (second: Rows) (count: int) : V =
    let mutable real = zero ()
    let mutable imaginary = zero ()

    for i in 0 .. count - 1 do
        real <- fma first[2 * i] second[2 * i] real
        imaginary <- fma first[2 * i + 1] second[2 * i + 1] imaginary

    real + imaginary

let private square (program: Program) (amplitudes: Rows) (target: Squares) : unit =
    target.Rows.Clear Polarisation.Pairs

    for a in 0 .. program.Colours.Length - 1 do
        for b in 0..a do
            let factor = program.ColourMatrix[a][b] * (if a = b then 1.0 else 2.0)
            let first, second = amplitudes.From(2 * a * program.Helicities), amplitudes.From(2 * b * program.Helicities)

            if factor <> 0.0 then
                for beams in 0 .. Polarisation.Pairs - 1 do
                    let start = 2 * program.BeamStarts[beams]
                    let sum = overlap (first.From start) (second.From start) program.PerBeams
                    target.Rows[beams] <- fma sum (splat factor) target.Rows[beams]

let private addRunning (work: Rows) (running: Rows) (count: int) (last: int[]) (next: int[] option) : unit =
    let inline product (factors: int[]) : V =
        let mutable f = one ()

        for row in factors do
            f <- f * work[row]

        f

    let step = product last - (if next.IsSome then product next.Value else zero ())

    if anyLess (zero ()) (magnitude step) then
        for row in 0 .. count - 1 do
            running[row] <- fma step work[row] running[row]

let private clear (rows: Rows) (count: int) : unit = rows.Clear count

let private sum (work: Rows) (target: int) (size: int) (sources: Source[]) : unit =
    if sources.Length = 2 && sources[0].Coefficient.Equals Complex.One then
        Tensors.addMultiple
            (work.From target)
            size
            (work.From sources[0].Row)
            sources[1].Coefficient
            (work.From sources[1].Row)
    else
        let unit = complex (one ()) (zero ())
        Tensors.sum work (work.From target) size sources &unit

let private lookUp (table: RunningTable) (k: Subsystem) (target: Rows) : unit =
    Functions.lookUp table (magnitude k.MassSquared) target

let private superpose (work: Rows) (target: int) (source: int) (first: float) (second: float) (u: inref<V>) : unit =
    let signed = choose (less u (splat 0.5)) (splat second) (splat -second)
    Fermions.superpose (work.From target) (work.From source) (splat first) signed

/// Evaluates all graphs for momenta whose systems are built. The signs of sampled helicities follow from `keys`.
let private run (keys: inref<V>) (program: Program) (momenta: Momenta) (systems: Systems) (results: Results) : unit =
    let work, size = results.Work, 2 * program.Helicities * program.Colours.Length
    let running = work.From program.RunningAmplitudes
    let inline vector (row: int) = Tensors.ComplexVector(work.From row)
    clear work size

    if program.RunningAmplitudes > 0 then
        clear running size

    for operation in program.Operations do
        match operation with
        | Operation.Flow(target, legs, massExcess) ->
            flow momenta systems legs program.Masses[0] massExcess (Subsystem(work.From target))
        | Operation.Spinors(target, count, leg, mass, isBra) ->
            Fermions.spinors (work.From target) count momenta[leg] mass isBra
        | Operation.Superposition(target, source, leg, first, second) ->
            let u = uniform keys (SampledHelicities.FirstDraw + leg)
            superpose work target source first second &u
        | Operation.Polarisations(target, leg) -> Bosons.polarisations (vector target) momenta[leg]
        | Operation.Momentum(target, flows) -> Tensors.momentum work (vector target) flows
        | Operation.Sum(target, count, sources) -> sum work target count sources
        | Operation.Bilinear(pairs, isRight) -> Fermions.bilinear work pairs isRight
        | Operation.Absorb(pairs, coefficient, isRight, isBra) -> Fermions.absorb work pairs coefficient isRight isBra
        | Operation.Flip(target, source, count) -> Fermions.flip (work.From target) (work.From source) count
        | Operation.Contract pairs -> Fermions.contract work pairs
        | Operation.ContractBoth(pairs, first, second) -> Fermions.contractBoth work pairs first second
        | Operation.Dot pairs -> Tensors.dot work pairs
        | Operation.Scale(pairs, coefficient, count) -> Tensors.multiply work pairs coefficient count
        | Operation.Fermion line -> Fermions.propagate work line
        | Operation.Massless(line, gauge) -> Bosons.massless work line gauge
        | Operation.Massive(line, pole) -> Bosons.massive work line pole
        | Operation.Scalar(line, pole) -> Bosons.propagate work line Size.Scalar pole
        | Operation.Running(target, k, table) -> lookUp table (Subsystem(work.From k)) (work.From target)
        | Operation.AddRunning(last, next) -> addRunning work running size last next
        | Operation.KeepSquares(target, clears) ->
            square program work (Squares(work.From target))
            clear work (if clears then size else 0)

    square program work results.Bare

    if program.RunningAmplitudes > 0 then
        square program running results.Running
    else
        for beams in 0 .. Polarisation.Pairs - 1 do
            results.Running.Rows[beams] <- results.Bare.Rows[beams]

/// Runs any program, in rows that grow to hold it.
[<Sealed>]
type Evaluator() =
    let mutable space = Workspace 0

    /// Of the last program.
    member _.Results: Results = Results space.Rows

    member evaluator.Run(program: Program, keys: V, momenta: Momenta, systems: Systems) : Results =
        space <- space.AtLeast(rowsFor program)
        run &keys program momenta systems evaluator.Results
        evaluator.Results

/// Single points, through the same kernels.
[<Sealed>]
type Points(program: Program) =
    let arena = Arena()
    let momenta = takeMomenta arena program.Masses.Length
    let systems = takeSystems arena program.Masses.Length
    let evaluator = Evaluator()

    interface IPoints with
        member _.Width: int = width ()

        member _.Load(lane: int, point: FourMomentum[]) : unit =
            for leg in 0 .. program.Masses.Length - 1 do
                momenta[leg].Store(lane, program.Masses[leg], point[leg])

        member _.Evaluate() : unit =
            build program.Masses momenta systems
            evaluator.Run(program, zero (), momenta, systems) |> ignore
            System.GC.KeepAlive arena

        member _.Squared(lane: int, beamHelicities: int) : float = evaluator.Results.Running.Of(beamHelicities, lane)

        member _.Amplitudes(lane: int, beamHelicities: int) : Complex[][] =
            evaluator.Results.Amplitudes(program, beamHelicities, lane)
