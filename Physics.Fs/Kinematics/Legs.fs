/// Sets of particles as bit masks. Legs 0 and 1 are the e⁻ and e⁺ beams, and the final particles follow.
/// A set of final particles alone counts them from bit 0.
module internal EcsHybrid.Physics.Legs

open System.Numerics

/// The leg of the first final particle.
[<Literal>]
let FirstFinal: int = 2

[<Literal>]
let Beams: int = 0b11

let only (leg: int) : int = 1 <<< leg

/// The first `count`.
let all (count: int) : int = (1 <<< count) - 1

let has (leg: int) (set: int) : bool = set &&& only leg <> 0
let size (set: int) : int = BitOperations.PopCount(uint32 set)
let lowest (set: int) : int = BitOperations.TrailingZeroCount set

/// The final particles among some legs.
let finals (legs: int) : int = legs >>> FirstFinal

let rec members (set: int) : int list = if set = 0 then [] else lowest set :: members (set &&& (set - 1))

/// The set of the places in an array whose items pass.
let where (passes: 'T -> bool) (items: 'T[]) : int =
    items |> Array.mapi (fun place item -> if passes item then only place else 0) |> Array.sum

/// Every way to divide a set into this many parts, once.
let rec partitions (count: int) (set: int) : int list list =
    if count = 1 then
        [ [ set ] ]
    else
        [
            for part in 1 .. set - 1 do
                if part &&& set = part && has (lowest set) part then
                    for rest in partitions (count - 1) (set - part) -> part :: rest
        ]
