namespace EcsHybrid.Physics

/// A channel with its grids and its share of the trials.
type internal WeightedChannel =
    {
        Channel: Channel
        Grids: Grid[]
        /// At most one on each grid.
        Zooms: Zoom[]
        Share: float
        /// The part of its trials that passed the cuts, in the last round of adaptation.
        Efficiency: float
        /// The events that it has drawn in all rounds.
        Events: int
    }

module internal WeightedChannel =
    /// `leading` are the grids of the variables that come before the channel's own.
    let untrained (leading: Grid[]) (channel: Channel) : WeightedChannel =
        let own = Array.init channel.Dimensions (fun i -> if i < channel.Azimuth 1 then Grid.flat else Grid.azimuth)
        {
            Channel = channel
            Grids = Array.append leading own
            Zooms = [||]
            Share = 1.0
            Efficiency = 1.0
            Events = 0
        }

/// The channels of one final state: g = Σ αᵢ gᵢ. Masses and splittings that channels have in common are listed once,
/// so that their densities are found once an event. Before its own variables each channel adapts those of the other
/// stages, such as the energy loss, whose untrained grids are `leading`. A defensive share of each channel's trials
/// ignores its grids: they follow `leading`, and are flat in the rest. Each channel shares its trials evenly among its
/// images under `exchanges` (see Symmetry), which a trial is drawn from.
[<Sealed>]
type internal Mixture(leading: Grid[], exchanges: int[][], weighted: WeightedChannel[]) =
    let sum = weighted |> Array.sumBy _.Share
    let channels = weighted |> Array.map (fun channel -> { channel with Share = channel.Share / sum })
    let dimensions = channels[0].Grids.Length
    let images = channels |> Array.collect (fun channel -> Array.map (Symmetry.image channel.Channel) exchanges)
    let masses = images |> Array.collect _.Masses |> Array.distinct
    let splittings = images |> Array.collect _.Splittings |> Array.distinct
    let massPlaces = masses |> Array.mapi (fun place mass -> mass, place) |> readOnlyDict
    let splittingPlaces = splittings |> Array.mapi (fun place splitting -> splitting, place) |> readOnlyDict
    let earlier (splitting: Splitting option) : int =
        splitting |> Option.map (fun s -> splittingPlaces[s]) |> Option.defaultValue Mixture.Beam
    let polar (splitting: int) : int = leading.Length + masses.Length + 2 * splitting

    static member DefensiveShare: float = 0.02

    /// The source of a splitting that a beam enters whole.
    static member Beam: int = -1

    member _.Leading: Grid[] = leading
    member _.With(others: WeightedChannel[]) : Mixture = Mixture(leading, exchanges, others)
    member _.Channels: WeightedChannel[] = channels

    /// Those of the first channel, then those of the next.
    member _.Images: Channel[] = images

    member _.ImagesEach: int = exchanges.Length
    member _.ChannelOf(image: int) : WeightedChannel = channels[image / exchanges.Length]

    /// The grids of each channel.
    member _.Dimensions: int = dimensions

    member _.Masses: MassStep[] = masses

    /// Each comes after those whose transfers it needs.
    member _.Splittings: Splitting[] = splittings

    /// For each splitting, where its Near and its Far stand in Splittings.
    member val Sources: struct (int * int)[] = splittings |> Array.map (fun s -> struct (earlier s.Near, earlier s.Far))

    /// The variables of all channels: the leading ones, each mass, then each splitting's polar angle and its azimuth.
    member _.VariableCount: int = polar splittings.Length

    member _.MassVariable(mass: int) : int = leading.Length + mass
    member _.PolarVariable(splitting: int) : int = polar splitting

    /// For each image, where the variables of its grids stand among those.
    member val Variables: int[][] =
        images
        |> Array.map (fun channel ->
            let angles = channel.Splittings |> Array.map (fun splitting -> polar splittingPlaces[splitting])
            let ofMasses = channel.Masses |> Array.map (fun mass -> leading.Length + massPlaces[mass])
            Array.concat [ Array.init leading.Length id; ofMasses; angles; Array.map ((+) 1) angles[1..] ])

    /// The heights of the grids, by channel and dimension, and what turns a channel's product of them into a density.
    member val Heights: uint16[][][] = channels |> Array.map (_.Grids >> Array.map _.Levels.Heights)

    member val PerHeights: float = pown (1.0 / float Levels.Mean) dimensions
