/// What gauge invariance says of a real photon, over random final states, couplings and points.
module EcsHybrid.Tests.Amplitudes.PhotonTests

open System
open System.Numerics
open Expecto
open FsCheck
open FsCheck.FSharp
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Tests
open EcsHybrid.Tests.Points

/// |M|² with k/k⁰ for the photon's polarisation, over the real one.
let private longitudinalShare (program: Program) (point: FourMomentum[]) =
    let change operation =
        match operation with
        | Operation.Polarisations(target, leg) ->
            let k = [| { Row = program.Rows; Coefficient = Complex(1.0 / point[leg].E, 0.0) } |]
            [|
                Operation.Flow(program.Rows, Legs.only leg, 0.0)
                Operation.Momentum(target, k)
                Operation.Momentum(target + 2 * Size.Vector, k)
            |]
        | other -> [| other |]

    let changed =
        { program with
            Operations = Array.collect change program.Operations
            Rows = program.Rows + SubsystemRows.Count
        }
    (inLanes LaneWidth.Best changed [| point |])[0] / (inLanes LaneWidth.Best program [| point |])[0]

let private singleW (model: Model) = ofRow model (Reference.read "amplitudes-photon/enuud-photon.csv").Head

let private anomalous =
    { DeltaG1Z = 0.3; DeltaKappaGamma = -0.4; DeltaKappaZ = 0.2; LambdaGamma = 0.25; LambdaZ = -0.35 }

[<Tests>]
let tests =
    testList
        "A real photon"
        [
            Check.property "its Ward identity holds" 80 (where withPhoton (apart 1e-6)) (fun case ->
                Check.absolute 1e-18 (longitudinalShare case.Program case.Momenta) 0.0 "|k·M|²/|M|²")

            test "it holds for each named set of graphs, with anomalous couplings and the running coupling" {
                for set in Enum.GetValues<GraphSet>() do
                    let case = singleW { madGraph with Couplings = anomalous; Graphs = set }
                    let p, running =
                        Process(case.Model, true, case.State), RunningTable(fun q2 -> 1.0 + 1.0 / (1.0 + q2 / 1e3))

                    if not (Graphs.all p).IsEmpty then
                        let program =
                            Compiler.compileWith { Compiler.noExtras with Running = Some running; WPairs = true } p
                        Check.absolute 1e-18 (longitudinalShare program case.Momenta) 0.0 $"{set}"
            }

            test "the Ward identity notices a wrong boson vertex" {
                let case = singleW madGraph

                let detuned operation =
                    match operation with
                    | Operation.Scale(pairs, c, size) when pairs.FirstOffsets.Length = 8 ->
                        Operation.Scale(pairs, 1.01 * c, size)
                    | other -> other

                let broken = { case.Program with Operations = Array.map detuned case.Program.Operations }
                Expect.isGreaterThan (longitudinalShare broken case.Momenta) 1e-12 "|k·M|²/|M|²"
            }

            Check.property
                "a soft one follows the current of all charges"
                60
                (Gen.zip (where fermions (apart 1e-4)) (Generate.isotropic 0.0))
                (fun (case, direction) ->
                    let k = (1e-11 * case.Momenta[0].E / direction.E) * direction
                    let charges = [ 1.0; -1.0 ] @ List.map Particle.charge (List.ofArray case.State)
                    let eikonal =
                        2.0 * (2.0 * Math.PI) ** 3.0 * Dipole.totalSoftFactor (Seq.zip charges case.Momenta) k
                    let radiating =
                        { case with
                            State = Array.append case.State [| Particle.Photon |]
                            Momenta = Array.append case.Momenta [| k |]
                        }
                    Check.relative 1e-4 radiating.Squared (eikonal * case.Squared) "|M|²")

            test "a hard collinear one takes its electron's helicity, as 1 : x²" {
                // e⁻ → e⁻(x) γ, well outside the dead cone.
                let setup = Runs.treeLevel (Runs.setup "vm vm~ a" 500.0)
                let amplitude = Amplitude(setup.Model, setup.States[0], false)
                let collinear (p: FourMomentum[]) = p[4].E > 100.0 && p[4].Theta > 2e-4 && p[4].Theta < 1e-3
                let points =
                    Runs.events (Generator setup) 1L 4000 |> Array.map Runs.hardMomenta |> Array.filter collinear
                Expect.isGreaterThan points.Length 5 "points"

                for p in points do
                    let squared helicity = amplitude.Squared(p, 1.0, -1.0, [| 0; 0; helicity |])
                    Check.absolute 0.01 (squared -1 / squared 1) ((1.0 - p[4].E / 250.0) ** 2.0) "the ratio"
            }
        ]
