namespace EcsHybrid.Physics

#nowarn "9" // Kernels read through pointers.

open System
open System.Runtime.InteropServices
open Microsoft.FSharp.NativeInterop

/// Numbers that never move, from the start of a cache line. Whoever uses the pointer must keep this object alive.
[<Sealed>]
type internal AlignedNumbers(count: int) =
    let numbers = GC.AllocateArray<float>(count + 8, true)
    let address = Marshal.UnsafeAddrOfPinnedArrayElement(numbers, 0)
    let skipped = -address &&& 63n

    member _.Array: float[] = numbers

    /// The index in Array of the first number.
    member _.Start: int = int skipped / sizeof<float>

    member _.Pointer: nativeptr<float> = NativePtr.ofNativeInt (address + skipped)
