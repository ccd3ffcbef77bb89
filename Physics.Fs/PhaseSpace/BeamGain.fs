/// The bins of what coherent photons take from the beams. The real beams' a⁺b⁻ is 1 + D times the Born's, so the gain D
/// is about v/(1 − v). The variable is ℓ = −ln(1/D − 1/D_max), which is ln D until the Born nears its threshold. Bin 0
/// is the event in which no photon has the gain of the first edge; within each other bin ℓ is flat.
module internal EcsHybrid.Physics.BeamGain

/// The last edge leaves this share of D_max out. The Born of a wide-angle Compton event is two beams that nearly move
/// together, so elastic scattering needs many bins there.
[<Literal>]
let LastShare: float = 1e-6

/// ℓ at the upper edge of each bin, for beams of the exponent γ. `reach` is √s over the least √s′. The first edge
/// leaves about one photon above it, or else all hard ones: along a final lepton their gain is as small as m²/s. It is
/// at most 1e-4, so that the photons below it hardly change the Born.
let edges (model: Model) (sqrtS: float) (gamma: float) (reach: float) (isElastic: bool) : float[] =
    let largest = reach * reach * (if isElastic then 4.0 else 1.0) - 1.0
    let low = min (log 1e-4) (max (-1.0 / gamma) (log (1e-3 * (model.MassOf Particle.Electron / sqrtS) ** 2.0)))
    let knee = log 0.03
    let top = max (log largest) (knee + 1.0)

    let between (count: int) (power: float) (first: float) (last: float) : float list =
        [ for i in 1..count -> first + (last - first) * (float i / float count) ** power ]

    let nearZ =
        [
            for left in EnergyLoss.aroundZ model do
                let gain = sqrtS * sqrtS / left - 1.0

                if exp low < gain && gain < 0.99 * largest then
                    -log(1.0 / gain - 1.0 / largest)
        ]

    let soft = between 10 1.0 low knee
    let last =
        if isElastic then
            between 12 1.0 top (top - log LastShare)
        else
            between 5 2.0 top (top - log LastShare)
    let hard = between (Grid.Bins - 1 - soft.Length - last.Length - nearZ.Length) 1.6 knee top
    low :: soft @ hard @ last @ nearZ |> List.sort |> Array.ofList

/// The soft-photon spectrum in those bins.
let grid (gamma: float) (edges: float[]) : Grid =
    EnergyLoss.grid gamma (edges |> Array.map (fun l -> -log(1.0 + exp -l)))
