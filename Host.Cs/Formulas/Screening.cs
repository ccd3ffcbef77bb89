using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>
/// The parts of the screening weight. Throughout, a and b are the e⁻ and e⁺ beams, and c and d the final e⁻ and e⁺,
/// in GeV and in any one frame. Every result is a pure number.
/// </summary>
public static class Screening
{
    /// <summary>The weight of one photon k, w = 1 + [(ac) + (bd) − (ad) − (bc)] / [(ab) + (cd)], between 0 and 2.</summary>
    public static double RealWeight(FourMomentum a, FourMomentum b, FourMomentum c, FourMomentum d, FourMomentum k) =>
        Formula.Finite(Physics.Screening.realWeight(new Charges(a, b, c, d), k));

    /// <summary>
    /// The weight that <see cref="RealWeight"/> simplifies: S̃(all charges) / [S̃(beams) + S̃(final fermions)], without mass
    /// terms. Each final fermion comes with its charge, in units of the positron's.
    /// </summary>
    public static double SixChargeWeight(
        FourMomentum a, FourMomentum b, IEnumerable<(double Charge, FourMomentum Momentum)> fermions, FourMomentum k) =>
        Formula.Finite(Physics.Screening.sixChargeWeight(
            a, b, Formula.Neutral(fermions, "List every charged final fermion, and write a third as 1.0 / 3."), k));

    /// <summary>γ_R − γ = ∫ dΩ (k⁰)² S̃ (w − 1) with the beams' mass terms, as events use it.</summary>
    public static double GammaShift(FourMomentum a, FourMomentum b, FourMomentum c, FourMomentum d) =>
        Formula.Finite(Physics.Screening.gammaShift(new Charges(a, b, c, d)));

    /// <summary>γ_R − γ = (α₀/π) ln[(a·c)(b·d) / ((a·d)(b·c))], which holds for a light electron.</summary>
    public static double GammaShiftClosed(FourMomentum a, FourMomentum b, FourMomentum c, FourMomentum d) =>
        Formula.Finite(Physics.Screening.gammaShiftClosed(new Charges(a, b, c, d)));

    /// <summary>γ_R − γ without the mass terms of S̃, by the quadrature of the paper's Appendix B.</summary>
    public static double GammaShiftPaper(FourMomentum a, FourMomentum b, FourMomentum c, FourMomentum d) =>
        Formula.Finite(Physics.Screening.gammaShiftPaper(new Charges(a, b, c, d)));

    /// <summary>exp ΔU = exp[(γ_R − γ) ln(ε/2)], or with ln ε in the other form, for photons above ε times the beam energy.</summary>
    public static double NormalisationWeight(double gammaShift, double infraredCut, Normalisation form = Normalisation.HalfEpsilon)
    {
        Require.Between(gammaShift, -10, 10, name: nameof(gammaShift));
        Require.Positive(infraredCut, 1, "It is a share of the beam energy.", nameof(infraredCut));
        return Require.Defined(form, nameof(form)) == Normalisation.HalfEpsilon
            ? Physics.Screening.normalisationHalfEpsilon(gammaShift, infraredCut)
            : Physics.Screening.normalisationEpsilon(gammaShift, infraredCut);
    }

    /// <summary>(|t|/s)^(3α₀/4π), the factor of one screened line, with s and t in GeV².</summary>
    public static double ScaleFactor(double s, double t) =>
        Physics.Screening.scaleFactor(
            Require.Positive(s, double.MaxValue, "It is in GeV².", nameof(s)),
            Require.Between(t, -s, s, "The order is s, then t.", nameof(t)));

    /// <summary>What stands for c or d on a line that is not screened: the beam's energy and mass, along x. The beams must be in their rest frame.</summary>
    public static FourMomentum FictitiousElectron(FourMomentum beam) =>
        beam.MassSquared >= 0 && beam.E >= beam.Mass
            ? Physics.Screening.fictitiousElectron(beam.E, beam.Mass)
            : throw new EcsException($"{beam} is no beam particle. Make one with FourMomentum.OnShell.");
}
