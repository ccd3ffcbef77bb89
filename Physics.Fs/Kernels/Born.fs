/// The hard cross section in lanes: the matrix element with its flux and the factors on top.
module internal EcsHybrid.Physics.Portable.Born

open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes

/// atan2(y, x) for y > 0: the angle is halved four times, after which its series is good to 1e-14.
let private angle (y: V) (x: V) : V =
    let mutable side = x

    for _ in 1..4 do
        side <- side + root (fma side side (square y))

    let t = y / side
    let mutable series = zero ()

    for n in 8..-1..0 do
        series <- fnma series (square t) (splat (1.0 / float (2 * n + 1)))

    t * series * 16.0

/// f − 1 of Coulomb.factor, for pairs of squared masses s1 and s2.
let coulomb (model: Model) (s: V) (s1: V) (s2: V) : V =
    let p2 = larger (square (s - s1 - s2) - s1 * s2 * 4.0) (square s * 1e-30) / (s * 4.0)
    let p = root p2
    let energy, width = s * 0.25 - splat (model.MassW * model.MassW), splat (model.MassW * model.WidthW)
    let kappa2 = root (fma energy energy (square width))
    // Re κ = √((|κ|² − M Ē)/2), which would cancel above threshold.
    let far = root ((kappa2 + magnitude energy) * 0.5)
    let real = choose (less energy (zero ())) far (width / (far + far))
    root s / p * angle (p * real * 2.0) (kappa2 - p2) * (Constants.Alpha0 / 2.0)

/// dσ/dΦ₄ in pb, without and with the running coupling of the prediction's program.
[<Struct; NoComparison; NoEquality>]
type CrossSection = { Bare: V; Running: V }

/// For a record whose systems are built.
let crossSection
    (plan: Plan)
    (state: StatePlan)
    (prediction: Prediction)
    (record: Rows)
    (systems: Rows)
    (results: Rows)
    : CrossSection =
    let hard = record.From Layout.Hard
    let inline squared (row: int) : V = Interpreter.polarised plan.Helicities (results.From row)
    Interpreter.run prediction.Program hard systems results
    let mutable attraction = zero ()

    if state.CoulombSystem <> 0 then
        let inline mass2 (set: int) : V = (Systems.system systems set)[Systems.MassSquared]
        let excess =
            coulomb
                prediction.Model
                (mass2 Systems.Everything)
                (mass2 state.CoulombSystem)
                (mass2 (Systems.Everything - state.CoulombSystem))
        attraction <- excess * squared Interpreter.WPairSquares

    // The flux 4√((a·b)² − m⁴) = 4p√s′.
    let perFlux = splat prediction.Factor / ((hard[0] - hard[1]) * record[Layout.SqrtSPrime] * 2.0)

    {
        Bare = (squared Interpreter.Squares + attraction) * perFlux
        Running = (squared Interpreter.RunningSquares + attraction) * perFlux
    }
