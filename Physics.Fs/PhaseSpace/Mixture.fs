namespace EcsHybrid.Physics

/// A channel with its grids and its share of the trials.
type internal WeightedChannel =
    {
        Channel: Channel
        Grids: Grid[]
        Share: float
        /// The part of its trials that passed the cuts, in the last round of adaptation.
        Efficiency: float
        /// The events that it has drawn in all rounds.
        Events: int
    }

module internal WeightedChannel =
    /// With this grid of the energy loss.
    let untrained (loss: Grid) (channel: Channel) : WeightedChannel =
        {
            Channel = channel
            Grids = Array.concat [ [| loss |]; Array.create 5 Grid.flat; Array.create 2 Grid.azimuth ]
            Share = 1.0
            Efficiency = 1.0
            Events = 0
        }

/// The channels of one final state: g = Σ αᵢ gᵢ. Masses and splittings that channels have in common are listed once,
/// so that their densities are found once an event. A defensive share of each channel's trials ignores its grids: they
/// take the energy loss from `firstLoss`, and are flat in the rest.
[<Sealed>]
type internal Mixture(firstLoss: Grid, weighted: WeightedChannel[]) =
    let sum = weighted |> Array.sumBy _.Share
    let channels = weighted |> Array.map (fun channel -> { channel with Share = channel.Share / sum })
    let masses = channels |> Array.collect _.Channel.Masses |> Array.distinct
    let splittings = channels |> Array.collect _.Channel.Splittings |> Array.distinct
    let place (splitting: Splitting) : int = System.Array.IndexOf(splittings, splitting)
    let earlier (splitting: Splitting option) : int = splitting |> Option.map place |> Option.defaultValue -1

    static member DefensiveShare: float = 0.02

    member _.FirstLoss: Grid = firstLoss
    member _.With(others: WeightedChannel[]) : Mixture = Mixture(firstLoss, others)
    member _.Channels: WeightedChannel[] = channels
    member _.Masses: MassStep[] = masses

    /// Each comes after those whose transfers it needs.
    member _.Splittings: Splitting[] = splittings

    /// For each splitting, where its Near and its Far stand in Splittings; −1 for a beam.
    member val Sources: struct (int * int)[] = splittings |> Array.map (fun s -> struct (earlier s.Near, earlier s.Far))

    /// The variables of all channels: the energy loss, each mass, then each splitting's polar angle and its azimuth.
    member _.VariableCount: int = 1 + masses.Length + 2 * splittings.Length

    /// For each channel, where the variables of its grids stand among those.
    member val Variables: int[][] =
        channels
        |> Array.map (fun { Channel = channel } ->
            let polar = channel.Splittings |> Array.map (fun splitting -> 1 + masses.Length + 2 * place splitting)
            let ofMasses = channel.Masses |> Array.map (fun mass -> 1 + System.Array.IndexOf(masses, mass))
            Array.concat [ [| 0 |]; ofMasses; polar; [| polar[1] + 1; polar[2] + 1 |] ])

    /// The grids' densities, by channel, dimension and bin.
    member val Densities: float[] =
        Array.concat
            [
                for channel in channels do
                    for grid in channel.Grids -> grid.Probabilities |> Array.map (fun p -> p * float Grid.Bins)
            ]
