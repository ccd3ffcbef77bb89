namespace EcsHybrid.Physics

open System.Runtime.Intrinsics.X86

/// The two builds of the kernels.
type internal LaneWidth =
    | Portable
    | Avx512

    /// The widest that this CPU has.
    static member Best: LaneWidth = if Avx512F.IsSupported then Avx512 else Portable

    member width.Points(program: Program) : IPoints =
        match width with
        | Portable -> Portable.Interpreter.Points program
        | Avx512 -> Avx512.Interpreter.Points program

    member width.Worker(plan: Plan, batchSize: int) : IWorker =
        match width with
        | Portable -> Portable.Worker.Worker(plan, batchSize)
        | Avx512 -> Avx512.Worker.Worker(plan, batchSize)
