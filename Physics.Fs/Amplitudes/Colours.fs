/// The sum over colours, in the basis of colour flows: T^a_ij T^a_kl = (δ_il δ_kj − δ_ij δ_kl/3)/2.
module internal EcsHybrid.Physics.Colours

/// The lines along which colour flows in the limit of many colours. A gluon crosses the two that it joins.
let leadingFlow (colour: Colour) : QuarkLine list =
    match colour.Lines with
    | [ first; second ] when colour.HasGluon -> [ { first with Ket = second.Ket }; { second with Ket = first.Ket } ]
    | _ when colour.HasGluon -> invalidOp "A gluon's colour is known between two quark lines only."
    | lines -> lines

let private flows (colour: Colour) : (float * QuarkLine list) list =
    if colour.HasGluon then
        [ 0.5, leadingFlow colour; -1.0 / 6.0, colour.Lines ]
    else
        [ 1.0, colour.Lines ]

/// The closed loops that two flows make.
let rec private loops (first: QuarkLine list) (second: QuarkLine list) : int =
    match first with
    | [] -> 0
    | line :: rest when List.contains line second -> 1 + loops rest (List.except [ line ] second)
    | line :: rest ->
        let onward = second |> List.find (fun other -> other.Bra = line.Bra)
        let rejoined (other: QuarkLine) = if other.Ket = line.Ket then { other with Ket = onward.Ket } else other
        loops rest (List.except [ onward ] second |> List.map rejoined)

/// The sum over colours of one structure times another's conjugate.
let overlap (first: Colour) (second: Colour) : float =
    List.allPairs (flows first) (flows second)
    |> List.sumBy (fun ((x, one), (y, other)) -> x * y * pown 3.0 (loops one other))
