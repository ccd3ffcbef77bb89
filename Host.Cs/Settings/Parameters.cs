using System.Collections.Immutable;
using EcsHybrid.Physics;
using Microsoft.FSharp.Core;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// The inputs of the electroweak theory in the G_μ scheme, in GeV. Start from <see cref="Default"/> or
/// <see cref="Lep2"/> and change values by <c>with</c>.
/// </summary>
public sealed record Parameters
{
    private const string InGeV = "It is in GeV.";

    private readonly double? gammaW;
    private readonly double? alpha;

    /// <summary>Present-day values, and our best choices. The same as <c>new Parameters()</c>.</summary>
    public static Parameters Default { get; } = new();

    /// <summary>The values and the conventions of CERN-TH/2002-195.</summary>
    public static Parameters Lep2 { get; } = From(Electroweak.lep2);

    /// <summary>
    /// Whose choices hold for the running coupling, the Yukawa couplings, and each setting of a <see cref="Run"/> that
    /// the script leaves alone.
    /// </summary>
    public Conventions Conventions { get; init => field = Require.Defined(value); } = Conventions.Default;

    /// <summary>The Fermi constant G_μ, in GeV⁻².</summary>
    public double GFermi
    {
        get;
        init => field = Require.Between(value, 1e-7, 1e-3, "It is in GeV⁻², near 1.166e-5.");
    } = 1.1663788e-5;

    /// <summary>The mass of the W.</summary>
    public double MassW { get; init => field = Require.Between(value, 1, 1e4, InGeV); } = 80.3692;

    /// <summary>
    /// The width of the W. Unless set it is 3 G_μ M_W³/(2√2 π) · (1 + 2α_s/3π), and follows those three.
    /// </summary>
    public double GammaW
    {
        get => gammaW ?? Electroweak.widthW(GFermi, MassW, AlphaS);
        init => gammaW = Require.Between(value, 0, 1e3, InGeV);
    }

    /// <summary>The mass of the Z.</summary>
    public double MassZ { get; init => field = Require.Between(value, 1, 1e4, InGeV); } = 91.1880;

    /// <summary>The width of the Z.</summary>
    public double GammaZ { get; init => field = Require.Between(value, 0, 1e3, InGeV); } = 2.4955;

    /// <summary>The mass of the Higgs boson.</summary>
    public double MassH { get; init => field = Require.Between(value, 1, 1e4, InGeV); } = 125.20;

    /// <summary>The width of the Higgs boson.</summary>
    public double GammaH { get; init => field = Require.Between(value, 0, 1e3, InGeV); } = 0.0041;

    /// <summary>Whether graphs with a Higgs boson are included.</summary>
    public bool Higgs { get; init; } = true;

    /// <summary>
    /// Whether states of four quarks have graphs with a gluon, which couples with <see cref="AlphaS"/>.
    /// </summary>
    public bool Gluons { get; init; }

    /// <summary>The graphs that are included; all unless set.</summary>
    public GraphSet Graphs { get; init => field = Require.Defined(value); }

    /// <summary>The strong coupling at M_Z, for gluons, Γ_W, the QCD factors and the quarks' running masses.</summary>
    public double AlphaS { get; init => field = Require.Between(value, 0, 1); } = 0.1180;

    /// <summary>
    /// The coupling at every vertex but a real photon's, where <see cref="Run.RunningAlpha"/> does not replace it.
    /// Unless set it is α_Gμ = √2 G_μ M_W² sin²θ_W/π, and follows G_μ, M_W and M_Z.
    /// </summary>
    public double Alpha
    {
        get => alpha ?? Electroweak.alphaGmu(GFermi, MassW, MassZ);
        init => alpha = Require.Between(value, 1e-4, 0.1, "Give α itself, such as 1 / 137.036, and not its inverse.");
    }

    /// <summary>The coupling of every real photon, and of the QED corrections that go with it; α₀ unless set.</summary>
    public double PhotonAlpha
    {
        get;
        init => field = Require.Between(value, 1e-9, 0.02, "Give α itself, such as 1 / 137.036, and not its inverse.");
    } = Constants.Alpha0;

    /// <summary>How the widths enter.</summary>
    public WidthScheme WidthScheme { get; init => field = Require.Defined(value); } = WidthScheme.ComplexMass;

