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

    public Isr Isr { get; init; }

    /// <summary>In radians.</summary>
    public double ScreeningCone { get; init; }

    /// <summary>See <see cref="EcsHybrid.Beams.VertexSpread"/>.</summary>
    public (double X, double Y, double Z, double T) VertexSpread { get; init; }

    /// <summary>
    /// Whether the header must be as versions up to 1.2 wrote it: their unfinished files have room for no other.
    /// </summary>
    public bool HasFirstHeader => Version.Split('.') is ["1", "0" or "1" or "2", ..];

    /// <summary>The polarisation, the settings and each source, under names that are words.</summary>
    public IEnumerable<(string Name, string Text)> Notes() =>
        [
            ("polarisation", FormattableString.Invariant($"{Polarisation.Minus} {Polarisation.Plus}")),
            ("settings", string.Join('\n', Settings.Select(s => $"{s.Key} = {s.Value}"))),
            .. Names
                .Unique(Sources.Select(source => Names.File(Path.GetFileName(source.Path), length: 40)))
                .Zip(Sources, (name, source) => ($"source:{name}", source.Text)),
        ];
}

/// <summary>What is known of an event file only after its last event. Cross sections are in pb.</summary>
internal readonly record struct EventFileTotals(
    double CrossSection,
    double Error,
    long Events,
    double MaxWeight,
    bool HasNegativeWeights
);
