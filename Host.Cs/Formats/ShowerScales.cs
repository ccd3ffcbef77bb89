using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>
/// Where a shower starts for each charged fermion, if the event has no final-state radiation. One scale for the whole
/// event would have a lost electron radiate into the gap that its screening leaves.
/// </summary>
internal sealed class ShowerScales(double screeningCone)
{
    /// <summary>In GeV, and below any shower's cut-off. Pythia takes 0 for no scale at all.</summary>
    public const double Silent = 1e-12;

    private readonly double coneRatio = Math.Pow(Math.Tan(screeningCone / 2), 2);

    /// <summary>In GeV; null for a neutral particle, and where the shower starts at the parent's mass.</summary>
    public double? Of(EventRecord record, int leg)
    {
        int code = record.Code(leg);
        FourMomentum[] momenta = record.Momenta;
        double transfer = double.PositiveInfinity;
        if (Math.Abs(code) == Particle.Electron)
        {
            // In the beams' rest frame tan²(θ/2) = p·a/p·b, and |t| = 2p·a.
            int own = code > 0 ? 0 : 1;
            transfer = 2 * momenta[leg].Dot(momenta[own]);
            if (transfer < 2 * coneRatio * momenta[leg].Dot(momenta[1 - own]))
                return Silent;
        }

        return Particle.charge3(code) == 0 || record.Parent(leg) >= 0 ? null
            : Particle.isQuark(code) ? record.Details.Scale
            : Math.Sqrt(Math.Min(transfer, 2 * momenta[0].Dot(momenta[1])));
    }
}
