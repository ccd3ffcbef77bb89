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

/// The sets of graphs by which experiments define their signals, and the complement of each.
type GraphSet =
    /// Every tree graph.
    | All = 0
    /// Two W decay to the final fermions (CC03). It is not gauge invariant.
    | WPairs = 1
    /// Two Z decay to the final fermions (NC02).
    | ZPairs = 2
    /// Graphs with a W in which the beams do not annihilate: single-W as LEP defines it.
    | SingleW = 3
    /// Each beam emits a photon, and the two make a fermion pair.
    | Multiperipheral = 4
    /// Every virtual boson is a photon.
    | PhotonExchange = 5
    /// A beam emits a spacelike photon, and neither emits a spacelike Z.
    | TChannelPhoton = 6
    /// The complement of WPairs.
    | AllButWPairs = -1
    /// The complement of ZPairs.
    | AllButZPairs = -2
    /// The complement of SingleW.
    | AllButSingleW = -3
    /// The complement of Multiperipheral.
    | AllButMultiperipheral = -4
    /// The complement of PhotonExchange.
    | AllButPhotonExchange = -5
    /// The complement of TChannelPhoton.
    | AllButTChannelPhoton = -6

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
        Gluons: bool
        Graphs: GraphSet
        AlphaS: float
        /// α at every vertex but a real photon's.
        Alpha: float
        /// α of real photons, and of the QED corrections that go with them.
        PhotonAlpha: float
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

    member model.MassOf(code: int) : float =
        match abs code with
        | Particle.Gluon
        | Particle.Photon -> 0.0
        | Particle.Z -> model.MassZ
        | Particle.W -> model.MassW
        | Particle.Higgs -> model.MassH
        | flavour -> model.Masses[flavour]

    /// Fermions have none here.
    member model.WidthOf(code: int) : float =
        match abs code with
        | Particle.Z -> model.WidthZ
        | Particle.W -> model.WidthW
        | Particle.Higgs -> model.WidthH
        | _ -> 0.0
