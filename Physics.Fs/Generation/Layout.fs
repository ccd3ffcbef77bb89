namespace EcsHybrid.Physics

/// Where each number of an event stands in its record, for states of up to this many legs and adapted variables.
/// A row holds one number for the event in each vector lane. Record is the typed view of it.
[<Sealed>]
type internal Layout(legs: int, variables: int, isCoherent: bool) =
    let mutable rows = 0

    let take (count: int) : int =
        rows <- rows + count
        rows - count

    /// At ε = 1e-15 and 100 TeV the mean is six photons, and more than this have a probability below 1e-20.
    static member MaxPhotons: int = 44

    member _.Legs: int = legs

    /// The momenta in the hard frame, beams first.
    member val Hard: int = take (MomentumRows.Count * legs)

    member val SqrtS: int = take 1

    /// The adapted variables in [0, 1]: the stages' leading ones, then the channel's.
    member val Variables: int = take variables

    /// The rows so far, on which a mixture's density depends.
    member val PointRows: int = rows

    /// The momenta in the beams' rest frame.
    member val Rest: int = take (MomentumRows.Count * legs)

    /// The lepton of each line, C and D, as screening sees it in the beams' rest frame; the fictitious electron if it
    /// is not screened.
    member val Leptons: int = take (MomentumRows.Count * 2)

    /// t⁻ and t⁺; zero for a line that is not screened.
    member val Transfers: int = take 2

    /// The two beam energies in the detector.
    member val Energies: int = take 2

    member val SqrtSPrime: int = take 1

    /// v = 1 − s′/s.
    member val EnergyLoss: int = take 1

    /// The weight of the photons as drawn; zero for a trial outside phase space.
    member val RadiationWeight: int = take 1

    /// With Orientation.EachLine, the product of the screened lines' factors for the virtuality that a kick costs.
    member val RecoilFactor: int = take 1

    /// The trial's number, less that of the first in its batch.
    member val NumberInBatch: int = take 1

    member val Channel: int = take 1
    member val PhotonCount: int = take 1

    /// The bits from which the trial's random numbers follow.
    member val Key: int = take 1

    /// With coherent radiation, the event's place among its state's ChargeHistories.
    member val History: int = take 1

    /// How hard the hardest photon is for its radiator, about k_T²/Q²; zero if it is too soft for the exact ratio.
    member val Hardness: int = take 1

    /// The place of that photon among the event's, or −1.
    member val Hardest: int = take 1

    /// The legs with that photon alone, and then the photon, in some frame with the beams along z.
    member val WithHardest: int = take (if isCoherent then MomentumRows.Count * (legs + 1) else 0)

    /// With coherent radiation, each photon's place among its state's radiators.
    member val Emitters: int = take (if isCoherent then Layout.MaxPhotons else 0)

    /// The radiated photons in the beams' rest frame, hardest first.
    member val Photons: int = take (MomentumRows.Count * Layout.MaxPhotons)

    /// The rows of an event with this many photons.
    member layout.RowsWith(photons: int) : int = layout.Photons + MomentumRows.Count * photons

    member _.Rows: int = rows

/// The first of a trial's random numbers that serves each purpose. Each has as many as it needs.
type internal Draw =
    /// For those who pick among trials.
    | Host = 0
    | Channel = 0x100
    | Defence = 0x200
    | BeamEnergies = 0x300
    /// For each adapted variable its bin, its place in the bin, and its place in the cell of a Zoom.
    | Bins = 0x400
    | Variables = 0x500
    | Cells = 0x580
    | Azimuths = 0x600
    | Photons = 0x700
    | BeamHelicities = 0x1000
    | Helicities = 0x1100
    | Colour = 0x1200
    | History = 0x1300
    | ChargeHistory = 0x1400
    | Vertex = 0x1500
    | HelicitySigns = SampledHelicities.FirstDraw
    /// A block of 0x10000 for each radiator, in which the other purposes count.
    | Radiators = 0x100000
    | TrialPhotons = 0x2000
    | VirtualPhotons = 0x4000
    | SoftDirection = 0x6000
