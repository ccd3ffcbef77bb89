namespace EcsHybrid

/// How the widths of the W and Z enter. In both schemes μ² = M² − iMΓ stands in every propagator, spacelike ones
/// too, since anything less breaks U(1) gauge invariance for a forward electron.
type WidthScheme =
    /// sin²θ_W = 1 − μ_W²/μ_Z² is complex too, which keeps all of gauge invariance.
    | ComplexMass = 0
    /// sin²θ_W = 1 − M_W²/M_Z² stays real.
    | FixedWidth = 1

/// Whose choices a run follows wherever the method leaves one open.
type Conventions =
    /// The best number that we know how to give.
    | Default = 0
    /// Those of CERN-TH/2002-195 and KoralW: ln(ε/2), the orientation by the smallest transfer, losses up to 0.99, a
    /// running coupling on screened lines only, and Yukawa couplings from the fermions' masses.
    | Paper = 1

namespace EcsHybrid.Physics

open System.Collections.Immutable
open EcsHybrid

/// Anomalous WWγ and WWZ couplings in the LEP2 convention. All vanish in the Standard Model.
type internal TripleGauge =
    { DeltaG1Z: float; DeltaKappaGamma: float; DeltaKappaZ: float; LambdaGamma: float; LambdaZ: float }

/// The inputs of the electroweak theory, in GeV.
type internal Model =
    {
        GFermi: float
        MassW: float
        WidthW: float
        MassZ: float
        WidthZ: float
        MassH: float
        WidthH: float
        Higgs: bool
        AlphaS: float
        /// α at every vertex.
        Alpha: float
        /// By |PDG code|.
        Masses: ImmutableArray<float>
        /// The masses in the Yukawa couplings where they are set, by |PDG code|. See Higgs.yukawaMass.
        YukawaMasses: ImmutableArray<float option>
        /// V_ud, V_us, V_ub, V_cd, V_cs, V_cb.
        Ckm: ImmutableArray<float>
        Scheme: WidthScheme
        Couplings: TripleGauge
        Conventions: Conventions
    }

    member model.MassOf(code: int) : float = model.Masses[abs code]
