namespace EcsHybrid.Physics

/// A function of a virtuality Q² at equal steps of ln Q², close enough for straight lines between them to follow
/// α(Q²) to 1e-7.
[<Sealed>]
type internal RunningTable(atVirtuality: float -> float) =
    static let first = -36.0
    static let perUnit = 32.0
    static let steps = 64 * 32

    let values = Array.init (steps + 2) (fun i -> atVirtuality (exp (first + float i / perUnit)))

    member _.At(logQ2: float) : float =
        let x = if logQ2 > first then min ((logQ2 - first) * perUnit) (float steps) else 0.0
        let i = int x
        values[i] + (x - float i) * (values[i + 1] - values[i])
