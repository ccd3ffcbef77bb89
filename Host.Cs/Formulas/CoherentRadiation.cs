namespace EcsHybrid;

/// <summary>
/// The formulas of <see cref="Isr.Coherent"/>. An emission is |M(n + γ)|²/|M(n)|² of one radiator, in GeV⁻² and
/// without the coupling e² = 4πα. Virtual terms are in units of α/π.
/// </summary>
public static class CoherentRadiation
{
    /// <summary>The emission of k from beams that annihilate.</summary>
    public static double FromBeams(FourMomentum a, FourMomentum b, FourMomentum k) =>
        Formula.Finite(Physics.Emission.fromBeams(a, b, k));

    /// <summary>
    /// The emission of k in a boson's decay to two fermions, whose charges are in units of the positron's.
    /// </summary>
    public static double FromDecay(
        (double Charge, FourMomentum Momentum) first, (double Charge, FourMomentum Momentum) second, FourMomentum k) =>
        Formula.Finite(Physics.Emission.fromDecay(first.Charge, first.Momentum, second.Charge, second.Momentum, k));

    /// <summary>
    /// The emission of k from a line that turns the beam a into c, at the transfer (a − c − k)² &lt; 0.
    /// </summary>
    public static double FromLine(FourMomentum a, FourMomentum c, FourMomentum k) =>
        (a - c - k).MassSquared is < 0 and var t
            ? Formula.Finite(Physics.Emission.fromLine(a, c, k, -t))
            : throw new EcsException("A line needs a spacelike transfer a − c − k. Give the beam first.");

    /// <summary>γ: the soft photons of two massive charges for each unit of ln E.</summary>
    public static double Exponent(FourMomentum p, FourMomentum q) => Formula.Finite(Physics.Virtual.exponent(p, q));

    /// <summary>The whole correction to a neutral pair of equal masses: the vertex, and all real photons.</summary>
    public static double PairCorrection(FourMomentum p, FourMomentum q) => Formula.Finite(Physics.Virtual.ofPair(p, q));

    /// <summary>
    /// |Σ J|²/Σ |J|² for a soft photon, as in <c>InterferenceWeight(k, [(1, a), (-1, b)], [(-1, c), (1, d)])</c>.
    /// </summary>
    /// <param name="k">The photon.</param>
    /// <param name="radiators">The charges of each, reversed for incoming particles.</param>
    public static double InterferenceWeight(
        FourMomentum k, params IEnumerable<(double Charge, FourMomentum Momentum)>[] radiators) =>
        Formula.Finite(
            Physics.Interference.weight(
                [.. Require.Given(radiators).Select(own => Formula.Neutral(own, "Reverse those that come in."))],
                k));
}