    /// <summary>Quark mixing.</summary>
    public CkmMatrix Ckm { get; init => field = Require.Given(value, nameof(Ckm)); } = new();

    /// <summary>Anomalous triple gauge couplings; all zero by default.</summary>
    public AnomalousCouplings Couplings { get; init => field = Require.Given(value, nameof(Couplings)); } = new();

    internal MassTable Masses { get; private init; } =
        new([
            0,
            0.0047,
            0.00216,
            0.0935,
            1.273,
            4.183,
            172.57,
            0,
            0,
            0,
            0,
            0.00051099895,
            0,
            0.1056583755,
            0,
            1.77693,
            0,
        ]);

    /// <summary>NaN where none is set.</summary>
    private MassTable YukawaMasses { get; init; } = new([.. Enumerable.Repeat(double.NaN, 17)]);

    /// <summary>The mass of a fermion, such as "mu-" or "u".</summary>
    public double Mass(string particle) => Masses.ByCode[StateParser.Flavour(particle)];

    /// <summary>A copy with another mass for a fermion and its antiparticle.</summary>
    public Parameters WithMass(string particle, double mass)
    {
        int code = StateParser.Flavour(particle);
        if (Particle.isNeutrino(code))
            return mass == 0
                ? this
                : throw new EcsException($"Neutrinos are massless here, so the mass of {particle} must stay 0.");
        Require.Between(
            mass,
            1e-6,
            1e4,
            "It is in GeV, and it is what keeps collinear rates finite.",
            $"The mass of {particle}");
        return this with { Masses = new(Masses.ByCode.SetItem(code, mass)) };
    }

    /// <summary>
    /// The mass in a fermion's coupling to the Higgs boson. Unless set, a quark's is its mass run to M_H, or with
    /// <see cref="Conventions.Paper"/> its plain mass.
    /// </summary>
    public double YukawaMass(string particle) => Physics.Higgs.yukawaMass(Unchecked(), CoupledToHiggs(particle));

    /// <summary>A copy with another mass in a fermion's coupling to the Higgs boson.</summary>
    public Parameters WithYukawaMass(string particle, double mass)
    {
        Require.Between(mass, 0, 1e4, InGeV, $"The Yukawa mass of {particle}");
        return this with { YukawaMasses = new(YukawaMasses.ByCode.SetItem(CoupledToHiggs(particle), mass)) };
    }

    /// <summary>Its values, the derived ones too.</summary>
    public override string ToString() =>
        string.Join(", ", Describe().Select(setting => $"{setting.Key} = {setting.Value}"));

    internal IEnumerable<Setting> Describe() =>
        [
            Setting.Of(Conventions),
            Setting.Of(GFermi),
            Setting.Of(MassW),
            Setting.Of(GammaW),
            Setting.Of(MassZ),
            Setting.Of(GammaZ),
            Setting.Of(Higgs),
            Setting.Of(MassH),
            Setting.Of(GammaH),
            Setting.Of(AlphaS),
            Setting.Of(Alpha),
            Setting.Of(1 - MassW * MassW / (MassZ * MassZ), "Sin2ThetaW"),
            Setting.Of(WidthScheme),

            // These are listed only where they are set, so that earlier results still match their runs.
            .. Gluons ? new[] { Setting.Of(Gluons) } : [],
            .. Graphs != GraphSet.All ? new[] { Setting.Of(Graphs) } : [],
            .. PhotonAlpha != Constants.Alpha0 ? new[] { Setting.Of(PhotonAlpha) } : [],
            .. Particle
                .flavours.Where(code => !Particle.isNeutrino(code))
                .Select(code => Setting.Of(Masses.ByCode[code], $"Mass({Particle.name(code)})")),
            .. Particle
                .flavours.Where(CouplesToHiggs)
                .Select(Particle.name)
                .Select(name => Setting.Of(YukawaMass(name), $"YukawaMass({name})")),
            Setting.Of(Ckm.Ud),
            Setting.Of(Ckm.Us),
            Setting.Of(Ckm.Ub),
            Setting.Of(Ckm.Cd),
            Setting.Of(Ckm.Cs),
            Setting.Of(Ckm.Cb),
            .. Enum.GetValues<Coupling>().Select(coupling => Setting.Of(Couplings[coupling], $"Couplings.{coupling}")),
        ];

