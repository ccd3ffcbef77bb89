namespace EcsHybrid;

/// <summary>
/// The real quark-mixing elements that final states without top quarks need. A new one has present-day values.
/// </summary>
public sealed record CkmMatrix
{
    /// <summary>V_ud.</summary>
    public double Ud { get; init => field = Require.Between(value, -1, 1); } = 0.97435;

    /// <summary>V_us.</summary>
    public double Us { get; init => field = Require.Between(value, -1, 1); } = 0.22501;

    /// <summary>V_ub.</summary>
    public double Ub { get; init => field = Require.Between(value, -1, 1); } = 0.003732;

    /// <summary>V_cd.</summary>
    public double Cd { get; init => field = Require.Between(value, -1, 1); } = -0.22487;

    /// <summary>V_cs.</summary>
    public double Cs { get; init => field = Require.Between(value, -1, 1); } = 0.97349;

    /// <summary>V_cb.</summary>
    public double Cb { get; init => field = Require.Between(value, -1, 1); } = 0.04183;
}
