namespace EcsHybrid.Physics

open EcsHybrid

/// The four charges that enter the screening weight, in GeV and in any one frame.
[<Struct; NoComparison>]
type Charges =
    {
        /// The e⁻ beam.
        A: FourMomentum
        /// The e⁺ beam.
        B: FourMomentum
        /// The final e⁻, or the fictitious electron if that line is not screened.
        C: FourMomentum
        /// The final e⁺, or the fictitious electron if that line is not screened.
        D: FourMomentum
    }
