using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>The QED coupling at a spacelike transfer.</summary>
public static class RunningCoupling
{
    /// <summary>α(t) = α₀/(1 − Δα_leptons − Δα_hadrons).</summary>
    /// <param name="t">The squared transfer in GeV², from −10⁹ to 0.</param>
    /// <param name="parameters">The source of the lepton masses; <see cref="Parameters.Default"/> if none is given.</param>
    public static double Alpha(double t, Parameters? parameters = null)
    {
        Require.Between(t, -1e9, 0, "A spacelike transfer is negative: t = -Q², in GeV².", nameof(t));
        Parameters masses = parameters ?? Parameters.Default;
        return RunningAlpha.alpha(masses.Mass("e-"), masses.Mass("mu-"), masses.Mass("ta-"), t);
    }
}
