/// Boosts and rotations. Each keeps the mass exactly and rebuilds a particle's energy from it.
module EcsHybrid.Physics.Lorentz

open EcsHybrid

/// Takes p from the rest frame of the timelike vector `frame` to where `frame` is measured, by a pure boost.
let fromRestFrame (frame: FourMomentum) (p: FourMomentum) : FourMomentum = p.FromRestFrameOf frame

/// Takes p to the rest frame of the timelike vector `frame`, by a pure boost.
let toRestFrame (frame: FourMomentum) (p: FourMomentum) : FourMomentum = p.InRestFrameOf frame

/// Boosts p by the rapidity vector (x, y, z): a particle at rest ends up moving along it.
let boost (x: float, y: float, z: float) (p: FourMomentum) : FourMomentum =
    let rapidity = sqrt (x * x + y * y + z * z)
    let scale = if rapidity = 0.0 then 0.0 else sinh rapidity / rapidity
    fromRestFrame (FourMomentum.OnShell(1.0, scale * x, scale * y, scale * z)) p

/// Rotates p anticlockwise about the vector (x, y, z), by its length in radians (Rodrigues' formula).
let rotate (x: float, y: float, z: float) (p: FourMomentum) : FourMomentum =
    let angle = sqrt (x * x + y * y + z * z)

    if angle = 0.0 then
        p
    else
        let nx, ny, nz = x / angle, y / angle, z / angle
        let c, s = cos angle, sin angle
        let along = (nx * p.Px + ny * p.Py + nz * p.Pz) * 2.0 * sin (angle / 2.0) ** 2.0

        FourMomentum(
            p.E,
            c * p.Px + s * (ny * p.Pz - nz * p.Py) + along * nx,
            c * p.Py + s * (nz * p.Px - nx * p.Pz) + along * ny,
            c * p.Pz + s * (nx * p.Py - ny * p.Px) + along * nz,
            p.MassSquared
        )

/// The shortest rotation that takes +z to the direction of `axis`, as a vector for `rotate`.
let internal turnTo (axis: FourMomentum) : float * float * float =
    if axis.Pt = 0.0 then
        0.0, axis.Theta, 0.0
    else
        -axis.Py / axis.Pt * axis.Theta, axis.Px / axis.Pt * axis.Theta, 0.0

/// Takes p to the rest frame of a + b in which a points along +z.
let toBeamFrame (a: FourMomentum) (b: FourMomentum) (p: FourMomentum) : FourMomentum =
    let total = a + b
    let x, y, z = turnTo (toRestFrame total a)
    rotate (-x, -y, -z) (toRestFrame total p)
