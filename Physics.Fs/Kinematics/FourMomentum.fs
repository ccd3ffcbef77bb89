namespace EcsHybrid

open System
open System.Globalization

/// A four-momentum in GeV, with the metric (+, −, −, −). It carries its squared mass, because
/// E² − p² has lost most of its digits for a fast electron.
[<Struct; NoComparison>]
type FourMomentum internal (e: float, px: float, py: float, pz: float, massSquared: float) =

    /// A vector from its components. Prefer OnShell where the mass is known.
    new(e: float, px: float, py: float, pz: float) = FourMomentum(e, px, py, pz, e * e - (px * px + py * py + pz * pz))

    /// A particle of this mass and three-momentum, with E = √(m² + p²).
    static member OnShell(mass: float, px: float, py: float, pz: float) : FourMomentum =
        if not (mass >= 0.0) then
            invalidArg (nameof mass) "A mass must be zero or positive."

        FourMomentum(sqrt (mass * mass + px * px + py * py + pz * pz), px, py, pz, mass * mass)

    /// The energy.
    member _.E: float = e

    /// The momentum along x.
    member _.Px: float = px

    /// The momentum along y.
    member _.Py: float = py

    /// The momentum along z, the direction of the e⁻ beam.
    member _.Pz: float = pz

    /// p² in GeV². Negative for a spacelike vector, such as a transfer.
    member _.MassSquared: float = massSquared

    /// √p², or −√(−p²) for a spacelike vector.
    member _.Mass: float = Math.CopySign(sqrt (abs massSquared), massSquared)

    /// The length of the three-momentum.
    member _.P: float = sqrt (px * px + py * py + pz * pz)

    /// The momentum transverse to z.
    member _.Pt: float = sqrt (px * px + py * py)

    /// The polar angle from +z, in radians. Accurate down to zero.
    member p.Theta: float = atan2 p.Pt pz

    /// The cosine of the polar angle; 1 for a particle at rest.
    member p.CosTheta: float =
        let length = p.P
        if length = 0.0 then 1.0 else pz / length

    /// The azimuth in radians, from −π to π.
    member _.Phi: float = atan2 py px

    /// The pseudorapidity −ln tan(θ/2). Infinite along the z axis.
    member p.Eta: float = if pz = 0.0 then 0.0 else Math.Asinh(pz / p.Pt)

    /// The rapidity ½ ln[(E + p_z)/(E − p_z)].
    member _.Rapidity: float = if pz = 0.0 then 0.0 else Math.Asinh(pz / sqrt (massSquared + px * px + py * py))

    member private _.Larger: float = e + abs pz
    member private p.Smaller: float = (massSquared + px * px + py * py) / p.Larger

    /// E + p_z and E − p_z of a particle, each with its relative precision.
    member internal p.Plus: float = if pz > 0.0 || e <= 0.0 then e + pz else p.Smaller
    member internal p.Minus: float = if pz < 0.0 || e <= 0.0 then e - pz else p.Smaller

    member private _.CrossSquared(q: FourMomentum) : float =
        let x = py * q.Pz - pz * q.Py
        let y = pz * q.Px - px * q.Pz
        let z = px * q.Py - py * q.Px
        x * x + y * y + z * z

    member private _.Along(q: FourMomentum) : float = px * q.Px + py * q.Py + pz * q.Pz

    /// The angle between the two three-momenta, in radians.
    member p.AngleTo(q: FourMomentum) : float = atan2 (sqrt (p.CrossSquared q)) (p.Along q)

    /// The Minkowski product p·q in GeV², accurate for collinear particles too.
    member p.Dot(q: FourMomentum) : float =
        let energies = e * q.E
        let along = p.Along q

        if abs (energies - along) >= 1e-2 * abs energies then
            energies - along
        else
            // E²E′² − (p⃗·q⃗)² = m²E′² + m′²|p⃗|² + |p⃗ × q⃗|², in which nothing cancels.
            (massSquared * q.E * q.E + q.MassSquared * p.Along p + p.CrossSquared q) / (energies + along)

    member private _.Mirrored: FourMomentum = FourMomentum(e, -px, -py, -pz, massSquared)

    /// This vector, given in the rest frame of `frame`, as it is where `frame` is measured: a pure boost.
    member p.FromRestFrameOf(frame: FourMomentum) : FourMomentum =
        if frame.MassSquared <= 0.0 || frame.E <= 0.0 then
            invalidArg (nameof frame) "Only a momentum with a mass and a positive energy has a rest frame."

        let mass = frame.Mass
        let energy = p.Dot frame.Mirrored / mass
        let shift = (e + energy) / (frame.E + mass)
        let x, y, z = px + shift * frame.Px, py + shift * frame.Py, pz + shift * frame.Pz
        // A particle keeps its mass exactly, and its energy is rebuilt from it.
        let isParticle = massSquared >= 0.0 && e > 0.0
        FourMomentum((if isParticle then sqrt (massSquared + x * x + y * y + z * z) else energy), x, y, z, massSquared)

    /// This vector in the rest frame of `frame`, reached by a pure boost.
    member p.InRestFrameOf(frame: FourMomentum) : FourMomentum = p.FromRestFrameOf frame.Mirrored

    /// The sum of two momenta.
    static member (+)(p: FourMomentum, q: FourMomentum) : FourMomentum =
        FourMomentum(p.E + q.E, p.Px + q.Px, p.Py + q.Py, p.Pz + q.Pz, p.MassSquared + q.MassSquared + 2.0 * p.Dot q)

    /// (p·q)² − m⁴ for two particles of one mass: |E q⃗ − E′p⃗|² − |p⃗ × q⃗|², with the first term split along and
    /// across p⃗.
    member private p.Separation(q: FourMomentum) : float =
        let length = p.P

        if length = 0.0 then
            massSquared * q.Along q
        else
            let cross, along = p.CrossSquared q, p.Along q / length
            let lag =
                if along > 0.0 then
                    (massSquared * (along - length) * (along + length) - cross) / (e * along + q.E * length)
                else
                    e * along - q.E * length
            lag * lag + massSquared * cross / (length * length)

    /// The difference of two momenta. Its MassSquared, the transfer t, is accurate at zero angle too.
    static member (-)(p: FourMomentum, q: FourMomentum) : FourMomentum =
        let m2, product = p.MassSquared, p.Dot q
        let cancels = m2 = q.MassSquared && 0.0 < product && product < 2.0 * m2
        let t = if cancels then -2.0 * p.Separation q / (product + m2) else m2 + q.MassSquared - 2.0 * product
        FourMomentum(p.E - q.E, p.Px - q.Px, p.Py - q.Py, p.Pz - q.Pz, t)

    /// The vector with every component reversed.
    static member (~-)(p: FourMomentum) : FourMomentum = FourMomentum(-p.E, -p.Px, -p.Py, -p.Pz, p.MassSquared)

    /// The vector with every component scaled.
    static member (*)(factor: float, p: FourMomentum) : FourMomentum =
        FourMomentum(factor * p.E, factor * p.Px, factor * p.Py, factor * p.Pz, factor * factor * p.MassSquared)

    /// The null vector, which starts a sum.
    static member Zero: FourMomentum = FourMomentum(0.0, 0.0, 0.0, 0.0, 0.0)

    /// The components and the mass, in GeV.
    override p.ToString() : string =
        String.Format(
            CultureInfo.InvariantCulture,
            "(E {0:G7}, px {1:G7}, py {2:G7}, pz {3:G7}; m {4:G7}) GeV",
            [| box e; box px; box py; box pz; box p.Mass |]
        )
