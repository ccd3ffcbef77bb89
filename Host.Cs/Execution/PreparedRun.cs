using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>A checked run with its goal, as it stood when it was started.</summary>
internal sealed record PreparedRun(
    Setup Setup,
    RunPlan Plan,
    CellMap Map,
    Filter[] Cuts,
    Filter[] Selections,
    HistogramBooking[] Histograms,
    MeanBooking[] Means,
    Goal Goal,
    long Seed,
    string[] Notes,
    TimeSpan MaxDuration,
    bool Quiet)
{
    /// <summary>See <see cref="Beams.VertexSpread"/>.</summary>
    public (double X, double Y, double Z, double T) VertexSpread { get; init; }

    public Poles Poles { get; } = new(Setup);
    public Divergences Divergences { get; } = new(Setup, Cuts);

    /// <summary>In the order in which an event meets them.</summary>
    public Booking[] Bookings() => [.. Cuts, .. Selections, .. Histograms, .. Means];
}
