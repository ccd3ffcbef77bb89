namespace EcsHybrid;

/// <summary>
/// Turns a run's sums into measurements under one weight, which may be any linear combination of those that it carries.
/// Trials are independent, so for sums A and B over N of them, cov(A/N, B/N) = (Σab/N − (A/N)(B/N))/(N − 1).
/// </summary>
internal sealed class Estimator
{
    private readonly double[] mix;

    public Estimator(RunRecord record)
        : this(record, new CellMap(record.Plan), Weight.Default, 0, [1]) { }

    private Estimator(RunRecord record, CellMap map, string weightName, int first, double[] factors)
    {
        (Record, Map, WeightName) = (record, map, weightName);
        mix = [.. new double[first], .. factors];
    }

    public RunRecord Record { get; }
    public CellMap Map { get; }
    public string WeightName { get; }
    public double Trials => Math.Max(1, Record.Tally.Trials);

    public CouplingGrid Grid =>
        Record.Plan.Polynomial
        ?? throw new EcsException(
            "This run has no polynomial in the couplings. Ask for one before generating, as in "
                + "run.Polynomial(Coupling.DeltaKappaGamma)."
        );

    public Estimator Under(int weight) => new(Record, Map, Record.Plan.Weights[weight], weight, [1]);

    public Estimator Under(string weight) =>
        weight is Weight.NoScreening or Weight.Neither or Weight.OtherNormalisation && Record.Plan.IsCoherent()
            ? throw new EcsException(
                $"The weight '{weight}' belongs to the paper's method. With Isr.Coherent screening is no weight, so "
                    + "compare with a run of Isr.Yfs.")
            : Under(Require.Known(weight, Record.Plan.Weights, "weight"));

    /// <summary>Under a combination of the polynomial's points.</summary>
    public Estimator Under(string name, double[] points) => new(Record, Map, name, Record.Plan.Weights.Length, points);

    public ReadOnlySpan<double> Cell(int cell) => Record.Tally.Sums.AsSpan(cell * Map.Stride, Map.Stride);

    public double Value(ReadOnlySpan<double> cell)
    {
        double sum = 0;
        for (int i = 0; i < mix.Length; i++)
            sum += mix[i] * cell[CellMap.FirstWeight + i];
        return sum / Trials;
    }

    /// <summary>⟨w w′⟩ between this weight and another of the same run.</summary>
    public double Product(ReadOnlySpan<double> cell, Estimator other)
    {
        ReadOnlySpan<double> products = cell[(CellMap.FirstWeight + Map.Weights)..];
        double sum = 0;
        for (int i = 0; i < mix.Length; i++)
        {
            for (int j = 0; mix[i] != 0 && j < other.mix.Length; j++)
                sum += mix[i] * other.mix[j] * products[i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i];
        }

        return sum / Trials;
    }

    /// <summary>
    /// Between cell a under this weight and cell b under another, given the cell of their cross products.
    /// </summary>
    public double Covariance(int a, Estimator other, int b, int cross) =>
        (Product(Cell(cross), other) - Value(Cell(a)) * other.Value(Cell(b))) / Math.Max(1, Trials - 1);

    /// <summary>Of one cell under this weight and another. Different runs are taken as independent.</summary>
    public double Covariance(int cell, Estimator other) =>
        SharesTrialsWith(other) ? Covariance(cell, other, cell, cell) : 0;

    public bool SharesTrialsWith(Estimator other) => ReferenceEquals(Record, other.Record);

    public Measurement Measure(int cell) => Measure(Cell(cell));

    public Measurement Measure(ReadOnlySpan<double> cell)
    {
        double value = Value(cell);
        return new(value, Root((Product(cell, this) - value * value) / Math.Max(1, Trials - 1)));
    }

    /// <summary>(Σw)²/Σw²: the number of unweighted events that would give the same error.</summary>
    public double EffectiveEvents() =>
        Product(Cell(CellMap.Total), this) is > 0 and double square
            ? Trials * Math.Pow(Value(Cell(CellMap.Total)), 2) / square
            : 0;

