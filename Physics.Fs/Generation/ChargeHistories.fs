namespace EcsHybrid.Physics

/// A system of charges that conserves charge and radiates by itself. Sets are of final particles, and a set of two
/// stands for the W that decays to them. The recoil of each kind moves those of the later kinds.
[<RequireQualifiedAccess>]
type internal Radiator =
    /// Both beams, where they annihilate or turn into neutrinos.
    | Beams
    /// One beam, and the lepton or W that carries its charge on.
    | Line of side: int * set: int
    /// Two W bosons.
    | Bosons of first: int * second: int
    /// Two fermions, with the boson that decays to them.
    | Decay of first: int * second: int

    /// Whether its photons take their energy from a beam.
    member radiator.DrawsOnBeams: bool = radiator.IsBeams || radiator.IsLine

    /// The final particles whose mass a photon of its own is part of.
    member radiator.Resonance: int =
        match radiator with
        | Decay(first, second) -> first + second
        | _ -> 0

/// A heavy boson at a fermion line: M², MΓ, and its strength against a photon's.
[<Struct>]
type internal Pole = { MassSquared: float; Width: float; Strength: float }

/// Two legs that a fermion line joins, and the bosons that leave it with their whole momentum.
type internal LegPair = { Ends: int; HasPhoton: bool; Poles: Pole[] }

/// One way to join the legs by fermion lines, and the radiators that follow. Both are places in the lists of all.
type internal ChargeHistory = { Lines: int[]; Radiators: int[] }

/// How the charges of a state can flow through its graphs. With `onlyBeams`, no final pair radiates.
[<Sealed>]
type internal ChargeHistories(p: Process, graphs: Graphs.Graph list, onlyBeams: bool) =
    let charge3: int -> int =
        Array.init (1 <<< p.State.Length) (Legs.members >> List.sumBy (Array.get p.State >> Particle.charge3))
        |> Array.get

    /// The two legs that a boson cuts off from the rest: on either side, if there are only four.
    let endsAt (boson: Propagator) : int list =
        let legs = (boson.Finals <<< Legs.FirstFinal) + (if boson.IsSpacelike then Legs.only 0 else 0)
        [ legs; p.AllLegs - legs ]
        |> List.filter (fun ends -> Legs.size ends = 2 && not (Particle.isFermion boson.Code))

    let linesOf (graph: Graphs.Graph) : int list =
        let cut = List.collect endsAt graph
        p.AllLegs - List.sum cut :: cut |> List.filter ((<>) 0) |> List.sort

    let bosonsAt: Map<int, int list> =
        [
            for boson in List.concat graphs do
                for ends in endsAt boson -> ends, abs boson.Code
        ]
        |> List.distinct
        |> List.groupBy fst
        |> List.map (fun (ends, found) -> ends, List.map snd found)
        |> Map

    let describe (ends: int) : LegPair =
        let codes, model = bosonsAt.TryFind ends |> Option.defaultValue [ Particle.Photon ], p.Model
        let yukawa = (p.Masses[Legs.lowest ends] / model.MassW) ** 2.0

        {
            Ends = ends
            HasPhoton = List.exists Particle.isMasslessBoson codes
            Poles =
                [|
                    for code in codes |> List.filter (Particle.isMasslessBoson >> not) |> List.sort ->
                        {
                            MassSquared = model.MassOf code ** 2.0
                            Width = model.MassOf code * model.WidthOf code
                            Strength = if code = Particle.Higgs then yukawa else 1.0
                        }
                |]
        }

    let radiatorsOf (lines: int list) : Radiator list =
        let pairs = lines |> List.filter (fun ends -> ends &&& Legs.Beams = 0) |> List.map Legs.finals
        let bosons = pairs |> List.filter (fun pair -> charge3 pair <> 0)

        let carrier (side: int) : int option =
            let own = Legs.finals (List.find (Legs.has side) lines)
            if charge3 own <> 0 then Some own
            elif own = 0 then None
            else List.tryExactlyOne bosons

        [
            match carrier 0, carrier 1 with
            | Some first, Some second -> yield! [ Radiator.Line(0, first); Radiator.Line(1, second) ]
            | _ -> Radiator.Beams

            if not onlyBeams then
                match bosons with
                | [ first; second ] -> Radiator.Bosons(first, second)
                | _ -> ()

                for pair in pairs do
                    let first = Legs.only (Legs.lowest pair)

                    if charge3 first <> 0 || charge3 (pair - first) <> 0 then
                        Radiator.Decay(first, pair - first)
        ]

    let ways = graphs |> List.map linesOf |> List.distinct |> List.sort
    let ends = List.concat ways |> List.distinct |> Array.ofList
    let radiators = List.collect radiatorsOf ways |> List.distinct |> List.sort |> Array.ofList

    member val Lines: LegPair[] = Array.map describe ends

    /// In the order in which they radiate.
    member _.Radiators: Radiator[] = radiators

    /// How many of them, the first, draw on the beams.
    member val OfBeams: int = (radiators |> Array.filter _.DrawsOnBeams).Length

    member val Histories: ChargeHistory[] =
        [|
            for lines in ways ->
                {
                    Lines = [| for line in lines -> System.Array.IndexOf(ends, line) |]
                    Radiators = [| for radiator in radiatorsOf lines -> System.Array.IndexOf(radiators, radiator) |]
                }
        |]

    /// The charge of some final particles.
    member _.ChargeOf(finals: int) : float = float (charge3 finals) / 3.0

    member _.IsNeutral(finals: int) : bool = charge3 finals = 0
