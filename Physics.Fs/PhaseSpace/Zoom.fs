namespace EcsHybrid.Physics

/// A closer look at a few bins of one grid, for a cut's edge or a peak that is narrower than a bin. It divides `span`
/// bins into as many cells as a grid has bins, and shapes the density within each bin.
[<Sealed>]
type internal Zoom(dimension: int, first: int, span: int, shape: float[]) =
    /// So that a zoom can raise no weight by more than the inverse.
    static let least: float = 0.02

    let floored (cells: float[]) : float[] =
        let mean = Array.average cells
        cells |> Array.map (fun cell -> least + (1.0 - least) * cell / mean)

    let levels = Levels(shape |> Array.splitInto span |> Array.collect floored, span)

    member _.Dimension: int = dimension
    member _.First: int = first
    member _.Span: int = span

    /// Each cell's density over that of its bin.
    member val Factors: float[] = levels.Heights |> Array.map (fun height -> float height / float Levels.Mean)

    member _.Levels: Levels = levels

    member _.Covers(x: float) : bool = x * float Grid.Bins >= float first && x * float Grid.Bins < float (first + span)

    /// The cell of a variable that it covers.
    member _.CellOf(x: float) : int = Grid.binOf ((x * float Grid.Bins - float first) / float span)

module internal Zoom =
    /// The share of a channel's ⟨w²⟩ that a zoom must promise to save.
    let private leastGain: float = 0.02

    /// Moves a zoom on this grid towards the least variance, as Grid.refine does.
    let refine (grid: Grid) (squares: float[]) (effective: float) (zoom: Zoom) : Zoom =
        let ofBin (cell: int) : float = grid.Probabilities[zoom.First + cell * zoom.Span / Grid.Bins]
        let cells = zoom.Factors |> Array.mapi (fun cell factor -> factor * ofBin cell)
        let share = Array.sum (Array.sub grid.Probabilities zoom.First zoom.Span)

        if Array.sum squares > 0.0 then
            let refined = Grid.refine (Grid cells) squares (effective * share)
            Zoom(zoom.Dimension, zoom.First, zoom.Span, refined.Probabilities)
        else
            zoom

    /// The first bin and the span where a zoom should save the most, if that is enough. A density that falls by e^δ to
    /// the next bin varies within its own by about δ²/12. The steps of the untrained grid do not count, since they
    /// come from bins of unequal size.
    let private window (untrained: Grid) (grid: Grid) : (int * int) option =
        let p, learnt = grid.Probabilities, Array.map2 (/) grid.Probabilities untrained.Probabilities
        let fall (bin: int) : float =
            log (learnt[bin] / min learnt[max 0 (bin - 1)] learnt[min (Grid.Bins - 1) (bin + 1)])
        let losses = Array.init Grid.Bins (fun bin -> p[bin] * min 1.0 (pown (max 0.0 (fall bin)) 2 / 12.0))
        let below = Array.scan (+) 0.0 losses
        let mutable best, most = None, leastGain

        for span in [ 1; 2; 4; 8 ] do
            for first in 0 .. Grid.Bins - span do
                let gain = (below[first + span] - below[first]) * (1.0 - 3.0 * float span / float Grid.Bins)

                if gain > most then
                    best <- Some(first, span)
                    most <- gain

        best

    /// The zoom that a grid should have next. It keeps what an earlier one has learnt.
    let aim (dimension: int) (untrained: Grid) (grid: Grid) (earlier: Zoom option) : Zoom option =
        let known (bins: float) : float =
            match earlier with
            | Some zoom when zoom.Covers(bins / float Grid.Bins) -> zoom.Factors[zoom.CellOf(bins / float Grid.Bins)]
            | _ -> 1.0

        match window untrained grid, earlier with
        | Some(first, span), Some zoom when (first, span) = (zoom.First, zoom.Span) -> earlier
        | Some(first, span), _ ->
            let shape = Array.init (span * Grid.Bins) (fun i -> known (float first + (float i + 0.5) / float Grid.Bins))
            Some(Zoom(dimension, first, span, shape |> Array.chunkBySize span |> Array.map Array.average))
        | None, _ -> None
