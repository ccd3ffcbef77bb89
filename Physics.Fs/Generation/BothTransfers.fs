/// Orientation.KeepBothTransfers. No rigid rotation keeps two transfers, because photons with p_T leave the nominal
/// beams not back to back in the frame Q that recoils against them.
module internal EcsHybrid.Physics.BothTransfers

open MathNet.Numerics.RootFinding
open EcsHybrid

/// A lepton with its hard-frame momentum scaled, at the angle to `beam` that gives its hard-frame product with its
/// own beam, and at the same azimuth. `sign` is +1 for the e⁻ line and −1 for the e⁺ line.
let private placed
    (beam: FourMomentum)
    (hardBeam: FourMomentum)
    (sign: float)
    (hard: FourMomentum)
    (scale: float)
    : FourMomentum =
    let p = scale * hard.P
    let along = FourMomentum.OnShell(hard.Mass, 0.0, 0.0, p).Dot(FourMomentum.OnShell(beam.Mass, 0.0, 0.0, beam.P))
    let half = (hard.Dot hardBeam - along) / (2.0 * p * beam.P) |> max 0.0 |> min 1.0
    let pt = 2.0 * p * sqrt (half * (1.0 - half))

    FourMomentum.OnShell(hard.Mass, pt * cos hard.Phi, pt * sin hard.Phi, sign * p * (1.0 - 2.0 * half))
    |> Lorentz.rotate (Lorentz.turnTo (sign * beam))

/// The momenta in the frame of the beams a and b. The legs `electron` and `positron` keep their transfers. The other
/// particles keep their joint mass and take the recoil, and both leptons' momenta are scaled alike to conserve energy.
let orient
    (a: FourMomentum)
    (b: FourMomentum)
    (q: FourMomentum)
    (hard: FourMomentum[])
    (electron: int)
    (positron: int)
    : FourMomentum[] =
    let pair =
        [ Legs.FirstFinal .. hard.Length - 1 ]
        |> List.except [ electron; positron ]
        |> List.map (Array.get hard)
        |> List.reduce (+)
    let electronAt = placed (Lorentz.toRestFrame q a) hard[0] 1.0 hard[electron]
    let positronAt = placed (Lorentz.toRestFrame q b) hard[1] -1.0 hard[positron]

    let recoil (c: FourMomentum) (d: FourMomentum) : FourMomentum =
        FourMomentum.OnShell(pair.Mass, -c.Px - d.Px, -c.Py - d.Py, -c.Pz - d.Pz)

    let excess (scale: float) : float =
        let c, d = electronAt scale, positronAt scale
        (c.E + d.E + (recoil c d).E) / q.Mass - 1.0

    let scale = Brent.FindRoot(excess, 1e-12, q.Mass / (hard[electron].P + hard[positron].P) + 1.0, 1e-14, 200)
    let c, d = electronAt scale, positronAt scale
    let moved = recoil c d

    // The Lorentz transformation in the plane of the pair's old and new momentum that takes one to the other.
    let carry (p: FourMomentum) : FourMomentum =
        let both = (p.Dot pair + p.Dot moved) / (pair.MassSquared + pair.Dot moved)
        let turned = p - both * pair + (2.0 * p.Dot pair / pair.MassSquared - both) * moved
        FourMomentum.OnShell(p.Mass, turned.Px, turned.Py, turned.Pz)

    hard
    |> Array.mapi (fun leg p ->
        if leg < Legs.FirstFinal then
            (if leg = 0 then a else b)
        else
            Lorentz.fromRestFrame
                q
                (if leg = electron then c
                 elif leg = positron then d
                 else carry p))
