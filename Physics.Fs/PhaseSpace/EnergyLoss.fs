/// The bins of v = 1 − s′/s. Bin 0 is the event with no photon above ε; within each other bin ln v is flat.
module internal EcsHybrid.Physics.EnergyLoss

/// The least s′/s. Below it the photons' sum no longer has the digits to leave s′.
[<Literal>]
let LeastLeft: float = 1e-10

/// Values of s′ around the radiative return to the Z.
let aroundZ (model: Model) : float list =
    [ -8.0; -4.0; -2.0; -1.0; -0.5; 0.0; 0.5; 1.0; 2.0; 4.0; 8.0 ]
    |> List.map (fun x -> model.MassZ * (model.MassZ + x * model.WidthZ))

/// ln v at the upper edge of each bin, from ε to `largest`. The bins follow the soft photons' dv/v, then the Born's
/// dependence on ln s′, and crowd around the radiative return to the Z.
let edges (model: Model) (sqrtS: float) (epsilon: float) (largest: float) : float[] =
    let s = sqrtS * sqrtS
    let top = max largest (2.0 * epsilon)
    let knee = max (min 0.02 (top / 4.0)) (sqrt (epsilon * top))
    let between (count: int) (low: float) (high: float) =
        [ for i in 1..count -> low * (high / low) ** (float i / float count) ]

    let nearZ = aroundZ model |> List.map (fun left -> 1.0 - left / s) |> List.filter (fun v -> epsilon < v && v < top)

    let soft = between 19 epsilon knee
    let count = Grid.Bins - 1 - soft.Length - nearZ.Length
    // Steps of ln s′ that grow, since a threshold near √s needs fine ones and the range may be vast.
    let hard =
        [ for i in 1..count -> 1.0 - (1.0 - knee) * ((1.0 - top) / (1.0 - knee)) ** ((float i / float count) ** 2.0) ]
    epsilon :: soft @ hard @ nearZ |> List.sort |> List.map log |> Array.ofList

/// Mostly the soft-photon spectrum γ v^(γ−1), and a part that is flat over the bins, to find what else is there.
let grid (gamma: float) (edges: float[]) : Grid =
    let below (bin: int) : float = if bin < 0 then 0.0 else exp (gamma * (edges[bin] - Array.last edges))
    Grid(Array.init Grid.Bins (fun bin -> below bin - below (bin - 1) + 0.2 / float Grid.Bins))
