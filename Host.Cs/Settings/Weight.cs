namespace EcsHybrid;

/// <summary>The names of the weights that every run has, as in <c>result[Weight.NoScreening]</c>.</summary>
public static class Weight
{
    /// <summary>The run's own settings.</summary>
    public const string Default = "Default";

    /// <summary>Without screening.</summary>
    public const string NoScreening = "NoScreening";

    /// <summary>Without the running coupling.</summary>
    public const string NoRunningAlpha = "NoRunningAlpha";

    /// <summary>Without screening and without the running coupling.</summary>
    public const string Neither = "NoScreeningNoRunningAlpha";

    /// <summary>With the other <see cref="Normalisation"/>: ln(ε/2) in place of ln ε, or the reverse.</summary>
    public const string OtherNormalisation = "OtherNormalisation";

    /// <summary>In the generator's order.</summary>
    internal static readonly string[] Standard = [Default, NoScreening, NoRunningAlpha, Neither, OtherNormalisation];
}
