using EcsHybrid.Physics;
using static System.FormattableString;

namespace EcsHybrid;

// How a run starts: it checks itself, and hands the session a prepared run that no later change can touch.
public sealed partial class Run
{
    /// <summary>
    /// Adapts, then runs until the cross section has a relative error, and any bins theirs, or for a number of trials.
    /// Give one of the two.
    /// </summary>
    /// <param name="precision">The relative error, such as 1e-3.</param>
    /// <param name="events">The number of weighted trials, those that fail the cuts included.</param>
    public Result Generate(double? precision = null, long? events = null) =>
        Session.Current.Generate(
            Prepare(
                (precision, events) switch
                {
                    (double error, null) => Goal.ToPrecision(error),
                    (null, long trials) => Goal.ToTrials(trials),
                    _ => throw new EcsException(
                        "Generate needs one goal: either Generate(precision: 1e-3) or Generate(events: 1_000_000)."
                    ),
                }
            )
        );

    /// <summary>
    /// Makes exactly this many events, with the weights of <see cref="EventWeights"/>, and streams them to each file:
    /// .lhe, .hepmc or .hepmc2, with or without .gz, or .parquet. The result's histograms are filled with all weighted
    /// trials.
    /// </summary>
    public Result GenerateEvents(long count, params IEnumerable<string> files) =>
        Session.Current.Generate(
            Prepare(Goal.ToEvents(count, EventWeights, OverweightTolerance, [.. Require.Given(files)]))
        );

    /// <summary>
    /// This many events, made as the loop asks for them. They are those that <see cref="GenerateEvents"/> writes.
    /// </summary>
    public IEnumerable<Event> Events(long count) =>
        EventLoop.Events(Session.Current, Prepare(Goal.ToEvents(count, EventWeights, OverweightTolerance, [])));

    /// <summary>
    /// Makes one event again from its <see cref="Event.Number"/>, with the weights of its trial in pb. The settings,
    /// the cuts and the seed must be those that made it. It adapts again, but runs no trial of the result but that one.
    /// </summary>
    public Event Replay(long number) => EventLoop.Replay(Session.Current, Prepare(Goal.ToTrials(1)), number);

    /// <summary>
    /// Seeds that lie 2³² apart keep the points of a scan clear of any seed that a user counts up to.
    /// </summary>
    internal PreparedRun ForScan(Goal goal, int point) => Prepare(goal, (long)point << 32) with { Quiet = true };

    internal PreparedRun Prepare(Goal goal, long seedOffset = 0)
    {
        CheckConflicts();
        goal = goal with { Bins = [.. binGoals] };
        if (seed is long own && own != Seed)
            Session.Current.NoteOnce(Invariant($"--seed {Seed} takes the place of the script's Seed."));
        CouplingGrid? grid = polynomial is null ? null : new(polynomial, Parameters.Couplings.ToArray());
        Parameters[] varied = [.. variations.Select(variation => Varied(variation.Name, variation.Change))];
        IEnumerable<Parameters> points = (grid?.Points() ?? []).Select(point => Parameters with { Couplings = point });
        Model model = ModelOf(Parameters);
        FittedSpectrum? spectrum = Beams.Check();
        BeamSetup beams = Beams.ToSetup(spectrum);
        double sqrtS = beams.SqrtS(model.MassOf(Particle.Electron));
        (int[][] open, string[] notes) = OpenStates(model, beams);
        var setup = new Setup(
            open,
            model,
            [.. varied.Concat(points).Select(ModelOf)],
            Corrections,
            Isr,
            Screening,
            RunningAlpha,
            Normalisation,
            Orientation,
            InfraredCut,
            MaxEnergyLoss,
            ResidualOrder,
            ScreeningCone,
            Polarisation.Minus,
            Polarisation.Plus,
            beams,
            OnlyBeamsRadiate,
            points.Count()
        );
        string[] names = [.. open.Select(StateParser.Name)];
        long effectiveSeed = unchecked(Seed + seedOffset);
        Setting[] settings =
        [
            new("Version", Product.Version),
            new("FinalStates", string.Join(", ", names)),
            Setting.Of(sqrtS, "SqrtS"),
            .. Describe(),
            .. variations.Zip(varied, (variation, p) =>
                new Setting(
                    $"{SettingKeys.Vary}({variation.Name})",
                    string.Join(", ", p.Describe().Except(Parameters.Describe()).Select(s => $"{s.Key} = {s.Value}"))
                )
            ),
            .. grid is null ? [] : new[] { new Setting(nameof(Polynomial), string.Join(", ", grid.Couplings)) },
            Setting.Of(effectiveSeed, SettingKeys.Seed),
            .. goal.Describe(),
            .. binGoals.Select(bins => Setting.Of(bins.Precision, $"BinPrecision({histograms[bins.Histogram].Name})")),
        ];
        var plan = new RunPlan(
            Name,
            sqrtS,
            settings,
            names,
            [.. Weight.Standard, .. MethodWeights, .. variations.Select(variation => variation.Name)],
            ListedWeights(open),
            grid,
            [.. cuts.Select(cut => cut.Name)],
            [.. selections.Select(selection => selection.Name)],
            [.. histograms.Select(h => h.Plan)],
            [.. means.Select(mean => mean.Name)],
            [.. correlations]
        );
        return new PreparedRun(
            setup,
            plan,
            new CellMap(plan),
            [.. cuts],
            [.. selections],
            [.. histograms],
            [.. means],
            goal,
            effectiveSeed,
            [
                .. notes,
                .. spectrum?.Notes ?? [],
                .. IdleVertex(goal),
                .. goal.Files.Select(PythiaSettings.NameWarning).OfType<string>(),
                .. IdleSettings(setup),
                .. ParameterChecks.Of(setup, Parameters, variations.Select(variation => variation.Name).Zip(varied)),
                .. ParameterChecks.OfPolynomial(setup, points),
            ],
            MaxDuration,
            Quiet
        )
        {
            VertexSpread = Beams.VertexSpread,
        };
    }

