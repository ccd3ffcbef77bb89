using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>
/// A τ or a quark can be on its mass shell inside a graph and decay to three of the final fermions. It has no width
/// here, so σ diverges there, and a warning about a large weight should say so.
/// </summary>
internal sealed class Poles(Setup setup)
{
    /// <summary>Relative to the parent's mass.</summary>
    private const double Window = 0.02;

    private readonly Propagator[][] parents = [.. setup.Processes(setup.Model).Select(FinalState.openDecays)];

    /// <summary>The flavour of the fermion near whose pole the trial lies, or 0.</summary>
    public int Near(Trial trial)
    {
        foreach (Propagator parent in parents[trial.State])
        {
            FourMomentum daughters = Legs.members(parent.Finals)
                .Aggregate(FourMomentum.Zero, (sum, i) => sum + trial.Hard(Legs.FirstFinal + i));
            if (Math.Abs(daughters.Mass / setup.Model.MassOf(parent.Code) - 1) < Window)
                return Math.Abs(parent.Code);
        }

        return 0;
    }
}
