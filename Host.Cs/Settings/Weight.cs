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

    /// <summary>With <see cref="Isr.Coherent"/>: another constant in the boxes between radiating systems.</summary>
    public const string OtherBoxes = "OtherBoxes";

    /// <summary>With <see cref="Isr.Coherent"/>: another constant in the loops that four fermions lack.</summary>
    public const string OtherVertices = "OtherVertices";

    /// <summary>With <see cref="Isr.Coherent"/>: another scale for the corrections beside a hard photon.</summary>
    public const string OtherHardPhoton = "OtherHardPhoton";

    /// <summary>In the generator's order.</summary>
    internal static readonly string[] Standard = [Default, NoScreening, NoRunningAlpha, Neither, OtherNormalisation];

    /// <summary>Those that follow them with coherent radiation.</summary>
    internal static readonly string[] OfCoherent = [OtherBoxes, OtherVertices, OtherHardPhoton];
}
