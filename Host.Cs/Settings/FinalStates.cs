using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>
/// Sets of final states, for a <see cref="Run"/> that sums them. Each holds both charges, and CKM-suppressed states.
/// </summary>
public static class FinalStates
{
    private static readonly Lazy<int[][]> States = new(() => FinalState.all(4, true));

    /// <summary>Every state of four fermions that has a graph and no top quark.</summary>
    public static IReadOnlyList<string> All => Where(_ => true);

    /// <summary>e ν_e and two quarks.</summary>
    public static IReadOnlyList<string> SemileptonicSingleW =>
        Where(state => Electrons(state) == 1 && Quarks(state) == 2);

    /// <summary>e ν_e with μ ν_μ or τ ν_τ, and e⁻ e⁺ ν_e ν̄_e.</summary>
    public static IReadOnlyList<string> LeptonicSingleW =>
        Where(state => Quarks(state) == 0 && Electrons(state) > 0 && state.Any(code => Math.Abs(code) == 12));

    /// <summary>μ ν_μ or τ ν_τ and two quarks: the states that only W pairs and their background graphs make.</summary>
    public static IReadOnlyList<string> SemileptonicWPairs =>
        Where(state => Electrons(state) == 0 && Quarks(state) == 2 && state.Count(Particle.isNeutrino) == 1);

    /// <summary>e⁻ e⁺ and a pair of charged fermions.</summary>
    public static IReadOnlyList<string> TwoPhoton =>
        Where(state => Electrons(state) >= 2 && !state.Any(Particle.isNeutrino));

    /// <summary>Four quarks.</summary>
    public static IReadOnlyList<string> FourQuarks => Where(state => Quarks(state) == 4);

    private static int Electrons(int[] state) => state.Count(code => Math.Abs(code) == Particle.Electron);

    private static int Quarks(int[] state) => state.Count(Particle.isQuark);

    private static string[] Where(Func<int[], bool> belongs) =>
        [.. States.Value.Where(belongs).Select(StateParser.Name)];
}
