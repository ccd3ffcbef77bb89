namespace EcsHybrid.Physics

/// A step density on [0, 1] over equal bins. Unlike a VEGAS grid it is evaluated without a search, which matters
/// because every event needs the density of every channel.
[<Sealed>]
type internal Grid(weights: float[]) =
    let levels = Levels(weights, 1)
    let probabilities = levels.Heights |> Array.map (fun height -> float height / float (Levels.Mean * weights.Length))

    member _.Probabilities: float[] = probabilities
    member _.Levels: Levels = levels

    /// For each bin, the quarter of the probability that its middle lies in.
    member val Quarters: int[] =
        Array.map2
            (fun below own -> min 3 (int (4.0 * (below + own / 2.0))))
            (Array.scan (+) 0.0 probabilities).[.. weights.Length - 1]
            probabilities

module internal Grid =
    [<Literal>]
    let Bins: int = 64

    /// The bin of a variable below 1.
    let inline binOf (x: float) : int = System.Double.ConvertToIntegerNative<int>(x * float Bins) &&& (Bins - 1)

    let flat: Grid = Grid(Array.create Bins 1.0)

    /// Flat in φ, for the rational variable τ = 2x − 1 with dφ = 2dτ/(1 + τ²).
    let azimuth: Grid =
        Grid(Array.init Bins (fun bin -> 1.0 / (1.0 + ((2.0 * float bin + 1.0) / float Bins - 1.0) ** 2.0)))

    /// The share of every grid that stays flat, so that no region is ever lost.
    let private defence: float = 0.004

    /// A narrow cut lies in other bins when hard radiation moves a variable's limits. So that those rare events do not
    /// get huge weights, each bin lends this much of its probability to the others, by their distance.
    let private skirt: float[] = Array.init Bins (fun distance -> 0.3 / (1.0 + float distance) ** 2.0)

    /// Beyond this many events a grid has seen much of that for itself, and the skirt shrinks as their error does.
    let private wellKnown: float = 2000.0

    /// Moves a grid towards the least variance, p → p √⟨w²⟩, given Σw² in each bin over `effective` events' worth of
    /// weights. Each bin's ⟨w²⟩ is pulled towards that of the coarser bin around it by the equivalent of 30 events,
    /// so the grid is smooth where it knows little and sharp where it knows much.
    let refine (grid: Grid) (squares: float[]) (effective: float) : Grid =
        let old = grid.Probabilities
        let sum = Array.sum squares
        let prior = 30.0 / effective
        let refined = Array.zeroCreate Bins

        let rec divide (first: int) (count: int) (around: float) : unit =
            let mutable seen = 0.0
            let mutable expected = 0.0

            for bin in first .. first + count - 1 do
                seen <- seen + squares[bin] / sum
                expected <- expected + old[bin]

            let ratio = (seen + prior * around) / (expected + prior)

            if count = 1 then
                refined[first] <- old[first] * sqrt ratio
            else
                divide first (count / 2) ratio
                divide (first + count / 2) (count / 2) ratio

        divide 0 Bins 1.0
        let norm, doubt = Array.sum refined, min 1.0 (sqrt (wellKnown / effective))

        let floored (bin: int) : float =
            let mutable p = max refined[bin] (norm * defence / float Bins)

            for other in 0 .. Bins - 1 do
                let lent = doubt * skirt[abs (bin - other)] * refined[other]

                if lent > p then
                    p <- lent

            p

        Grid(Array.init Bins floored)

    /// A grid that keeps some of its shape, and gives the rest to the marked bins and their surroundings.
    let towards (marks: float[]) (grid: Grid) : Grid =
        let around (bin: int) : float =
            marks |> Array.mapi (fun marked mark -> mark / (9.0 + float (bin - marked) ** 2.0)) |> Array.sum

        let near, marked = Grid(Array.init Bins around).Probabilities, Grid(marks).Probabilities
        Grid(Array.init Bins (fun bin -> 0.4 * grid.Probabilities[bin] + 0.5 * near[bin] + 0.1 * marked[bin]))