    /// <summary>A moment such as Σwx over the trials.</summary>
    public double Moment(ReadOnlySpan<double> cell, int moment)
    {
        double sum = 0;
        for (int i = 0; i < mix.Length; i++)
            sum += mix[i] * cell[Map.Moments(i) + moment];
        return sum / Trials;
    }

    /// <summary>
    /// Whether a cell's error can be trusted. A combination of weights has no fourth powers of its own, and is judged
    /// by the default weight's.
    /// </summary>
    public bool IsReliable(ReadOnlySpan<double> cell)
    {
        (double sum, double squares, double fourthPowers) = Powers(cell);
        return Reliability.Holds(sum, squares, fourthPowers);
    }

    /// <summary>A cell's Σw, Σw² and Σw⁴, under the weight that judges it.</summary>
    public (double Sum, double Squares, double FourthPowers) Powers(ReadOnlySpan<double> cell) =>
        (cell[CellMap.FirstWeight + Judged], Squares(cell), cell[Map.FirstFourthPower + Judged]);

    /// <summary>
    /// The same for a mean. Both of its sums need enough events, and its variance is made of w²(x − ⟨x⟩)².
    /// </summary>
    public bool IsReliableMean(int first)
    {
        ReadOnlySpan<double> ones = Cell(first),
            values = Cell(first + 1),
            cross = Cell(first + 2),
            moments = ones[Map.Moments(Judged)..];
        (int sum, int fourth) = (CellMap.FirstWeight + Judged, Map.FirstFourthPower + Judged);
        double mean = values[sum] / ones[sum];
        double squares = Squares(values) - mean * (2 * Squares(cross) - mean * Squares(ones));
        double[] powers =
            [values[fourth], -4 * moments[CellMap.SumW4X3], 6 * cross[fourth], -4 * moments[CellMap.SumW4X], ones[fourth]];

        // Where x hardly varies, rounding has taken its fourth moment. The first release kept none.
        bool isSteady = !(squares > 1e-6 * Squares(values)) || ones[fourth] == 0;
        return IsReliable(ones)
            && (
                isSteady
                || (
                    Reliability.Holds(moments[CellMap.SumWSize], Squares(values), 0)
                    && Reliability.IsSpread(squares, MathNet.Numerics.Polynomial.Evaluate(mean, powers))));
    }

    /// <summary>The cell of all that a histogram was given, inside its axes or not.</summary>
    public double[] TotalOf(int histogram)
    {
        HistogramPlan plan = Record.Plan.Histograms[histogram];
        int first = Map.Histograms[histogram],
            bins = (int)plan.BinsWithOverflow();
        if (plan.Several)
            return Cell(first + bins).ToArray();
        double[] total = new double[Map.Stride];
        for (int bin = 0; bin < bins; bin++)
            Tally.AddTo(total, Cell(first + bin));
        return total;
    }

    public static Measurement Ratio(Measurement a, Measurement b, double covariance)
    {
        double ratio = a.Value / b.Value;
        return new(
            ratio,
            Root(a.Error * a.Error - 2 * ratio * covariance + ratio * ratio * b.Error * b.Error) / Math.Abs(b.Value));
    }

    public static Measurement Difference(Measurement a, Measurement b, double covariance) =>
        new(a.Value - b.Value, Root(a.Error * a.Error - 2 * covariance + b.Error * b.Error));

    private int Judged => mix.Length <= Record.Plan.Weights.Length ? mix.Length - 1 : 0;

    private double Squares(ReadOnlySpan<double> cell) =>
        cell[CellMap.FirstWeight + Map.Weights + Judged * (Judged + 3) / 2];

    /// <summary>Rounding can take a variance that should vanish below zero.</summary>
    private static double Root(double variance) => Math.Sqrt(Math.Max(0, variance));
}
