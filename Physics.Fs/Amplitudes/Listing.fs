namespace EcsHybrid.Physics

open System.Collections.Generic

/// Rows that have no place yet, with one value for each helicity combination of `Legs`.
[<Struct>]
type internal Block = { Buffer: int; Offset: int; Legs: int }

[<NoComparison; NoEquality>]
type private Step = { Writes: Block; Reads: Block list; Make: (Block -> int) -> Operation }

/// Operations on blocks. Those that write a result keep their order. Any other block is computed just before its first
/// use, or never, and its rows go to a later one after its last, which keeps the workspace in the first-level cache.
[<Sealed>]
type internal Listing() =
    let sizes = List<int>()
    let places = Dictionary<int, int>()
    let steps = List<Step>()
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
        steps.Add { Writes = writes; Reads = reads; Make = make }

    /// The operations, and the rows that they need.
    member _.Finish() : Operation[] * int =
        let writers = System.Linq.Enumerable.ToLookup(steps, fun step -> step.Writes.Buffer)
        let ready, order = HashSet<int>(places.Keys), List<Step>()

        let rec schedule (step: Step) : unit =
            for block in step.Reads do
                if ready.Add block.Buffer then
                    Seq.iter schedule writers[block.Buffer]

            order.Add step

        steps |> Seq.filter (fun step -> places.ContainsKey step.Writes.Buffer) |> Seq.iter schedule
        let lastReads, free = Array.create sizes.Count -1, List<int>()
        order |> Seq.iteri (fun i step -> step.Reads |> List.iter (fun block -> lastReads[block.Buffer] <- i))

        let place (buffer: int) : int =
            match free.FindLastIndex(fun other -> sizes[other] = sizes[buffer]) with
            | -1 -> take sizes[buffer]
            | found ->
                let row = places[free[found]]
                free.RemoveAt found
                row

        let operation (i: int) : Operation =
            let step = order[i]

            if not (places.ContainsKey step.Writes.Buffer) then
                places[step.Writes.Buffer] <- place step.Writes.Buffer

            for block in step.Reads do
                if lastReads[block.Buffer] = i && not (free.Contains block.Buffer) then
                    free.Add block.Buffer

            step.Make(fun block -> places[block.Buffer] + block.Offset)

        let operations = Array.init order.Count operation
        operations, rows
