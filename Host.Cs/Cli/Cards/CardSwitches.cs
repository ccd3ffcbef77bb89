using static EcsHybrid.Cli.Cards.ScriptText;

namespace EcsHybrid.Cli.Cards;

/// <summary>
/// Translates a card's switches for radiation and corrections into the settings of a <see cref="Run"/>.
/// </summary>
internal static class CardSwitches
{
    public const int KeyBra = 1021;
    private const int VvMin = 8,
        VvMax = 9,
        TAngMax = 20,
        KeyIsr = 1011,
        KeyCul = 1014;

    /// <summary>Switches of which we have only the setting 1, and what that means.</summary>
    private static readonly (int Index, string Meaning)[] AlwaysOn =
    [
        (1013, "the YFS form factor keeps its alpha/pi terms"),
        (1022, "the fermions are massive"),
        (1024, "spin correlations are complete"),
        (1042, "all four-fermion graphs are included"),
    ];

    public static IReadOnlyList<Commented> Translate(EntryTracker tracker, int keyBra)
    {
        foreach (var (index, meaning) in AlwaysOn)
        {
            if (tracker.Switch(index, 1, 1, meaning) == 0)
                tracker.Map(index, $"becomes 1: {meaning}");
        }
        return [.. Radiation(tracker), Factors(tracker, keyBra)];
    }

    private static IEnumerable<Commented> Radiation(EntryTracker tracker)
    {
        var key = tracker.Switch(KeyIsr, 3, 3, "YFS radiation that keeps the smallest transfer");
        yield return new(key == 0 ? "Isr = Isr.None," : "Isr = Isr.Yfs,", tracker.Cite(KeyIsr));
        if (key == 0)
        {
            foreach (var index in new[] { VvMin, VvMax, TAngMax })
                tracker.Leave(index, "KeyISR = 0 turns radiation off, and screening with it");
            yield return new("RunningAlpha = false,", tracker.Cite(KeyIsr));
            yield break;
        }
        if (key == 1)
            tracker.Map(
                KeyIsr,
                "an older orientation of the hard event, becomes the one that keeps the smallest transfer"
            );
        if (key == 2)
            yield return new("Orientation = Orientation.Plain,", tracker.Cite(KeyIsr));

        if (tracker.Take(VvMin, "our default") is { } softest)
        {
            EntryTracker.Check(softest, x => new Run("e- ve~ u d~", 190) { InfraredCut = x });
            yield return new($"InfraredCut = {Literal(softest.Value)},", tracker.Cite(VvMin));
        }
        if (tracker.Take(VvMax, "0.99, as with Parameters.Lep2") is { } hardest)
        {
            EntryTracker.Check(hardest, x => new Run("e- ve~ u d~", 190) { MaxEnergyLoss = x });
            yield return new($"MaxEnergyLoss = {Literal(hardest.Value)},", tracker.Cite(VvMax));
        }

        const string Off = "0, no screening and no running coupling, as in KoralW. Delete those two lines to have both";
        if (tracker.Take(TAngMax, Off) is { Value: > 0 } cone)
        {
            if (cone.Value > 180)
                throw cone.Error("is an angle in degrees, and must be 180 at most.");
            yield return new($"ScreeningCone = {Literal(cone.Value)} * PI / 180,", tracker.Cite(TAngMax));
        }
        else
        {
            yield return new("Screening = false,", tracker.Cite(TAngMax));
            yield return new("RunningAlpha = false,", tracker.Cite(TAngMax));
        }
    }

    private static Commented Factors(EntryTracker tracker, int keyBra)
    {
        var coulomb = tracker.Switch(KeyCul, 2, 1, "the Coulomb correction");
        if (coulomb == 2)
            tracker.Map(KeyCul, "the screened Coulomb correction, becomes the plain one");
        if (keyBra is 1 or 3)
            tracker.Map(
                KeyBra, "a table of branching ratios, becomes the CKM matrix of Parameters.Lep2 with naive QCD");
        var flags = (coulomb > 0, keyBra > 0) switch
        {
            (true, true) => "Corrections.All",
            (true, false) => "Corrections.NaiveQcd | Corrections.Coulomb",
            (false, true) => "Corrections.NaiveQcd | Corrections.Ckm",
            (false, false) => "Corrections.NaiveQcd",
        };
        return new($"Corrections = {flags},", tracker.Cite(KeyCul, KeyBra));
    }
}
