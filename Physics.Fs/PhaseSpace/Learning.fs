namespace EcsHybrid.Physics

/// Adaptation: a mixture and its statistics give a better mixture.
module internal Learning =
    open System.Numerics

    /// One channel with its grids refined.
    let private refineGrids
        (leading: Grid[])
        (round: Statistics)
        (channel: WeightedChannel)
        (sums: ChannelSums)
        : WeightedChannel =
        // While the cuts pass almost nothing, a handful of events must move the grids, or there will never be more.
        let effective = max (sums.Sum * sums.Sum / sums.SumOfSquares) (if round.Events < 100 then 30.0 else 0.0)

        let squares (table: int) : float[] = Array.sub sums.Squares (table * Grid.Bins) Grid.Bins
        let refine (dimension: int) (grid: Grid) : Grid = Grid.refine grid (squares dimension) effective

        let zoom (dimension: int) (refined: Grid) : Zoom option =
            channel.Zooms
            |> Array.tryFindIndex (fun zoom -> zoom.Dimension = dimension)
            |> Option.map (fun i ->
                Zoom.refine channel.Grids[dimension] (squares (channel.Grids.Length + i)) effective channel.Zooms[i])
            |> Zoom.aim dimension (defaultArg (Array.tryItem dimension leading) Grid.flat) refined

        let grids, zooms =
            if sums.Sum > 0.0 then
                let refined = Array.mapi refine channel.Grids
                refined, Array.mapi zoom refined |> Array.choose id
            else
                channel.Grids, channel.Zooms

        { channel with
            Grids = grids
            Zooms = zooms
            Efficiency = min 1.0 ((float sums.Own + 0.5) / (float round.Trials * channel.Share))
            Events = channel.Events + sums.Own
        }

    /// Trials with the density of every channel, from which ⟨w²⟩ follows for any other shares.
    type private Sample(batches: KeptEvents[], channels: int) =
        let weights = batches |> Array.collect _.Weights
        let counts = batches |> Array.collect _.Counts
        let mean = Array.sum (Array.map2 (*) counts weights) / Array.sum counts
        let lanes = Vector<float32>.Count
        let padded = (weights.Length + lanes - 1) / lanes * lanes

        // The bound keeps sums over a density as small as `least` within single precision.
        let powers (n: int) : float32[] =
            Array.init padded (fun i ->
                if i < weights.Length then float32 (min 1e12 (counts[i] * pown (weights[i] / mean) n)) else 0.0f)

        let squares, cubes = powers 2, powers 3
        let columns = Array.init channels (fun _ -> Array.create padded 1.0f)

        do
            let mutable row = 0

            for batch in batches do
                for i in 0 .. batch.Weights.Length - 1 do
                    for channel in 0 .. channels - 1 do
                        columns[channel][row] <- batch.Densities[i * channels + channel]

                    row <- row + 1

        let least = Vector 1e-12f

        /// g′/g of each trial.
        member _.Density(shares: float[]) : float32[] =
            let density = Array.zeroCreate<float32> padded

            for channel in 0 .. channels - 1 do
                if shares[channel] > 0.0 then
                    let column, share = columns[channel], float32 shares[channel]

                    for i in 0..lanes .. padded - 1 do
                        (Vector<float32>(density, i) + Vector<float32>(column, i) * share).CopyTo(density, i)

            density

        /// Σ w³ (g/g′)² once `share` of one channel is taken out of g′ and the others make up for it.
        member _.Moment(density: float32[], channel: int, share: float) : float =
            let column = columns[channel]
            let mutable sum = Vector<float32>.Zero

            for i in 0..lanes .. padded - 1 do
                let left = Vector.Max(Vector<float32>(density, i) - Vector<float32>(column, i) * float32 share, least)
                sum <- sum + Vector<float32>(cubes, i) / (left * left)

            float (Vector.Sum sum) * (1.0 - share) ** 2.0

        /// Σ w² g/g′.
        member _.SumOfSquares(density: float32[]) : float =
            weights |> Array.mapi (fun i w -> counts[i] * w * w / max (float density[i]) 1e-12) |> Array.sum

        /// −∂⟨w²⟩/∂αᵢ, up to a constant.
        member _.Gain(density: float32[], channel: int) : float =
            let column = columns[channel]
            let mutable sum = Vector<float32>.Zero

            for i in 0..lanes .. padded - 1 do
                let g = Vector.Max(Vector<float32>(density, i), least)
                sum <- sum + Vector<float32>(squares, i) / g * (Vector<float32>(column, i) / g)

            float (Vector.Sum sum)

    let private normalised (shares: float[]) : float[] =
        let sum = Array.sum shares
        shares |> Array.map (fun share -> share / sum)

    /// Steps of αᵢ → αᵢ √Wᵢ (Kleiss and Pittau, 1994). A live channel keeps enough trials to go on learning.
    let private balance (sample: Sample) (steps: int) (shares: float[]) : float[] =
        let least = 0.1 / float (shares |> Array.filter (fun share -> share > 0.0)).Length

        (shares, [ 1..steps ])
        ||> List.fold (fun shares _ ->
            let density = sample.Density shares

            shares
            |> Array.mapi (fun i share -> if share > 0.0 then share * sqrt (sample.Gain(density, i)) + 1e-300 else 0.0)
            |> normalised
            |> Array.map (fun share -> if share > 0.0 then max share (min least 0.005) else 0.0)
            |> normalised)

    /// A channel costs about this share of a trial's time, so it must be worth as much.
    let private channelCost: float = 0.01

    /// Drops some of the `judged` channels, if the others can stand in for them. The sample has trials from each one's
    /// own peak, and ⟨w³⟩ is keener than ⟨w²⟩ to keep a channel that alone covers a small one.
    let private prune (sample: Sample) (judged: int[]) (shares: float[]) : float[] =
        let density = sample.Density shares
        let candidates = judged |> Array.sortBy (fun i -> sample.Moment(density, i, shares[i]))

        let drop (shares: float[], density: float32[]) (channel: int) : float[] * float32[] =
            if
                sample.Moment(density, channel, shares[channel]) <
                    (1.0 + channelCost) * sample.Moment(density, channel, 0.0)
            then
                let fewer = normalised (Array.updateAt channel 0.0 shares)
                fewer, sample.Density fewer
            else
                shares, density

        candidates |> Array.truncate (2 * shares.Length / 5) |> Array.fold drop (shares, density) |> fst

    /// A channel is judged on this many events of its own in a round.
    let private evidence: float = 40.0

    /// If the cuts starve it, on this many trials, but not before it has had a few events in all.
    let private starved: float = 1500.0
    let private leastEvents: int = 8

    /// Adds to `trials` of the mixture enough of each channel to give it `events` of its own, within a limit.
    /// Returns the mixture of them all, and their number.
    let evenedOut (events: float) (trials: float) (mixture: Mixture) : Mixture * float =
        let more (channel: WeightedChannel) : WeightedChannel =
            { channel with Share = channel.Share * trials + min (events / channel.Efficiency) (1.2 * starved) }

        let channels = Array.map more mixture.Channels
        mixture.With channels, channels |> Array.sumBy _.Share

    /// The share of ⟨w²⟩ that a channel's correlations must stand for, if its halves are to repay their time.
    let private leastGain: float = 0.008

    /// The events that the two halves need to learn their grids.
    let private eventsToDivide: float = 2e4

    /// Divides each channel whose correlations in a round are strong, and clear of the noise. `later` trials will train
    /// the halves.
    let divideCorrelated (later: float) (round: Statistics) (mixture: Mixture) : Mixture =
        let unevenness = float round.Events * round.SumOfSquares / round.Sum ** 2.0

        let divided (channel: WeightedChannel) (sums: ChannelSums) : WeightedChannel[] =
            let dimension, strength =
                if sums.Own > 0 then Correlations.strongest mixture.Dimensions sums.Pairs else 0, 0.0
            let noise = 3.0 * float mixture.Dimensions * unevenness / float sums.Own
            let isWorthIt = channel.Share * (strength - 2.0 * noise) > leastGain

            if isWorthIt && later * channel.Share * channel.Efficiency > eventsToDivide then
                Correlations.divide dimension channel
            else
                [| channel |]

        mixture.With(Array.map2 divided mixture.Channels round.Channels |> Array.concat)

    /// One step of adaptation, from batches drawn with `tried`: the mixture, perhaps evened out.
    /// Returns the better mixture, and ⟨w²⟩ for its shares.
    let improve (mayPrune: bool) (mixture: Mixture) (tried: Mixture) (statistics: Statistics) : Mixture * float =
        let channels = Array.map2 (refineGrids mixture.Leading statistics) tried.Channels statistics.Channels
        let batches = Array.ofList statistics.Kept
        let trials, seen = float (batches |> Array.sumBy _.Among), batches |> Array.sumBy _.Weights.Length
        let sample = Sample(batches, channels.Length)

        let isJudged (i: int) : bool =
            let own = trials * channels[i].Share
            mayPrune && (own * channels[i].Efficiency > evidence || own > starved && channels[i].Events >= leastEvents)

        let shares =
            mixture.Channels
            |> Array.map _.Share
            |> balance sample (min 4 (seen / 100))
            |> prune sample (Array.init channels.Length id |> Array.filter isJudged)

        let kept = Array.map2 (fun (channel: WeightedChannel) share -> { channel with Share = share }) channels shares
        mixture.With(kept |> Array.filter (fun channel -> channel.Share > 0.0)),
        sample.SumOfSquares(sample.Density shares) / trials
