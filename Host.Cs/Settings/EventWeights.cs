namespace EcsHybrid;

/// <summary>The weights that generated events carry.</summary>
public enum EventWeights
{
    /// <summary>Unweighted events, each of weight 1. A trial above the ceiling counts as if it lay at it.</summary>
    Unit,

    /// <summary>
    /// Unweighted up to the ceiling; an event above it keeps its larger weight, so nothing is lost. In pb, with mean σ.
    /// </summary>
    KeepOverweights,

    /// <summary>Every trial that passes the cuts, with its own weight. In pb, with mean σ.</summary>
    Weighted,
}
