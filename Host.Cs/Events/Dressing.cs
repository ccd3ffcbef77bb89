namespace EcsHybrid;

/// <summary>Which fermion each of an event's photons is added to.</summary>
internal sealed class Dressing
{
    /// <summary>What asked for it: the view, the angle, and what a probe hid.</summary>
    public (long View, double Angle, double PhotonFloor, bool HidesKick) Request { get; set; }

    /// <summary>
    /// For each of the event's particles, the leg that it is added to; 0 for one that stays as it is.
    /// </summary>
    public List<int> Owners { get; } = [];
}
