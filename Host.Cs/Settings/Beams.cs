using EcsHybrid.Physics;
using Microsoft.FSharp.Core;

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

    /// <summary>The correlation between the two beams' <see cref="Spread"/>, from −1 to 1.</summary>
    public double SpreadCorrelation { get; init => field = Require.Between(value, -1, 1); }

    /// <summary>
    /// The energies after beamstrahlung, of which <see cref="EnergyMinus"/> and <see cref="EnergyPlus"/> are then the
    /// nominal ones. A <see cref="Spread"/> comes on top.
    /// </summary>
    public BeamSpectrum? Spectrum { get; init; }

    /// <summary>The Gaussian σ of the collision point in event files, in mm. T is c times its time.</summary>
    public (double X, double Y, double Z, double T) VertexSpread
    {
        get;
        init
        {
            static double Check(double size) => Require.Between(size, 0, 1e4, "It is in mm.", nameof(VertexSpread));
            field = (Check(value.X), Check(value.Y), Check(value.Z), Check(value.T));
        }
    }

    /// <summary>The full angle by which the beams miss being head on, in radians.</summary>
    public double CrossingAngle
    {
        get;
        init => field = Require.Between(value, 0, 1, "It is in radians: 0.083 for 83 mrad.");
    }

    /// <summary>The centre-of-mass energy of the mean beams, in GeV.</summary>
    public double SqrtS => ToSetup(null).SqrtS(Parameters.Default.Masses.ByCode[Particle.Electron]);

    /// <summary>Equal beams, head on, with this centre-of-mass energy in GeV.</summary>
    public static Beams Symmetric(double sqrtS)
    {
        Require.Between(sqrtS, 2 * LeastEnergy, Limits.SqrtS, "It is in GeV.", nameof(sqrtS));
        return new(sqrtS / 2, sqrtS / 2);
    }

    /// <summary>The spectrum at these energies, if there is one. Refuses settings that do not go together.</summary>
    internal FittedSpectrum? Check()
    {
        if (SpreadCorrelation != 0 && (Spread.Minus == 0 || Spread.Plus == 0))
            throw new EcsException(
                "SpreadCorrelation is set, but would have no effect: it needs a Spread of both beams.");
        FittedSpectrum? spectrum = Spectrum?.File.Fit(EnergyMinus, EnergyPlus, SqrtS);
        return spectrum is { HasSpread: true } && Spread != default
            ? throw new EcsException(
                $"The spectrum {Spectrum} reaches above the beams' energies, so it has their spread already. Leave "
                    + "Spread out.")
            : spectrum;
    }

    internal BeamSetup ToSetup(FittedSpectrum? spectrum) =>
        new(
            EnergyMinus,
            EnergyPlus,
            Spread.Minus,
            Spread.Plus,
            CrossingAngle,
            SpreadCorrelation,
            spectrum is null ? null : FSharpOption<BeamTable>.Some(spectrum.Table));

    /// <summary>These are listed only where they are set, so that earlier results match their runs.</summary>
    internal IEnumerable<Setting> DescribeExtras() =>
        [
            .. SpreadCorrelation != 0 ? new[] { Setting.Of(SpreadCorrelation, "Beams.SpreadCorrelation") } : [],
            .. Check() is { } spectrum ? new[] { new Setting("Beams.Spectrum", spectrum.Identity) } : [],
            .. VertexSpread is var (x, y, z, t) && VertexSpread != default
                ? new[] { new Setting("Beams.VertexSpread", FormattableString.Invariant($"{x}, {y}, {z}, {t}")) }
                : [],
        ];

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
