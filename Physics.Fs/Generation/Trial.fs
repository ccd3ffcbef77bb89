namespace EcsHybrid.Physics

open System
open System.Runtime.CompilerServices
open EcsHybrid

/// A W, Z or Higgs boson, by PDG code, and the legs that it decays to.
[<Struct>]
type internal Resonance = { Code: int; Legs: int }

/// What is known of a kept event beyond its momenta and weights.
type internal EventDetails =
    {
        /// ±1 for each leg. Those of final particles are as the detector sees them.
        Helicities: int[]
        /// For each leg, the tag of its colour line: 501, 502, or 0 for none.
        ColourTags: int[]
        /// Drawn for several events at once, and so known only at the end of the batch.
        mutable Resonances: Resonance[]
        /// With coherent radiation, for each photon the legs of the pair that emitted it; 0 for any other radiator.
        PhotonParents: int[]
        /// Where a shower should start, in GeV.
        Scale: float
        /// Their product is the trial's own weight.
        Factors: struct (Factor * float)[]
    }

/// A cursor on one event of a record (see Layout). Legs 0 and 1 are the beams, and the state's particles follow.
[<Sealed>]
type internal Trial
    (setup: Setup, layout: Layout, record: float[], stride: int, weights: float[], details: Func<Trial, EventDetails>) =
    let symmetric = setup.Beams.IsSymmetric
    let electronMass = setup.ElectronMass
    let mutable masses: float[] = [||]
    let mutable start = 0
    let mutable state = -1
    let mutable firstNumber = 0L
    let mutable weighed = false
    let mutable drawn: EventDetails voption = ValueNone

    // The way to the detector's frame: a turn about y, then a boost. Found when an event first needs it.
    let mutable frameKnown = false
    let mutable total = FourMomentum.Zero
    let mutable cosine = 1.0
    let mutable sine = 0.0

    let turned (sine: float) (p: FourMomentum) : FourMomentum =
        FourMomentum(p.E, cosine * p.Px + sine * p.Pz, p.Py, cosine * p.Pz - sine * p.Px, p.MassSquared)

    member inline private _.Row(row: int) : float = record[start + row * stride]

    /// A row that holds a whole number, which needs no test for overflow.
    member inline private trial.Whole(row: int) : int64 = Double.ConvertToIntegerNative<int64>(trial.Row row)

    /// The momentum at a place in a list, boosted along z by this factor on p⁺.
    member inline private trial.Momentum(first: int, place: int, mass: float, boost: float) : FourMomentum =
        let row = first + MomentumRows.Count * place
        let plus, minus = trial.Row(row + MomentumRows.Plus) * boost, trial.Row(row + MomentumRows.Minus) / boost
        FourMomentum(
            0.5 * (plus + minus),
            trial.Row(row + MomentumRows.X),
            trial.Row(row + MomentumRows.Y),
            0.5 * (plus - minus),
            mass * mass
        )

    member private trial.Beam(line: int) : FourMomentum =
        setup.Beams.Momentum(line, trial.Row(layout.Energies + line), electronMass)

    member private trial.FindFrame() : unit =
        if not frameKnown then
            let electron = trial.Beam 0
            total <- electron + trial.Beam 1
            let axis = Lorentz.toRestFrame total electron
            cosine <- axis.Pz / axis.P
            sine <- axis.Px / axis.P
            frameKnown <- true

    member private trial.InDetector(p: FourMomentum) : FourMomentum =
        trial.FindFrame()
        turned sine p |> Lorentz.fromRestFrame total

    /// Points the cursor at the trials of one state in a batch. `legMasses` are that state's.
    member _.Begin(first: int64, newState: int, legMasses: float[]) : unit =
        firstNumber <- first
        state <- newState
        masses <- legMasses

    /// Points the cursor at the event whose first row stands at this index of the record.
    member _.MoveTo(index: int, withWeights: bool) : unit =
        start <- index
        weighed <- withWeights
        drawn <- ValueNone
        frameKnown <- false

    member trial.Number: int64 = firstNumber + trial.Whole layout.NumberInBatch
    member _.State: int = state
    member _.LegCount: int = masses.Length
    member trial.Channel: int = int (trial.Whole layout.Channel)

    /// In the hard frame.
    member trial.Hard(leg: int) : FourMomentum = trial.Momentum(layout.Hard, leg, masses[leg], 1.0)

    /// While set, the final particles are shown as they would be if the photons had no p_T: the hard event, boosted
    /// along z.
    member val HidesKick: bool = false with get, set

    /// The factor on p⁺ of that boost.
    member private trial.Boost: float =
        let mutable plus = trial.Row layout.SqrtS
        let mutable minus = plus

        for k in 0 .. trial.PhotonCount - 1 do
            plus <- plus - trial.Row(layout.RowsWith k + MomentumRows.Plus)
            minus <- minus - trial.Row(layout.RowsWith k + MomentumRows.Minus)

        sqrt (plus / minus)

    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member private trial.BeforeKick(leg: int) : FourMomentum =
        trial.Momentum(layout.Hard, leg, masses[leg], trial.Boost)

    /// In the beams' rest frame, with the e⁻ along +z. Neither this nor Lab is inlined: the result would go through a
    /// copy, whose wide load waits for the stores of its fields.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member trial.Rest(leg: int) : FourMomentum =
        if trial.HidesKick && leg >= Legs.FirstFinal then
            trial.BeforeKick leg
        else
            trial.Momentum(layout.Rest, leg, masses[leg], 1.0)

    /// In the detector's frame.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member trial.Lab(leg: int) : FourMomentum = if symmetric then trial.Rest leg else trial.Moved leg

    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member private trial.Moved(leg: int) : FourMomentum =
        if leg < Legs.FirstFinal then trial.Beam leg else trial.InDetector(trial.Rest leg)

    /// The radiated photons, which are no legs.
    member trial.PhotonCount: int = int (trial.Whole layout.PhotonCount)

    member trial.RestPhoton(k: int) : FourMomentum = trial.Momentum(layout.Photons, k, 0.0, 1.0)

    member trial.Photon(k: int) : FourMomentum =
        if symmetric then trial.RestPhoton k else trial.InDetector(trial.RestPhoton k)

    /// With coherent radiation, the place of a photon's radiator among its state's.
    member trial.Emitter(k: int) : int = int (trial.Whole(layout.Emitters + k))

    member trial.EnergyLoss: float = trial.Row layout.EnergyLoss
    member trial.Transfer(line: int) : float = trial.Row(layout.Transfers + line)
    member trial.IsScreened(line: int) : bool = trial.Transfer line < 0.0

    member _.IsCoherent: bool = setup.IsCoherent

    /// The detector's four-velocity in the beams' rest frame.
    member trial.DetectorInRest: FourMomentum =
        let atRest = FourMomentum.OnShell(1.0, 0.0, 0.0, 0.0)

        if symmetric then
            atRest
        else
            trial.FindFrame()
            turned -sine (Lorentz.toRestFrame total atRest)

    /// The same in the hard frame. A screened line takes its own kick, so the rest of such an event is only boosted
    /// along z.
    member trial.Detector: FourMomentum =
        let detector = trial.DetectorInRest
        let mutable recoil = trial.Rest Legs.FirstFinal

        for leg in Legs.FirstFinal + 1 .. trial.LegCount - 1 do
            recoil <- recoil + trial.Rest leg

        let keepsPt = if trial.IsScreened 0 || trial.IsScreened 1 then 0.0 else 1.0
        detector.InRestFrameOf(
            FourMomentum.OnShell(trial.Row layout.SqrtSPrime, keepsPt * recoil.Px, keepsPt * recoil.Py, recoil.Pz)
        )

    /// One of the trial's random numbers.
    member trial.Uniform(purpose: Draw, k: int) : float =
        SplitMix.uniform (BitConverter.DoubleToUInt64Bits(trial.Row layout.Key)) (int purpose + k)

    /// In pb, in the order of Weights.factors.
    member _.Weights: ReadOnlySpan<float> = ReadOnlySpan weights

    /// Whether the amplitudes are known, which Weights and Details need.
    member _.IsWeighed: bool = weighed

    member trial.Details() : EventDetails =
        if drawn.IsNone then
            drawn <- ValueSome(details.Invoke trial)

        drawn.Value

    /// A copy that stays valid.
    member trial.Freeze() : Trial =
        let rows = Array.zeroCreate (layout.RowsWith trial.PhotonCount)

        for row in 0 .. rows.Length - 1 do
            rows[row] <- trial.Row row

        let known = if weighed then Some(trial.Details()) else None
        let kept (_: Trial) = known |> Option.defaultWith (fun () -> invalidOp "The event has no weight yet.")
        let copy = Trial(setup, layout, rows, 1, Array.copy weights, kept)
        copy.Begin(firstNumber, state, masses)
        copy.MoveTo(0, weighed)
        copy

/// Where a worker sends its trials.
type internal ISink =
    /// The cuts. The momenta are ready, the weights are not.
    abstract Accepts: trial: Trial -> bool
    /// An accepted trial, with its weights. Returns whether it is to be kept.
    abstract Record: trial: Trial -> bool
    /// Such a trial again, at some time before its batch ends.
    abstract Keep: trial: Trial -> unit
    /// The factor on an accepted trial's weight in adaptation, which draws trials to where precision is wanted.
    abstract Emphasis: trial: Trial -> float
