using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>
/// The two beams in the detector's frame. The e⁻ goes towards +z. With a crossing angle the z axis bisects it, and both
/// beams have p_x &gt; 0.
/// </summary>
public sealed record Beams
{
    private const double LeastEnergy = 1e-3;

    /// <summary>Beams of these energies in GeV, head on and without spread.</summary>
    public Beams(double energyMinus, double energyPlus) => (EnergyMinus, EnergyPlus) = (energyMinus, energyPlus);

    /// <summary>SuperKEKB at Belle II: 7 GeV e⁻ on 4 GeV e⁺, crossing at 83 mrad, without spread.</summary>
    public static Beams BelleII { get; } = new(7, 4) { CrossingAngle = 0.083 };

    /// <summary>The mean energy of the e⁻ beam, in GeV.</summary>
    public double EnergyMinus
    {
        get;
        init => field = Require.Between(value, LeastEnergy, Limits.SqrtS / 2, "It is in GeV.");
    }

    /// <summary>The mean energy of the e⁺ beam, in GeV.</summary>
    public double EnergyPlus
    {
        get;
        init => field = Require.Between(value, LeastEnergy, Limits.SqrtS / 2, "It is in GeV.");
    }

    /// <summary>The Gaussian σ of each beam's energy, as a fraction of that energy.</summary>
    public (double Minus, double Plus) Spread
    {
        get;
        init
        {
            const string hint = "It is a fraction of the beam energy: 0.001 for 0.1 %.";
            field = (Require.Between(value.Minus, 0, 0.05, hint), Require.Between(value.Plus, 0, 0.05, hint));
        }
    }

    /// <summary>The full angle by which the beams miss being head on, in radians.</summary>
    public double CrossingAngle
    {
        get;
        init => field = Require.Between(value, 0, 1, "It is in radians: 0.083 for 83 mrad.");
    }

    /// <summary>The centre-of-mass energy of the mean beams, in GeV.</summary>
    public double SqrtS => ToSetup().SqrtS(Parameters.Default.Masses.ByCode[Particle.Electron]);

    /// <summary>Equal beams, head on, with this centre-of-mass energy in GeV.</summary>
    public static Beams Symmetric(double sqrtS)
    {
        Require.Between(sqrtS, 2 * LeastEnergy, Limits.SqrtS, "It is in GeV.", nameof(sqrtS));
        return new(sqrtS / 2, sqrtS / 2);
    }

    internal BeamSetup ToSetup() => new(EnergyMinus, EnergyPlus, Spread.Minus, Spread.Plus, CrossingAngle);

    internal static (double, double) CheckPolarisation((double Minus, double Plus) value)
    {
        return (Check(value.Minus), Check(value.Plus));

        static double Check(double helicity) =>
            Require.Between(
                helicity,
                -1,
                1,
                Math.Abs(helicity) <= 100
                    ? FormattableString.Invariant($"It is a fraction, not a percentage: write {helicity / 100}.")
                    : "",
                "Polarisation");
    }
}
