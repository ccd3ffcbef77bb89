namespace EcsHybrid

open System

/// The model of radiation.
type Isr =
    /// Any number of photons with their transverse momenta, by Yennie–Frautschi–Suura exponentiation.
    | Yfs = 0
    /// Leading-log structure functions at the scale s, or |t| on a screened line. The photons have no p_T.
    | Collinear = 1
    /// No radiation.
    | None = 2
    /// Any number of photons from all charges, with their interference, and the exact matrix element for the hardest.
    | Coherent = 3

/// Factors on top of the tree-level matrix element.
[<Flags>]
type Corrections =
    /// The bare matrix element, with no quark mixing.
    | None = 0
    /// The Coulomb attraction between two slow W, on the three W-pair graphs.
    | Coulomb = 1
    /// 1 + α_s/π for each final quark pair.
    | NaiveQcd = 2
    /// Quark mixing: V_ij at a W vertex between two final quarks.
    | Ckm = 4
    /// All three.
    | All = 7

/// How the hard event takes the recoil of the photons.
type Orientation =
    /// The fermion closest to a beam keeps its transfer, so a forward electron stays forward (KoralW's KeyISR = 3).
    | KeepSmallestTransfer = 0
    /// A forward e⁻ and a forward e⁺ both keep their transfers; the other two fermions take the recoil.
    | KeepBothTransfers = 1
    /// No rotation (KoralW's KeyISR = 2).
    | Plain = 2
    /// A forward lepton takes the recoil of its own line's photons, and screening sees it as it was before. An event
    /// without one keeps its angles to the beam that a fermion is closest to.
    | EachLine = 3

/// The soft-photon logarithm in the normalisation of the screening weight.
type Normalisation =
    /// ΔU = (γ_R − γ) ln(ε/2), as in the paper and KoralW.
    | HalfEpsilon = 0
    /// ΔU = (γ_R − γ) ln ε, which gives the YFS soft limit with the screened γ.
    | Epsilon = 1

namespace EcsHybrid.Physics

open EcsHybrid

/// The beams in the detector's frame. Its z axis bisects the crossing angle, and both beams have p_x > 0.
type internal BeamSetup =
    {
        EnergyMinus: float
        EnergyPlus: float
        /// The Gaussian σ over the energy.
        SpreadMinus: float
        SpreadPlus: float
        /// The full angle, in radians.
        CrossingAngle: float
        /// Between the two Gaussians, from −1 to 1.
        SpreadCorrelation: float
        /// It is drawn first, and the spread multiplies it.
        Table: BeamTable option
    }

    /// Whether the detector's frame is the beams' rest frame in every event.
    member beams.IsSymmetric: bool =
        beams.EnergyMinus = beams.EnergyPlus && beams.CrossingAngle = 0.0 && not beams.Varies

    member beams.HasSpread: bool = beams.SpreadMinus > 0.0 || beams.SpreadPlus > 0.0

    /// Whether each event has beam energies of its own.
    member beams.Varies: bool = beams.HasSpread || beams.Table.IsSome

    /// A bound on an event's √s over the nominal one. A spread of 5 % stays ten standard deviations below it.
    member beams.Highest: float =
        (if beams.HasSpread then 1.5 else 1.0) * Option.fold (fun x -> BeamTable.highest >> max x) 1.0 beams.Table

    /// The e⁻ (line 0) or e⁺ (line 1) beam at this energy.
    member beams.Momentum(line: int, energy: float, mass: float) : FourMomentum =
        let p = sqrt ((energy - mass) * (energy + mass))
        let half = beams.CrossingAngle / 2.0
        FourMomentum(energy, p * sin half, 0.0, (if line = 0 then p else -p) * cos half, mass * mass)

    /// The nominal √s.
    member beams.SqrtS(electronMass: float) : float =
        if beams.EnergyMinus = beams.EnergyPlus && beams.CrossingAngle = 0.0 then
            2.0 * beams.EnergyMinus
        else
            (beams.Momentum(0, beams.EnergyMinus, electronMass) + beams.Momentum(1, beams.EnergyPlus, electronMass))
                .Mass

/// Everything that defines the events of a run, cuts aside. The host has checked it.
type internal Setup =
    {
        /// Canonical final states, each above threshold.
        States: int[][]
        Model: Model
        /// Other models, with the same fermion masses, each of which gives one more weight.
        Variations: Model[]
        Corrections: Corrections
        Isr: Isr
        Screening: bool
        RunningAlpha: bool
        Normalisation: Normalisation
        Orientation: Orientation
        /// ε: photons are generated above ε times the beam energy.
        InfraredCut: float
        /// The largest v = 1 − s′/s.
        MaxEnergyLoss: float
        ResidualOrder: int
        /// In radians.
        ScreeningCone: float
        PolarisationMinus: float
        PolarisationPlus: float
        Beams: BeamSetup
        /// Keeps final pairs from radiating coherent photons, as some programs that we compare with do.
        OnlyBeamsRadiate: bool
        /// How many of the variations, the last ones, are the points of a quadratic polynomial.
        PolynomialPoints: int
    }

    member setup.NamedVariations: int = setup.Variations.Length - setup.PolynomialPoints
    member setup.IsCoherent: bool = setup.Isr = Isr.Coherent
    member setup.HasInfraredCut: bool = setup.Isr = Isr.Yfs || setup.IsCoherent
    member setup.PhotonAlpha: float = setup.Model.PhotonAlpha
    member setup.ElectronMass: float = setup.Model.MassOf Particle.Electron

    /// Whether the running coupling is a weight on screened lines, as in the paper, and not in the amplitudes.
    member setup.RunsOnLines: bool =
        setup.RunningAlpha && setup.Model.Conventions = Conventions.Paper && not setup.IsCoherent

    /// Each state's process under a model.
    member setup.Processes(model: Model) : Process[] =
        let rules = Rules(model, setup.Corrections.HasFlag Corrections.Ckm)
        setup.States |> Array.map (fun state -> Process(rules, state))

    member setup.RecoilsByLine: bool = setup.Isr = Isr.Yfs && setup.Orientation = Orientation.EachLine
    member setup.SqrtS: float = setup.Beams.SqrtS setup.ElectronMass

module internal Setup =
    /// |t|/s′ of a lepton with the beam's energy at the edge of the cone. A slow lepton at a wider angle screens hard
    /// photons all the same, so Orientation.EachLine goes by the transfer.
    let screeningTransfer (cone: float) : float = sin (cone / 2.0) ** 2.0
