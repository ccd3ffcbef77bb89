using static System.FormattableString;

namespace EcsHybrid.Cli.Cards;

/// <summary>
/// Translates KoralW's three sets of anomalous couplings into ours. Sets 2 and 3 are those of "Physics at LEP2",
/// CERN 96-01, volume 1.
/// </summary>
internal static class CardCouplings
{
    private const int KeyAcc = 1043;
    private const string StandardModel = "the Standard Model's value";

    public static IReadOnlyList<Commented> Translate(EntryTracker tracker, double sinSquared)
    {
        var set = tracker.Switch(KeyAcc, 3, 0, "no anomalous couplings");
        if (set == 0)
            return [];
        tracker.Map(KeyAcc, "the couplings act in every graph here, but in KoralW only in the W-pair graphs");
        if (set > 1 && sinSquared is not (> 0 and < 1))
            throw tracker.Peek(3)!.Error("gives no weak mixing angle. It is 1/alpha, near 128.");

        // One of our couplings as a linear combination of entries, each counted from its Standard Model value.
        Commented Sum(Coupling coupling, params (int Index, double Factor)[] terms)
        {
            var entries = terms.Select(term => tracker.Take(term.Index, StandardModel)).ToList();
            var value = terms
                .Zip(entries, (term, entry) => term.Factor * (entry?.Value - Standard(term.Index)) ?? 0)
                .Sum();
            if (entries.OfType<Entry>().MaxBy(entry => Math.Abs(entry.Value)) is { } largest)
                EntryTracker.Check(largest, _ =>
                    AnomalousCouplings.From([.. Enum.GetValues<Coupling>().Select(c => c == coupling ? value : 0)])
                );
            // Rounding hides the last bit of a difference such as 1.1 − 1.
            return new(
                $"{coupling} = {ScriptText.Literal(Math.Round(value, 14))},",
                tracker.Cite([.. terms.Select(t => t.Index)])
            );
        }

        var tanSquared = sinSquared / (1 - sinSquared);
        var tan = Math.Sqrt(tanSquared);
        if (set == 1)
            NameMissing(tracker);
        return set switch
        {
            1 =>
            [
                Sum(Coupling.DeltaG1Z, (41, 1)),
                Sum(Coupling.DeltaKappaGamma, (22, 1)),
                Sum(Coupling.DeltaKappaZ, (42, 1)),
                Sum(Coupling.LambdaGamma, (23, 1)),
                Sum(Coupling.LambdaZ, (43, 1)),
            ],
            2 =>
            [
                Sum(Coupling.DeltaG1Z, (61, tan)),
                Sum(Coupling.DeltaKappaGamma, (62, 1)),
                Sum(Coupling.DeltaKappaZ, (61, tan), (63, tan)),
                Sum(Coupling.LambdaGamma, (64, 1)),
                Sum(Coupling.LambdaZ, (65, 1)),
            ],
            _ =>
            [
                Sum(Coupling.DeltaG1Z, (71, 1 / (1 - sinSquared))),
                Sum(Coupling.DeltaKappaGamma, (71, 1), (72, 1)),
                Sum(Coupling.DeltaKappaZ, (71, 1), (72, -tanSquared)),
                Sum(Coupling.LambdaGamma, (73, 1)),
                Sum(Coupling.LambdaZ, (73, 1)),
            ],
        };
    }

    private static double Standard(int index) => index is 21 or 22 or 41 or 42 ? 1 : 0;

    private static void NameMissing(EntryTracker tracker)
    {
        var general = new[] { 21, 31, 41, 51 }.SelectMany(first => Enumerable.Range(first, 7));
        foreach (var entry in general.Except([22, 23, 41, 42, 43]).Select(tracker.Peek).OfType<Entry>())
        {
            tracker.Leave(
                entry.Index,
                entry.Value == Standard(entry.Index)
                    ? "couplings that are fixed here, at the values that the card gives"
                    : Invariant(
                        $"EcsHybrid lacks this coupling: it stays at {Standard(entry.Index)}, not {entry.Value}"
                    )
            );
        }
    }
}
