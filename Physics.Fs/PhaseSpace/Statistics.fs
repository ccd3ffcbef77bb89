namespace EcsHybrid.Physics

open System
open System.Collections.Generic

/// What some trials showed of one channel. Every event counts in proportion to gᵢ/g, whichever channel drew it.
type internal ChannelSums =
    {
        /// The events that the channel drew itself.
        Own: int
        /// Σ w gᵢ/g, and the sum of its squares.
        Sum: float
        SumOfSquares: float
        /// Σ w² gᵢ/g, by dimension and bin.
        Squares: float[]
    }

/// The events among some trials: each one's weight, and its gᵢ/g for every channel.
type internal KeptEvents = { Among: int; Weights: float[]; Densities: float32[] }

/// What a batch of trials showed of a mixture. An event is a trial with a weight.
type internal Statistics =
    {
        Trials: int
        Events: int
        /// Σw and Σw².
        Sum: float
        SumOfSquares: float
        Channels: ChannelSums[]
        /// The batches that were asked to keep their events.
        Kept: KeptEvents list
    }

module internal Statistics =
    /// All of these batches as one.
    let merge (batches: Statistics[]) : Statistics =
        let ofChannel (channel: int) : ChannelSums =
            let sums = batches |> Array.map (fun batch -> batch.Channels[channel])
            let squares = Array.zeroCreate<float>(Grid.Dimensions * Grid.Bins)

            for part in sums do
                for bin in 0 .. squares.Length - 1 do
                    squares[bin] <- squares[bin] + part.Squares[bin]

            {
                Own = sums |> Array.sumBy _.Own
                Sum = sums |> Array.sumBy _.Sum
                SumOfSquares = sums |> Array.sumBy _.SumOfSquares
                Squares = squares
            }

        {
            Trials = batches |> Array.sumBy _.Trials
            Events = batches |> Array.sumBy _.Events
            Sum = batches |> Array.sumBy _.Sum
            SumOfSquares = batches |> Array.sumBy _.SumOfSquares
            Channels = Array.init batches[0].Channels.Length ofChannel
            Kept = batches |> List.ofArray |> List.collect _.Kept
        }

/// The events of one batch, in buffers that a worker fills again and again.
[<Sealed>]
type internal EventLog() =
    member val Weights: List<float> = List()

    /// The channel that drew each event.
    member val Channels: List<int> = List()

    /// Each event's bin of each of the mixture's variables (see Mixture.Variables).
    member val Bins: List<byte> = List()

    /// Each event's gᵢ/g for every channel.
    member val Densities: List<float32> = List()

    member log.Clear() : unit =
        log.Weights.Clear()
        log.Channels.Clear()
        log.Bins.Clear()
        log.Densities.Clear()

    member private log.SumsOf(mixture: Mixture, channel: int) : ChannelSums =
        let count, variables = mixture.Channels.Length, mixture.Variables[channel]
        let squares = Array.zeroCreate<float>(Grid.Dimensions * Grid.Bins)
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
                let part = density * w
                sum <- sum + part
                sumOfSquares <- sumOfSquares + part * part

                for dimension in 0 .. Grid.Dimensions - 1 do
                    let bin = dimension * Grid.Bins + int allBins[bins + variables[dimension]]
                    squares[bin] <- squares[bin] + part * w

        { Own = own; Sum = sum; SumOfSquares = sumOfSquares; Squares = squares }

    member log.Summarise(mixture: Mixture, trials: int, keep: bool) : Statistics =
        {
            Trials = trials
            Events = log.Weights.Count
            Sum = Seq.sum log.Weights
            SumOfSquares = log.Weights |> Seq.sumBy (fun w -> w * w)
            Channels = Array.init mixture.Channels.Length (fun channel -> log.SumsOf(mixture, channel))
            Kept =
                [
                    if keep then
                        { Among = trials; Weights = log.Weights.ToArray(); Densities = log.Densities.ToArray() }
                ]
        }
