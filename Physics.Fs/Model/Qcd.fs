/// The strong coupling and the quark masses in the MS-bar scheme, run to four loops. With a = α_s/π,
///     da/d ln μ² = −a² Σ βₙaⁿ,    d ln m/d ln μ² = −a Σ γₙaⁿ
/// (van Ritbergen, Vermaseren and Larin, Phys. Lett. B400, 379 and B405, 327).
module internal EcsHybrid.Physics.Qcd

open System

let private series (coefficients: float list) (a: float) : float =
    List.foldBack (fun coefficient higher -> coefficient + a * higher) coefficients 0.0

let private beta (n: float) : float -> float =
    series
        [
            (11.0 - 2.0 / 3.0 * n) / 4.0
            (102.0 - 38.0 / 3.0 * n) / 16.0
            (2857.0 / 2.0 - 5033.0 / 18.0 * n + 325.0 / 54.0 * n * n) / 64.0
            (29243.0 - 6946.30 * n + 405.089 * n * n + 1.49931 * n * n * n) / 256.0
        ]

let private gamma (n: float) : float -> float =
    series
        [
            1.0
            (202.0 / 3.0 - 20.0 / 9.0 * n) / 16.0
            (1249.0 - 146.184 * n - 140.0 / 81.0 * n * n) / 64.0
            98.9434 - 19.1075 * n + 0.276163 * n * n + 0.00579322 * n * n * n
        ]

/// a and ln m − ln m(M_Z) at a scale in GeV, by midpoint steps from M_Z. The b quark counts above its mass.
/// α_s is held at 1, where the series has long failed.
let private evolve (model: Model) (scale: float) : float * float =
    let steps = 40

    let run (flavours: float) (from: float) (target: float) (start: float * float) : float * float =
        let step, beta, gamma = 2.0 * log (target / from) / float steps, beta flavours, gamma flavours
        let moved (a: float) (slopeAt: float) (h: float) = min (1.0 / Math.PI) (a - h * slopeAt ** 2.0 * beta slopeAt)

        (start, [ 1..steps ])
        ||> List.fold (fun (a, logMass) _ ->
            let middle = moved a a (step / 2.0)
            moved a middle step, logMass - step * middle * gamma middle)

    let threshold = max scale (model.MassOf 5)
    (model.AlphaS / Math.PI, 0.0) |> run 5.0 model.MassZ threshold |> run 4.0 threshold scale

/// α_s at a scale in GeV, from the model's α_s(M_Z).
let alphaS (model: Model) (scale: float) : float = Math.PI * fst (evolve model scale)

/// A quark's mass at a scale in GeV. The model's masses are m(m) for c and b, and m(2 GeV) for the light quarks.
let runningMass (model: Model) (flavour: int) (scale: float) : float =
    let mass = model.MassOf flavour
    mass * exp (snd (evolve model scale) - snd (evolve model (if flavour < 4 then 2.0 else mass)))

/// 1 + α_s/π, the factor on a vector boson's decay to quarks.
let naiveFactor (model: Model) : float = 1.0 + model.AlphaS / Math.PI

/// The factor on H → q q̄ with the mass at M_H, for five flavours (Chetyrkin, Phys. Lett. B390, 309).
let higgsFactor (model: Model) : float = series [ 1.0; 17.0 / 3.0; 29.147; 41.758 ] (alphaS model model.MassH / Math.PI)
