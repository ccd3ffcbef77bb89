using static System.FormattableString;

namespace EcsHybrid.Cli.Cards;

/// <summary>
/// The values of a card over its defaults, and the account of what became of them. An entry counts as translated once
/// it is taken; whatever is never taken is listed with a reason, so that none can be lost in silence.
/// </summary>
internal sealed class EntryTracker
{
    private readonly Dictionary<int, Entry> entries = [];
    private readonly HashSet<int> fromDefaults;
    private readonly HashSet<int> taken = [];
    private readonly HashSet<int> cited = [];
    private readonly Dictionary<int, string> reasons = [];
    private readonly List<(int Index, string Text)> assumed = [];
    private readonly List<(int Index, string Text)> mapped = [];

    public EntryTracker(Card card, Card? defaults)
    {
        foreach (var entry in (defaults?.Entries ?? []).Concat(card.Entries))
            entries[entry.Index] = entry;
        fromDefaults = [.. entries.Keys.Except(card.Entries.Select(entry => entry.Index))];
    }

    public IEnumerable<string> Assumed => Grouped(assumed);

    public IEnumerable<string> Mapped => Grouped(mapped);

    /// <summary>The entries that were taken but need no line, since they ask for what EcsHybrid does anyway.</summary>
    public IEnumerable<string> Implied =>
        Grouped(
            from entry in entries.Values
            where taken.Contains(entry.Index) && !cited.Contains(entry.Index) && MaskCell.At(entry.Index) is null
            select (entry.Index, Invariant($"{entry.Value}"))
        );

    public IEnumerable<string> Untranslated =>
        Grouped(
            from index in entries.Keys
            where !taken.Contains(index)
            select (index, reasons.GetValueOrDefault(index) ?? EntryNames.WhyUnused(index))
        );

    public Entry? Peek(int index) => entries.GetValueOrDefault(index);

    public Entry? Take(int index)
    {
        taken.Add(index);
        return Peek(index);
    }

    /// <summary>Takes an entry, or notes what is assumed in its place.</summary>
    public Entry? Take(int index, string assumption)
    {
        if (Peek(index) is null)
            Assume(index, assumption);
        return Take(index);
    }

    /// <summary>Takes a switch that runs from 0 to <paramref name="largest"/>.</summary>
    public int Switch(int index, int largest, int fallback, string meaning) =>
        Take(index, Invariant($"{fallback}, {meaning}")) is { } entry ? Setting(entry, largest) : fallback;

    public static int Setting(Entry entry, int largest) =>
        double.IsInteger(entry.Value) && entry.Value >= 0 && entry.Value <= largest
            ? (int)entry.Value
            : throw entry.Error(Invariant($"must be a whole number from 0 to {largest}."));

    /// <summary>
    /// Has EcsHybrid itself judge a value, so that the error has the card's line and not the script's.
    /// </summary>
    public static T Check<T>(Entry entry, Func<double, T> use)
    {
        try
        {
            return use(entry.Value);
        }
        catch (EcsException error)
        {
            throw entry.Error($"cannot be used. {error.Message}");
        }
    }

    public void Assume(int index, string assumption) => assumed.Add((index, assumption));

    /// <summary>Notes that an entry, if the card has it, became the nearest thing that we have.</summary>
    public void Map(int index, string how)
    {
        cited.Add(index);
        if (Take(index) is { } entry)
            mapped.Add((index, Invariant($"{entry.Value}, {how}")));
    }

    /// <summary>Notes that an entry, if the card has it, is left out.</summary>
    public void Leave(int index, string reason)
    {
        taken.Remove(index);
        reasons[index] = reason;
    }

    /// <summary>The comment that ties a line of the script to its entries.</summary>
    public string Cite(params int[] indices)
    {
        cited.UnionWith(indices);
        string Origin(int index) =>
            Peek(index) is null ? " (assumed)"
            : fromDefaults.Contains(index) ? " (defaults)"
            : "";
        return string.Join(", ", indices.Select(index => EntryNames.Label(index) + Origin(index)));
    }

    private static IEnumerable<string> Grouped(IEnumerable<(int Index, string Text)> notes) =>
        from note in notes
        orderby note.Index
        group note.Index by note.Text into same
        select $"{EntryNames.List([.. same])}: {same.Key}.";
}
