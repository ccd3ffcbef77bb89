namespace EcsHybrid.Physics

/// What a batch of trials showed of a mixture: one entry for each trial with a weight.
type internal Statistics =
    {
        Trials: int
        Weights: float[]
        /// The channel that drew the trial.
        Channels: int[]
        /// Its bin in each of that channel's grids.
        Bins: byte[]
        /// gᵢ/g for every channel, if the batch was asked for them.
        Densities: float32[]
    }

/// Adaptation: a mixture and its statistics give a better mixture.
module internal Learning =
    open System.Numerics

    /// Each channel's grids, refined by the trials that it drew. Dimensions below `first` stay as they are.
    let private refineGrids (mixture: Mixture) (first: int) (batches: Statistics[]) : WeightedChannel[] =
        let count = mixture.Channels.Length
        let squares = Array.init count (fun _ -> Array.init Grid.Dimensions (fun _ -> Array.zeroCreate<float> Grid.Bins))
        let sums = Array.zeroCreate<float> count

        for batch in batches do
            for i in 0 .. batch.Weights.Length - 1 do
                let w, channel = batch.Weights[i], batch.Channels[i]
                sums[channel] <- sums[channel] + w

                for dimension in first .. Grid.Dimensions - 1 do
                    let bins = squares[channel][dimension]
                    let bin = int batch.Bins[i * Grid.Dimensions + dimension]
                    bins[bin] <- bins[bin] + w * w

        mixture.Channels
        |> Array.mapi (fun i channel ->
            let effective = sums[i] * sums[i] / Array.sum (Array.last squares[i])

            let refine (dimension: int) (grid: Grid) : Grid =
                if dimension >= first && effective > 0.0 then Grid.refine grid (squares[i][dimension]) effective else grid

            { channel with Grids = Array.mapi refine channel.Grids })

    /// Trials with the density of every channel, from which ⟨w²⟩ follows for any other shares.
    type private Sample(batches: Statistics[], channels: int) =
        let weights = batches |> Array.collect _.Weights
        let mean = Array.average weights
        let lanes = Vector<float32>.Count
        let padded = (weights.Length + lanes - 1) / lanes * lanes
        let squares = Array.init padded (fun i -> if i < weights.Length then float32 ((weights[i] / mean) ** 2.0) else 0.0f)
        let columns = Array.init channels (fun _ -> Array.create padded 1.0f)

        do
            let mutable row = 0

            for batch in batches do
                for i in 0 .. batch.Weights.Length - 1 do
                    for channel in 0 .. channels - 1 do
                        columns[channel][row] <- batch.Densities[i * channels + channel]

                    row <- row + 1

        let least = Vector 1e-15f

        /// g′/g of each trial.
        member _.Density(shares: float[]) : float32[] =
            let density = Array.zeroCreate<float32> padded

            for channel in 0 .. channels - 1 do
                if shares[channel] > 0.0 then
                    let column, share = columns[channel], float32 shares[channel]

                    for i in 0..lanes .. padded - 1 do
                        (Vector<float32>(density, i) + Vector<float32>(column, i) * share).CopyTo(density, i)

            density

        /// Σ w² g/g′ once `share` of one channel is taken out of g′ and the others make up for it.
        member _.Moment(density: float32[], channel: int, share: float) : float =
            let column = columns[channel]
            let mutable sum = Vector<float32>.Zero

            for i in 0..lanes .. padded - 1 do
                let left = Vector.Max(Vector<float32>(density, i) - Vector<float32>(column, i) * float32 share, least)
                sum <- sum + Vector<float32>(squares, i) / left

            float (Vector.Sum sum) * (1.0 - share)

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
            |> Array.map (fun share -> if share > 0.0 then max share (min least 0.01) else 0.0)
            |> normalised)

    /// A channel costs about this share of a trial's time, so it must save as much variance.
    let private channelCost: float = 0.004

    /// Drops up to `most` channels that the others can stand in for. The sample has trials from each channel's own
    /// peak, so a channel that alone covers a peak shows it.
    let private prune (sample: Sample) (most: int) (shares: float[]) : float[] =
        let density = sample.Density shares
        let candidates = Array.init shares.Length id |> Array.sortBy (fun i -> sample.Moment(density, i, shares[i]))

        let drop (shares: float[], density: float32[]) (channel: int) : float[] * float32[] =
            if sample.Moment(density, channel, shares[channel]) < (1.0 + channelCost) * sample.Moment(density, channel, 0.0) then
                let fewer = normalised (Array.updateAt channel 0.0 shares)
                fewer, sample.Density fewer
            else
                shares, density

        candidates |> Array.truncate most |> Array.fold drop (shares, density) |> fst

    /// Σw and Σw² of some batches.
    let moments (batches: Statistics[]) : float * float =
        batches |> Array.sumBy (fun batch -> Array.sum batch.Weights),
        batches |> Array.sumBy (fun batch -> batch.Weights |> Array.sumBy (fun w -> w * w))

    /// One step of adaptation. `firstDimension` is 1 where there is no energy loss to adapt.
    let improve (firstDimension: int) (mayPrune: bool) (mixture: Mixture) (batches: Statistics[]) : Mixture =
        let channels = refineGrids mixture firstDimension batches
        let detailed = batches |> Array.filter (fun batch -> batch.Densities.Length > 0)
        let seen = detailed |> Array.sumBy _.Weights.Length

        if seen < 20 then
            Mixture channels
        else
            let sample = Sample(detailed, channels.Length)
            let shares = channels |> Array.map _.Share |> balance sample (if seen < 500 then 1 else 3)
            let kept = if mayPrune && seen >= 50 * channels.Length then prune sample (channels.Length / 2) shares else shares

            Array.map2 (fun channel share -> { channel with Share = share }) channels kept
            |> Array.filter (fun channel -> channel.Share > 0.0)
            |> Mixture
