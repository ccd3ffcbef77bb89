/// Final states, as PDG codes.
module internal EcsHybrid.Physics.FinalState

/// Leptons, quarks and then photons; by flavour; a particle before its antiparticle.
let private rank (code: int) : int =
    let flavour =
        if Particle.isQuark code then 20 + Particle.partner (abs code)
        elif Particle.isFermion code then abs code
        else 30

    2 * flavour + (if code < 0 then 1 else 0)

/// The one order in which a state is generated, whatever order a user names it in.
let canonical (state: int[]) : int[] = Array.sortBy rank state

let graphCount (model: Model) (ckm: bool) (state: int[]) : int = (Graphs.all (Process(model, ckm, state))).Length

/// Whether a state exists only through quark mixing.
let needsMixing (state: int[]) : bool = graphCount Electroweak.lep2 false (Array.filter Particle.isFermion state) = 0

/// Every canonical state of this many fermions, without top quarks, that has a graph.
let all (fermions: int) (ckm: bool) : int[][] =
    let rules = Rules(Electroweak.lep2, ckm)

    let particles =
        canonical
            [|
                for flavour in Particle.flavours do
                    if flavour <> 6 then
                        yield! [ flavour; -flavour ]
            |]

    let rec choose (count: int) (from: int) : int list list =
        if count = 0 then
            [ [] ]
        else
            [
                for i in from .. particles.Length - 1 do
                    for rest in choose (count - 1) i -> particles[i] :: rest
            ]

    choose fermions 0
    |> List.filter (fun state -> List.sumBy Particle.charge3 state = 0 && List.sumBy sign state = 0)
    |> List.map Array.ofList
    |> List.filter (fun state -> not (Recursion.centralVertices (Process(rules, state)) (fun _ -> [])).IsEmpty)
    |> Array.ofList

/// 1/n! for each set of n identical particles.
let symmetryFactor (state: int[]) : float =
    state |> Array.countBy id |> Array.fold (fun factor (_, count) -> factor / float (List.fold (*) 1 [ 1..count ])) 1.0

/// The fermions that can be on their mass shell inside a graph and decay weakly, as the τ does in τ⁺ν_τ μ⁻ν̄_μ.
/// Fermions have no width here, so the cross section diverges at such a pole, though with a residue of the order of
/// Γ/m.
let openDecays (p: Process) : Propagator[] =
    let threshold (line: Propagator) : float =
        Legs.members line.Finals |> List.sumBy (fun i -> p.Model.MassOf p.State[i])

    Graphs.all p
    |> List.concat
    |> List.filter (fun line ->
        Particle.isFermion line.Code && not line.IsSpacelike && threshold line < p.Model.MassOf line.Code)
    |> List.distinct
    |> Array.ofList
