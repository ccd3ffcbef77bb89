/// Whole channels: from one channel's variables to momenta, and from momenta to the density of a mixture.
module internal EcsHybrid.Physics.Portable.Mappings

open EcsHybrid.Physics
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.Functions
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Systems

/// Fills in the momenta at √s′ = `energy` from a channel's variables, and returns the lanes in which its masses fit.
/// Each splitting takes one more random number, from `firstDraw` on.
let draw
    (channel: Channel)
    (masses: float[])
    (sqrtS: V)
    (energy: V)
    (variables: Rows)
    (keys: V)
    (firstDraw: int)
    (systems: Systems)
    (momenta: Momenta)
    : V =
    let whole = systems.Whole
    setMasses masses systems
    whole.P.Set(energy, energy, nothing ())
    whole.Mass <- energy
    whole.MassSquared <- square energy
    let mutable fits = V.AllBitsSet

    for i in 0 .. channel.Masses.Length - 1 do
        fits <- fits &&& MassMaps.draw channel.Masses[i] (larger sqrtS energy) systems variables[i]

    let mutable fromMinus = splat (masses[0] * masses[0])
    let mutable fromPlus = fromMinus
    let mutable limits = Unchecked.defaultof<Splittings.Limits>

    for i in 0 .. channel.Splittings.Length - 1 do
        let splitting, u = channel.Splittings[i], uniform keys (firstDraw + i)
        let direction =
            if i = 0 then
                turn u
            else
                Splittings.innerDirection systems[splitting.System].P variables[channel.Azimuth i] u

        if splitting.Beam = 0 then
            Splittings.limit splitting systems &fromMinus &fromPlus &limits
        else
            Splittings.limit splitting systems &fromPlus &fromMinus &limits

        let transfer = Splittings.split splitting systems &limits variables[channel.Polar i] direction

        if splitting.Map.IsExchange then
            if splitting.Beam = 0 then fromMinus <- transfer else fromPlus <- transfer

    setBeams energy masses[0] momenta

    for leg in Legs.FirstFinal .. masses.Length - 1 do
        momenta[leg].Set systems[Legs.finals (Legs.only leg)].P

    fits

/// A system that recoils against forward leptons has a tiny p_T, which the sum over its own particles has lost.
/// This takes each system's p_T from whichever side has the smaller terms.
let private balance (systems: Systems) : unit =
    let inline size (set: int) : V =
        let mutable sum = zero ()
        let mutable left = set

        while left <> 0 do
            sum <- sum + norm systems[left &&& -left].P.Transverse
            left <- left &&& (left - 1)

        sum

    let half = size systems.Everything * 0.5

    for set in 1..2 .. systems.Everything - 1 do
        let others = systems.Everything - set
        let own, other = systems[set].P, systems[others].P

        if Legs.size set > 1 || Legs.size others > 1 then
            let trusted =
                if Legs.size set = 1 then V.AllBitsSet
                elif Legs.size others = 1 then zero ()
                else less (size set) half
            let pT = chooseComplex trusted own.Transverse (negate other.Transverse)
            own.SetTransverse pT
            other.SetTransverse(negate pT)

/// What `density` leaves of a mixture.
[<Struct; NoComparison; NoEquality>]
type Densities(rows: Rows, mixture: Mixture) =
    static member RowsFor(mixture: Mixture) : int =
        mixture.Images.Length + 3 * mixture.VariableCount + mixture.Splittings.Length + 2

    /// The mixture's g.
    member _.Sum: byref<V> = &rows[0]

    /// Each image's gᵢ.
    member _.Images: Rows = rows.From 1

    /// Each of the mixture's variables.
    member densities.Places: Rows = densities.Images.From mixture.Images.Length

    member densities.Bins: Rows = densities.Places.From mixture.VariableCount

    /// The density of each mass and splitting, by its variable.
    member densities.Maps: Rows = densities.Bins.From mixture.VariableCount

    /// The transfer of each splitting, and before them the beams' m².
    member densities.Transfers: Rows = densities.Maps.From(mixture.VariableCount - Mixture.Beam)

/// Sets each image's gᵢ from its grids and maps, and returns Σ αᵢ gᵢ.
let private sumChannels (mixture: Mixture) (defence: inref<V>) (result: Densities) : V =
    let images, places, bins, maps = result.Images, result.Places, result.Bins, result.Maps
    let firstMapped, unmapped = mixture.Leading.Length, mixture.Leading.Length + mixture.Images[0].Azimuth 1
    let each, adapted = mixture.ImagesEach, splat ((1.0 - Mixture.DefensiveShare) * mixture.PerHeights)
    let mutable sum = zero ()

    for i in 0 .. mixture.Channels.Length - 1 do
        let channel = mixture.Channels[i]

        for image in each * i .. each * i + each - 1 do
            let variables, heights = mixture.Variables[image], mixture.Heights[i]
            let mutable grids = adapted
            let mutable mapped = one ()

            for dimension in 0 .. variables.Length - 1 do
                grids <- grids * levelOf64 heights[dimension] bins[variables[dimension]]

            for zoom in channel.Zooms do
                grids <- grids * Grids.zoomed zoom places[variables[zoom.Dimension]]

            for dimension in firstMapped .. unmapped - 1 do
                mapped <- mapped * maps[variables[dimension]]

            images[image] <- (grids + defence) * mapped
            sum <- fma images[image] (splat channel.Share) sum

    result.Sum <- sum * (1.0 / float each)
    result.Sum

/// g = Σ αᵢ gᵢ in dΦₙ and the leading variables, for momenta whose systems are built.
let density
    (mixture: Mixture)
    (beamMass: float)
    (sqrtS: V)
    (leading: Rows)
    (systems: Systems)
    (logarithmic: Grids.LogarithmicMaps)
    (result: Densities)
    : V =
    let places, bins, maps, transfers = result.Places, result.Bins, result.Maps, result.Transfers
    let mutable limits = Unchecked.defaultof<Splittings.Limits>
    let mutable defence = splat Mixture.DefensiveShare
    transfers[Mixture.Beam] <- splat (beamMass * beamMass)
    balance systems

    for i in 0 .. mixture.Leading.Length - 1 do
        places[i] <- leading[i]
        defence <- defence * Grids.densityAt mixture.Leading[i].Levels leading[i]

    for i in 0 .. mixture.Masses.Length - 1 do
        let variable = mixture.MassVariable i
        maps[variable] <- MassMaps.density mixture.Masses[i] sqrtS systems variable places logarithmic

    for i in 0 .. mixture.Splittings.Length - 1 do
        let struct (near, far), variable = mixture.Sources[i], mixture.PolarVariable i
        Splittings.limit mixture.Splittings[i] systems &transfers[near] &transfers[far] &limits
        maps[variable] <-
            Splittings.density mixture.Splittings[i] systems &limits &transfers[i] variable places logarithmic

    logarithmic.Finish(places, maps)

    // Rounding can take a variable just beyond its range.
    for variable in 0 .. mixture.VariableCount - 1 do
        places[variable] <- clamp 0.0 (1.0 - 1e-9) places[variable]
        bins[variable] <- Grids.binOf places[variable]

    sumChannels mixture &defence result
