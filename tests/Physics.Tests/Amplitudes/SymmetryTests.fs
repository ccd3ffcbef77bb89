/// The symmetries of |M|², over random final states, couplings and points.
module EcsHybrid.Tests.Amplitudes.SymmetryTests

open Expecto
open FsCheck
open FsCheck.FSharp
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Tests
open EcsHybrid.Tests.Points

/// Rounding in a turned frame moves a momentum by 1e-16 √s. That must be small beside each transfer's √|t|.
let private resolved (least: float) (p: FourMomentum[]) =
    let s = (p[0] + p[1]).MassSquared
    List.allPairs [ 0; 1 ] [ 2 .. p.Length - 1 ]
    |> List.forall (fun (beam, leg) -> abs (p[beam] - p[leg]).MassSquared > least * s)

let private squared (case: Case) = case.Squared
let private singleW model = ofRow model (Reference.read "amplitudes/enuud.csv").Head

[<Tests>]
let tests =
    testList
        "Symmetries of the matrix element"
        [
            Check.property
                "it is Lorentz invariant"
                100
                (Gen.zip (where anyState (resolved 1e-14)) Generate.transformation)
                (fun (case, frame) ->
                    Check.relative
                        1e-6
                        (squared { case with Momenta = Array.map frame.Apply case.Momenta })
                        (squared case)
                        "|M|²")

            Check.property
                "the kernels are Lorentz invariant by themselves"
                100
                (Gen.zip (where anyState (resolved 1e-9)) Generate.transformation)
                (fun (case, frame) ->
                    let moved = inLanes LaneWidth.Best case.Program [| Array.map frame.Apply case.Momenta |]
                    Check.relative 1e-5 moved[0] (squared case) "|M|²")

            Check.property
                "a boost along the beams changes nothing, down to zero angle"
                60
                (Gen.zip any (Generate.uniform -1.0 1.0))
                (fun (case, rapidity) ->
                    let moved =
                        case.Momenta
                        |> Array.map (Lorentz.rotate (0.0, 0.0, 1.0) >> Lorentz.boost (0.0, 0.0, rapidity))
                    Check.relative 1e-6 (squared { case with Momenta = moved }) (squared case) "|M|²")

            Check.property "a virtual photon's Ward identity holds" 60 (where anyState (apart 1e-5)) (fun case ->
                for gauge in [ 0; 1 ] do
                    Check.relative
                        1e-7
                        (inGauge gauge case.Program case.Momenta)
                        (inGauge -1 case.Program case.Momenta)
                        "|M|²")

            Check.property
                "the order of the particles changes nothing"
                40
                (Gen.zip any (Gen.shuffle [ 0..4 ]))
                (fun (case, places) ->
                    let order = places |> Array.filter (fun place -> place < case.State.Length)
                    let momenta = Array.append case.Momenta[..1] (order |> Array.map (fun i -> case.Momenta[i + 2]))
                    let state = order |> Array.map (Array.get case.State)
                    Check.relative 1e-7 (squared { case with State = state; Momenta = momenta }) (squared case) "|M|²")

            Check.property "CP takes a state to its conjugate" 60 any (fun case ->
                let mirrored = case.Momenta |> Array.map (fun p -> FourMomentum.OnShell(p.Mass, -p.Px, -p.Py, -p.Pz))
                let momenta = Array.append [| mirrored[1]; mirrored[0] |] mirrored[2..]
                Check.relative
                    1e-7
                    (squared { case with State = Array.map Particle.anti case.State; Momenta = momenta })
                    (squared case)
                    "|M|²")

            Check.property "each lane of each width gives what a single point gives" 20 any (fun case ->
                let generator = Generator { Runs.setupFor case.State 190.0 with Isr = Isr.None }
                let points = Runs.events generator 1L 8 |> Array.map Runs.hardMomenta |> Array.filter (apart 1e-13)

                for width in [ LaneWidth.Portable; LaneWidth.Best ] do
                    inLanes width case.Program points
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
                let decays names =
                    FinalState.openDecays (Process(Electroweak.lep2, true, Runs.codes names))
                    |> Array.map (fun line -> abs line.Code)
                Expect.equal (decays "ta+ vt mu- vm~") [| 15 |] "τ → ν μ ν̄"
                Expect.equal (decays "ta- vt~ u d~") [| 15 |] "τ → ν u d̄"
                Expect.isEmpty (decays "e- e+ ta- ta+") "no decay by a photon"
            }

            test "the states without mixing are KoralW's" {
                // Two neutral pairs of 11 flavours, and the 20 of the 25 W-pair decays that are not also such a state.
                Expect.equal (FinalState.all 4 false).Length (11 * 12 / 2 + 20) "the number of states"
            }
        ]
