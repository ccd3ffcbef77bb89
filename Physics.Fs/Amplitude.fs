namespace EcsHybrid.Physics

open EcsHybrid

/// The bare |M|² of one final state at single points. Not thread-safe.
[<Sealed>]
type internal Amplitude(model: Model, state: int[], ckm: bool) =
    let program = Compiler.compile model { State = state; WithHiggs = model.Higgs; WithCkm = ckm }
    let points = LaneWidth.Best.Points program

    /// In GeV⁻⁴, for six momenta in any frame, beams first, and the beams' mean helicities. Beams that are not along
    /// ±z are first taken to their rest frame, where the kernels are stable down to zero angle.
    member _.Squared(momenta: FourMomentum[], polarisationMinus: float, polarisationPlus: float) : float =
        let onShell = momenta |> Array.mapi (fun leg p -> FourMomentum.OnShell(program.Masses[leg], p.Px, p.Py, p.Pz))
        let a, b = onShell[0], onShell[1]
        let aligned = a.Pt = 0.0 && b.Pt = 0.0 && a.Pz > 0.0 && b.Pz < 0.0

        let point =
            if aligned then
                onShell
            else
                onShell
                |> Array.map (Lorentz.toBeamFrame a b)
                |> Array.mapi (fun leg p -> if leg < 2 then FourMomentum.OnShell(a.Mass, 0.0, 0.0, p.Pz) else p)

        for lane in 0 .. points.Width - 1 do
            points.Load(lane, point)

        points.Evaluate()

        Polarisation.probabilities polarisationMinus polarisationPlus
        |> Array.mapi (fun helicities probability -> probability * points.Squared(0, helicities))
        |> Array.sum
