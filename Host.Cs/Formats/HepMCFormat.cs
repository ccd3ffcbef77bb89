namespace EcsHybrid;

/// <summary>What versions 2 and 3 of HepMC share: statuses, the beams, and the numbers of the particles.</summary>
internal abstract class HepMCFormat(EventFileInfo? info) : EventFormat(info)
{
    public const int BeamStatus = 4;
    public const int FinalStatus = 1;

    // HepMC leaves 11 to 200 to the generator; these are Pythia's codes. Status 2 is for hadrons and leptons alone.
    public const int IncomingStatus = 21;
    public const int ResonanceStatus = 22;

    /// <summary>Of four bytes at most, so that a header's line fits <see cref="EventFormat.BytesPerLine"/>.</summary>
    protected const int CharactersPerLine = 3900;

    public override string SerialPrefix => "E ";

    /// <summary>With a spread or a spectrum, the nominal beams, which stand before each event's own.</summary>
    protected FourMomentum[] NominalBeams { get; } =
        info is { Beams.Varies: true }
            ?
            [
                info.Beams.Momentum(0, info.Beams.EnergyMinus, info.ElectronMass),
                info.Beams.Momentum(1, info.Beams.EnergyPlus, info.ElectronMass),
            ]
            : [];

    /// <summary>Particles count from 1: nominal beams, the event's own, resonances, and then the rest.</summary>
    protected int Id(EventRecord record, int particle) =>
        1 + NominalBeams.Length + particle
        + (particle < Physics.Legs.FirstFinal ? 0 : record.Details.Resonances.Length);

    /// <summary>A text in pieces of at most so many characters.</summary>
    protected static IEnumerable<string> Pieces(string text, int characters) =>
        Markup.Printable(text).EnumerateRunes().Chunk(characters).Select(runes => string.Concat(runes));
}
