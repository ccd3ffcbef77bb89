namespace EcsHybrid;

/// <summary>
/// What a run found, under one of its weights: at first the default. <c>result[name]</c> and <see cref="At"/> show the
/// same trials under another.
/// </summary>
public sealed class Result
{
    private readonly Estimator estimator;
    private bool warnedOfDistance;

    internal Result(RunRecord record)
        : this(new Estimator(record)) { }

    private Result(Estimator estimator) => this.estimator = estimator;

    /// <summary>The run's name.</summary>
    public string Name => Plan.Name;

    /// <summary>The nominal centre-of-mass energy, in GeV.</summary>
    public double SqrtS => Plan.SqrtS;

    /// <summary>The cross section after all cuts and selections.</summary>
    public CrossSection CrossSection => new(estimator.Measure(CellMap.Total));

    /// <summary>
    /// The relative change of the cross section in the other <see cref="Normalisation"/>; 0 without screening. With
    /// <see cref="Isr.Coherent"/> it is the changes under <see cref="Weight.OtherBoxes"/>,
    /// <see cref="Weight.OtherVertices"/> and <see cref="Weight.OtherHardPhoton"/>, added in quadrature.
    /// </summary>
    public double MethodUncertainty =>
        Plan.IsCoherent()
            ? Math.Sqrt(Weight.CoherentChanges.Select(ChangeUnder).Sum(change => change * change))
            : ChangeUnder(Weight.OtherNormalisation);

    /// <summary>
    /// False if the weights of this cross section are worth under 100 events, or a few make its variance.
    /// </summary>
    public bool IsReliable => estimator.IsReliable(estimator.Cell(CellMap.Total));

    /// <summary>The number of trials, those of adaptation aside.</summary>
    public long Trials => Record.Tally.Trials;

    /// <summary>The trials that passed every cut and selection.</summary>
    public long Accepted => Record.Tally.Passed[^1];

    /// <summary>
    /// False if the run was interrupted. Its numbers are then valid, but less precise than was asked.
    /// </summary>
    public bool IsComplete => Record.Complete;

    /// <summary>Every reason to distrust the numbers. They are also printed when the run ends.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. Record.Notes, .. Diagnosis.Of(new Estimator(Record))];

    /// <summary>Every input of the run, derived ones too.</summary>
    public IReadOnlyList<Setting> Settings => field ??= [.. Plan.Settings, .. Record.DescribeStreams()];

    /// <summary>The weight that this result shows.</summary>
    public string WeightName => estimator.WeightName;

    /// <summary>
    /// The default weight, the other standard ones where their switch has an effect, and the variations.
    /// </summary>
    public IReadOnlyList<string> WeightNames => field ??= [.. Plan.ListedWeights.Select(i => Plan.Weights[i])];

    /// <summary>Each final state's part.</summary>
    public IReadOnlyList<StateResult> States =>
        field ??= [
            .. Plan.States.Select(
                (name, i) =>
                    new StateResult(
                        name,
                        new(estimator.Measure(estimator.Map.State(i))),
                        (long)estimator.Cell(estimator.Map.State(i))[CellMap.Entries])
                    {
                        IsReliable = estimator.IsReliable(estimator.Cell(estimator.Map.State(i))),
                    }),
        ];

    /// <summary>The trials inside phase space, then what each cut and each selection leaves.</summary>
    public IReadOnlyList<CutStep> CutFlow =>
        field ??= [
            .. Plan
                .Cuts.Concat(Plan.Selections)
                .Prepend("inside phase space")
                .Select((name, step) => new CutStep(name, Record.Tally.Passed[step], After(step))),
        ];

    /// <summary>The histograms of one axis, in the order of booking.</summary>
    public IReadOnlyList<Histogram> Histograms => field ??= [.. WithAxes(1).Select(i => new Histogram(estimator, i))];

    /// <summary>The histograms of two axes, in the order of booking.</summary>
    public IReadOnlyList<Histogram2D> Histograms2D =>
        field ??= [.. WithAxes(2).Select(i => new Histogram2D(estimator, i))];

    /// <summary>The means, in the order of booking. One that no event entered is NaN.</summary>
    public IReadOnlyList<MeanResult> Means =>
        field ??= [.. Plan.Means.Select((name, i) => MeanOf(name, estimator.Map.Mean(i)))];

    /// <summary>
    /// The share of the cross section that comes from each range of |w|/⟨|w|⟩, under the default weight.
    /// </summary>
    public Series WeightDistribution => field ??= Diagnosis.WeightDistribution(Record.Tally);

    /// <summary>The events that <see cref="Run.GenerateEvents"/> made; null for any other run.</summary>
    public EventSample? Sample => Record.Sample is null ? null : field ??= new(Record);

    /// <summary>The cross section as a polynomial in the couplings given to <see cref="Run.Polynomial"/>.</summary>
    public Polynomial Polynomial => new(estimator, CellMap.Total);

    internal RunRecord Record => estimator.Record;

    private RunPlan Plan => Record.Plan;