    private static Model ModelOf(Parameters parameters) =>
        parameters.GammaW > 0 && parameters.GammaZ > 0 && (parameters.GammaH > 0 || !parameters.Higgs)
            ? parameters.ToModel()
            : throw new EcsException(
                "A run needs GammaW, GammaZ and GammaH above 0, or its resonances cannot be integrated. Only a "
                    + "MatrixElement takes zero widths."
            );

    private Parameters Varied(string name, Func<Parameters, Parameters> change)
    {
        Parameters varied = Require.Given(change(Parameters), $"The variation {name}");
        if (varied.PhotonAlpha != Parameters.PhotonAlpha && Isr != Isr.None)
            throw new EcsException(
                $"The variation '{name}' has another PhotonAlpha than the run, so it cannot share its radiated "
                    + "photons. Make a run of its own.");
        return varied.Masses == Parameters.Masses
            ? varied with { Conventions = Parameters.Conventions }
            : throw new EcsException(
                $"The variation '{name}' has other fermion masses than the run, so it cannot share its events. Derive it from the run's parameters: run.Vary(\"{name}\", p => p with {{ ... }})."
            );
    }

    private (int[][] Open, string[] Notes) OpenStates(Model model, BeamSetup beams)
    {
        double electron = model.MassOf(Particle.Electron);
        if (Math.Min(beams.EnergyMinus, beams.EnergyPlus) <= 2 * electron)
            throw new EcsException("Each beam's energy must be more than twice the electron's mass. Both are in GeV.");
        double sqrtS = beams.SqrtS(electron);
        int[][] heavy = [.. states.Where(state => state.Sum(model.MassOf) >= sqrtS)];
        int[][] mixed = Corrections.HasFlag(Corrections.Ckm)
            ? []
            : [.. states.Except(heavy).Where(FinalState.needsMixing)];
        int[][] outside = model.Graphs == GraphSet.All
            ? []
            : [.. states.Except(heavy).Except(mixed).Where(state => FinalState.graphCount(model, true, state) == 0)];
        int[][] open = [.. states.Except(heavy).Except(mixed).Except(outside)];
        if (open.Length == 0 && outside.Length > 0)
            throw StateParser.NoGraphIn(model.Graphs, List(outside));
        if (open.Length == 0)
            throw new EcsException(
                mixed.Length > 0
                    ? $"The final state '{StateParser.Name(mixed[0])}' has no graph without quark mixing. Add "
                        + "Corrections.Ckm to Corrections."
                    : Invariant(
                        $"√s = {sqrtS:G6} GeV is not above the threshold of {heavy.Min(state => state.Sum(model.MassOf)):G6} GeV for {List(heavy)}. Raise the energy, which is in GeV."
                    )
            );
        string?[] notes =
        [
            heavy.Length == 0
                ? null
                : Invariant($"Left out of the sum, as √s = {sqrtS:G6} GeV is below their threshold: {List(heavy)}."),
            mixed.Length == 0
                ? null
                : $"Left out of the sum, as they have no graph without Corrections.Ckm: {List(mixed)}.",
            outside.Length == 0
                ? null
                : $"Left out of the sum, as they have no graph in GraphSet.{model.Graphs}: {List(outside)}.",
        ];
        return (open, [.. notes.OfType<string>()]);

        static string List(int[][] closed) => Require.Some([.. closed.Select(StateParser.Name)], 12);
    }

    private string[] MethodWeights => IsCoherent ? Weight.OfCoherent : [];

    private static bool HasCharge(int[] state) => state.Any(code => Particle.charge3(code) != 0);

    private int[] ListedWeights(int[][] open)
    {
        bool screened = HasLine(open) && Screening && Isr is Isr.Yfs or Isr.Collinear,
            running = RunningAlpha && (FollowsPaper && !IsCoherent ? HasLine(open) : open.Any(HasCharge));
        bool[] differs = [true, screened, running, screened && running, screened && Isr == Isr.Yfs];
        int count = differs.Length + MethodWeights.Length + variations.Count;
        return [.. Enumerable.Range(0, count).Where(i => i >= differs.Length || differs[i])];
    }
}
