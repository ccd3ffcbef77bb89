/// What a quark pair needs to become hadrons.
module internal EcsHybrid.Physics.Mesons

/// The lightest meson of a quark with an up or a down quark, whichever is heavier: π±, K⁰, D± or B⁰. In GeV.
let private lightest (quark: int) : float =
    match abs quark with
    | 1
    | 2 -> 0.13957
    | 3 -> 0.49761
    | 4 -> 1.86966
    | _ -> 5.27972

/// The least mass at which a string between these two quarks breaks into two mesons.
let threshold (quark: int) (antiquark: int) : float = lightest quark + lightest antiquark
