/// Particles by their PDG code: 1 to 6 for quarks, 11 to 16 for leptons, 21 to 25 for bosons, negative for
/// antiparticles.
module internal EcsHybrid.Physics.Particle

open System.Collections.Generic

[<Literal>]
let Electron: int = 11

[<Literal>]
let Gluon: int = 21

[<Literal>]
let Photon: int = 22

[<Literal>]
let Z: int = 23

/// The W⁺.
[<Literal>]
let W: int = 24

[<Literal>]
let Higgs: int = 25

let isFermion (code: int) : bool = abs code < Gluon
let isQuark (code: int) : bool = abs code <= 6
let private isLepton (code: int) : bool = isFermion code && not (isQuark code)
let isChargedLepton (code: int) : bool = isLepton code && abs code % 2 = 1
let isNeutrino (code: int) : bool = isLepton code && abs code % 2 = 0
let isMasslessBoson (code: int) : bool = code = Photon || code = Gluon
let anti (code: int) : int = if isFermion code || abs code = W then -code else code

/// Whether the flavour has weak isospin +½.
let isUpper (code: int) : bool = code % 2 = 0

/// The other member of the flavour's weak doublet.
let partner (flavour: int) : int = if isUpper flavour then flavour - 1 else flavour + 1

/// Three times the electric charge.
let charge3 (code: int) : int =
    if isFermion code then
        sign code * ((if isQuark code then -1 else -3) + (if isUpper code then 3 else 0))
    elif abs code = W then
        3 * sign code
    else
        0

/// In units of the positron's.
let charge (code: int) : float = float (charge3 code) / 3.0

/// The helicities that a free particle can have.
let helicities (code: int) : int = if isNeutrino code then 1 else 2

let flavours: int list = [ 1..6 ] @ [ 11..16 ]

/// The name that MadGraph gives a fermion or the photon.
let name (code: int) : string =
    let stems = [| "d"; "u"; "s"; "c"; "b"; "t"; "e"; "ve"; "mu"; "vm"; "ta"; "vt" |]
    let stem () : string = stems[if isQuark code then abs code - 1 else abs code - 5]

    if code = Photon then "a"
    elif isChargedLepton code then stem () + (if code > 0 then "-" else "+")
    elif code > 0 then stem ()
    else stem () + "~"

let names: IReadOnlyDictionary<string, int> =
    let table = Dictionary<string, int>()

    for code in List.collect (fun flavour -> [ flavour; -flavour ]) flavours @ [ Photon ] do
        table[name code] <- code

    table
