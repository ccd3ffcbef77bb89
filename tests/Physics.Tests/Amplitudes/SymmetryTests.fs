/// The symmetries of |M|², over random final states, couplings and points.
module EcsHybrid.Tests.Amplitudes.SymmetryTests

open Expecto
open FsCheck
open FsCheck.FSharp
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Tests

type private Case = { State: int[]; Model: Model; Momenta: FourMomentum[] }

let private models =
    gen {
        let! c = Gen.arrayOfLength 5 (Generate.uniform -1.0 1.0)
        let anomalous =
            { DeltaG1Z = c[0]; DeltaKappaGamma = c[1]; DeltaKappaZ = c[2]; LambdaGamma = c[3]; LambdaZ = c[4] }
        let! couplings = Gen.elements [ Electroweak.standardCouplings; anomalous ]
        let! scheme = Gen.elements [ WidthScheme.ComplexMass; WidthScheme.FixedWidth ]
        return { Electroweak.lep2 with Couplings = couplings; Scheme = scheme }
    }

/// Half of the states have an electron. The points come from the untrained channels, so they lie on the graphs' peaks:
/// forward, collinear and soft.
let private casesWith (wanted: FourMomentum[] -> bool) =
    gen {
        let withElectron =
            Runs.everyState.Value |> Array.filter (Array.exists (fun code -> abs code = Particle.Electron))
        let! state = Gen.oneof [ Gen.elements Runs.everyState.Value; Gen.elements withElectron ]
        let! sqrtS = Generate.logUniform 20.0 1000.0
        let! model = models
        let! seed = Gen.choose (0, 1_000_000)
        let generator = Generator { Runs.setupFor state sqrtS with Isr = Isr.None }
        let points = Runs.events generator seed 32 |> Array.map (fun trial -> Array.init 6 trial.Hard)
        return
            points
            |> Array.tryFind wanted
            |> Option.map (fun momenta -> { State = state; Model = model; Momenta = momenta })
    }
    |> Gen.filter Option.isSome
    |> Gen.map Option.get

let private cases = casesWith (fun _ -> true)

/// Rounding in a turned frame moves a momentum by 1e-16 √s. That must be small beside each transfer's √|t|.
let private resolved (least: float) (p: FourMomentum[]) =
    let s = (p[0] + p[1]).MassSquared
    List.allPairs [ 0; 1 ] [ 2..5 ] |> List.forall (fun (beam, leg) -> abs (p[beam] - p[leg]).MassSquared > least * s)

let private central (p: FourMomentum[]) =
    let s = (p[0] + p[1]).MassSquared
    List.allPairs [ 0..5 ] [ 0..5 ] |> List.forall (fun (i, j) -> i = j || p[i].Dot p[j] > 1e-5 * s)

let private squared case = Amplitude(case.Model, case.State, true).Squared(case.Momenta, 0.0, 0.0)
let private compile case = Compiler.compile case.Model { State = case.State; WithHiggs = true; WithCkm = true }

/// The kernels' own result for a point in each lane, in the frame that it is given in.
let private inLanes (width: LaneWidth) program (points: FourMomentum[][]) =
    let kernels = width.Points program

    for lane in 0 .. kernels.Width - 1 do
        kernels.Load(lane, points[lane % points.Length])

    kernels.Evaluate()
    Array.init (min kernels.Width points.Length) (fun lane ->
        List.sumBy (fun h -> kernels.Squared(lane, h)) [ 0..3 ] / 4.0)

let private rewritten change case =
    let program = compile case
    (inLanes LaneWidth.Best { program with Operations = Array.map change program.Operations } [| case.Momenta |])[0]

/// Adds a multiple of its momentum to every photon.
let private inGauge gauge operation =
    match operation with
    | Operation.Photon(target, left, right, flow, coupling, _) ->
        Operation.Photon(target, left, right, flow, coupling, gauge)
    | other -> other

let private singleW model =
    let row = (Reference.read "amplitudes/enuud.csv").Head
    let momenta = [| for i in 1..6 -> FourMomentum.OnShell(0.0, row[$"px{i}"], row[$"py{i}"], row[$"pz{i}"]) |]
    { State = Runs.codes "e- ve~ u d~"; Model = model; Momenta = momenta }

