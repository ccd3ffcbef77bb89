namespace EcsHybrid.Physics

/// Weighted events for a Setup. Immutable; each thread asks for a worker of its own.
[<Sealed>]
type internal Generator(plan: Plan, width: LaneWidth) =
    let mixtures () : (int * Mixture)[] = plan.States |> Array.map _.FirstMixture() |> Array.indexed

    new(setup: Setup, width: LaneWidth) = Generator(Plan setup, width)
    new(setup: Setup) = Generator(setup, LaneWidth.Best)

    member _.Setup: Setup = plan.Setup

    /// The most trials in one call of a worker. A sum of many states needs more to fill the lanes of each channel.
    member _.BatchSize: int = if plan.States.Length > 8 then 32768 else 4096

    member generator.NewWorker() : IWorker = width.Worker(plan, generator.BatchSize)

    /// Every channel of every state, as it is before adaptation.
    member _.Untrained() : Sampler = Sampler.even (mixtures ())

    /// See Adaptation.train.
    member _.Adapt(seed: int64, precision: float, searches: bool, workers: IWorkers) : Adaptation.Training =
        Adaptation.train plan seed precision searches workers

    /// See Adaptation.relearn.
    member _.Relearn
        (
            seed: int64,
            precision: float,
            workers: IWorkers,
            training: Adaptation.Training,
            stream: RandomStream,
            trials: int64,
            numbers: int64[]
        ) : Adaptation.Training =
        Adaptation.relearn plan seed precision workers training (stream, trials, numbers)

    /// The same run with beams of this share of their energies.
    member _.WithEnergies(share: float) : Generator =
        let beams = plan.Setup.Beams
        let scaled = { beams with EnergyMinus = share * beams.EnergyMinus; EnergyPlus = share * beams.EnergyPlus }
        Generator(plan.With(fun setup -> { setup with Beams = scaled }), width)

    member _.WithoutSpread() : Generator =
        let beams = { plan.Setup.Beams with SpreadMinus = 0.0; SpreadPlus = 0.0 }
        Generator(plan.With(fun setup -> { setup with Beams = beams }), width)

    member _.WithResidualOrder(order: int) : Generator =
        Generator(plan.With(fun setup -> { setup with ResidualOrder = order }), width)

    /// The same run without a limit on the energy loss, and a sampler for the losses beyond that limit: half of it
    /// has the hard variables of a trained one, which knows the cuts, and half is untrained.
    member _.BeyondLossLimit(trained: Sampler) : Generator * Sampler =
        let unlimited = plan.With(fun setup -> { setup with MaxEnergyLoss = 1.0 })

        let beyond (sampled: SampledState) : SampledState =
            let state = unlimited.States[sampled.State]
            let limit, untrained = log plan.Setup.MaxEnergyLoss, state.FirstMixture()
            let loss = Grid(state.EnergyLossEdges |> Array.map (fun edge -> if edge > limit then 1.0 else 1e-9))

            let channels =
                Array.append sampled.Mixture.Channels untrained.Channels
                |> Array.map (fun channel ->
                    { channel with Grids = Array.updateAt state.EnergyLossVariable loss channel.Grids })

            { sampled with
                Mixture = untrained.With channels
                Share = (sampled.Share + 1.0 / float plan.States.Length) / 2.0
            }

        Generator(unlimited, width), Sampler(Array.map beyond trained.States, 0L, 0L, nan)
