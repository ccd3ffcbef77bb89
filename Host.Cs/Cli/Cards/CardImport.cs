using EcsHybrid.Physics;
using static EcsHybrid.Cli.Cards.ScriptText;

namespace EcsHybrid.Cli.Cards;

/// <summary>
/// Turns a KoralW card into a script. The text depends on the card's values alone, not on its layout.
/// </summary>
internal static class CardImport
{
    public const int Energy = 1;
    private const int KeyWgt = 1031;
    private const double AssumedEnergy = 190;

    public static string Script(Card card, Card? defaults)
    {
        var tracker = new EntryTracker(card, defaults);
        var keyBra = tracker.Switch(CardSwitches.KeyBra, 3, 2, "quark mixing and naive QCD");
        var states = CardStates.Choose(tracker, mixing: keyBra > 0);
        var script = new ScriptText();
        script.Comment(
            "Imported from a KoralW card. The numbers in comments are the card's entries. The notes at the end say "
                + "what was assumed, what became our nearest setting, and what was left out."
        );
        script.Line();
        new CardParameters(tracker, keyBra).Write(script);
        if (tracker.Peek(CardParameters.KeyMix) is not { Value: 2 } && states.All(IsTwoPhoton))
        {
            script.Comment("Photons of small virtuality couple with 1/137, and the G_mu scheme has 1/132. For them:");
            script.Comment("parameters = parameters with { Alpha = 1 / 137.036 };");
        }
        script.Line();
        WriteRun(script, tracker, states, keyBra);
        CardCuts.Write(script, tracker, states);
        script.Line();
        WriteGeneration(script, tracker);

        script.Notes("Assumed, because the card lacks them:", [.. tracker.Assumed]);
        script.Notes("Mapped to our nearest:", [.. tracker.Mapped]);
        script.Notes("As EcsHybrid has them anyway:", [.. tracker.Implied]);
        script.Notes("Not translated:", [.. tracker.Untranslated]);
        return script.ToString();
    }

    private static bool IsTwoPhoton(MaskCell cell) => cell.HasElectronPair && !cell.Codes.Any(Particle.isNeutrino);

    private static void WriteRun(ScriptText script, EntryTracker tracker, IReadOnlyList<MaskCell> states, int keyBra)
    {
        var energy = tracker.Take(Energy, $"{Literal(AssumedEnergy)} GeV. Set sqrtS to your own energy");
        if (energy is { Value: <= 0 or > Limits.SqrtS })
            throw energy.Error($"must be an energy above 0 and up to {Literal(Limits.SqrtS)} GeV.");
        var sqrtS = Literal(energy?.Value ?? AssumedEnergy);

        var choice = tracker.Cite(CardStates.KeyZon, CardStates.KeyWon, CardStates.KeyDwm, CardStates.KeyDwp);
        var masked =
            tracker.Peek(CardStates.KeyZon) is not { Value: 0 }
            && tracker.Peek(CardStates.KeyWon) is not { Value: 0 }
            && tracker.Peek(CardStates.KeyDwm) is not { Value: > 0 };
        script.Comment(choice + (masked ? " and the mask, 1101-1302" : ""));
        if (states.Count > 1)
        {
            script.Line("string[] states =\n[");
            script.Wrapped(states.Select(state => $"\"{state.State}\","), "    ", "    ");
            script.Line("];");
        }
        var finalState = states is [var only] ? $"\"{only.State}\"" : "states";
        script.Line($"var run = new Run({finalState}, sqrtS: {sqrtS})  // {tracker.Cite(Energy)}\n{{");
        script.Line("    Parameters = parameters,");
        script.Indented(CardSwitches.Translate(tracker, keyBra));
        script.Line("};");
    }

    private static void WriteGeneration(ScriptText script, EntryTracker tracker)
    {
        var key = tracker.Switch(KeyWgt, 2, 1, "weighted events");
        if (key == 2)
            tracker.Map(KeyWgt, "events unweighted for the W-pair graphs only, becomes weighted events");
        script.Comment(
            $"{tracker.Cite(KeyWgt)}: {(key == 0 ? "unweighted" : "weighted")} events. A card does not say how many."
        );
        script.Line(key == 0 ? "run.GenerateEvents(1000, \"events.lhe\");" : "run.Generate(precision: 1e-2);");
    }
}
