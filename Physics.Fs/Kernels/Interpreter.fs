/// Runs a compiled process on the events in the lanes.
module internal EcsHybrid.Physics.Portable.Interpreter

open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes

/// The rows that `run` leaves its results in: for each pair of beam helicities, |M|² summed over the rest.
[<Literal>]
let Squares: int = 0

/// The same of the W-pair graphs alone.
[<Literal>]
let WPairSquares: int = 4

/// The same as Squares, with the running coupling if the program has one.
[<Literal>]
let RunningSquares: int = 8

[<Literal>]
let private GaugeScratch: int = 12

/// The amplitudes start here, and the program's other rows follow.
[<Literal>]
let Amplitudes: int = GaugeScratch + Bosons.GaugeScratch

let rowsFor (program: Program) : int = Amplitudes + program.Rows

/// Σ Re(first · second*) over `count` amplitudes.
let private overlap (first: Rows) (second: Rows) (count: int) : V =
    let mutable real = zero ()
    let mutable imaginary = zero ()

    for i in 0 .. count - 1 do
        real <- fma first[2 * i] second[2 * i] real
        imaginary <- fma first[2 * i + 1] second[2 * i + 1] imaginary

    real + imaginary

/// Two colour flows overlap by 1/3.
let private squares (program: Program) (amplitudes: Rows) (flows: int) (target: Rows) : unit =
    let count = program.Helicities / 4

    for beams in 0..3 do
        let first = amplitudes.From(2 * count * beams)
        let mutable sum = overlap first first count

        if flows = 2 then
            let second = first.From(2 * program.Helicities)
            sum <- sum + overlap second second count + overlap first second count * (2.0 / 3.0)

        target[beams] <- sum * program.Factor

let private clear (rows: Rows) (count: int) : unit =
    for row in 0 .. count - 1 do
        rows[row] <- zero ()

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

/// Evaluates all graphs for six momenta whose systems are built.
let run (program: Program) (momenta: Rows) (systems: Rows) (results: Rows) : unit =
    let work, size = results.From Amplitudes, 2 * program.Helicities * program.ColourFlows.Length
    let running = work.From program.RunningAmplitudes
    clear (results.From WPairSquares) 4
    clear work size

    if program.RunningAmplitudes > 0 then
        clear running size

    for operation in program.Operations do
        match operation with
        | Operation.Flow(target, legs, elastic) ->
            Systems.flow momenta systems legs (if elastic then program.Masses[0] else 0.0) (work.From target)
        | Operation.Spinors(target, leg, mass, isBra) -> Fermions.spinors work target (momenta.From(4 * leg)) mass isBra
        | Operation.Current(target, bra, ket, right) -> Fermions.current work target bra ket right
        | Operation.Photon(target, left, right, flow, coupling, gauge) ->
            Bosons.photon work target left right (work.From flow) coupling gauge
        | Operation.Massive(target, left, right, flow, gLeft, gRight, pole) ->
            Bosons.massive work target left right (work.From flow) gLeft gRight pole
        | Operation.Scalar(target, bra, ket, flow, coupling, pole) ->
            Bosons.scalar work target bra ket (work.From flow) coupling pole
        | Operation.Mix(target, photon, z, photonCoupling, zCoupling) ->
            Bosons.mix work target photon z photonCoupling zCoupling
        | Operation.Absorb(target, vector, spinor, right, isBra) ->
            Fermions.absorb work target vector spinor right isBra
        | Operation.AbsorbScalar(target, scalar, spinor, coupling) ->
            Fermions.absorbScalar work target scalar spinor coupling
        | Operation.Propagate(target, source, flow, mass, factor, fromRight, toRight) ->
            Fermions.propagate work target source (work.From flow) mass factor fromRight toRight
        | Operation.TripleGauge(target, plus, minus, flows, coupling, g1, kappa, lambda) ->
            Bosons.tripleGauge work target plus minus flows coupling g1 kappa lambda (results.From GaugeScratch)
        | Operation.HiggsGauge(target, scalar, vector, coupling) -> Bosons.higgsGauge work target scalar vector coupling
        | Operation.Close(amplitudes, first, firstRows, second, secondRows, true) ->
            Fermions.closeBoth (work.From amplitudes) (work.From first) firstRows (work.From second) secondRows
        | Operation.Close(amplitudes, first, firstRows, second, secondRows, false) ->
            Fermions.closeHalf (work.From amplitudes) (work.From first) firstRows (work.From second) secondRows
        | Operation.KeepWPair amplitudes -> squares program (work.From amplitudes) 1 (results.From WPairSquares)
        | Operation.Running(target, flow, table) -> Functions.lookUp table (magnitude work[flow + 4]) (work.From target)
        | Operation.AddRunning(last, next) -> addRunning work running size last next
        | Operation.KeepHistory target ->
            squares program work 1 (work.From target)
            clear work size

    squares program work program.ColourFlows.Length (results.From Squares)

    if program.RunningAmplitudes > 0 then
        squares program running program.ColourFlows.Length (results.From RunningSquares)
    else
        for beams in 0..3 do
            results[RunningSquares + beams] <- results[Squares + beams]

/// The mean of four squares over the beams' helicities, given the probability of each pair.
let polarised (probabilities: float[]) (squares: Rows) : V =
    squares[0] * probabilities[0]
    + squares[1] * probabilities[1]
    + squares[2] * probabilities[2]
    + squares[3] * probabilities[3]

/// One lane's |M|² of one colour flow alone, for one pair of beam helicities, after `run`.
let flowSquare (program: Program) (results: Rows) (flow: int) (beams: int) (lane: int) : float =
    let count = program.Helicities / 4
    let amplitudes =
        results.From(Amplitudes + program.RunningAmplitudes + 2 * (flow * program.Helicities + count * beams))
    laneOf (overlap amplitudes amplitudes count) lane

/// Single points, through the same kernels.
[<Sealed>]
type Points(program: Program) =
    let space = Workspace(24 + Systems.Count + rowsFor program)
    let momenta, systems, results = space.Rows, space.Rows.From 24, space.Rows.From(24 + Systems.Count)

    interface IPoints with
        member _.Width: int = width ()

        member _.Load(lane: int, point: FourMomentum[]) : unit =
            for leg in 0..5 do
                Systems.store (momenta.From(4 * leg)) lane program.Masses[leg] point[leg]

        member _.Evaluate() : unit =
            Systems.build program.Masses momenta systems
            run program momenta systems results
            System.GC.KeepAlive space

        member _.Squared(lane: int, beamHelicities: int) : float = results.Lane(RunningSquares + beamHelicities, lane)
