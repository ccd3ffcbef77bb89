namespace EcsHybrid;

/// <summary>
/// Soft-photon factors S̃: charges that change direction radiate photons with the density S̃(k) d³k/k⁰.
/// Momenta are in GeV, and every factor is in GeV⁻².
/// </summary>
public static class Dipole
{
    /// <summary>(pq) = p·q / ((k·p)(k·q)).</summary>
    public static double Eikonal(FourMomentum p, FourMomentum q, FourMomentum k) =>
        Formula.Finite(Physics.Dipole.eikonal(p, q, k));

    /// <summary>S̃ = (α₀/4π²) [2(pq) − (pp) − (qq)] of two opposite unit charges, or only its first term without mass terms.</summary>
    public static double SoftFactor(FourMomentum p, FourMomentum q, FourMomentum k, bool massTerms = true) =>
        Formula.Finite(massTerms ? Physics.Dipole.softFactor(p, q, k) : Physics.Dipole.softFactorWithoutMassTerms(p, q, k));

    /// <summary>S̃ = −(α₀/4π²) (Σ Zᵢ pᵢ/k·pᵢ)² of any set of charges, as in <c>SoftFactor([(1, a), (-1, b), (-1, c), (1, d)], k)</c>.</summary>
    /// <param name="charges">Each charge is in units of the positron's, reversed for an incoming particle, so they add up to zero.</param>
    /// <param name="k">The photon.</param>
    /// <param name="massTerms">False drops the terms m²/(k·p)², as the paper's weight does.</param>
    public static double SoftFactor(IEnumerable<(double Charge, FourMomentum Momentum)> charges, FourMomentum k, bool massTerms = true)
    {
        var neutral = Formula.Neutral(charges, "Reverse those of incoming particles: an e- beam counts as +1.");
        return Formula.Finite(
            massTerms ? Physics.Dipole.totalSoftFactor(neutral, k) : Physics.Dipole.totalSoftFactorWithoutMassTerms(neutral, k));
    }
}
