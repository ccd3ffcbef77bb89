/// One grid for each variable cannot follow their correlations, but a sum of channels can. A channel whose variables
/// are correlated is therefore divided in two along one of them, and each half goes on to learn its own grids.
module internal EcsHybrid.Physics.Correlations

[<Literal>]
let private Cells: int = 16

/// The size of the tables of a channel: one of 4 × 4 quarters for each pair of its variables.
let size (dimensions: int) : int = Cells * dimensions * (dimensions - 1) / 2

/// Adds an event, given the quarter of each of its variables.
let inline add (tables: float[]) (quarters: int[]) (weight: float) : unit =
    let mutable table = 0

    for first in 1 .. quarters.Length - 1 do
        let row = 4 * quarters[first]

        for second in 0 .. first - 1 do
            let cell = table + row + quarters[second]
            tables[cell] <- tables[cell] + weight
            table <- table + Cells

/// Pearson's φ² between the halves of one variable and the quarters of another.
let private contingency (cell: int -> int -> float) : float =
    let lower, upper = Array.init 4 (fun j -> cell 0 j + cell 1 j), Array.init 4 (fun j -> cell 2 j + cell 3 j)
    let below, above = Array.sum lower, Array.sum upper
    let term (low: float) (high: float) =
        if low + high > 0.0 then (low * above - high * below) ** 2.0 / (low + high) else 0.0
    if below * above > 0.0 then
        Array.sum (Array.map2 term lower upper) / (below * above * (below + above))
    else
        0.0

/// The variable whose halves differ most in the others, and the sum of its φ².
let strongest (dimensions: int) (tables: float[]) : int * float =
    let between (own: int) (other: int) : float =
        let start = size (max own other) + Cells * min own other
        contingency (fun i j -> tables[start + (if own > other then 4 * i + j else 4 * j + i)])

    List.init dimensions (fun own -> own, List.except [ own ] [ 0 .. dimensions - 1 ] |> List.sumBy (between own))
    |> List.maxBy snd

/// Two channels whose sum is this one. Each has most of one half of a variable.
let divide (dimension: int) (channel: WeightedChannel) : WeightedChannel[] =
    let grid = channel.Grids[dimension]

    [|
        for isLower in [ true; false ] do
            let part =
                Array.map2
                    (fun p quarter -> p * (if (quarter < 2) = isLower then 0.9 else 0.1))
                    grid.Probabilities
                    grid.Quarters
            { channel with
                Grids = Array.updateAt dimension (Grid part) channel.Grids
                Share = channel.Share * Array.sum part
            }
    |]
