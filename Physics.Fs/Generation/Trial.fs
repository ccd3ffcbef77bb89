namespace EcsHybrid.Physics

open System
open EcsHybrid

/// A W, Z or Higgs boson, by PDG code, and the two fermions (2 to 5) that it decays to.
type internal Resonance = { Code: int; First: int; Second: int }

/// What an event file says of an event beyond its momenta.
type internal EventDetails =
    {
        HelicityMinus: int
        HelicityPlus: int
        /// For each fermion, the tag of its colour line: 501, 502, or 0 for a lepton.
        ColourTags: int[]
        /// Drawn for several events at once, and so known only at the end of the batch.
        mutable Resonances: Resonance[]
        /// Where a shower should start, in GeV.
        Scale: float
    }

/// A cursor on one event of a record (see Layout). Particles 0 and 1 are the beams, 2 to 5 the state's fermions.
[<Sealed>]
type internal Trial(setup: Setup, record: float[], stride: int, details: Func<Trial, EventDetails>) =
    let weights: float[] = Array.zeroCreate (Layout.StandardWeights + setup.Variations.Length)
    let symmetric = setup.Beams.IsSymmetric
    let electronMass = setup.ElectronMass
    let massesSquared: float[] = Array.create 6 (electronMass * electronMass)
    let mutable start = 0
    let mutable state = -1
    let mutable stream = RandomStream(0L, 0, 0)
    let mutable firstNumber = 0L
    let mutable weighed = false

    // The way to the detector's frame: a turn about y, then a boost. Found when an event first needs it.
    let mutable frameKnown = false
    let mutable total = FourMomentum.Zero
    let mutable cosine = 1.0
    let mutable sine = 0.0

    member inline private _.Row(row: int) : float = record[start + row * stride]

    member inline private trial.Momentum(row: int, massSquared: float, plus: float, minus: float) : FourMomentum =
        FourMomentum(0.5 * (plus + minus), trial.Row(row + 2), trial.Row(row + 3), 0.5 * (plus - minus), massSquared)

    member inline private trial.Momentum(row: int, massSquared: float) : FourMomentum =
        trial.Momentum(row, massSquared, trial.Row row, trial.Row(row + 1))

    member private trial.Beam(line: int) : FourMomentum =
        setup.Beams.Momentum(line, trial.Row(Layout.Energies + line), electronMass)

    member private trial.InDetector(p: FourMomentum) : FourMomentum =
        if not frameKnown then
            let electron = trial.Beam 0
            total <- electron + trial.Beam 1
            let axis = Lorentz.toRestFrame total electron
            cosine <- axis.Pz / axis.P
            sine <- axis.Px / axis.P
            frameKnown <- true

        FourMomentum(p.E, cosine * p.Px + sine * p.Pz, p.Py, cosine * p.Pz - sine * p.Px, p.MassSquared)
        |> Lorentz.fromRestFrame total

    /// Points the cursor at the trials of one state in a batch.
    member _.Begin(newStream: RandomStream, first: int64, newState: int) : unit =
        stream <- newStream
        firstNumber <- first
        state <- newState

        for i in 0..3 do
            let mass = setup.Model.MassOf(setup.States[state][i])
            massesSquared[i + 2] <- mass * mass

    /// Points the cursor at the event whose first row stands at this index of the record.
    member _.MoveTo(index: int, withWeights: bool) : unit =
        start <- index
        weighed <- withWeights
        frameKnown <- false

    /// The buffer behind Weights, for the worker to fill.
    member _.WeightBuffer: float[] = weights

    member trial.Number: int64 = firstNumber + int64 (trial.Row Layout.Place)
    member _.State: int = state
    member trial.Channel: int = int (trial.Row Layout.Channel)

    /// In the hard frame.
    member trial.Hard(i: int) : FourMomentum = trial.Momentum(Layout.Hard + 4 * i, massesSquared[i])

    /// While set, the fermions are shown as they would be if the photons had no p_T: the hard event, boosted along z.
    member val HidesKick: bool = false with get, set

    member private trial.BeforeKick(i: int) : FourMomentum =
        let mutable plus = trial.Row Layout.SqrtS
        let mutable minus = plus

        for k in 0 .. trial.PhotonCount - 1 do
            plus <- plus - trial.Row(Layout.Photons + 4 * k)
            minus <- minus - trial.Row(Layout.Photons + 4 * k + 1)

        let row, boost = Layout.Hard + 4 * i, sqrt (plus / minus)
        trial.Momentum(row, massesSquared[i], trial.Row row * boost, trial.Row(row + 1) / boost)

    /// In the beams' rest frame, with the e⁻ along +z.
    member trial.Rest(i: int) : FourMomentum =
        if trial.HidesKick && i >= 2 then
            trial.BeforeKick i
        else
            trial.Momentum(Layout.Rest + 4 * i, massesSquared[i])

    /// In the detector's frame.
    member trial.Lab(i: int) : FourMomentum =
        if symmetric then trial.Rest i
        elif i < 2 then trial.Beam i
        else trial.InDetector(trial.Rest i)

    member trial.PhotonCount: int = int (trial.Row Layout.PhotonCount)
    member trial.RestPhoton(k: int) : FourMomentum = trial.Momentum(Layout.Photons + 4 * k, 0.0)

    member trial.Photon(k: int) : FourMomentum =
        if symmetric then trial.RestPhoton k else trial.InDetector(trial.RestPhoton k)

    member trial.EnergyLoss: float = trial.Row Layout.EnergyLoss
    member trial.Transfer(line: int) : float = trial.Row(Layout.Transfers + line)
    member trial.IsScreened(line: int) : bool = trial.Transfer line < 0.0

    /// One of the trial's random numbers (see Layout.Draw).
    member trial.Uniform(k: int) : float = SplitMix.uniform (stream.Key trial.Number) k

    /// In pb: the run's own, without screening, without the running coupling, without both, in the other
    /// normalisation, and then each variation's.
    member _.Weights: ReadOnlySpan<float> = ReadOnlySpan weights

    member trial.Details() : EventDetails = details.Invoke trial

    /// A copy that stays valid.
    member trial.Freeze() : Trial =
        let rows = Array.zeroCreate (Layout.Photons + 4 * trial.PhotonCount)

        for row in 0 .. rows.Length - 1 do
            rows[row] <- trial.Row row

        let drawn = if weighed then Some(trial.Details()) else None
        let kept (_: Trial) = drawn |> Option.defaultWith (fun () -> invalidOp "The event has no weight yet.")
        let copy = Trial(setup, rows, 1, kept)
        copy.Begin(stream, firstNumber, state)
        copy.MoveTo(0, weighed)
        weights.CopyTo(copy.WeightBuffer, 0)
        copy

/// Where a worker sends its trials.
type internal ISink =
    /// The cuts. The momenta are ready, the weights are not.
    abstract Accepts: trial: Trial -> bool
    /// An accepted trial, with its weights.
    abstract Record: trial: Trial -> unit
    /// The factor on an accepted trial's weight in adaptation, which draws trials to where precision is wanted.
    abstract Emphasis: trial: Trial -> float
