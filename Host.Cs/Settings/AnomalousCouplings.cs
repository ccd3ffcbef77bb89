namespace EcsHybrid;

/// <summary>One of the anomalous triple gauge couplings.</summary>
public enum Coupling
{
    /// <summary>Δg₁ᶻ.</summary>
    DeltaG1Z,

    /// <summary>Δκ_γ.</summary>
    DeltaKappaGamma,

    /// <summary>Δκ_Z.</summary>
    DeltaKappaZ,

    /// <summary>λ_γ.</summary>
    LambdaGamma,

    /// <summary>λ_Z.</summary>
    LambdaZ,
}

/// <summary>
/// Anomalous WWγ and WWZ couplings in the LEP2 convention. They are independent, and zero in the Standard Model.
/// </summary>
public sealed record AnomalousCouplings
{
    private const double Largest = 100;

    /// <summary>Δg₁ᶻ = g₁ᶻ − 1.</summary>
    public double DeltaG1Z { get; init => field = Require.Between(value, -Largest, Largest); }

    /// <summary>Δκ_γ = κ_γ − 1.</summary>
    public double DeltaKappaGamma { get; init => field = Require.Between(value, -Largest, Largest); }

    /// <summary>Δκ_Z = κ_Z − 1.</summary>
    public double DeltaKappaZ { get; init => field = Require.Between(value, -Largest, Largest); }

    /// <summary>λ_γ.</summary>
    public double LambdaGamma { get; init => field = Require.Between(value, -Largest, Largest); }

    /// <summary>λ_Z.</summary>
    public double LambdaZ { get; init => field = Require.Between(value, -Largest, Largest); }

    /// <summary>
    /// LEP's three-parameter form, with the SU(2) relations Δκ_Z = Δg₁ᶻ − Δκ_γ tan²θ_W and λ_Z = λ_γ. The angle comes
    /// from the boson masses of <paramref name="parameters"/>, by default <see cref="Parameters.Default"/>.
    /// </summary>
    public static AnomalousCouplings Lep(
        double deltaG1Z = 0,
        double deltaKappaGamma = 0,
        double lambdaGamma = 0,
        Parameters? parameters = null)
    {
        parameters ??= Parameters.Default;
        double tanSquared = Math.Pow(parameters.MassZ / parameters.MassW, 2) - 1;
        return new()
        {
            DeltaG1Z = deltaG1Z,
            DeltaKappaGamma = deltaKappaGamma,
            DeltaKappaZ = deltaG1Z - deltaKappaGamma * tanSquared,
            LambdaGamma = lambdaGamma,
            LambdaZ = lambdaGamma,
        };
    }

    internal double this[Coupling coupling] => ToArray()[(int)coupling];

    /// <summary>In the order of <see cref="Coupling"/>.</summary>
    internal double[] ToArray() => [DeltaG1Z, DeltaKappaGamma, DeltaKappaZ, LambdaGamma, LambdaZ];

    internal static AnomalousCouplings From(double[] values) =>
        new()
        {
            DeltaG1Z = values[0],
            DeltaKappaGamma = values[1],
            DeltaKappaZ = values[2],
            LambdaGamma = values[3],
            LambdaZ = values[4],
        };
}
