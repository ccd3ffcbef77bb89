using System.Runtime.InteropServices;
using EcsHybrid.Physics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// The bare tree-level matrix element of e⁻e⁺ → two or four fermions and perhaps a photon, at single points.
/// </summary>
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
        bool needsMixing = FinalState.needsMixing(state);
        var process = new Process(model, needsMixing, state);
        Graphs = Physics.Graphs.all(process).Length;
        if (Graphs == 0)
            throw StateParser.NoGraphIn(model.Graphs, StateParser.Name(state));
        IsGaugeInvariant = !Physics.Graphs.breaksGaugeInvariance(process);
        amplitude = new Amplitude(model, state, needsMixing);
        masses = process.Masses;
    }

    /// <summary>The number of Feynman graphs.</summary>
    public int Graphs { get; }

    /// <summary>
    /// False if <see cref="Parameters.Graphs"/> parts graphs that cancel. It is then in the unitary gauge.
    /// </summary>
    public bool IsGaugeInvariant { get; }

    /// <summary>
    /// |M|² in GeV^(4 − 2n) for n final particles, averaged over beam spins, summed over final spins and colours, with
    /// the factor for identical particles.
    /// </summary>
    /// <param name="momenta">The e⁻ and e⁺ beams, then the particles in the order of the final state, in any frame.
    /// Energies are rebuilt from the three-momenta and the masses.</param>
    /// <param name="polarisation">The mean helicities of the e⁻ and e⁺ beams, each from −1 to +1.</param>
    public double Squared(IEnumerable<FourMomentum> momenta, (double Minus, double Plus) polarisation = default)
    {
        FourMomentum[] point = Checked(momenta, polarisation);
        lock (gate)
            return amplitude.Squared(point, polarisation.Minus, polarisation.Plus);
    }

    /// <summary>The part of |M|² in which the final particles have these helicities.</summary>
    /// <param name="momenta">The beams, then the particles in the order of the final state.</param>
    /// <param name="polarisation">The mean helicities of the beams; unpolarised if left out.</param>
    /// <param name="helicities">For each final particle −1 or +1 in the frame of the momenta, or 0 for both.</param>
    public double Squared(
        IEnumerable<FourMomentum> momenta,
        [Optional] (double Minus, double Plus) polarisation,
        IEnumerable<int> helicities)
    {
        FourMomentum[] point = Checked(momenta, polarisation);
        int[] wanted = [.. Require.Given(helicities).Take(masses.Length)];
        if (wanted.Length != FinalCount || wanted.Any(helicity => helicity is < -1 or > 1))
            throw new EcsException(
                Invariant($"Give {FinalCount} helicities, one for each final particle: -1, +1, or 0 to sum over both. ")
                    + "Those of the beams are 'polarisation:'.");
        lock (gate)
            return amplitude.Squared(point, polarisation.Minus, polarisation.Plus, wanted);
    }

    private int FinalCount => masses.Length - Legs.FirstFinal;

    private FourMomentum[] Checked(IEnumerable<FourMomentum> momenta, (double, double) polarisation)
    {
        FourMomentum[] point = [.. Require.Given(momenta).Take(masses.Length + 1)];
        Beams.CheckPolarisation(polarisation);
        CheckBalance(point);
        return point;
    }

    private void CheckBalance(FourMomentum[] point)
    {
        if (point.Length != masses.Length)
            throw new EcsException(
                Invariant($"This matrix element needs {masses.Length} momenta: the e- beam, the e+ beam, then the ")
                    + Invariant($"{FinalCount} final particles."));
        FourMomentum[] p = [.. point.Select((q, leg) => FourMomentum.OnShell(masses[leg], q.Px, q.Py, q.Pz))];
        FourMomentum excess = p[Legs.FirstFinal..].Aggregate((sum, q) => sum + q) - p[0] - p[1];
        if (!(Math.Abs(excess.E) + excess.P <= Tolerance * (p[0].E + p[1].E)))
            throw new EcsException(
                Invariant($"The momenta do not balance: the particles exceed the beams by {excess.E:G3} GeV in ")
                    + Invariant($"energy and {excess.P:G3} GeV in momentum. ")
                    + "Give the beams first, then the particles in the final state's order, with the masses of the "
                    + "parameters. Of an event with radiation, use e.Hard."
            );
    }
}
