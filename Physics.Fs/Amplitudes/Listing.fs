namespace EcsHybrid.Physics

open System.Collections.Generic

/// Rows that have no place yet, with one value for each helicity combination of `Legs`.
[<Struct>]
type internal Block = { Buffer: int; Offset: int; Legs: int }

/// Operations on blocks, as they are written. At the end it drops those that no result needs, and gives the rows of a
/// block that is finished with to a later one, which keeps the workspace in the first-level cache.
[<Sealed>]
type internal Listing() =
    let sizes = List<int>()
    let places = Dictionary<int, int>()
    let steps = List<Block * Block list * ((Block -> int) -> Operation)>()
    let mutable rows = 0

    let take (size: int) : int =
        rows <- rows + size
        rows - size

    member _.Temporary(legs: int, size: int) : Block =
        sizes.Add size
        { Buffer = sizes.Count - 1; Offset = 0; Legs = legs }

    /// A block that outlasts the program, and its row. These come first, in the order of the calls.
    member listing.Result(legs: int, size: int) : Block * int =
        let block = listing.Temporary(legs, size)
        places[block.Buffer] <- take size
        block, places[block.Buffer]

    /// `make` gets the row of each block.
    member _.Add(writes: Block, reads: Block list, make: (Block -> int) -> Operation) : unit =
        steps.Add((writes, reads, make))

    /// The operations, and the rows that they need.
    member _.Finish() : Operation[] * int =
        let needed, lastReads = HashSet<int>(places.Keys), Array.create steps.Count None

        for i in steps.Count - 1 .. -1 .. 0 do
            let writes, reads, _ = steps[i]

            if needed.Contains writes.Buffer then
                lastReads[i] <- Some(reads |> List.filter (fun block -> needed.Add block.Buffer))

        let free = List<int>()

        let place (buffer: int) : int =
            match free.FindLastIndex(fun other -> sizes[other] = sizes[buffer]) with
            | -1 -> take sizes[buffer]
            | found ->
                let row = places[free[found]]
                free.RemoveAt found
                row

        let operations =
            [|
                for (writes, _, make), finished in Seq.zip steps lastReads do
                    if finished.IsSome then
                        if not (places.ContainsKey writes.Buffer) then
                            places[writes.Buffer] <- place writes.Buffer

                        free.AddRange(finished.Value |> List.map _.Buffer)
                        make (fun block -> places[block.Buffer] + block.Offset)
            |]

        operations, rows
