/// Where each number of an event stands in its record. A row holds one number for the event in each vector lane.
/// A momentum takes four rows, in light-cone form: p⁺ = E + p_z, p⁻ = E − p_z, p_x, p_y. Each of these keeps its
/// relative precision along the beams, where E and p_z do not.
module internal EcsHybrid.Physics.Layout

/// Six momenta in the hard frame, beams first.
[<Literal>]
let Hard: int = 0

/// The same six in the beams' rest frame.
[<Literal>]
let Rest: int = 24

/// The lepton of each line, C and D, as screening sees it in the beams' rest frame; the fictitious electron if it is
/// not screened.
[<Literal>]
let Leptons: int = 48

/// t⁻ and t⁺; zero for a line that is not screened.
[<Literal>]
let Transfers: int = 56

/// The two beam energies in the detector.
[<Literal>]
let Energies: int = 58

[<Literal>]
let SqrtS: int = 60

[<Literal>]
let SqrtSPrime: int = 61

/// v = 1 − s′/s.
[<Literal>]
let EnergyLoss: int = 62

/// The weight of the photons as drawn; zero for a trial outside phase space.
[<Literal>]
let RadiationWeight: int = 63

/// The trial's number, less that of the first in its batch.
[<Literal>]
let Place: int = 64

[<Literal>]
let Channel: int = 65

/// The channel's adapted variables in [0, 1]: `Dimensions` rows.
[<Literal>]
let Variables: int = 66

/// With Orientation.EachLine, the product of LineRecoil.virtualityFactor over the screened lines.
[<Literal>]
let RecoilFactor: int = 74

[<Literal>]
let PhotonCount: int = 75

/// The photons in the beams' rest frame, hardest first.
[<Literal>]
let Photons: int = 76

/// At ε = 1e-15 and 100 TeV the mean is six photons, and more than this have a probability below 1e-20.
[<Literal>]
let MaxPhotons: int = 44

[<Literal>]
let Rows: int = Photons + 4 * MaxPhotons

/// The weights that every run has, before those of its variations.
[<Literal>]
let StandardWeights: int = 5

/// Which of a trial's random numbers serves what.
module Draw =
    /// Two, for those who pick among trials.
    [<Literal>]
    let Host: int = 0

    [<Literal>]
    let Defence: int = 6

    [<Literal>]
    let History: int = 7

    [<Literal>]
    let Helicity: int = 8

    [<Literal>]
    let Colour: int = 9

    [<Literal>]
    let Channel: int = 10

    /// Two, for the beam energies.
    [<Literal>]
    let Spread: int = 11

    /// Three, one for each splitting.
    [<Literal>]
    let Azimuth: int = 13

    /// For each variable its bin, and its place in the bin.
    [<Literal>]
    let Bins: int = 16

    [<Literal>]
    let Variables: int = 24

    /// Three for each photon.
    [<Literal>]
    let Photons: int = 32
