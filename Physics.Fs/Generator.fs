namespace EcsHybrid.Physics

open System

/// Weighted events for a Setup. Immutable; each thread asks for a worker of its own.
[<Sealed>]
type internal Generator(setup: Setup, width: LaneWidth) =
    let plan = Plan setup

    new(setup: Setup) = Generator(setup, LaneWidth.Best)

    member _.Setup: Setup = setup

    /// The most trials in one call of a worker. A sum of many states needs more to fill the lanes of each channel.
    member _.BatchSize: int = if setup.States.Length > 8 then 32768 else 4096

    member generator.NewWorker() : IWorker = width.Worker(plan, generator.BatchSize)

    /// See Adaptation.train.
    member _.Adapt(seed: int64, precision: float, execute: Func<Lesson[], Statistics[]>) : Sampler =
        Adaptation.train plan seed precision execute.Invoke
