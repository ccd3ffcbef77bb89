/// The sum B of the YFS residuals in lanes; Yfs.residuals is the plain formula. The β̄ of all pairs and triples are
/// regrouped into sums of D₁, D₂ and D₃, and the third photon of D₃ is summed by its moments, so the cost is n².
/// A lane with fewer photons is padded with zero momenta, which leave B as it is.
module internal EcsHybrid.Physics.Portable.Residuals

open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.Functions

/// The rows of the sums. The letters a, b, c are the terms of order 1, γ and γ².
module private At =
    [<Literal>]
    let D1a: int = 0

    [<Literal>]
    let D1b: int = 1

    [<Literal>]
    let D1c: int = 2

    [<Literal>]
    let D2a: int = 3

    [<Literal>]
    let D2b: int = 4

    [<Literal>]
    let D3: int = 5

    /// Σy, Σz, Σy², Σz².
    [<Literal>]
    let Moments: int = 6

    /// For each photon: y, z, 1/(1 − y), 1/(1 − z), χ, ℓ.
    [<Literal>]
    let Photons: int = 10

[<Literal>]
let Scratch: int = At.Photons + 6 * Layout.MaxPhotons

/// χ(y r_y, z r_z).
let inline private chi (photon: Rows) (perY: V) (perZ: V) : V =
    (square (fnma photon[0] perY (one ())) + square (fnma photon[1] perZ (one ()))) * 0.5

let private addSingle (y: V) (z: V) (photon: Rows) (sums: Rows) : unit =
    let left = (one () - y) * (one () - z)
    let perLeft, l = one () / left, ln left
    photon[0] <- y
    photon[1] <- z
    photon[2] <- (one () - z) * perLeft
    photon[3] <- (one () - y) * perLeft
    let x = chi photon (one ()) (one ())
    photon[4] <- x
    photon[5] <- l
    sums[At.D1a] <- sums[At.D1a] + x
    sums[At.D1b] <- fma x (splat 0.5 - l * 0.25) sums[At.D1b]
    sums[At.D1c] <- fma x ((one () - l) * 0.125 + square l * (1.0 / 24.0)) sums[At.D1c]

    for i in 0..1 do
        sums[At.Moments + i] <- sums[At.Moments + i] + photon[i]
        sums[At.Moments + 2 + i] <- fma photon[i] photon[i] sums[At.Moments + 2 + i]

let private addPair (first: Rows) (second: Rows) (others: float) (sums: Rows) : unit =
    let y, z = first[0] + second[0], first[1] + second[1]
    let left = (one () - y) * (one () - z)
    let common = splat 3.0 - ln left
    let perLeft = one () / left
    let perY, perZ = (one () - z) * perLeft, (one () - y) * perLeft
    let forward, backward = first[4] * chi second first[2] first[3], second[4] * chi first second[2] second[3]
    let d2 = (forward + backward) * 0.5

    // Σ[(1 − y r)² − 1] over the other photons.
    let inline third (i: int) (pair: V) (r: V) : V =
        r * (r * (sums[At.Moments + 2 + i] - square first[i] - square second[i]) - (sums[At.Moments + i] - pair) * 2.0)

    sums[At.D2a] <- sums[At.D2a] + d2
    sums[At.D2b] <- sums[At.D2b] + fma forward (common - first[5]) (backward * (common - second[5])) * (1.0 / 12.0)
    sums[At.D3] <- fma d2 ((third 0 y perY + third 1 z perZ) * (1.0 / 6.0) + splat (others / 3.0)) sums[At.D3]

/// The terms up to γ^order of a + bγ + cγ².
let inline private upTo (order: int) (gamma: V) (a: V) (b: V) (c: V) : V =
    if order = 0 then a
    elif order = 1 then fma gamma b a
    else fma gamma (fma gamma c b) a

let sum (order: int) (gamma: V) (record: Rows) (sums: Rows) : V =
    let count, perSqrtS = Photons.slots record, one () / record[Layout.SqrtS]
    let n = float count
    let inline photon (slot: int) : Rows = sums.From(At.Photons + 6 * slot)

    for row in 0 .. At.Photons - 1 do
        sums[row] <- zero ()

    for slot in 0 .. count - 1 do
        let k, present = record.From(Layout.Photons + 4 * slot), less (splat (float slot)) record[Layout.PhotonCount]
        addSingle ((k[1] * perSqrtS) &&& present) ((k[0] * perSqrtS) &&& present) (photon slot) sums

    for i in 0 .. count - 1 do
        for j in 0 .. i - 1 do
            addPair (photon i) (photon j) (n - 2.0) sums

    let inline d0 (order: int) : V = upTo order gamma (one ()) (splat 0.5) (splat 0.125)
    let inline d1 (order: int) : V = upTo order gamma sums[At.D1a] sums[At.D1b] sums[At.D1c]
    let mutable b = d0 order

    if order >= 1 then
        b <- b + d1 (order - 1) - d0 (order - 1) * n

    if order >= 2 then
        let d2 = upTo (order - 2) gamma sums[At.D2a] sums[At.D2b] (zero ())
        b <- b + d2 - d1 (order - 2) * (n - 1.0) + d0 (order - 2) * (n * (n - 1.0) / 2.0)

    if order >= 3 then
        let triples = sums[At.D3] - sums[At.D2a] * (n - 2.0) + sums[At.D1a] * ((n - 1.0) * (n - 2.0) / 2.0)
        b <- b + square gamma * gamma * (1.0 / 48.0) + triples - splat (n * (n - 1.0) * (n - 2.0) / 6.0)

    b
