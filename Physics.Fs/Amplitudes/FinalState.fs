/// Final states, as four PDG codes.
module internal EcsHybrid.Physics.FinalState

/// Leptons before quarks, then by flavour; a particle before its antiparticle.
let private rank (code: int) : int =
    2 * (if Particle.isQuark code then 20 + Particle.partner (abs code) else abs code) + (if code < 0 then 1 else 0)

/// The one order in which a state is generated, whatever order a user names it in.
let canonical (state: int[]) : int[] = Array.sortBy rank state

let graphCount (model: Model) (ckm: bool) (state: int[]) : int =
    Graphs.all { State = state; WithHiggs = model.Higgs; WithCkm = ckm } |> List.length

/// Every canonical state without top quarks that has a graph.
let all (ckm: bool) : int[][] =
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

    choose 4 0
    |> List.filter (fun state -> List.sumBy Particle.charge3 state = 0 && List.sumBy sign state = 0)
    |> List.map Array.ofList
    |> List.filter (fun state -> graphCount Electroweak.lep2 ckm state > 0)
    |> Array.ofList

/// 1/n! for each set of n identical particles.
let symmetryFactor (state: int[]) : float =
    state |> Array.countBy id |> Array.fold (fun factor (_, count) -> factor / float (List.fold (*) 1 [ 1..count ])) 1.0

/// The flavours that can be on their mass shell inside a graph of this state and decay weakly to three of its fermions,
/// as the τ does in τ⁺ν_τ μ⁻ν̄_μ. Fermions have no width here, so the cross section diverges at such a pole, though with
/// a residue of the order of Γ/m.
let openDecays (model: Model) (ckm: bool) (state: int[]) : int[] =
    let daughters (legs: int) : float option =
        let final = if legs &&& 0b11 = 0b11 then ~~~legs &&& 0b111100 else legs

        if final &&& 0b11 <> 0 then
            None
        else
            Some(
                [ 2..5 ]
                |> List.sumBy (fun leg -> if final &&& (1 <<< leg) <> 0 then model.MassOf state[leg - 2] else 0.0)
            )

    Graphs.all { State = state; WithHiggs = model.Higgs; WithCkm = ckm }
    |> List.choose (function
        | Graphs.Chain(_, ket) when daughters ket.Legs |> Option.exists (fun mass -> mass < model.MassOf ket.Flavour) ->
            Some ket.Flavour
        | _ -> None)
    |> List.distinct
    |> Array.ofList
