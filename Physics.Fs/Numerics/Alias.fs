namespace EcsHybrid.Physics

open System
open System.Collections.Generic

/// Draws an index with given probabilities in constant time (Walker's alias method, as set up by Vose).
[<Sealed>]
type internal Alias(probabilities: float[]) =
    let count = probabilities.Length
    let thresholds = Array.init count (fun i -> float i + 1.0)
    let outcomes = Array.init (2 * count) (fun i -> i / 2)

    do
        let sum = Array.sum probabilities
        let heights = probabilities |> Array.map (fun p -> p * float count / sum)
        let low, high = Stack<int>(), Stack<int>()
        let sort (i: int) : unit = (if heights[i] < 1.0 then low else high).Push i
        Seq.iter sort (seq { 0 .. count - 1 })

        while low.Count > 0 && high.Count > 0 do
            let short, tall = low.Pop(), high.Pop()
            thresholds[short] <- float short + heights[short]
            outcomes[2 * short + 1] <- tall
            heights[tall] <- heights[tall] - (1.0 - heights[short])
            sort tall

    /// The index for a uniform number in [0, 1). It has no branch, which would be mispredicted half the time.
    [<Runtime.CompilerServices.MethodImpl(Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)>]
    member _.Draw(uniform: float) : int =
        let x = uniform * float count
        let cell = Double.ConvertToIntegerNative<int> x
        outcomes[2 * cell + int (BitConverter.DoubleToUInt64Bits(thresholds[cell] - x) >>> 63)]
