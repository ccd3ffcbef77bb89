using System.Runtime.CompilerServices;

namespace EcsHybrid;

/// <summary>A named lambda of a script.</summary>
internal abstract class Booking(string kind, string name, bool countsSoftPhotons)
{
    public string Kind => kind;
    public string Name { get; } = Require.Name(name, kind);
    public bool CountsSoftPhotons => countsSoftPhotons;

    public static double NotNaN(double value) => double.IsNaN(value) ? throw IsNaN() : value;

    /// <summary>A number that changes when what the event contributes does.</summary>
    public abstract double Signature(Event e);

    /// <summary>Says which lambda failed, and on which event.</summary>
    public EcsException Failure(Exception cause, string where) =>
        new(
            $"The {this} failed on {where}. {(cause is EcsException ? "" : $"It threw {cause.GetType().Name}: ")}{cause.Message}",
            cause);

    public override string ToString() => $"{kind} '{Name}'";

    private static EcsException IsNaN() =>
        new(
            "Its value is NaN. Look for 0/0, or a root or logarithm of a negative number, and leave such events "
                + "out with a cut or 'where:'."
        );
}

/// <summary>A cut or a selection.</summary>
internal sealed class Filter(string kind, string name, Func<Event, bool> passes, bool countsSoftPhotons)
    : Booking(kind, name, countsSoftPhotons)
{
    public Func<Event, bool> Passes { get; } = Require.Given(passes);

    public override double Signature(Event e) => Passes(e) ? 1 : 0;
}

internal sealed class MeanBooking(
    string name,
    Func<Event, double> value,
    Func<Event, bool>? where,
    bool countsSoftPhotons) : Booking("mean", name, countsSoftPhotons)
{
    private readonly Func<Event, double> value = Require.Given(value);

    public double? Evaluate(Event e) =>
        where?.Invoke(e) == false
            ? null
            : Require.Between(NotNaN(value(e)), -1e50, 1e50, "Leave such events out with 'where:'.", "Its value");

    public override double Signature(Event e) => Evaluate(e) ?? 0;
}

/// <summary>One value that an event gives a histogram, and its bin, in a count that includes the overflows.</summary>
internal readonly record struct Hit(int BinIndex, double X, double Y) : IComparable<Hit>
{
    public int CompareTo(Hit other) => BinIndex - other.BinIndex;
}

internal sealed class HistogramBooking : Booking
{
    private readonly Func<Event, bool>? where;
    private readonly Func<Event, double>? value;
    private readonly Func<Event, IEnumerable<double>>? values;
    private readonly Func<Event, (double, double)>? point;
    private readonly Func<Event, IEnumerable<(double, double)>>? points;

    public HistogramBooking(
        string name,
        string? title,
        (Axis Axis, string? Label)[] axes,
        Delegate lambda,
        Func<Event, bool>? where,
        bool countsSoftPhotons)
        : base("histogram", name, countsSoftPhotons)
    {
        Axes = [.. axes.Select(axis => Require.Given(axis.Axis, "axis"))];
        this.where = where;
        value = Require.Given(lambda, "value") as Func<Event, double>;
        values = lambda as Func<Event, IEnumerable<double>>;
        point = lambda as Func<Event, (double, double)>;
        points = lambda as Func<Event, IEnumerable<(double, double)>>;
        Plan = new(
            name,
            title ?? name,
            [.. axes.Select(axis => AxisPlan.Of(axis.Axis, axis.Label))],
            values is not null || points is not null);
    }

    public Axis[] Axes { get; }
    public HistogramPlan Plan { get; }

    /// <summary>Replaces the hits with this event's.</summary>
    public void Evaluate(Event e, List<Hit> hits)
    {
        hits.Clear();
        if (where?.Invoke(e) == false)
            return;
        if (value is not null)
            hits.Add(Locate(value(e)));
        else if (point is not null)
            hits.Add(Locate(point(e)));
        else
            EvaluateSeveral(e, hits);
    }

    public override double Signature(Event e)
    {
        var hits = new List<Hit>();
        Evaluate(e, hits);
        int overflow = Axes is [Axis axis] ? axis.Count + 1 : 0;
        return hits.Where(hit => hit.BinIndex != 0 && hit.BinIndex != overflow).Sum(hit => Math.Sqrt(hit.BinIndex));
    }

    private void EvaluateSeveral(Event e, List<Hit> hits)
    {
        if (values is not null)
        {
            foreach (double x in Require.Given(values(e), "Its sequence"))
                Append(hits, Locate(x));
        }
        else
        {
            foreach ((double, double) xy in Require.Given(points!(e), "Its sequence"))
                Append(hits, Locate(xy));
        }

        if (hits.Count > 1)
            hits.Sort();
    }

    private static void Append(List<Hit> hits, Hit hit)
    {
        if (hits.Count == Limits.ValuesPerEvent)
            throw new EcsException(
                FormattableString.Invariant(
                    $"It gave more than {Limits.ValuesPerEvent} values for one event. Does its sequence end?"));
        hits.Add(hit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Hit Locate(double x) => new(Axes[0].Find(NotNaN(x)), ForMoments(x), 0);

    private Hit Locate((double X, double Y) p)
    {
        int x = Axes[0].Find(NotNaN(p.X)) - 1,
            y = Axes[1].Find(NotNaN(p.Y)) - 1;
        bool inside = (uint)x < Axes[0].Count && (uint)y < Axes[1].Count;
        return new(inside ? 1 + x * Axes[1].Count + y : 0, ForMoments(p.X), ForMoments(p.Y));
    }

    /// <summary>
    /// An infinite value, such as the η of a collinear photon, overflows as usual but must not spoil Σwx.
    /// </summary>
    private static double ForMoments(double x) => Math.Abs(x) <= 1e100 ? x : 0;
}
