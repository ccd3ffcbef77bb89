/// Grids in lanes.
module internal EcsHybrid.Physics.Portable.Grids

open EcsHybrid.Physics
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes

/// The bin of x, as integers; within the grid whatever x is.
let inline binOf (x: V) : V =
    let bins = Simd.ConvertToInt64Native(clamp 0.0 (float Grid.Bins - 0.5) (x * float Grid.Bins))
    Simd.As<int64, float>(bins &&& Simd.Create<int64>(int64 Grid.Bins - 1L))

/// The grid's probability of each lane's bin.
let inline probability (grid: Grid) (bins: V) : V = entryOf64 grid.Probabilities bins

/// The bin, as a number, that Alias.Draw gives for a uniform one.
let drawBin (grid: Grid) (uniform: V) : V =
    let x, cell = uniform * float Grid.Bins, binOf uniform
    choose (less x (entryOf64 grid.Alias.Thresholds cell)) (Simd.Floor x) (entryOf64 grid.Alias.Others cell)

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

    /// Sets each one's bin, and divides its density by ln(range).
    member _.Finish(bins: Rows, densities: Rows) : unit =
        Functions.lnOfEach ratios (2 * count)

        for i in 0 .. count - 1 do
            let perRange = one () / ratios[2 * i + 1]
            bins[variables[i]] <- binOf (ratios[2 * i] * perRange)
            densities[variables[i]] <- densities[variables[i]] * perRange

        count <- 0
        System.GC.KeepAlive space
