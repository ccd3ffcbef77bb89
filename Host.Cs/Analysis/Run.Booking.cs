using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace EcsHybrid;

// What a script books on a run: cuts, histograms, means and variations.
public sealed partial class Run
{
    private readonly List<Filter> cuts = [],
        selections = [];
    private readonly List<HistogramBooking> histograms = [];
    private readonly List<MeanBooking> means = [];
    private readonly List<HistogramPair> correlations = [];
    private readonly List<(string Name, Func<Parameters, Parameters> Change)> variations = [];
    private readonly List<BinGoal> binGoals = [];
    private Coupling[]? polynomial;

    /// <summary>Keeps the events that pass. Cuts come before the amplitude, and the sampler learns them.</summary>
    /// <param name="passes">The condition.</param>
    /// <param name="countsSoftPhotons">Says that the cut is meant to depend on the softest photons, and so on
    /// ε.</param>
    /// <param name="text">The compiler fills in the lambda's text, which names the cut.</param>
    public void Cut(
        Func<Event, bool> passes,
        bool countsSoftPhotons = false,
        [CallerArgumentExpression(nameof(passes))] string? text = null)
    {
        string name = string.Join(' ', (text ?? "").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        name = name.StartsWith("e => ", StringComparison.Ordinal) ? name[5..] : name;
        Cut(name.Length == 0 ? Invariant($"cut {cuts.Count + 1}") : Require.Shorten(name), passes, countsSoftPhotons);
    }

    /// <summary>Keeps the events that pass, under a name for the cut flow.</summary>
    public void Cut(string name, Func<Event, bool> passes, bool countsSoftPhotons = false) =>
        Book(cuts, new Filter("cut", name, passes, countsSoftPhotons));

    /// <summary>
    /// Keeps the events with min ≤ value &lt; max. A NaN stops the run, where a comparison would reject it in silence.
    /// </summary>
    public void Cut(
        string name,
        Func<Event, double> value,
        double min = double.NegativeInfinity,
        double max = double.PositiveInfinity,
        bool countsSoftPhotons = false)
    {
        Require.Given(value);
        if (!(min < max))
            throw new EcsException(
                Invariant($"The cut '{name}' from {min} to {max} is empty. The lower bound comes first."));
        Cut(
            name,
            e => Booking.NotNaN(value(e)) is var x && x >= min && (x < max || double.IsPositiveInfinity(max)),
            countsSoftPhotons);
    }

    /// <summary>
    /// Keeps the events that pass, like a cut, but after all cuts and after the weight. That costs time, and gives the
    /// cut flow the cross section before and after it.
    /// </summary>
    public void Selection(string name, Func<Event, bool> passes, bool countsSoftPhotons = false) =>
        Book(selections, new Filter("selection", name, passes, countsSoftPhotons));

    /// <summary>Books the distribution of one value an event.</summary>
    /// <param name="name">By which the result finds it.</param>
    /// <param name="axis">Its bins.</param>
    /// <param name="value">What to fill.</param>
    /// <param name="where">Which events to fill; all unless given.</param>
    /// <param name="title">The title of its plot.</param>
    /// <param name="label">The label of its axis.</param>
    /// <param name="countsSoftPhotons">Says that it is meant to depend on the softest photons, and so on ε.</param>
    public void Histogram(
        string name,
        Axis axis,
        Func<Event, double> value,
        Func<Event, bool>? where = null,
        string? title = null,
        string? label = null,
        bool countsSoftPhotons = false) =>
        Book(
            histograms,
            new HistogramBooking(name, title, [(axis, label)], value, where, countsSoftPhotons),
            unique: true);

    /// <summary>Books the distribution of any number of values an event, such as one for each photon.</summary>
    public void Histogram(
        string name,
        Axis axis,
        Func<Event, IEnumerable<double>> values,
        Func<Event, bool>? where = null,
        string? title = null,
        string? label = null,
        bool countsSoftPhotons = false) =>
        Book(
            histograms,
            new HistogramBooking(name, title, [(axis, label)], values, where, countsSoftPhotons),
            unique: true);

    /// <summary>Books the distribution of one point (x, y) an event.</summary>
    public void Histogram2D(
        string name,
        Axis xAxis,
        Axis yAxis,
        Func<Event, (double X, double Y)> point,
        Func<Event, bool>? where = null,
        string? title = null,
        string? xLabel = null,
        string? yLabel = null,
        bool countsSoftPhotons = false) =>
        Book(
            histograms,
            new HistogramBooking(name, title, [(xAxis, xLabel), (yAxis, yLabel)], point, where, countsSoftPhotons),
            unique: true);

    /// <summary>Books the distribution of any number of points (x, y) an event.</summary>
    public void Histogram2D(
        string name,
        Axis xAxis,
        Axis yAxis,
        Func<Event, IEnumerable<(double X, double Y)>> points,
        Func<Event, bool>? where = null,
        string? title = null,
        string? xLabel = null,
        string? yLabel = null,
        bool countsSoftPhotons = false) =>
        Book(
            histograms,
            new HistogramBooking(name, title, [(xAxis, xLabel), (yAxis, yLabel)], points, where, countsSoftPhotons),
            unique: true);

    /// <summary>Books the mean of a value over all events, or over those that pass <paramref name="where"/>.</summary>
    public void Mean(
        string name,
        Func<Event, double> value,
        Func<Event, bool>? where = null,
        bool countsSoftPhotons = false
    ) => Book(means, new MeanBooking(name, value, where, countsSoftPhotons), unique: true);

    /// <summary>
    /// Asks for a relative error in each bin of a booked histogram. Trials are then drawn to its tails, and
    /// <c>Generate(precision)</c> goes on until the bins have it too.
    /// </summary>
    public void BinPrecision(string histogram, double precision)
    {
        int place = Require.Known(histogram, histograms.Select(h => h.Name), "histogram");
        Require.Between(precision, 1e-6, 0.5, "It is a relative error: 0.02 for 2 %.", nameof(precision));
        binGoals.RemoveAll(bins => bins.Histogram == place);
        binGoals.Add(new(place, histograms[place].Axes.Aggregate(1L, (bins, axis) => bins * axis.Count), precision));
    }

    /// <summary>
    /// Keeps the covariance, bin by bin, of two booked histograms with the same axis, so that their ratio can be taken.
    /// </summary>
    public void Correlate(string first, string second)
    {
        int a = Require.Known(first, histograms.Select(h => h.Name), "histogram"),
            b = Require.Known(second, histograms.Select(h => h.Name), "histogram");
        if (a == b || histograms[a].Axes is not [Axis x] || histograms[b].Axes is not [Axis y] || !x.Matches(y))
            throw new EcsException(
                $"'{first}' and '{second}' cannot be correlated: they must be two histograms of one and the same axis.");
        var pair = new HistogramPair(Math.Min(a, b), Math.Max(a, b));
        if (!correlations.Contains(pair))
            correlations.Add(pair);
    }

    /// <summary>
    /// Adds a named weight for other parameters, made from the run's: <c>p => p with { MassW = 80.5 }</c>.
    /// </summary>
    public void Vary(string name, Func<Parameters, Parameters> change)
    {
        if (!Require.Name(name, "variation").All(c => char.IsAsciiLetterOrDigit(c) || "_+-.=,:".Contains(c)))
            throw new EcsException(
                $"The variation '{name}' needs a name of letters, digits and _ + - . = , : alone, since event "
                    + "files allow no other."
            );
        if (Weight.Standard.Contains(name) || variations.Any(variation => variation.Name == name))
            throw new EcsException($"There is already a weight named '{name}'. Give the variation another name.");
        Require.Between(
            variations.Count + 1,
            1,
            Limits.Variations,
            "For many couplings, use run.Polynomial.",
            "The number of variations");
        variations.Add((name, Require.Given(change)));
    }

    /// <summary>Adds a named weight for other parameters, which must have the run's fermion masses.</summary>
    public void Vary(string name, Parameters parameters)
    {
        Require.Given(parameters);
        Vary(name, _ => parameters);
    }

    /// <summary>Adds a named weight for other anomalous couplings.</summary>
    public void Vary(string name, AnomalousCouplings couplings)
    {
        Require.Given(couplings);
        Vary(name, own => own with { Couplings = couplings });
    }

    /// <summary>
    /// Asks for the cross section and every bin as a quadratic polynomial in these couplings. For n couplings it costs
    /// (n + 1)(n + 2)/2 more amplitudes an event.
    /// </summary>
    public void Polynomial(params IEnumerable<Coupling> couplings)
    {
        Coupling[] chosen =
        [
            .. Require.Given(couplings).Take(6).Select(coupling => Require.Defined(coupling, "A coupling")),
        ];
        if (polynomial is not null || chosen.Length == 0 || chosen.Distinct().Count() < chosen.Length)
            throw new EcsException(
                "A run has one polynomial. Name each of its couplings once, in one call: "
                    + "run.Polynomial(Coupling.DeltaKappaGamma, Coupling.LambdaGamma)."
            );
        polynomial = chosen;
    }

    private static void Book<T>(List<T> list, T booking, bool unique = false)
        where T : Booking
    {
        Require.Between(list.Count + 1, 1, Limits.Bookings, name: $"The number of {booking.Kind}s");
        if (unique && list.Any(other => other.Name == booking.Name))
            throw new EcsException($"There is already a {booking}. Give this one another name.");
        list.Add(booking);
    }
}