[<Tests>]
let tests =
    testList
        "Symmetries of the matrix element"
        [
            Check.property
                "it is Lorentz invariant"
                100
                (Gen.zip (casesWith (resolved 1e-14)) Generate.transformation)
                (fun (case, frame) ->
                    Check.relative
                        1e-6
                        (squared { case with Momenta = Array.map frame.Apply case.Momenta })
                        (squared case)
                        "|M|²")

            Check.property
                "the kernels are Lorentz invariant by themselves"
                100
                (Gen.zip (casesWith (resolved 1e-9)) Generate.transformation)
                (fun (case, frame) ->
                    let moved = inLanes LaneWidth.Best (compile case) [| Array.map frame.Apply case.Momenta |]
                    Check.relative 1e-5 moved[0] (squared case) "|M|²")

            Check.property
                "a boost along the beams changes nothing, down to zero angle"
                60
                (Gen.zip cases (Generate.uniform -1.0 1.0))
                (fun (case, rapidity) ->
                    let moved =
                        case.Momenta
                        |> Array.map (Lorentz.rotate (0.0, 0.0, 1.0) >> Lorentz.boost (0.0, 0.0, rapidity))
                    Check.relative 1e-6 (squared { case with Momenta = moved }) (squared case) "|M|²")

            Check.property "the photon's Ward identity holds" 60 (casesWith central) (fun case ->
                for gauge in [ 0; 2 ] do
                    Check.relative 1e-7 (rewritten (inGauge gauge) case) (rewritten (inGauge -1) case) "|M|²")

            test "the Ward identity notices a wrong charge of the W" {
                let broken operation =
                    match operation with
                    | Operation.TripleGauge(target, plus, minus, flows, coupling, _, kappa, lambda) ->
                        Operation.TripleGauge(target, plus, minus, flows, coupling, 1.1, kappa, lambda)
                    | other -> other

                let case = singleW Electroweak.lep2
                let ratio = rewritten (broken >> inGauge 0) case / rewritten (broken >> inGauge -1) case
                Expect.isGreaterThan (abs (ratio - 1.0)) 1e-5 "a hundred times the tolerance of the identity"
            }

            Check.property
                "the order of the particles changes nothing"
                40
                (Gen.zip cases (Gen.shuffle [ 0..3 ]))
                (fun (case, order) ->
                    let momenta = Array.append case.Momenta[..1] (order |> Array.map (fun i -> case.Momenta[i + 2]))
                    let state = order |> Array.map (Array.get case.State)
                    Check.relative 1e-7 (squared { case with State = state; Momenta = momenta }) (squared case) "|M|²")

            Check.property "CP takes a state to its conjugate" 60 cases (fun case ->
                let mirrored = case.Momenta |> Array.map (fun p -> FourMomentum.OnShell(p.Mass, -p.Px, -p.Py, -p.Pz))
                let momenta = Array.append [| mirrored[1]; mirrored[0] |] mirrored[2..]
                Check.relative
                    1e-7
                    (squared { case with State = Array.map Particle.anti case.State; Momenta = momenta })
                    (squared case)
                    "|M|²")

            Check.property "each lane of each width gives what a single point gives" 20 cases (fun case ->
                let generator = Generator { Runs.setupFor case.State 190.0 with Isr = Isr.None }
                let points = Runs.events generator 1L 8 |> Array.map (fun trial -> Array.init 6 trial.Hard)

                for width in [ LaneWidth.Portable; LaneWidth.Best ] do
                    inLanes width (compile case) points
                    |> Array.iteri (fun lane value ->
                        Check.relative 1e-9 value (squared { case with Momenta = points[lane] }) "|M|²"))

            test "a CKM-suppressed state is the allowed one times |V|²" {
                let model =
                    { Electroweak.lep2 with Masses = Electroweak.lep2.Masses.SetItem(3, Electroweak.lep2.MassOf 1) }
                let allowed = singleW model
                let bare = Amplitude(model, allowed.State, false).Squared(allowed.Momenta, 0.0, 0.0)
                Check.relative 1e-12 (squared allowed) (bare * 0.97493 ** 2.0) "u d~"
                Check.relative
                    1e-12
                    (squared { allowed with State = Runs.codes "e- ve~ u s~" })
                    (bare * 0.2225 ** 2.0)
                    "u s~"
            }

            test "a fermion that can decay inside a graph is found" {
                let decays names = FinalState.openDecays Electroweak.lep2 true (Runs.codes names)
                Expect.equal (decays "ta+ vt mu- vm~") [| 15 |] "τ → ν μ ν̄"
                Expect.equal (decays "ta- vt~ u d~") [| 15 |] "τ → ν u d̄"
                Expect.isEmpty (decays "e- e+ ta- ta+") "no decay by a photon"
            }

            test "the states without mixing are KoralW's" {
                // Two neutral pairs of 11 flavours, and the 20 of the 25 W-pair decays that are not also such a state.
                Expect.equal (FinalState.all false).Length (11 * 12 / 2 + 20) "the number of states"
            }
        ]
