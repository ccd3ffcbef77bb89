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

    private readonly int[][] parents =
    [
        .. setup.States.Select(state =>
            FinalState.openDecays(setup.Model, setup.Corrections.HasFlag(Corrections.Ckm), state)),
    ];

    /// <summary>The PDG code of the fermion near whose pole the trial lies, or 0.</summary>
    public int Near(Trial trial)
    {
        foreach (int parent in parents[trial.State])
        {
            for (int other = 0; other < 4; other++)
            {
                FourMomentum daughters = Leg(other + 1) + Leg(other + 2) + Leg(other + 3);
                if (Math.Abs(daughters.Mass / setup.Model.MassOf(parent) - 1) < Window)
                    return parent;
            }
        }

        return 0;

        FourMomentum Leg(int fermion) => trial.Hard(2 + fermion % 4);
    }
}
