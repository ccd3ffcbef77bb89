using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>What is known of an event file before its first event.</summary>
/// <param name="Beams">The nominal beams.</param>
/// <param name="ElectronMass">In GeV.</param>
/// <param name="Polarisation">The mean helicities of the e⁻ and e⁺ beams.</param>
/// <param name="Weighted">Whether weights are in pb with σ as their mean; otherwise they are ±1.</param>
/// <param name="WeightNames">The nominal weight's first.</param>
/// <param name="Settings">All that repeats the run.</param>
/// <param name="Sources">The script and the files that it loads.</param>
/// <param name="Alpha">The electromagnetic coupling at the vertices.</param>
/// <param name="AlphaS">The strong coupling.</param>
internal sealed record EventFileInfo(
    BeamSetup Beams,
    double ElectronMass,
    (double Minus, double Plus) Polarisation,
    bool Weighted,
    IReadOnlyList<string> WeightNames,
    IReadOnlyList<(string Key, string Value)> Settings,
    IReadOnlyList<(string Path, string Text)> Sources,
    double Alpha,
    double AlphaS
)
{
    /// <summary>The version of EcsHybrid that made the events.</summary>
    public string Version { get; init; } = Product.Version;
}

/// <summary>What is known of an event file only after its last event. Cross sections are in pb.</summary>
internal readonly record struct EventFileTotals(
    double CrossSection,
    double Error,
    long Events,
    double MaxWeight,
    bool HasNegativeWeights
);