    /// <summary>The same trials under a standard <see cref="Weight"/> or a named variation.</summary>
    public Result this[string weight] => new(estimator.Under(weight));

    /// <summary>The runs in a result file, or in the result.json of an output folder.</summary>
    public static IReadOnlyList<Result> Load(string path) =>
        [
            .. ResultFile
                .Read(Directory.Exists(Require.Given(path)) ? Path.Combine(path, ResultFile.Name) : path)
                .Runs.Select(run => new Result(run)),
        ];

    /// <summary>Writes the run, with all its weights, as a result file. An existing file is moved aside.</summary>
    public void Save(string path) =>
        ResultWriter.Write(Disk.MakeRoom(Require.Given(path)), Origin.OfLibrary, [], true, [this[Weight.Default]]);

    /// <summary>The same trials at other couplings, through the polynomial of <see cref="Run.Polynomial"/>.</summary>
    public Result At(AnomalousCouplings couplings)
    {
        double[] points = estimator.Grid.At(couplings);
        string name = string.Join(
            ',',
            estimator.Grid.Couplings.Select(c => FormattableString.Invariant($"{c}={couplings[c]:G6}")));
        Estimator varied = estimator.Under(name, points);
        if (!warnedOfDistance && Diagnosis.TooFar(varied) is { } warning)
        {
            warnedOfDistance = true;
            Terminal.Warn(warning);
        }

        return new(varied);
    }

    /// <summary>A histogram by its name.</summary>
    public Histogram Histogram(string name) =>
        Histograms[Require.Known(name, Histograms.Select(h => h.Name), "histogram")];

    /// <summary>A histogram of two axes by its name.</summary>
    public Histogram2D Histogram2D(string name) =>
        Histograms2D[Require.Known(name, Histograms2D.Select(h => h.Name), "2D histogram")];

    /// <summary>A mean by its name.</summary>
    public Measurement Mean(string name) => Means[Require.Known(name, Plan.Means, "mean")].Value;

    /// <summary>
    /// This cross section over another: with their correlation if both come from one run, else as independent.
    /// </summary>
    public Measurement RatioTo(Result other) => Combine(other, Estimator.Ratio);

    /// <summary>
    /// This cross section less another: with their correlation if both come from one run, else as independent.
    /// </summary>
    public CrossSection DifferenceFrom(Result other) => new(Combine(other, Estimator.Difference));

    /// <summary>The name and the cross section.</summary>
    public override string ToString() =>
        $"{Name}{(WeightName == Weight.Default ? "" : $" [{WeightName}]")}: {CrossSection}";

    /// <summary>The relative change of the run's own cross section under another weight.</summary>
    internal double ChangeUnder(string weight) =>
        Accepted == 0 ? 0 : this[weight].RatioTo(this[Weight.Default]).Value - 1;

    private Measurement Combine(Result other, Func<Measurement, Measurement, double, Measurement> combine) =>
        combine(
            CrossSection.InPicobarns,
            Require.Given(other).CrossSection.InPicobarns,
            estimator.Covariance(CellMap.Total, other.estimator));

    private IEnumerable<int> WithAxes(int axes) =>
        Enumerable.Range(0, Plan.Histograms.Length).Where(i => Plan.Histograms[i].Axes.Length == axes);

    private MeanResult MeanOf(string name, int cell) =>
        new(
            name,
            Estimator.Ratio(
                estimator.Measure(cell + 1),
                estimator.Measure(cell),
                estimator.Covariance(cell + 1, estimator, cell, cell + 2)))
        {
            IsReliable = estimator.IsReliableMean(cell),
        };

    private CrossSection? After(int step)
    {
        int selection = step - Plan.Cuts.Length;
        return selection < 0 ? null
            : selection == Plan.Selections.Length ? CrossSection
            : new(estimator.Measure(estimator.Map.BeforeSelection(selection)));
    }
}

/// <summary>One final state's part of a run.</summary>
/// <param name="Name">The final state.</param>
/// <param name="CrossSection">Its cross section after the cuts.</param>
/// <param name="Accepted">Its trials that passed them.</param>
public sealed record StateResult(string Name, CrossSection CrossSection, long Accepted)
{
    /// <inheritdoc cref="Result.IsReliable"/>
    public bool IsReliable { get; internal init; }
}

/// <summary>One row of a cut flow.</summary>
/// <param name="Name">The cut or selection.</param>
/// <param name="Trials">The trials left after it. The sampler has learnt to avoid what the cuts reject, so their ratios
/// say where computing time goes, and are not physical efficiencies.</param>
/// <param name="CrossSection">The cross section left after it. It is known from the last cut on, since a trial that
/// fails a cut is never weighed.</param>
public sealed record CutStep(string Name, long Trials, CrossSection? CrossSection);

/// <summary>The mean of an observable, weighted with the cross section.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Value">The mean and its error.</param>
public sealed record MeanResult(string Name, Measurement Value)
{
    /// <summary>False if its weights are worth under 100 events, or a few make its variance.</summary>
    public bool IsReliable { get; internal init; }
}
