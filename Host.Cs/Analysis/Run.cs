using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>
/// A calculation: final states, beams and settings, with the cuts and histograms booked on them. Lambdas are called
/// from several threads and also during adaptation, so they must depend on the event alone.
/// </summary>
public sealed partial class Run
{
    private const double DefaultInfraredCut = 1e-6,
        PaperEnergyLoss = 0.99,
        DefaultCone = 10 * Math.PI / 180,
        DefaultTolerance = 1e-3;
    private const int DefaultOrder = 3;

    /// <summary>Canonical, and in a fixed order.</summary>
    private readonly int[][] states;
    private long? seed;

    // Until they are set, these follow the conventions of the parameters.
    private double? maxEnergyLoss;
    private Normalisation? normalisation;
    private Orientation? orientation;

    /// <summary>
    /// One final state, such as "e- ve~ u d~", with equal beams at this centre-of-mass energy in GeV.
    /// </summary>
    public Run(string finalState, double sqrtS)
        : this([finalState], sqrtS) { }

    /// <summary>One final state with these beams.</summary>
    public Run(string finalState, Beams beams)
        : this([finalState], beams) { }

    /// <summary>A sum of final states, with equal beams at this centre-of-mass energy in GeV.</summary>
    public Run(IEnumerable<string> finalStates, double sqrtS)
        : this(finalStates, Beams.Symmetric(sqrtS)) { }

    /// <summary>
    /// A sum of final states with these beams. States that the energy or the corrections close are left out and
    /// reported.
    /// </summary>
    public Run(IEnumerable<string> finalStates, Beams beams)
    {
        Beams = beams;
        var named = new SortedDictionary<string, int[]>(StringComparer.Ordinal);
        foreach (string text in Require.Given(finalStates))
        {
            int[] state = FinalState.canonical(StateParser.Parse(text));
            if (!named.TryAdd(StateParser.Name(state), state))
                throw new EcsException(
                    $"The final state '{text}' is in the sum twice, and would count double. The order of its "
                        + "particles does not matter."
                );
        }

        states =
            named.Count > 0
                ? [.. named.Values]
                : throw new EcsException("A run needs at least one final state, such as \"e- ve~ u d~\".");
    }

    /// <summary>What reports and files call the run; by default its final state and energy.</summary>
    public string Name
    {
        get =>
            field
            ?? FormattableString.Invariant(
                $"{(states.Length == 1 ? StateParser.Name(states[0]) : $"{states.Length} final states")} at {Beams.SqrtS:G6} GeV"
            );
        set => field = Require.Name(value, "run");
    }

    /// <summary>The beams' energies, spread, spectrum and crossing angle.</summary>
    public Beams Beams { get; set => field = Require.Given(value, nameof(Beams)); }

    /// <summary>The mean helicities of the e⁻ and e⁺ beams, each from −1 (left-handed) to +1.</summary>
    public (double Minus, double Plus) Polarisation { get; set => field = Beams.CheckPolarisation(value); }

    /// <summary>The inputs of the theory; <see cref="Parameters.Default"/> unless set.</summary>
    public Parameters Parameters { get; set => field = Require.Given(value, nameof(Parameters)); } = Parameters.Default;

    /// <summary>The model of radiation; the paper's screened YFS photons unless set.</summary>
    public Isr Isr { get; set => field = Require.Defined(value); } = Isr.Yfs;

    /// <summary>Whether a forward electron or positron screens its beam's radiation; true unless set.</summary>
    public bool Screening { get; set; } = true;

    /// <summary>
    /// Whether a photon of low virtuality couples with α at its own scale; true unless set. It acts without radiation
    /// too. With <see cref="Conventions.Paper"/> only the photon of a screened line does.
    /// </summary>
    public bool RunningAlpha { get; set; } = true;

    /// <summary>The factors on top of the tree-level matrix element; all unless set.</summary>
    public Corrections Corrections
    {
        get;
        set => field = (value & ~Corrections.All) == 0 ? value : Require.Defined(value);
    } = Corrections.All;

    /// <summary>
    /// ε: photons are generated above ε times the beam energy; 1e-6 unless set. The energy of softer ones is
    /// neglected, and a run warns if that matters.
    /// </summary>
    public double InfraredCut
    {
        get;
        set => field = Require.Between(value, 1e-15, 1e-2, "It is a fraction of the beam energy.");
    } = DefaultInfraredCut;

