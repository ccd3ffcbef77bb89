/// The events that adaptation remembers from round to round, so that a region that was seen once is never lost: a
/// round is told of those that its own trials were too few to find, and a region that stays ill served gets a channel.
module internal EcsHybrid.Physics.Sightings

/// A sighting in a round: its weight under the round's mixture, and how often the round would draw its like.
type Visit = { Sighting: Sighting; Location: Location; Weight: float; Count: float }

/// The sighting as one of this many trials.
let among (trials: float) (sighting: Sighting) : Sighting = { sighting with Exposure = sighting.Exposure * trials }

/// A round of this many trials adds to the exposure of an earlier event.
let visit (trials: float) (sighting: Sighting) (location: Location) : Visit =
    let exposure = sighting.Exposure + trials * location.Density

    {
        Sighting = { sighting with Exposure = exposure }
        Location = location
        Weight = sighting.Integrand / location.Density
        Count = trials * location.Density / exposure
    }

/// The round's statistics with the weights beyond its own largest. They always count in the variance and the shares,
/// and in the grids only where the round has too few events: one large weight says little of a grid's shape.
let complete (mixture: Mixture) (round: Statistics) (visits: Visit[]) : Statistics =
    let reach = if round.Largest.Length < Statistics.Noted then 0.0 else (Array.last round.Largest).Size
    let log = EventLog(mixture, { Events = true; Pairs = false })

    for visit in visits do
        if visit.Weight > reach then
            log.Add(visit.Weight, visit.Count, visit.Location.Ratios, visit.Location.Places)

    let missed = log.Summarise(0, [||])
    let keptShare = float (List.sumBy _.Among round.Kept) / float round.Trials
    let kept = missed.Kept |> List.map (fun events -> { events with Counts = Array.map ((*) keptShare) events.Counts })
    let all = Statistics.merge [| round; { missed with Kept = kept } |]
    if round.Events < 100 then all else { all with Channels = round.Channels }

/// Those worth another visit: the ones that stand for the most cross section, and for the most variance.
let worthKeeping (visits: Visit[]) : Sighting[] =
    let most (size: Visit -> float) : int[] =
        Array.init visits.Length id |> Array.sortBy (fun i -> -(size visits[i])) |> Array.truncate 200

    Array.append (most _.Sighting.Size) (most (fun visit -> visit.Sighting.Size * visit.Weight))
    |> Array.distinct
    |> Array.map (fun i -> visits[i].Sighting)

/// The events, each with its Σw², that make much of a round's variance through weights far above the usual; none if
/// there are no such events.
let outliers (round: Statistics) (visits: Visit[]) : (Sighting * float)[] =
    let fresh = round.Largest |> Array.map (fun event -> event, event.Size, 1.0)
    let remembered = visits |> Array.map (fun visit -> visit.Sighting, visit.Weight, visit.Count)

    let large =
        Array.append fresh remembered
        |> Array.filter (fun (_, w, _) -> w * w > 0.03 * round.SumOfSquares)
        |> Array.map (fun (sighting, w, count) -> sighting, count * w * w)
        |> Array.sortBy (fun (_, square) -> -square)
        |> Array.truncate 50

    if Array.sumBy snd large > 0.3 * round.SumOfSquares then large else [||]

/// A channel for the first of these outliers and those like it, given where they lie in the untrained mixture: the
/// one whose maps peak there, with grids that are drawn towards them.
let channelFor (untrained: Mixture) (outliers: (Location * float)[]) : WeightedChannel =
    let ratios = (fst outliers[0]).Ratios
    let best = Array.findIndex ((=) (Array.max ratios)) ratios
    let channel = untrained.ChannelOf best
    let alike = outliers |> Array.filter (fun (location, _) -> location.Ratios[best] > 0.1 * Array.max location.Ratios)

    let drawn (dimension: int) (grid: Grid) : Grid =
        let marks = Array.zeroCreate Grid.Bins

        for location, square in alike do
            let bin = Grid.binOf location.Places[untrained.Variables[best][dimension]]
            marks[bin] <- marks[bin] + sqrt square

        Grid.towards marks grid

    { channel with Grids = Array.mapi drawn channel.Grids }
