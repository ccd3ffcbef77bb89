using EcsHybrid.Physics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>The bare tree-level matrix element of e⁻e⁺ → four fermions, at single points.</summary>
public sealed class MatrixElement
{
    /// <summary>Relative to the total energy. It lets through momenta that were printed with eight digits.</summary>
    private const double Tolerance = 1e-6;

    private readonly Amplitude amplitude;
    private readonly double[] masses;
    private readonly Lock gate = new();

    /// <summary>
    /// The matrix element of a final state, with <see cref="Parameters.Default"/> unless others are given. It has no
    /// Coulomb, QCD or CKM factor, except that a state which exists only through quark mixing keeps its CKM elements.
    /// </summary>
    public MatrixElement(string finalState, Parameters? parameters = null)
    {
        int[] state = StateParser.Parse(finalState);
        Model model = (parameters ?? Parameters.Default).ToModel();
        bool needsMixing = FinalState.graphCount(model, false, state) == 0;
        Graphs = FinalState.graphCount(model, needsMixing, state);
        amplitude = new Amplitude(model, state, needsMixing);
        masses = [.. new[] { Particle.Electron, -Particle.Electron }.Concat(state).Select(model.MassOf)];
    }

    /// <summary>The number of Feynman graphs.</summary>
    public int Graphs { get; }

    /// <summary>
    /// |M|² in GeV⁻⁴, averaged over beam spins, summed over final spins and colours, with the factor for identical
    /// particles.
    /// </summary>
    /// <param name="momenta">The e⁻ and e⁺ beams, then the fermions in the order of the final state, in any frame.
    /// Energies are rebuilt from the three-momenta and the masses.</param>
    /// <param name="polarisation">The mean helicities of the e⁻ and e⁺ beams, each from −1 to +1.</param>
    public double Squared(IEnumerable<FourMomentum> momenta, (double Minus, double Plus) polarisation = default)
    {
        FourMomentum[] point = [.. Require.Given(momenta).Take(7)];
        Beams.CheckPolarisation(polarisation);
        CheckBalance(point);
        lock (gate)
            return amplitude.Squared(point, polarisation.Minus, polarisation.Plus);
    }

    private void CheckBalance(FourMomentum[] point)
    {
        if (point.Length != 6)
            throw new EcsException(
                "A matrix element needs six momenta: the e- beam, the e+ beam, then the four fermions.");
        FourMomentum[] p = [.. point.Select((q, leg) => FourMomentum.OnShell(masses[leg], q.Px, q.Py, q.Pz))];
        FourMomentum excess = p[2] + p[3] + p[4] + p[5] - p[0] - p[1];
        if (!(Math.Abs(excess.E) + excess.P <= Tolerance * (p[0].E + p[1].E)))
            throw new EcsException(
                Invariant(
                    $"The momenta do not balance: the fermions exceed the beams by {excess.E:G3} GeV in energy and {excess.P:G3} GeV in momentum. "
                )
                    + "Give the beams first, then the fermions in the final state's order, with the masses of the "
                    + "parameters. Of an event with photons, use e.Hard."
            );
    }
}
