/// Fermions by their PDG code: 1 to 6 for quarks, 11 to 16 for leptons, negative for antiparticles.
module internal EcsHybrid.Physics.Particle

open System.Collections.Generic

[<Literal>]
let Electron: int = 11

let isQuark (code: int) : bool = abs code <= 6
let isChargedLepton (code: int) : bool = abs code > 10 && abs code % 2 = 1
let isNeutrino (code: int) : bool = abs code > 10 && abs code % 2 = 0
let anti (code: int) : int = -code

/// Whether the flavour has weak isospin +½.
let isUpper (code: int) : bool = code % 2 = 0

/// The other member of the flavour's weak doublet.
let partner (flavour: int) : int = if isUpper flavour then flavour - 1 else flavour + 1

/// Three times the electric charge.
let charge3 (code: int) : int = sign code * ((if isQuark code then -1 else -3) + (if isUpper code then 3 else 0))

let flavours: int list = [ 1..6 ] @ [ 11..16 ]

/// The name that MadGraph gives the particle.
let name (code: int) : string =
    let stems = [| "d"; "u"; "s"; "c"; "b"; "t"; "e"; "ve"; "mu"; "vm"; "ta"; "vt" |]
    let stem = stems[if isQuark code then abs code - 1 else abs code - 5]

    if isChargedLepton code then stem + (if code > 0 then "-" else "+")
    elif code > 0 then stem
    else stem + "~"

let names: IReadOnlyDictionary<string, int> =
    let table = Dictionary<string, int>()

    for flavour in flavours do
        table[name flavour] <- flavour
        table[name -flavour] <- -flavour

    table
