/// Random final states, couplings and points for the matrix element.
module internal EcsHybrid.Tests.Points

open FsCheck
open FsCheck.FSharp
open EcsHybrid
open EcsHybrid.Physics

type Case =
    {
        State: int[]
        Model: Model
        Momenta: FourMomentum[]
    }

    member case.Amplitude: Amplitude = Amplitude(case.Model, case.State, true)
    member case.Squared: float = case.Amplitude.Squared(case.Momenta, 0.0, 0.0)
    member case.Program: Program = Compiler.compile (Process(case.Model, true, case.State))

/// The reference tables' set A.
let madGraph: Model =
    let quarks = [ 0.010; 0.005; 0.2; 1.3; 4.3; 174.3 ]
    let leptons = [ 0.00051099906; 0.0; 0.105658389; 0.0; 1.7771; 0.0 ]
    let masses = System.Collections.Immutable.ImmutableArray.CreateRange(0.0 :: quarks @ List.replicate 4 0.0 @ leptons)
    { Electroweak.lep2 with
        WidthW = 2.0981
        Higgs = false
        Masses = masses
        PhotonAlpha = Electroweak.lep2.Alpha
    }

let ofRow (model: Model) (row: Reference.Row) : Case =
    let state = Runs.codes (row.Text "final_state")
    let momentum (i: int) = FourMomentum.OnShell(0.0, row[$"px{i}"], row[$"py{i}"], row[$"pz{i}"])
    {
        State = state
        Model = model
        Momenta = Array.init (state.Length + 2) (fun leg -> momentum (leg + 1))
    }

let private models =
    gen {
        let! c = Gen.arrayOfLength 5 (Generate.uniform -1.0 1.0)
        let anomalous =
            { DeltaG1Z = c[0]; DeltaKappaGamma = c[1]; DeltaKappaZ = c[2]; LambdaGamma = c[3]; LambdaZ = c[4] }
        let! couplings = Gen.elements [ Electroweak.standardCouplings; anomalous ]
        let! scheme = Gen.elements [ WidthScheme.ComplexMass; WidthScheme.FixedWidth ]
        let! gluons = Gen.elements [ false; true ]
        return { Electroweak.lep2 with Couplings = couplings; Scheme = scheme; Gluons = gluons }
    }

/// Two or four fermions. Half of the states have an electron.
let fermions: Gen<int[]> =
    gen {
        let withElectron =
            Runs.everyState.Value |> Array.filter (Array.exists (fun code -> abs code = Particle.Electron))
        let pairs = Particle.flavours |> List.except [ 6 ] |> List.map (fun flavour -> [| flavour; -flavour |])
        return!
            Gen.frequency [ 3, Gen.elements Runs.everyState.Value; 3, Gen.elements withElectron; 1, Gen.elements pairs ]
    }

let withPhoton: Gen<int[]> = fermions |> Gen.map (fun state -> Array.append state [| Particle.Photon |])
let anyState: Gen<int[]> = Gen.oneof [ fermions; withPhoton ]

/// Whether no photon is so soft that rounding the other momenta would change it.
let private isHard (p: FourMomentum[]) = p |> Array.forall (fun k -> k.MassSquared > 0.0 || k.E > 1e-4 * p[0].E)

/// The points come from the untrained channels, so they lie on the graphs' peaks: forward, collinear and soft.
let where (states: Gen<int[]>) (wanted: FourMomentum[] -> bool) : Gen<Case> =
    gen {
        let! state = states
        let! sqrtS = Generate.logUniform 20.0 1000.0
        let! model = models
        let! seed = Gen.choose (0, 1_000_000)

        return
            Runs.events (Generator { Runs.setupFor state sqrtS with Isr = Isr.None }) seed (64 * state.Length)
            |> Array.map Runs.hardMomenta
            |> Array.tryFind (fun p -> isHard p && wanted p)
            |> Option.map (fun momenta -> { State = state; Model = model; Momenta = momenta })
    }
    |> Gen.filter Option.isSome
    |> Gen.map Option.get

let any: Gen<Case> = where anyState (fun _ -> true)

/// Whether every two particles have a product above this share of s.
let apart (least: float) (p: FourMomentum[]) : bool =
    let s, legs = (p[0] + p[1]).MassSquared, [ 0 .. p.Length - 1 ]
    List.allPairs legs legs |> List.forall (fun (i, j) -> i = j || p[i].Dot p[j] > least * s)

/// The kernels' own result for a point in each lane, in the frame that it is given in.
let inLanes (width: LaneWidth) (program: Program) (points: FourMomentum[][]) : float[] =
    let kernels = width.Points program

    for lane in 0 .. kernels.Width - 1 do
        kernels.Load(lane, points[lane % points.Length])

    kernels.Evaluate()
    Array.init (min kernels.Width points.Length) (fun lane ->
        List.sumBy (fun h -> kernels.Squared(lane, h)) [ 0..3 ] / 4.0)

/// |M|² with a multiple of its momentum added to every virtual photon.
let inGauge (gauge: int) (program: Program) (point: FourMomentum[]) : float =
    let change operation =
        match operation with
        | Operation.Massless(line, _) -> Operation.Massless(line, gauge)
        | other -> other

    (inLanes LaneWidth.Best { program with Operations = Array.map change program.Operations } [| point |])[0]
