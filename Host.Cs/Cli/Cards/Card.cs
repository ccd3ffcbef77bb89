using static System.FormattableString;

namespace EcsHybrid.Cli.Cards;

/// <summary>One value of KoralW's array of inputs, and the line that set it.</summary>
internal sealed record Entry(int Index, double Value, string File, int Line)
{
    /// <summary>An error about this entry, with its place.</summary>
    public EcsException Error(string message) =>
        new(Invariant($"{File}, line {Line}: entry {EntryNames.Label(Index)} = {Value} {message}"));
}

/// <summary>A KoralW input card.</summary>
/// <param name="Entries">In the order in which they take effect: the mask's table, then the numbered lines.</param>
/// <param name="Warnings">About lines that KoralW would read in another way.</param>
internal sealed record Card(IReadOnlyList<Entry> Entries, IReadOnlyList<string> Warnings)
{
    public const int MaxMebibytes = 1;

    // Only comments can hold other characters than ASCII, so a guessed encoding changes nothing.
    public static Card Read(string path) => CardParser.Parse(TextFile.Read(path, "card", MaxMebibytes, out _), path);
}
