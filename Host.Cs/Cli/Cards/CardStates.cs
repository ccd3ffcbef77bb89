using EcsHybrid.Physics;

namespace EcsHybrid.Cli.Cards;

/// <summary>The final states that a card's decay channels and mask select.</summary>
internal static class CardStates
{
    public const int KeyZon = 1044,
        KeyWon = 1045,
        KeyDwm = 1055,
        KeyDwp = 1056;

    /// <summary>One cell for each final state.</summary>
    public static IReadOnlyList<MaskCell> Choose(EntryTracker tracker, bool mixing)
    {
        var most = MaskCell.ChannelsOf(isWPair: false);
        var first = tracker.Switch(KeyDwm, most, 0, "every decay channel");
        var second = tracker.Switch(KeyDwp, most, 0, "every decay channel");
        var exclusive = first != 0 || second != 0;
        var wPairs =
            exclusive && tracker.Peek(KeyZon) is { Value: 1 }
                ? tracker.Switch(KeyWon, 1, 0, "no W-pair states") == 1
                : tracker.Switch(KeyWon, 1, 1, "W-pair states") == 1;
        var zPairs =
            exclusive && wPairs
                ? tracker.Switch(KeyZon, 1, 0, "no Z-pair states") == 1
                : tracker.Switch(KeyZon, 1, 1, "Z-pair states") == 1;
        if (!wPairs && !zPairs)
            throw tracker.Peek(KeyWon)!.Error("leaves no final state, since KeyZon is 0 too. Set one of them to 1.");

        IEnumerable<MaskCell> cells =
            exclusive ? [Exclusive(tracker, wPairs, zPairs, first, second)]
            : wPairs && zPairs ? Masked(tracker)
            : MaskCell.All.Where(cell => cell.IsWPair == wPairs);
        var states = cells.DistinctBy(cell => cell.State).ToList();
        if (mixing)
            return states;

        var unmixed = states.FindAll(cell => FinalState.graphCount(Electroweak.lep2, false, cell.Codes) > 0);
        return unmixed.Count > 0
            ? unmixed
            : throw tracker
                .Peek(CardSwitches.KeyBra)!
                .Error("turns off the quark mixing that the final states need. Set it to 2.");
    }

    private static MaskCell Exclusive(EntryTracker tracker, bool wPairs, bool zPairs, int first, int second)
    {
        var chosen = tracker.Peek(first != 0 ? KeyDwm : KeyDwp)!;
        if (first == 0 || second == 0)
            throw chosen.Error("chooses one boson's decay only. Set both KeyDWM and KeyDWP, or neither.");
        if (wPairs && zPairs)
            throw chosen.Error("could be a W's or a Z's decay. Set KeyWon or KeyZon to 0.");
        int Channel(int index) => EntryTracker.Setting(tracker.Peek(index)!, MaskCell.ChannelsOf(wPairs));
        return new MaskCell(wPairs, Channel(KeyDwm), Channel(KeyDwp));
    }

    private static List<MaskCell> Masked(EntryTracker tracker)
    {
        var given = MaskCell.All.Select(cell => tracker.Peek(cell.Index)).OfType<Entry>().ToList();
        // A card that only closes cells was written for a mask that has the others open.
        var othersOpen = given.TrueForAll(entry => entry.Value == 0);
        var assumption = othersOpen ? "these cells of the mask are open" : "these cells of the mask are closed";
        var open = MaskCell
            .All.Where(cell =>
                tracker.Take(cell.Index, assumption) is { } entry ? EntryTracker.Setting(entry, 1) == 1 : othersOpen
            )
            .ToHashSet();

        foreach (var cell in open.Where(cell => !open.Contains(cell.Heeded)))
            tracker.Leave(
                cell.Index,
                $"KoralW ignores this cell, and takes {cell.State} from {cell.Heeded.Index}, which is closed"
            );
        var heeded = MaskCell.All.Where(cell => open.Contains(cell) && cell.Heeded == cell).ToList();
        if (heeded.Count > 0)
            return heeded;
        throw given.Find(entry => entry.Value == 1) is { } ignored
            ? ignored.Error(
                $"is a cell that KoralW ignores, and no other is open. Set {MaskCell.At(ignored.Index)!.Heeded.Index} to 1."
            )
            : given[^1].Error("ends a mask that closes every final state. Set a cell to 1.");
    }
}