    /// <summary>The largest v = 1 − s′/s. Unless set it is 1, or 0.99 with <see cref="Conventions.Paper"/>.</summary>
    public double MaxEnergyLoss
    {
        get => maxEnergyLoss ?? (FollowsPaper && !IsCoherent ? PaperEnergyLoss : 1);
        set => maxEnergyLoss = Require.Positive(value, 1, "It is the largest v = 1 − s′/s.");
    }

    /// <summary>The order in α of the leading-log YFS residuals, from 0 to 3; 3 unless set.</summary>
    public int ResidualOrder { get; set => field = (int)Require.Between(value, 0, 3); } = DefaultOrder;

    /// <summary>
    /// The half-angle around a beam, in radians, within which a lepton of its kind screens it; 10° unless set.
    /// </summary>
    public double ScreeningCone
    {
        get;
        set => field = Require.Positive(value, Math.PI, "It is in radians: 10° is 0.1745.");
    } = DefaultCone;

    /// <summary>
    /// The soft logarithm in the screening weight. Unless set it is ln ε, or ln(ε/2) with
    /// <see cref="Conventions.Paper"/>.
    /// </summary>
    public Normalisation Normalisation
    {
        get => normalisation ?? (FollowsPaper ? Normalisation.HalfEpsilon : Normalisation.Epsilon);
        set => normalisation = Require.Defined(value);
    }

    /// <summary>
    /// How the hard event takes the photons' recoil. Unless set each line takes its own, or with
    /// <see cref="Conventions.Paper"/> the event keeps its smallest transfer.
    /// </summary>
    public Orientation Orientation
    {
        get => orientation ?? (FollowsPaper ? Orientation.KeepSmallestTransfer : Orientation.EachLine);
        set => orientation = Require.Defined(value);
    }

    /// <summary>
    /// The seed of the random numbers; 1 unless set. The command line's <c>--seed</c> takes precedence.
    /// </summary>
    public long Seed
    {
        get => Session.Current.Options.Seed ?? seed ?? 1;
        set => seed = value;
    }

    /// <summary>
    /// The weights of the events from <see cref="GenerateEvents"/> and <see cref="Events"/>; all 1 unless set.
    /// </summary>
    public EventWeights EventWeights { get; set => field = Require.Defined(value); } = EventWeights.Unit;

    /// <summary>The share of σ that may lie above the ceiling of unweighting; 0.001 unless set.</summary>
    public double OverweightTolerance
    {
        get;
        set => field = Require.Between(value, 1e-6, 0.5, "It is a fraction of σ: 0.001 for 0.1 %.");
    } = DefaultTolerance;

    /// <summary>A run whose first seconds forecast a longer time than this is refused; one day unless set.</summary>
    public TimeSpan MaxDuration
    {
        get;
        set =>
            field =
                value > TimeSpan.Zero
                    ? value
                    : throw new EcsException("MaxDuration must be positive, such as TimeSpan.FromDays(3).");
    } = TimeSpan.FromDays(1);

    /// <summary>
    /// Whether to leave out the summary that <c>ecs</c> prints after the run. Warnings are printed all the same.
    /// </summary>
    public bool Quiet { get; set; }

    /// <summary>Keeps final pairs from radiating, to compare with programs in which they do not.</summary>
    internal bool OnlyBeamsRadiate { get; set; }

    private bool IsCoherent => Isr == Isr.Coherent;

    private bool FollowsPaper => Parameters.Conventions == Conventions.Paper;

    /// <summary>The run's name.</summary>
    public override string ToString() => Name;

    private Setting[] OfPaper(params Setting[] settings) => IsCoherent ? [] : settings;

    private IEnumerable<Setting> Describe() =>
        [
            Setting.Of(Beams.EnergyMinus),
            Setting.Of(Beams.EnergyPlus),
            Setting.Of(Beams.Spread.Minus),
            Setting.Of(Beams.Spread.Plus),
            Setting.Of(Beams.CrossingAngle),
            .. Beams.DescribeExtras(),
            Setting.Of(Polarisation.Minus),
            Setting.Of(Polarisation.Plus),
            Setting.Of(Isr),
            .. OfPaper(Setting.Of(Screening)),
            Setting.Of(RunningAlpha),
            Setting.Of(Corrections),
            Setting.Of(InfraredCut),
            .. OfPaper(
                Setting.Of(MaxEnergyLoss),
                Setting.Of(ResidualOrder),
                Setting.Of(ScreeningCone),
                Setting.Of(Normalisation),
                Setting.Of(Orientation)),
            .. Parameters.Describe(),
        ];
}
