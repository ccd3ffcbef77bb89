namespace EcsHybrid.Tests.Formulas;

/// <summary>
/// The physics is tested in F#. These tests see that C# reaches the right formula, and gets clear errors.
/// </summary>
public class FormulaTests
{
    private const double Mass = 0.00051099906;
    private const double AlphaOverPi = 1 / (137.03599976 * Math.PI);

    // The second row of reference/screening-integral.csv, where the three forms differ.
    private static readonly FourMomentum A = FourMomentum.OnShell(Mass, 0, 0, 249.99999999947775);
    private static readonly FourMomentum B = FourMomentum.OnShell(Mass, 0, 0, -249.99999999947775);
    private static readonly FourMomentum C = FourMomentum.OnShell(Mass, 4.5282797427902171e-05, -2.9040426526329457e-05, 146.54124135687087);
    private static readonly FourMomentum D = Screening.FictitiousElectron(A);
    private static readonly FourMomentum K = FourMomentum.OnShell(0, 0.3, 0.4, -1);

    [Fact]
    public void Each_form_of_the_integral_gives_its_reference_value()
    {
        Assert.Equal(-26.215634472, Screening.GammaShiftClosed(A, B, C, D) / AlphaOverPi, 1e-8);
        Assert.Equal(-26.2081906, Screening.GammaShiftPaper(A, B, C, D) / AlphaOverPi, 1e-6);
        Assert.Equal(-25.82034, Screening.GammaShift(A, B, C, D) / AlphaOverPi, 1e-4);
    }

    [Fact]
    public void The_coherent_formulas_have_the_soft_limits_of_dipoles()
    {
        FourMomentum soft = 1e-9 * K, muon = FourMomentum.OnShell(0.1, 20, 5, 100),
            antimuon = FourMomentum.OnShell(0.1, -3, 1, 0);
        FourMomentum lepton = FourMomentum.OnShell(Mass, 20, 5, 100);
        double beams = Dipole.SoftFactor(A, B, soft), pair = Dipole.SoftFactor(muon, antimuon, soft),
            unit = AlphaOverPi / (4 * Math.PI);
        Assert.Equal(1, unit * CoherentRadiation.FromBeams(A, B, soft) / beams, 1e-6);
        Assert.Equal(1, unit * CoherentRadiation.FromDecay((-1, muon), (1, antimuon), soft) / pair, 1e-6);
        Assert.Equal(1, unit * CoherentRadiation.FromLine(A, lepton, soft) / Dipole.SoftFactor(A, lepton, soft), 1e-6);
        Assert.Equal(
            Dipole.SoftFactor([(1, A), (-1, B), (-1, muon), (1, antimuon)], soft) / (beams + pair),
            CoherentRadiation.InterferenceWeight(soft, [(1, A), (-1, B)], [(-1, muon), (1, antimuon)]),
            1e-9);
        Assert.Equal(2 * (2 * Math.Log(500 / Mass) - 1), CoherentRadiation.Exponent(A, B), 1e-6);
        Assert.Equal(0.75, CoherentRadiation.PairCorrection(A, B), 1e-6);
        var refusal = Assert.Throws<EcsException>(() => CoherentRadiation.FromLine(A, 0.5 * A, 0 * K));
        Assert.Contains("spacelike", refusal.Message);
    }

    [Fact]
    public void The_real_weight_is_coherent_over_incoherent_emission()
    {
        double coherent = Dipole.SoftFactor([(1, A), (-1, B), (-1, C), (1, D)], K, massTerms: false);
        double incoherent = Dipole.SoftFactor(A, B, K, massTerms: false) + Dipole.SoftFactor(C, D, K, massTerms: false);
        Assert.Equal(coherent / incoherent, Screening.RealWeight(A, B, C, D, K), 1e-12);
        Assert.Equal(coherent / incoherent, Screening.SixChargeWeight(A, B, [(-1, C), (1, D)], K), 1e-12);
    }

    [Fact]
    public void Only_the_mass_terms_give_the_helicity_zero()
    {
        var along = FourMomentum.OnShell(0, 0, 0, 1);
        double peak = AlphaOverPi / (2 * Math.PI) * Dipole.Eikonal(A, B, along);
        Assert.Equal(1, Dipole.SoftFactor(A, B, along, massTerms: false) / peak, 1e-12);
        var slow = FourMomentum.OnShell(1, 0, 0, 2);
        var back = FourMomentum.OnShell(1, 0, 0, -2);
        Assert.Equal(0, Dipole.SoftFactor(slow, back, along), 1e-16);
        Assert.Equal(0, Dipole.SoftFactor([(1, slow), (-1, back)], along), 1e-16);
    }

    [Fact]
    public void The_normalisations_and_the_scale_factor_follow_their_formulas()
    {
        Assert.Equal(2000, Screening.NormalisationWeight(-1, 1e-3), 1e-9);
        Assert.Equal(1000, Screening.NormalisationWeight(-1, 1e-3, Normalisation.Epsilon), 1e-9);
        Assert.Equal(-7.5 * AlphaOverPi, Math.Log(Screening.ScaleFactor(100, -100 * Math.Exp(-10))), 1e-14);
    }

    [Fact]
    public void The_running_coupling_uses_the_given_masses()
    {
        Assert.Equal(132.0826, 1 / RunningCoupling.Alpha(-100), 0.013);
        double heavier = 1 / RunningCoupling.Alpha(-1e4, Parameters.Default.WithMass("mu-", 2 * Parameters.Default.Mass("mu-")));
        Assert.Equal(Math.Log(4) / (3 * Math.PI), heavier - 1 / RunningCoupling.Alpha(-1e4), 1e-5);
    }

    [Fact]
    public void Mistakes_get_a_remedy()
    {
        static void Says(string remedy, Func<object> call) => Assert.Contains(remedy, Assert.Throws<EcsException>(call).Message, StringComparison.Ordinal);

        Says("t = -Q²", () => RunningCoupling.Alpha(100));
        Says("incoming", () => Dipole.SoftFactor([(-1, A), (-1, C)], K));
        Says("1.0 / 3", () => Screening.SixChargeWeight(A, B, [(-1, C), (2 / 3, D), (1 / 3, D)], K));
        Says("OnShell", () => Screening.GammaShift(A, B, C, default));
        Says("OnShell", () => Screening.GammaShiftPaper(A, B, new FourMomentum(double.NaN, 0, 0, 1), D));
        Says("OnShell", () => Screening.RealWeight(A, B, C, D, default));
        Says("OnShell", () => Screening.FictitiousElectron(A - C));
        Says("s, then t", () => Screening.ScaleFactor(1, 36100));
        Says("share of the beam energy", () => Screening.NormalisationWeight(-0.03, 0));
    }
}
