namespace EcsHybrid;

/// <summary>
/// A cross section in pb as a quadratic polynomial in some anomalous couplings. It is exact, since |M|² is quadratic in
/// them.
/// </summary>
public sealed class Polynomial
{
    private readonly Estimator estimator;
    private readonly Estimator[] terms;
    private readonly int cell;

    internal Polynomial(Estimator estimator, int cell)
    {
        (this.estimator, this.cell) = (estimator, cell);
        CouplingGrid grid = estimator.Grid;
        Terms =
        [
            .. grid.Terms()
                .Select(term => term.Length == 0 ? "1" : string.Join('*', term.Select(place => grid.Couplings[place]))),
        ];
        terms = [.. Terms.Zip(grid.Coefficients(), estimator.Under)];
        Coefficients = [.. terms.Select(term => term.Measure(cell))];
    }

    /// <summary>
    /// The monomials: "1", each coupling, each square, then each product, such as "DeltaKappaGamma*LambdaGamma".
    /// </summary>
    public IReadOnlyList<string> Terms { get; }

    /// <summary>The coefficient of each term, in pb.</summary>
    public IReadOnlyList<Measurement> Coefficients { get; }

    /// <summary>The covariance of two coefficients by their places, in pb².</summary>
    public double Covariance(int first, int second) => Term(first).Covariance(cell, Term(second));

    /// <summary>The cross section at these couplings, with the error that the full covariance gives.</summary>
    public CrossSection At(AnomalousCouplings couplings) =>
        new(estimator.Under("", estimator.Grid.At(couplings)).Measure(cell));

    /// <summary>One term a line.</summary>
    public override string ToString() =>
        string.Join('\n', Terms.Zip(Coefficients, (term, value) => $"{term,-32} {new CrossSection(value)}"));

    private Estimator Term(int place) => terms[(int)Require.Between(place, 0, terms.Length - 1, name: "The term")];
}
