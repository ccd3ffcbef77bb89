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
let inline probability (grid: Grid) (bins: V) : V = entryOf64 grid.Probabilities 0 bins

/// The bin, as a number, that Alias.Draw gives for a uniform one.
let drawBin (grid: Grid) (uniform: V) : V =
    let x, cell = uniform * float Grid.Bins, binOf uniform
    choose (less x (entryOf64 grid.Alias.Thresholds 0 cell)) (Simd.Floor x) (entryOf64 grid.Alias.Others 0 cell)
