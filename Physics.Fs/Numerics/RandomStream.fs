namespace EcsHybrid.Physics

/// SplitMix64 (Steele, Lea and Flood, 2014), used as a hash: the n-th number needs no earlier one.
module internal SplitMix =
    [<Literal>]
    let Step: uint64 = 0x9E3779B97F4A7C15UL

    [<Literal>]
    let First: uint64 = 0xBF58476D1CE4E5B9UL

    [<Literal>]
    let Second: uint64 = 0x94D049BB133111EBUL

    /// A one-to-one scrambling of 64 bits.
    let inline mix (bits: uint64) : uint64 =
        let x = (bits ^^^ (bits >>> 30)) * First
        let y = (x ^^^ (x >>> 27)) * Second
        y ^^^ (y >>> 31)

    /// Random number `draw` of a trial, strictly between 0 and 1.
    let inline uniform (key: uint64) (draw: int) : float =
        (float (int64 (mix (key + uint64 draw * Step) >>> 12)) + 0.5) * (1.0 / 4503599627370496.0)

/// The random numbers of one job and purpose. Under one seed no two trials of any streams share a key,
/// for up to 2¹⁹ jobs, 32 purposes and 2⁴⁰ trials.
[<Struct>]
type internal RandomStream(seed: int64, job: int, purpose: int) =
    /// The key from which all of a trial's numbers follow.
    [<System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)>]
    member _.Key(trial: int64) : uint64 =
        let identity = (uint64 job <<< 45) + (uint64 purpose <<< 40) + uint64 trial
        SplitMix.mix (SplitMix.mix (identity * SplitMix.Step) ^^^ SplitMix.mix (uint64 seed + SplitMix.Step))
