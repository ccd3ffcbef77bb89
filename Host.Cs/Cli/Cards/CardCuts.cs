using EcsHybrid.Physics;
using static EcsHybrid.Cli.Cards.ScriptText;

namespace EcsHybrid.Cli.Cards;

/// <summary>Writes KoralW's technical cuts as <c>Cut</c> lines.</summary>
internal static class CardCuts
{
    private const int Arbitr = 14,
        Arbitr1 = 15,
        TheMin = 16,
        Arbitr2 = 17;

    public static void Write(ScriptText script, EntryTracker tracker, IReadOnlyList<MaskCell> states)
    {
        // Two of the cuts act only on e⁻ e⁺ f f̄.
        var withPair = states.Count(state => state.HasElectronPair);
        var guard = withPair < states.Count ? "!IsEeff(e) || " : "";
        string? Limit(int index, bool applies = true)
        {
            if (applies && tracker.Take(index, "no cut") is { Value: > 0 } entry)
                return Literal(entry.Value);
            tracker.Leave(
                index,
                applies ? "a limit of zero is no cut" : "this cuts only e- e+ f f~ states, and none is chosen"
            );
            return null;
        }

        var (angle, pt) = (Limit(TheMin), Limit(Arbitr));
        var (mass, recoil) = (Limit(Arbitr1, withPair > 0), Limit(Arbitr2, withPair > 0));
        if ((angle ?? pt ?? mass ?? recoil) is null)
            return;
        if (tracker.Peek(TheMin) is { Value: >= Math.PI / 2 } wide)
            throw wide.Error("leaves no direction free. It is an angle to the beams, in radians.");

        script.Line();
        script.Comment(
            "KoralW's technical cuts. EcsHybrid needs none of them: delete them for the full cross section."
        );
        void Cut(int index, string meaning, string test)
        {
            script.Comment($"{tracker.Cite(index)}: {meaning}.");
            script.Line($"run.Cut(\"{EntryNames.Label(index).Split(' ')[1]}\", e => {test});");
        }

        if (guard != "" && (mass ?? recoil) is not null)
            script.Line("bool IsEeff(Event e) => e.Has(\"e-\") && e.Has(\"e+\") && !e.Has(\"ve\");");
        if (angle is not null)
            Cut(
                TheMin,
                "the least angle of a charged fermion to either beam",
                $"e.Charged.All(p => p.Pt >= p.P * Sin({angle}))"
            );
        if (pt is not null)
            Cut(Arbitr, "the least sum of the charged fermions' pT^2", $"e.Charged.Sum(p => p.Pt * p.Pt) >= {pt}");
        if (mass is not null)
            Cut(Arbitr1, "the least mass^2 of each pair of e- e+ f f~", guard + PairMasses(states, mass));
        if (recoil is not null)
            Cut(
                Arbitr2,
                "the largest pT^2 that photons may give to e- e+ f f~",
                $"{guard}Pow(e.Fermions.Total.Pt, 2) <= {recoil}"
            );
    }

    private static string PairMasses(IReadOnlyList<MaskCell> states, string limit) =>
        states is [var only]
        && only.Codes.Where(code => Math.Abs(code) != 11).Select(Particle.name).ToArray() is [var f, var fBar]
            ? $"Min((e[\"e-\"] + e[\"e+\"]).MassSquared, (e[\"{f}\"] + e[\"{fBar}\"]).MassSquared) > {limit}"
            : "e.All(\"e-\").All(p => e.All(\"e+\").All(q =>\n"
                + $"    Min((p + q).MassSquared, (e.Fermions.Total - p - q).MassSquared) > {limit}))";
}