    internal Model ToModel()
    {
        if (MassW >= MassZ)
            throw new EcsException(
                Invariant($"MassW ({MassW}) must be below MassZ ({MassZ}), since sin²θ_W = 1 − M_W²/M_Z²."));
        if (GammaW >= MassW || GammaZ >= MassZ || GammaH >= MassH)
            throw new EcsException(
                "A boson's width must be below its mass. Check GammaW, GammaZ and GammaH, which are in GeV.");
        return Unchecked();
    }

    /// <summary>Each setting that differs from both presets, and the model without that change.</summary>
    internal IEnumerable<(string Setting, Model Without)> Changes()
    {
        Parameters preset = Conventions == Conventions.Paper ? Lep2 : Default;
        (string Setting, Func<Parameters, Parameters> Reset)[] settings =
        [
            (nameof(GFermi), p => this with { GFermi = p.GFermi }),
            (nameof(MassH), p => this with { MassH = p.MassH }),
            (nameof(GammaH), p => this with { GammaH = p.GammaH }),
            (nameof(AlphaS), p => this with { AlphaS = p.AlphaS }),
            (nameof(Gluons), p => this with { Gluons = p.Gluons }),
            (nameof(PhotonAlpha), p => this with { PhotonAlpha = p.PhotonAlpha }),
            (nameof(Ckm), p => this with { Ckm = p.Ckm }),
            (nameof(Couplings), p => this with { Couplings = p.Couplings }),
            (nameof(WithMass), p => this with { Masses = p.Masses }),
            (nameof(WithYukawaMass), p => this with { YukawaMasses = p.YukawaMasses }),
        ];
        return settings
            .Where(setting => setting.Reset(Default) != this && setting.Reset(Lep2) != this)
            .Select(setting => (setting.Setting, setting.Reset(preset).Unchecked()));
    }

    private static bool CouplesToHiggs(int code) => !Particle.isNeutrino(code) && code is not (Particle.Electron or 6);

    private static int CoupledToHiggs(string particle) =>
        StateParser.Flavour(particle) is var code && CouplesToHiggs(code)
            ? code
            : throw new EcsException(
                $"The Higgs boson does not couple to {particle} here. Name a muon, a tau, or one of u, d, s, c and b.");

    private Model Unchecked()
    {
        AnomalousCouplings c = Couplings;
        return new Model(
            GFermi,
            MassW,
            GammaW,
            MassZ,
            GammaZ,
            MassH,
            GammaH,
            Higgs,
            Gluons,
            Graphs,
            AlphaS,
            Alpha,
            PhotonAlpha,
            Masses.ByCode,
            [.. YukawaMasses.ByCode.Select(mass => double.IsNaN(mass) ? null : FSharpOption<double>.Some(mass))],
            [Ckm.Ud, Ckm.Us, Ckm.Ub, Ckm.Cd, Ckm.Cs, Ckm.Cb],
            WidthScheme,
            new TripleGauge(c.DeltaG1Z, c.DeltaKappaGamma, c.DeltaKappaZ, c.LambdaGamma, c.LambdaZ),
            Conventions);
    }

    private static Parameters From(Model model) =>
        new()
        {
            Conventions = model.Conventions,
            GFermi = model.GFermi,
            MassW = model.MassW,
            MassZ = model.MassZ,
            GammaZ = model.WidthZ,
            MassH = model.MassH,
            GammaH = model.WidthH,
            AlphaS = model.AlphaS,
            Masses = new(model.Masses),
            Ckm = new()
            {
                Ud = model.Ckm[0],
                Us = model.Ckm[1],
                Ub = model.Ckm[2],
                Cd = model.Ckm[3],
                Cs = model.Ckm[4],
                Cb = model.Ckm[5],
            },
        };

    /// <summary>Masses by |PDG code|, compared by value.</summary>
    internal readonly record struct MassTable(ImmutableArray<double> ByCode)
    {
        public bool Equals(MassTable other) => ByCode.SequenceEqual(other.ByCode);

        public override int GetHashCode() => ByCode.Sum().GetHashCode();
    }
}
