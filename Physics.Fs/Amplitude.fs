namespace EcsHybrid.Physics

open EcsHybrid

/// The bare |M|² of one final state at single points. Not thread-safe.
[<Sealed>]
type internal Amplitude(model: Model, state: int[], ckm: bool) =
    let program = Compiler.compile (Process(model, ckm, state))
    let points = LaneWidth.Best.Points program
    let atRest = FourMomentum.OnShell(1.0, 0.0, 0.0, 0.0)

    /// Evaluates a point. Beams that are not along ±z are first taken to their rest frame, where the kernels are stable
    /// down to zero angle. Returns the momenta there, and the given frame's four-velocity.
    let evaluate (momenta: FourMomentum[]) : FourMomentum[] * FourMomentum =
        let onShell = momenta |> Array.mapi (fun leg p -> FourMomentum.OnShell(program.Masses[leg], p.Px, p.Py, p.Pz))
        let a, b = onShell[0], onShell[1]
        let alongZ (leg: int) (p: FourMomentum) =
            if leg < Legs.FirstFinal then FourMomentum.OnShell(a.Mass, 0.0, 0.0, p.Pz) else p

        let point, frame =
            if a.Pt = 0.0 && b.Pt = 0.0 && a.Pz > 0.0 && b.Pz < 0.0 then
                onShell, atRest
            else
                onShell |> Array.map (Lorentz.toBeamFrame a b) |> Array.mapi alongZ, Lorentz.toBeamFrame a b atRest

        for lane in 0 .. points.Width - 1 do
            points.Load(lane, point)

        points.Evaluate()
        point, frame

    let mean (minus: float) (plus: float) (squared: int -> float) : float =
        Polarisation.probabilities minus plus
        |> Array.mapi (fun beams probability -> probability * squared beams)
        |> Array.sum

    /// In GeV^(8 − 2n) for n legs, for momenta in any frame, beams first, and the beams' mean helicities.
    member _.Squared(momenta: FourMomentum[], polarisationMinus: float, polarisationPlus: float) : float =
        evaluate momenta |> ignore
        mean polarisationMinus polarisationPlus (fun beams -> points.Squared(0, beams))

    /// The same with each final particle's helicity in the given frame: ±1, or 0 for the sum.
    member _.Squared
        (momenta: FourMomentum[], polarisationMinus: float, polarisationPlus: float, helicities: int[])
        : float =
        let point, frame = evaluate momenta

        let isWanted (combination: int) : bool =
            Array.indexed helicities
            |> Array.forall (fun (i, h) -> h = 0 || h = Helicity.ofLeg program combination (Legs.FirstFinal + i))

        let wanted = Array.init program.PerBeams id |> Array.filter isWanted

        mean polarisationMinus polarisationPlus (fun beams ->
            let amplitudes = points.Amplitudes(0, beams)
            Helicity.rotate program (Array.get point) frame amplitudes
            Array.sumBy (Helicity.squared program amplitudes) wanted)
