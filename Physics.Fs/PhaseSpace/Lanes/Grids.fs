/// Grids in lanes.
module internal EcsHybrid.Physics.Portable.Grids

open EcsHybrid.Physics
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes

/// The bin of x, as integers; within the grid whatever x is.
let inline binOf (x: V) : V =
    let bins = Simd.ConvertToInt64Native(clamp 0.0 (float Grid.Bins - 0.5) (x * float Grid.Bins))
    Simd.As<int64, float>(bins &&& Simd.Create<int64>(int64 Grid.Bins - 1L))

/// The step density at x.
let inline densityAt (levels: Levels) (x: V) : V = levelOf64 levels.Heights (binOf x) * (1.0 / float Levels.Mean)

/// The bin or cell, as a number, that Alias.Draw gives for a uniform one.
let drawBin (levels: Levels) (uniform: V) : V =
    let x, packed = uniform * float Grid.Bins, levelOf64 levels.Aliases (binOf uniform) * (1.0 / float Levels.Mean)
    let own, other = Simd.Floor x, Simd.Floor packed
    choose (less (x - own) (packed - other)) own other

/// A variable as it runs from 0 to 1 across a zoom, and the lanes inside that.
let inline across (zoom: Zoom) (x: V) : struct (V * V) =
    let y = (x * float Grid.Bins - splat (float zoom.First)) * (1.0 / float zoom.Span)
    struct (y, unless (less y (zero ())) &&& less y (one ()))

/// The factor of a zoom on its grid's density.
let inline zoomed (zoom: Zoom) (x: V) : V =
    let struct (y, inside) = across zoom x
    choose inside (densityAt zoom.Levels y) (one ())

/// Moves a variable that is flat in its bin to where a zoom wants it.
let drawZoomed (zoom: Zoom) (x: V) (uniform: V) : V =
    let struct (y, inside) = across zoom x
    let cells = (drawBin zoom.Levels y + uniform) * (float zoom.Span / float Grid.Bins)
    choose inside ((cells + splat (float zoom.First)) * (1.0 / float Grid.Bins)) x

/// Variables whose maps are logarithmic, x = ln(here)/ln(range). Their logarithms wait here to be taken together.
[<Sealed>]
type LogarithmicMaps(capacity: int) =
    let space = Workspace(2 * capacity)
    let ratios, variables = space.Rows, Array.zeroCreate<int> capacity
    let mutable count = 0

    member _.Capacity: int = capacity

    member _.Add(variable: int, here: inref<V>, range: inref<V>) : unit =
        ratios[2 * count] <- here
        ratios[2 * count + 1] <- range
        variables[count] <- variable
        count <- count + 1

    /// Sets each one's x, and divides its density by ln(range).
    member _.Finish(places: Rows, densities: Rows) : unit =
        Functions.lnOfEach ratios (2 * count)

        for i in 0 .. count - 1 do
            let perRange = one () / ratios[2 * i + 1]
            places[variables[i]] <- ratios[2 * i] * perRange
            densities[variables[i]] <- densities[variables[i]] * perRange

        count <- 0
        System.GC.KeepAlive space
