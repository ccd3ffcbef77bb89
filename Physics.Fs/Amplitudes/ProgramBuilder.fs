/// Writes the operations of graphs. Graphs that differ only in their neutral bosons become one product of summed
/// currents, and each spinor and boson is computed once for all graphs and helicities.
module internal EcsHybrid.Physics.ProgramBuilder

open System.Collections.Generic
open System.Numerics
open EcsHybrid.Physics.Graphs

let private real (x: float) : Complex = Complex(x, 0.0)

type Builder(model: Model, p: Process, flows: int) =
    let couplings = Electroweak.Couplings model
    let operations = List<Operation>()
    let known = Dictionary<int * int, int>()
    let states (leg: int) : int = if Particle.isNeutrino (p.Flavour leg) then 1 else 2
    let count (legs: int list) : int = List.fold (fun product leg -> product * states leg) 1 legs
    let helicities = count [ 0..5 ]
    let mutable rows = 2 * helicities * flows

    let reserve (size: int) : int =
        rows <- rows + size
        rows - size

    // Every graph reuses these, which keeps the workspace in the first-level cache.
    let first = reserve 64
    let second = reserve 64
    let third = reserve 64

    /// The row of a value that is computed on first use; `kind` and `legs` name it.
    let once (kind: int) (legs: int) (size: int) (compute: int -> Operation list) : int =
        if not (known.ContainsKey((kind, legs))) then
            let target = reserve size
            operations.AddRange(compute target)
            known[(kind, legs)] <- target

        known[(kind, legs)]

    let flow (legs: int) : int =
        let elastic =
            size legs = 2 && size (legs &&& 0b11) = 1 && p.Flavour(lowest (legs &&& ~~~0b11)) = Particle.Electron
        once 0 legs 5 (fun target -> [ Operation.Flow(target, legs, elastic) ])

    let spinors (leg: int) : Block =
        let mass = model.MassOf(p.Flavour leg)
        let isAntiparticle = leg = 1 || leg >= 2 && p.IsKet leg
        let block (row: int) : Block = { Row = row; Count = states leg }

        once 1 leg (8 * states leg) (fun target ->
            [ Operation.Spinors(block target, leg, (if isAntiparticle then -mass else mass), not (p.IsKet leg)) ])
        |> block

    let legsOf (line: Line) : int list = [ line.Bra; line.Ket ]
    let at (line: Line) (row: int) : Block = { Row = row; Count = count (legsOf line) }

    /// The row of the line's Z or W, which its photon follows if it has one. The W comes times its next coupling.
    let vector (line: Line) : int =
        let flavour = p.Flavour line.Bra
        let size = 8 * count (legsOf line)

        once 2 line.Legs (if p.Emitted line = 0 then 2 * size else size) (fun target ->
            let bra, ket, k = spinors line.Bra, spinors line.Ket, flow line.Legs
            let zPole = Electroweak.pole model.MassZ model.WidthZ
            let left, right = third, third + 32

            [
                Operation.Current(left, bra, ket, false)
                if p.Emitted line <> 0 then
                    let pole = Electroweak.pole model.MassW model.WidthW
                    Operation.Massive(at line target, left, -1, k, 2.0 * couplings.W * couplings.W, Complex.Zero, pole)
                elif Particle.isNeutrino flavour then
                    Operation.Massive(at line target, left, -1, k, 2.0 * couplings.ZLeft flavour, Complex.Zero, zPole)
                else
                    let gLeft, gRight = 2.0 * couplings.ZLeft flavour, 2.0 * couplings.ZRight flavour

                    let gauge =
                        match line.Legs &&& 0b11 with
                        | 0b01 -> 0
                        | 0b10 -> 2
                        | _ -> -1

                    Operation.Current(right, bra, ket, true)
                    Operation.Massive(at line target, left, right, k, gLeft, gRight, zPole)
                    Operation.Photon(at line (target + size), left, right, k, 2.0 * couplings.Photon flavour, gauge)
            ])

    let higgs (line: Line) : Block =
        once 3 line.Legs 8 (fun target ->
            let pole = Electroweak.pole model.MassH model.WidthH
            let coupling = -couplings.Yukawa(p.Flavour line.Bra)
            [ Operation.Scalar(target, spinors line.Bra, spinors line.Ket, flow line.Legs, coupling, pole) ])
        |> at line

    /// c_γ A + c_Z Z of a neutral line, as far as they are among `kinds`, left in the third scratch area.
    let mix (line: Line) (kinds: Boson list) (photon: float) (z: Complex) : Block =
        let row = vector line
        let photonRow, cPhoton = if List.contains Photon kinds then row + 8 * count (legsOf line), photon else row, 0.0
        let cZ = if List.contains Z kinds then z else Complex.Zero
        operations.Add(Operation.Mix(at line third, photonRow, row, cPhoton, cZ))
        at line third

    /// The rows in the amplitudes of these legs' helicity combinations, the last leg varying fastest.
    let amplitudeRows (legs: int list) : int[] =
        (([| 0 |]), legs)
        ||> List.fold (fun offsets leg ->
            [|
                for offset in offsets do
                    for h in 0 .. states leg - 1 -> offset + 2 * h * count [ leg + 1 .. 5 ]
            |])

    /// A leg after it has taken up any of these bosons of one line. Tells whether it has a right-handed half.
    let absorb (target: int) (currents: FermionCurrent list) : bool =
        let { Leg = leg; Absorbed = { Kind = kind; Source = line } } = List.head currents
        let flavour, spinor, isBra = p.Flavour leg, spinors leg, not (p.IsKet leg)
        let kinds = currents |> List.map _.Absorbed.Kind
        let hasRight = kind <> W && not (Particle.isNeutrino flavour)

        let half (right: bool) (field: Block) : unit =
            operations.Add(Operation.Absorb(target, field, spinor, right, isBra))

        if kind = W then
            half false (at line (vector line))
        else
            half false (mix line kinds (couplings.Photon flavour) (couplings.ZLeft flavour))

        if hasRight then
            half true (mix line kinds (couplings.Photon flavour) (couplings.ZRight flavour))

        if List.contains Higgs kinds then
            operations.Add(Operation.AbsorbScalar(target, higgs line, spinor, couplings.Yukawa flavour))

        hasRight

    let close
        (amplitudes: int)
        (row: int, legs: int list)
        (otherRow: int, otherLegs: int list)
        (bothHalves: bool)
        : unit =
        operations.Add(
            Operation.Close(amplitudes, row, amplitudeRows legs, otherRow, amplitudeRows otherLegs, bothHalves)
        )

    member _.Helicities: int = helicities
    member _.Rows: int = rows
    member _.Operations: List<Operation> = operations
    member _.Reserve(size: int) : int = reserve size

    /// The row of the running coupling's factor for a line's photon.
    member _.Running(table: RunningTable, line: Line) : int =
        once 4 line.Legs 1 (fun target -> [ Operation.Running(target, flow line.Legs, table) ])

    /// M = −c ψ̄ Γ S Γ′ ψ, with each Γ summed over its bosons.
    member _.Chain(amplitudes: int, factor: float, bras: FermionCurrent list, kets: FermionCurrent list) : unit =
        let bra, ket = List.head bras, List.head kets
        let legs (current: FermionCurrent) : int list = legsOf current.Absorbed.Source @ [ current.Leg ]
        let ketRight = absorb first kets
        let braRight = absorb second bras
        let source = { Row = first; Count = count (legs ket) }
        let mass = model.MassOf ket.Flavour
        operations.Add(Operation.Propagate(third, source, flow ket.Legs, mass, -factor, ketRight, braRight))
        close amplitudes (second, legs bra) (third, legs ket) braRight

    /// The WWγ and WWZ vertices, which are one unless a coupling is anomalous.
    member _.Gauge(amplitudes: int, factor: float, plus: Line, minus: Line, neutral: Line, kinds: Boson list) : unit =
        let scale = real factor / (couplings.W * couplings.W)
        let c = model.Couplings
        let flows = struct (flow plus.Legs, flow minus.Legs, flow neutral.Legs)
        let perMass = 1.0 / (model.MassW * model.MassW)

        let vertices =
            if c = Electroweak.standardCouplings then
                [ couplings.WWPhoton, couplings.WWZ, 1.0, 1.0, 0.0 ]
            else
                [
                    couplings.WWPhoton, Complex.Zero, 1.0, 1.0 + c.DeltaKappaGamma, c.LambdaGamma
                    0.0, couplings.WWZ, 1.0 + c.DeltaG1Z, 1.0 + c.DeltaKappaZ, c.LambdaZ
                ]

        for photon, z, g1, kappa, lambda in vertices do
            let wPlus, wMinus = at plus (vector plus), at minus (vector minus)
            let field = mix neutral kinds photon z
            operations.Add(Operation.TripleGauge(first, wPlus, wMinus, flows, scale, g1, kappa, lambda * perMass))
            close amplitudes (first, legsOf plus @ legsOf minus) (field.Row, legsOf neutral) true

    /// The HWW or HZZ vertex.
    member _.Higgs(amplitudes: int, factor: float, kind: Boson, one: Line, other: Line, scalar: Line) : unit =
        let coupling = if kind = W then couplings.HWW / (couplings.W * couplings.W) else couplings.HZZ
        let otherRow = vector other
        operations.Add(Operation.HiggsGauge(first, higgs scalar, at one (vector one), factor * coupling))
        close amplitudes (first, legsOf scalar @ legsOf one) (otherRow, legsOf other) true
