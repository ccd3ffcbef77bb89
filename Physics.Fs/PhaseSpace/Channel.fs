namespace EcsHybrid.Physics

// A channel builds the final state by two-body splittings of systems (sets of final particles, as bit masks):
//     dΦₙ = Π [β/8π dc dφ/2π] Π [ds/2π],   c = (1 − cos θ)/2,
// where θ is measured in the system's rest frame from the light-like direction of one beam.

/// The density of a system's squared mass s.
[<Struct>]
type internal MassMap =
    /// 1/(1 + |x|)² with x = (s − M²)/MΓ: a Breit–Wigner to within a factor of 2, without its arctangent.
    | Resonance of mass: float * width: float
    /// 1/(s + offset).
    | Logarithmic of offset: float
    /// 1/E of the real or virtual photon that the system recoils against: a soft one leaves it nearly all of the
    /// energy.
    | Recoiling

/// The density of a splitting's polar variable c.
[<Struct>]
type internal AngleMap =
    | Isotropic
    /// 1/(m² − t), for a particle of this squared mass exchanged between the two parts.
    /// The peak is sampled down to a width of `sharpest` in c.
    | Exchange of massSquared: float * sharpest: float
    /// 1/z, where z is the first part's share of the light-cone momentum: a soft photon.
    | Soft

type internal MassStep =
    {
        System: int
        /// One of the two parts that the system splits into.
        Part: int
        /// The systems whose masses are known by now and limit this one's from above.
        Spectators: int[]
        /// The first mass is drawn up to the limit of √s, not √s′, and the trial fails if it does not fit. A narrow cut
        /// on it then lies in the same bins whatever the photons take.
        IsFirst: bool
        Map: MassMap
    }

type internal Splitting =
    {
        System: int
        /// The part that lies along the beam at c = 0.
        First: int
        /// 0 for the e⁻ beam, 1 for the e⁺ beam.
        Beam: int
        Map: AngleMap
        /// The earlier splitting whose transfer comes in from this beam's side; none if the beam itself does.
        Near: Splitting option
        /// The same for the other beam's side.
        Far: Splitting option
    }

/// For n final particles n − 2 masses, innermost first, and n − 1 splittings, outermost first.
type internal Channel =
    {
        Masses: MassStep[]
        Splittings: Splitting[]
    }

    /// Its adapted variables are the masses, then the polar angles, then every azimuth but the first.
    member channel.Dimensions: int = 2 * channel.Masses.Length + channel.Splittings.Length

    member channel.Polar(splitting: int) : int = channel.Masses.Length + splitting
    member channel.Azimuth(splitting: int) : int = 2 * channel.Masses.Length + splitting
