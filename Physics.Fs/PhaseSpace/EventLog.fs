namespace EcsHybrid.Physics

open System.Collections.Generic

/// The running ChannelSums of one channel.
[<Sealed>]
type private ChannelLog(channel: WeightedChannel) =
    let grids, zooms = channel.Grids, channel.Zooms
    let mutable own = 0
    let mutable sum = 0.0
    let mutable sumOfSquares = 0.0
    let mutable squares: float[] = [||]
    let mutable pairs: float[] = [||]

    member _.Sums: ChannelSums = { Own = own; Sum = sum; SumOfSquares = sumOfSquares; Squares = squares; Pairs = pairs }

    /// An event that this channel drew.
    member _.Count() : unit = own <- own + 1

    /// An event whose variables stand here among `places`, and which counts `count` times with this gᵢ/g.
    member _.Add(weight: float, count: float, ratio: float, variables: int[], places: float[]) : unit =
        if squares.Length = 0 then
            squares <- Array.zeroCreate ((grids.Length + zooms.Length) * Grid.Bins)

        let part, table = count * ratio * weight, squares
        sum <- sum + part
        sumOfSquares <- sumOfSquares + part * ratio * weight

        for dimension in 0 .. grids.Length - 1 do
            let cell = dimension * Grid.Bins + Grid.binOf places[variables[dimension]]
            table[cell] <- table[cell] + part * weight

        for i in 0 .. zooms.Length - 1 do
            let x = places[variables[zooms[i].Dimension]]

            if zooms[i].Covers x then
                let cell = (grids.Length + i) * Grid.Bins + zooms[i].CellOf x
                table[cell] <- table[cell] + part * weight

    /// The channel's own events are spread as gᵢ, and are enough for its correlations. `quarters` is room to work in.
    member _.Correlate(weight: float, variables: int[], places: float[], quarters: int[]) : unit =
        if pairs.Length = 0 then
            pairs <- Array.zeroCreate (Correlations.size grids.Length)

        for dimension in 0 .. grids.Length - 1 do
            quarters[dimension] <- grids[dimension].Quarters[Grid.binOf places[variables[dimension]]]

        Correlations.add pairs quarters weight

/// Gathers the Statistics of one batch.
[<Sealed>]
type internal EventLog(mixture: Mixture, wanted: Wanted) =
    let channels, each = Array.map ChannelLog mixture.Channels, mixture.ImagesEach
    let weights, counts, densities = List<float>(), List<float>(), List<float32>()
    let quarters: int[] = Array.zeroCreate mixture.Dimensions
    let mutable events = 0
    let mutable sum = 0.0
    let mutable sumOfSquares = 0.0

    /// Adds an event with the ratios and places of its Location. It counts once, unless it is remembered from other
    /// trials.
    member _.Add(weight: float, count: float, ratios: float[], places: float[]) : unit =
        sum <- sum + count * weight
        sumOfSquares <- sumOfSquares + count * weight * weight

        for channel in 0 .. channels.Length - 1 do
            let mutable ratio = 0.0

            for image in each * channel .. each * channel + each - 1 do
                ratio <- ratio + ratios[image]

                // The rest would add nothing but time.
                if ratios[image] > 0.02 then
                    channels[channel].Add(weight, count, ratios[image], mixture.Variables[image], places)

            if wanted.Events then
                densities.Add(float32 (ratio / float each))

        if wanted.Events then
            weights.Add weight
            counts.Add count

    /// The same for an event that this image has just drawn.
    member log.AddDrawn(weight: float, image: int, ratios: float[], places: float[]) : unit =
        log.Add(weight, 1.0, ratios, places)
        events <- events + 1
        channels[image / each].Count()

        if wanted.Pairs then
            channels[image / each].Correlate(weight, mixture.Variables[image], places, quarters)

    member _.Summarise(trials: int, largest: Sighting[]) : Statistics =
        {
            Trials = trials
            Events = events
            Sum = sum
            SumOfSquares = sumOfSquares
            Channels = channels |> Array.map _.Sums
            Kept =
                [
                    if wanted.Events then
                        {
                            Among = trials
                            Weights = weights.ToArray()
                            Counts = counts.ToArray()
                            Densities = densities.ToArray()
                        }
                ]
            Largest = largest
        }
