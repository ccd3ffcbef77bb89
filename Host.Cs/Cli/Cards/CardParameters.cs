using EcsHybrid.Physics;
using static EcsHybrid.Cli.Cards.ScriptText;

namespace EcsHybrid.Cli.Cards;

/// <summary>Translates a card's masses, widths and couplings into changes to <see cref="Parameters.Lep2"/>.</summary>
internal sealed class CardParameters
{
    public const int KeyMix = 1041;
    private const string FromLep2 = "as in Parameters.Lep2";
    private const int AlfWin = 3,
        AmaW = 6,
        GammW = 7,
        Amel = 100,
        AlfInv = 101,
        KeyZet = 1023,
        KeyWu = 1026;

    private readonly EntryTracker tracker;
    private readonly List<Commented> settings = [];
    private readonly List<Commented> masses = [];
    private readonly List<Commented> mixing = [];
    private readonly IReadOnlyList<Commented> couplings;

    public CardParameters(EntryTracker tracker, int keyBra)
    {
        this.tracker = tracker;
        Set(2, nameof(Parameters.GFermi), x => Values with { GFermi = x });
        Set(4, nameof(Parameters.MassZ), x => Values with { MassZ = x });
        Set(5, nameof(Parameters.GammaZ), x => Values with { GammaZ = x });
        Set(AmaW, nameof(Parameters.MassW), x => Values with { MassW = x });
        Set(11, nameof(Parameters.MassH), x => Values with { MassH = x });
        Set(12, nameof(Parameters.GammaH), x => Values with { GammaH = x });
        if (keyBra == 3)
            FixedAlphaS();
        else
            Set(13, nameof(Parameters.AlphaS), x => Values with { AlphaS = x });
        if (Values.MassW >= Values.MassZ)
            throw (tracker.Peek(AmaW) ?? tracker.Peek(4)!).Error(
                "leaves the W no lighter than the Z. Check both masses."
            );
        Widths(keyBra);
        var sinSquared = Scheme();
        if (keyBra == 2)
            Mixing();
        Masses();
        couplings = CardCouplings.Translate(tracker, sinSquared);
    }

    /// <summary>What the script's <c>parameters</c> will be, but for the CKM matrix and anomalous couplings.</summary>
    public Parameters Values { get; private set; } = Parameters.Lep2;

    public void Write(ScriptText script)
    {
        if (settings.Count == 0)
        {
            script.Line("var parameters = Parameters.Lep2;");
        }
        else
        {
            script.Line("var parameters = Parameters.Lep2 with\n{");
            script.Indented(settings);
            script.Line("};");
        }
        if (masses.Count > 0)
        {
            script.Line("parameters = parameters");
            script.Indented([.. masses[..^1], masses[^1] with { Code = masses[^1].Code + ";" }]);
        }
        WritePart(script, nameof(Parameters.Ckm), "parameters.Ckm with", mixing);
        WritePart(script, nameof(Parameters.Couplings), "new AnomalousCouplings", couplings);
    }

    private static void WritePart(ScriptText script, string property, string start, IReadOnlyList<Commented> lines)
    {
        if (lines.Count == 0)
            return;
        script.Line($"var {property.ToLowerInvariant()} = {start}\n{{");
        script.Indented(lines);
        script.Line($"}};\nparameters = parameters with {{ {property} = {property.ToLowerInvariant()} }};");
    }

    private void Set(int index, string property, Func<double, Parameters> change)
    {
        if (tracker.Take(index, FromLep2) is not { } entry)
            return;
        Values = EntryTracker.Check(entry, change);
        settings.Add(new($"{property} = {Literal(entry.Value)},", tracker.Cite(index)));
    }

    private void FixedAlphaS()
    {
        tracker.Leave(13, "KeyBra = 3 fixes it at 0.12");
        settings.Add(new("AlphaS = 0.12,", tracker.Cite(CardSwitches.KeyBra)));
    }

    private void Widths(int keyBra)
    {
        if (tracker.Peek(GammW) is not { Value: > 0 })
        {
            tracker.Take(GammW, "the W's width is computed from G_mu, its mass and alpha_s");
        }
        else if (keyBra >= 2)
        {
            tracker.Leave(GammW, "with this KeyBra KoralW computes the W's width, as the script does");
        }
        else
        {
            Set(GammW, nameof(Parameters.GammaW), x => Values with { GammaW = x });
        }

        int?[] keys =
        [
            .. new[] { KeyZet, KeyWu }.Select(index =>
                tracker.Take(index, "constant widths in the complex-mass scheme") is { } entry
                    ? EntryTracker.Setting(entry, 2)
                    : (int?)null
            ),
        ];
        if (keys is [1, 1])
        {
            settings.Add(new("WidthScheme = WidthScheme.FixedWidth,", tracker.Cite(KeyZet, KeyWu)));
            return;
        }
        foreach (var index in new[] { KeyZet, KeyWu })
            tracker.Map(index, "becomes a constant width in the complex-mass scheme, which keeps gauge invariance");
    }

    /// <summary>Sets the coupling scheme, and gives sin²θ_W as KoralW has it.</summary>
    private double Scheme()
    {
        var onShell = 1 - Math.Pow(Values.MassW / Values.MassZ, 2);
        switch (tracker.Switch(KeyMix, 2, 1, "the G_mu scheme"))
        {
            case 0:
                tracker.Map(
                    KeyMix,
                    "the LEP2 workshop's scheme, becomes the G_mu scheme: the W's coupling is the same, "
                        + "but alpha and the weak angle follow from G_mu and the boson masses"
                );
                return tracker.Peek(AlfWin) is { } inverse
                    ? Math.PI / (inverse.Value * Math.Sqrt(2) * Values.GFermi * Values.MassW * Values.MassW)
                    : onShell;
            case 2:
                const double Thomson = 137.03599976;
                var given = tracker.Take(AlfInv, Literal(Thomson));
                if (given is not null)
                    EntryTracker.Check(given, x => Values with { Alpha = 1 / x });
                tracker.Leave(AlfWin, "KeyMix = 2 takes alpha from AlfInv");
                settings.Add(new($"Alpha = 1.0 / {Literal(given?.Value ?? Thomson)},", tracker.Cite(KeyMix, AlfInv)));
                return onShell;
            default:
                return onShell;
        }
    }

    private void Mixing()
    {
        foreach (var (offset, element) in new[] { "Ud", "Us", "Ub", "Cd", "Cs", "Cb" }.Index())
        {
            if (tracker.Take(111 + offset, FromLep2) is not { } entry)
                continue;
            if (Math.Abs(entry.Value) > 1)
                throw entry.Error("must lie between -1 and 1.");
            mixing.Add(new($"{element} = {Literal(entry.Value)},", tracker.Cite(entry.Index)));
        }
    }

    private void Masses()
    {
        foreach (var flavour in Particle.flavours.Where(code => !Particle.isNeutrino(code)))
        {
            var index = 500 + 10 * flavour + 6;
            if (flavour == Particle.Electron && tracker.Peek(index) is null && tracker.Peek(Amel) is not null)
                index = Amel;
            if (tracker.Take(index, "fermion masses " + FromLep2) is not { } entry)
                continue;
            var name = Particle.name(flavour);
            Values = EntryTracker.Check(entry, mass => Values.WithMass(name, mass));
            masses.Add(new($".WithMass(\"{name}\", {Literal(entry.Value)})", tracker.Cite(index)));
        }
    }
}
