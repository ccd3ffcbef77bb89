namespace EcsHybrid.Physics

open System
open System.Collections.Generic

/// Draws an index with given probabilities in constant time (Walker's alias method, as set up by Vose). With several
/// groups of indices, the uniform number's own group is kept, and only the index within it follows the probabilities.
[<Sealed>]
type internal Alias(probabilities: float[], groups: int) =
    let count = probabilities.Length
    let thresholds = Array.init count (fun i -> float i + 1.0)
    let others = Array.init count float

    let setUp (first: int) (size: int) : unit =
        let sum = Array.sum (Array.sub probabilities first size)
        let heights = probabilities |> Array.map (fun p -> p * float size / sum)
        let low, high = Stack<int>(), Stack<int>()
        let sort (i: int) : unit = (if heights[i] < 1.0 then low else high).Push i
        Seq.iter sort (seq { first .. first + size - 1 })

        while low.Count > 0 && high.Count > 0 do
            let short, tall = low.Pop(), high.Pop()
            thresholds[short] <- float short + heights[short]
            others[short] <- float tall
            heights[tall] <- heights[tall] - (1.0 - heights[short])
            sort tall

    do
        for group in 0 .. groups - 1 do
            setUp (group * count / groups) (count / groups)

    new(probabilities: float[]) = Alias(probabilities, 1)

    /// With x a uniform number times the count, the index is x's own cell if x is below that cell's threshold.
    member _.Thresholds: float[] = thresholds

    /// Otherwise it is the cell's entry here.
    member _.Others: float[] = others

    /// The index for a uniform number in [0, 1). It has no branch, which would be mispredicted half the time.
    [<Runtime.CompilerServices.MethodImpl(Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)>]
    member _.Draw(uniform: float) : int =
        let x = uniform * float count
        let cell = Double.ConvertToIntegerNative<int> x
        let isBeyond = int (BitConverter.DoubleToInt64Bits(thresholds[cell] - x) >>> 63)
        cell + (isBeyond &&& (Double.ConvertToIntegerNative<int> others[cell] - cell))
