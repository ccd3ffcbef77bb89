namespace EcsHybrid.Physics

/// A step density over 64 cells, in whole numbers of 16 bits. Its table then fits two registers, and a vector of
/// events reads it with one instruction. Each of `groups` runs of cells has the mean Levels.Mean, and no cell is empty.
[<Sealed>]
type internal Levels(weights: float[], groups: int) =
    /// The heights add up whatever the weights are, since a wrong sum would bias every trial.
    let rounded (wanted: float[]) : int[] =
        let group = if System.Double.IsNormal(Array.sum wanted / 1e5) then wanted else Array.create wanted.Length 1.0
        let total = Levels.Mean * group.Length
        let scale = float (total - group.Length) / Array.sum group
        let levels = Array.zeroCreate group.Length
        let mutable below = 0.0
        let mutable given = 0

        for cell in 0 .. group.Length - 1 do
            below <- below + group[cell]
            levels[cell] <- 1 + int (round (below * scale)) - given
            given <- given + levels[cell] - 1

        levels

    let heights = weights |> Array.splitInto groups |> Array.collect rounded
    let alias = Alias(Array.map float heights, groups)

    let packed (cell: int) : uint16 =
        let own = int ((alias.Thresholds[cell] - float cell) * float Levels.Mean)
        if own = Levels.Mean then
            uint16 (cell * Levels.Mean)
        else
            uint16 (int alias.Others[cell] * Levels.Mean + own)

    static member Mean: int = 1024

    member val Heights: uint16[] = Array.map uint16 heights

    /// For each cell of the Alias, its other cell times Mean, plus the part of Mean that stays its own.
    member val Aliases: uint16[] = Array.init heights.Length packed
