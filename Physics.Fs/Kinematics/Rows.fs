namespace EcsHybrid.Physics

/// The rows of a momentum in light-cone form: p⁺ = E + p_z, p⁻ = E − p_z, p_x and p_y. Each keeps its relative
/// precision along the beams, where E and p_z do not.
module internal MomentumRows =
    [<Literal>]
    let Plus: int = 0

    [<Literal>]
    let Minus: int = 1

    [<Literal>]
    let X: int = 2

    [<Literal>]
    let Y: int = 3

    [<Literal>]
    let Count: int = 4

/// The rows that follow the momentum of several particles.
module internal SubsystemRows =
    [<Literal>]
    let MassSquared: int = 4

    [<Literal>]
    let Mass: int = 5

    /// M² − Σmᵢ², which keeps its digits beside a soft or collinear photon.
    [<Literal>]
    let Excess: int = 6

    [<Literal>]
    let Count: int = 7
