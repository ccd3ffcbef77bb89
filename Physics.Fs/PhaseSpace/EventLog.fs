namespace EcsHybrid.Physics

open System
open System.Collections.Generic

/// The events of one batch, in buffers that a worker fills again and again.
[<Sealed>]
type internal EventLog() =
    member val Weights: List<float> = List()

    /// How often each event counts: once, unless it is remembered from other trials.
    member val Counts: List<float> = List()

    /// The channel that drew each event; −1 for one that is remembered.
    member val Channels: List<int> = List()

    /// Each event's bin of each of the mixture's variables (see Mixture.Variables).
    member val Bins: List<byte> = List()

    /// Each event's gᵢ/g for every channel.
    member val Densities: List<float32> = List()

    member log.Clear() : unit =
        log.Weights.Clear()
        log.Counts.Clear()
        log.Channels.Clear()
        log.Bins.Clear()
        log.Densities.Clear()

    /// Adds all of an event but its bins and densities.
    member log.Add(weight: float, count: float, channel: int) : unit =
        log.Weights.Add weight
        log.Counts.Add count
        log.Channels.Add channel

    member private log.SumsOf(mixture: Mixture, channel: int) : ChannelSums =
        let count, variables = mixture.Channels.Length, mixture.Variables[channel]
        let squares = Array.zeroCreate<float>(variables.Length * Grid.Bins)
        let pairs, quarters = Array.zeroCreate (Correlations.size variables.Length), Array.zeroCreate variables.Length
        let grids = mixture.Channels[channel].Grids
        let allBins = Runtime.InteropServices.CollectionsMarshal.AsSpan log.Bins
        let mutable sum = 0.0
        let mutable sumOfSquares = 0.0
        let mutable own = 0

        for i in 0 .. log.Weights.Count - 1 do
            let density = float log.Densities[i * count + channel]

            if log.Channels[i] = channel then
                own <- own + 1

            // The rest would add nothing but time.
            if density > 0.02 then
                let w, bins = log.Weights[i], i * mixture.VariableCount
                let part = log.Counts[i] * density * w
                sum <- sum + part
                sumOfSquares <- sumOfSquares + part * density * w

                for dimension in 0 .. variables.Length - 1 do
                    let bin = int allBins[bins + variables[dimension]]
                    squares[dimension * Grid.Bins + bin] <- squares[dimension * Grid.Bins + bin] + part * w
                    quarters[dimension] <- grids[dimension].Quarters[bin]

                // The channel's own events are spread as gᵢ, and are enough.
                if log.Channels[i] = channel then
                    Correlations.add pairs quarters w

        { Own = own; Sum = sum; SumOfSquares = sumOfSquares; Squares = squares; Pairs = pairs }

    member log.Summarise(mixture: Mixture, trials: int, keep: bool, largest: Sighting[]) : Statistics =
        let weights, counts = log.Weights.ToArray(), log.Counts.ToArray()

        {
            Trials = trials
            Events = (log.Channels.FindAll(fun channel -> channel >= 0)).Count
            Sum = Array.fold2 (fun sum n w -> sum + n * w) 0.0 counts weights
            SumOfSquares = Array.fold2 (fun sum n w -> sum + n * w * w) 0.0 counts weights
            Channels = Array.init mixture.Channels.Length (fun channel -> log.SumsOf(mixture, channel))
            Kept =
                [
                    if keep then
                        { Among = trials; Weights = weights; Counts = counts; Densities = log.Densities.ToArray() }
                ]
            Largest = largest
        }
