/// Exchanging identical particles changes neither the matrix element nor what a cut sees. So a channel and its images
/// under those exchanges are adapted as one, from the events of them all.
module internal EcsHybrid.Physics.Symmetry

/// The orders of the final particles that leave a state as it is, the identity first.
let exchanges (state: int[]) : int[][] =
    let rec orders (place: int) (left: int list) : int list list =
        if left.IsEmpty then
            [ [] ]
        else
            [
                for next in left |> List.filter (fun other -> state[other] = state[place]) do
                    for rest in orders (place + 1) (List.except [ next ] left) -> next :: rest
            ]

    orders 0 [ 0 .. state.Length - 1 ] |> List.map Array.ofList |> Array.ofList

/// The channel with particle i in the place of exchange[i].
let image (channel: Channel) (exchange: int[]) : Channel =
    let moved (set: int) : int = Legs.members set |> List.sumBy (Array.get exchange >> Legs.only)

    let mass (step: MassStep) : MassStep =
        { step with
            System = moved step.System
            Part = min (moved step.Part) (moved (step.System - step.Part))
            Spectators = Array.map moved step.Spectators |> Array.sort
        }

    let rec split (splitting: Splitting) : Splitting =
        { splitting with
            System = moved splitting.System
            First = moved splitting.First
            Near = Option.map split splitting.Near
            Far = Option.map split splitting.Far
        }

    { Masses = Array.map mass channel.Masses; Splittings = Array.map split channel.Splittings }

/// The channels that are no images of earlier ones.
let distinct (exchanges: int[][]) (channels: Channel[]) : Channel[] =
    channels |> Array.distinctBy (fun channel -> Array.map (image channel) exchanges |> Array.min)
