namespace EcsHybrid;

/// <summary>The names of the weights that runs have by themselves, as in <c>result[Weight.NoScreening]</c>.</summary>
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

    /// <summary>
    /// With <see cref="Isr.Coherent"/>: the rough size of the weak loops, which are missing. It is no correction.
    /// </summary>
    public const string WeakLoops = "WeakLoops";

    /// <summary>In the generator's order.</summary>
    internal static readonly string[] Standard = [Default, NoScreening, NoRunningAlpha, Neither, OtherNormalisation];

    /// <summary>The changes that make the uncertainty of coherent radiation.</summary>
    internal static readonly string[] CoherentChanges = [OtherBoxes, OtherVertices, OtherHardPhoton];

    /// <summary>Those that follow the standard ones with coherent radiation.</summary>
    internal static readonly string[] OfCoherent = [.. CoherentChanges, WeakLoops];
}
