/// The bins of the variable by which the sampler adapts to a beam spectrum. Each is a range of quantiles, and within it
/// events follow the spectrum, so the choice of bins moves no result.
module internal EcsHybrid.Physics.SpectrumStrata

/// The quantiles at the bins' edges, from 0 to 1. They follow √s: closely at the top, where a threshold may lie, then
/// evenly, then in its logarithm, and they crowd around the Z. Bins that are left over halve the most probable ones.
let edges (model: Model) (sqrtS: float) (table: BeamTable) : float[] =
    let top = sqrtS * BeamTable.highest table

    let geometric (count: int) (first: float) (last: float) : float list =
        [ for i in 0 .. count - 1 -> first * (last / first) ** (float i / float count) ]

    let shares =
        List.map ((-) 1.0) (geometric 14 1e-4 0.1)
        @ [ for i in 0..15 -> 0.9 - 0.04 * float i ]
        @ geometric 16 0.26 1e-5
        @ List.map (fun s -> sqrt (max 0.0 s) / top) (EnergyLoss.aroundZ model)

    let rec fill (edges: float list) : float list =
        if edges.Length > Grid.Bins then
            edges
        else
            let low, high = List.pairwise edges |> List.maxBy (fun (low, high) -> high - low)
            fill (List.sort ((low + high) / 2.0 :: edges))

    0.0 :: 1.0 :: List.map (fun z -> table.Spectrum.Below(z * z * table.Spectrum.Top)) shares
    |> List.distinct
    |> List.sort
    |> fill
    |> Array.ofList

/// Mostly the spectrum itself, and a part that is flat over the bins, to find what lies in its tail.
let grid (edges: float[]) : Grid =
    Grid(Array.init Grid.Bins (fun bin -> edges[bin + 1] - edges[bin] + 0.5 / float Grid.Bins))
