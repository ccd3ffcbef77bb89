using EcsHybrid.Physics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// Reads particles and final states by MadGraph's names, and says what is wrong with those that cannot be made.
/// </summary>
internal static class StateParser
{
    /// <summary>Other programs' spellings, for which the nearest name by letters would be the wrong hint.</summary>
    private static readonly (string Theirs, string Ours)[] Spellings =
    [
        ("gamma", "a"),
        ("photon", "a"),
        ("γ", "a"),
        ("_", ""),
        ("bar", "~"),
        ("anti", ""),
        ("electron", "e-"),
        ("positron", "e+"),
        ("muon", "mu"),
        ("tau", "ta"),
        ("nu", "v"),
        ("vmu", "vm"),
        ("vta", "vt"),
        ("−", "-"),
        ("⁻", "-"),
        ("⁺", "+"),
        ("μ", "mu"),
        ("τ", "ta"),
        ("ν", "v"),
    ];

    public static int Code(string? name)
    {
        if (name is not null && Particle.names.TryGetValue(name, out int code))
            return code;
        name = Require.Shorten(name ?? "");
        string guess = Spellings.Aggregate(name.ToLowerInvariant(), (text, pair) =>
            text.Replace(pair.Theirs, pair.Ours, StringComparison.Ordinal)
        );
        throw new EcsException(
            $"There is no particle '{name}'. Did you mean '{Require.Nearest(guess, Particle.names.Keys)}'? "
                + $"The names are {string.Join(' ', Particle.names.Keys.Where(known => known is not ("t" or "t~")))}."
        );
    }

    /// <summary>The flavour of a fermion or antifermion.</summary>
    public static int Flavour(string? name) =>
        Code(name) is var code && Particle.isFermion(code)
            ? Math.Abs(code)
            : throw new EcsException("The photon has no mass to read or set. Name a fermion, such as \"mu-\".");

    /// <summary>PDG codes, in the order written.</summary>
    public static int[] Parse(string? text)
    {
        string[] words = (text ?? "").Split((char[]?)null, 8, StringSplitOptions.RemoveEmptyEntries);
        int[] state = words.Length is >= 2 and < 8 ? [.. words.Select(Code)] : [];
        if (state.Count(Particle.isFermion) is not (2 or 4) || state.Count(code => code == Particle.Photon) > 1)
            throw new EcsException(
                $"The final state '{Require.Shorten(text ?? "")}' must name two or four fermions and at most one "
                    + "photon, with spaces between them, as in \"e- ve~ u d~\" or \"mu- mu+ a\"."
            );
        if (Objection(state) is { } objection)
            throw new EcsException($"The final state '{Name(state)}' {objection}");
        return state;
    }

    public static string Name(IEnumerable<int> state) => string.Join(' ', state.Select(Particle.name));

    public static EcsException NoGraphIn(GraphSet set, string states) =>
        new($"GraphSet.{set} has no graph for {states}. Choose another set in Parameters.Graphs, or another state.");

    private static string? Objection(int[] state)
    {
        const string remedy = "Check the signs, and the ~ that marks an antiparticle.";
        if (state.Any(code => Math.Abs(code) == 6))
            return "has a top quark, which decays before it could be a final particle. Choose among u, d, s, c and b.";
        if (state.Sum(Particle.charge3) is not 0 and int thirds)
            return Invariant(
                $"does not conserve charge: its charges add up to {(thirds % 3 == 0 ? Invariant($"{thirds / 3}") : Invariant($"{thirds}/3"))}. {remedy}"
            );
        if (state.Where(Particle.isQuark).Sum(Math.Sign) != 0)
            return $"does not conserve baryon number: it needs as many quarks as antiquarks. {remedy}";
        foreach ((int lepton, string family) in new[] { (11, "electron"), (13, "muon"), (15, "tau") })
        {
            if (state.Where(code => Math.Abs(code) - lepton is 0 or 1).Sum(Math.Sign) != 0)
                return $"does not conserve {family} number: {Particle.name(lepton)} goes with {Particle.name(-lepton)} or {Particle.name(-lepton - 1)}. {remedy}";
        }

        return FinalState.graphCount(Electroweak.lep2, true, [.. state.Where(Particle.isFermion)]) == 0
            ? "has no tree-level graph: no neutral current changes a quark's flavour. FinalStates.All lists the "
                + "states that have one."
            : null;
    }
}
