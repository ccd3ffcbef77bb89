namespace EcsHybrid.Physics

open System
open System.Collections.Generic

/// What some trials showed of one channel. Every event counts in proportion to gᵢ/g, whichever channel drew it.
/// A table is empty if nothing went into it.
type internal ChannelSums =
    {
        /// The events that the channel drew itself.
        Own: int
        /// Σ w gᵢ/g, and the sum of its squares.
        Sum: float
        SumOfSquares: float
        /// Σ w² gᵢ/g, by dimension and bin, and then by zoom and cell.
        Squares: float[]
        /// Σw of its own events in the tables of Correlations.
        Pairs: float[]
    }

/// The events among some trials: each one's weight, how often it counts, and its gᵢ/g for every channel.
type internal KeptEvents = { Among: int; Weights: float[]; Counts: float[]; Densities: float32[] }

/// An event that adaptation remembers. It stands for the cross section Integrand/Exposure.
type internal Sighting =
    {
        State: int
        /// What a mixture's density depends on: the hard momenta, √s and the leading variables.
        Point: float[]
        /// Its weight times the density that drew it.
        Integrand: float
        /// Σ N g over the N trials of each density g that could have drawn it.
        Exposure: float
    }

    /// Its weight among trials of exposure 1, or its share of σ among the real ones.
    member sighting.Size: float = sighting.Integrand / sighting.Exposure

/// A point as a mixture sees it: g, each image's gᵢ/g, and each of its variables.
type internal Location = { Density: float; Ratios: float[]; Places: float[] }

/// What a batch is to note beyond its sums: each event for the shares, and the tables of Correlations.
type internal Wanted = { Events: bool; Pairs: bool }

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
        /// The events with the largest weights, by falling weight, each with the exposure of one trial.
        Largest: Sighting[]
    }

module internal Statistics =
    /// How many of the largest weights are kept.
    [<Literal>]
    let Noted: int = 24

    /// All of these batches as one.
    let merge (batches: Statistics[]) : Statistics =
        let ofChannel (channel: int) : ChannelSums =
            let sums = batches |> Array.map (fun batch -> batch.Channels[channel])

            let total (table: ChannelSums -> float[]) : float[] =
                let sum = Array.zeroCreate<float>(sums |> Array.fold (fun size own -> max size (table own).Length) 0)

                for part in Array.map table sums do
                    for cell in 0 .. part.Length - 1 do
                        sum[cell] <- sum[cell] + part[cell]

                sum

            {
                Own = sums |> Array.sumBy _.Own
                Sum = sums |> Array.sumBy _.Sum
                SumOfSquares = sums |> Array.sumBy _.SumOfSquares
                Squares = total _.Squares
                Pairs = total _.Pairs
            }

        {
            Trials = batches |> Array.sumBy _.Trials
            Events = batches |> Array.sumBy _.Events
            Sum = batches |> Array.sumBy _.Sum
            SumOfSquares = batches |> Array.sumBy _.SumOfSquares
            Channels = Array.init batches[0].Channels.Length ofChannel
            Kept = batches |> List.ofArray |> List.collect _.Kept
            Largest =
                batches |> Array.collect _.Largest |> Array.sortBy (fun event -> -event.Size) |> Array.truncate Noted
        }
