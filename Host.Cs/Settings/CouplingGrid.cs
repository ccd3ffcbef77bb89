namespace EcsHybrid;

/// <summary>
/// The points at which unnamed weights fix a quadratic polynomial in some couplings: the origin, ±1 in each coupling,
/// and +1 in each pair. The other couplings stay at the run's values.
/// </summary>
/// <param name="Couplings">The polynomial's variables.</param>
/// <param name="Sampled">The run's five couplings.</param>
internal sealed record CouplingGrid(Coupling[] Couplings, double[] Sampled)
{
    /// <summary>
    /// The monomials, each as the places of its factors: 1, then each variable, each square and each product.
    /// </summary>
    public int[][] Terms()
    {
        int[] places = [.. Enumerable.Range(0, Couplings.Length)];
        return
        [
            [],
            .. places.Select(i => new[] { i }),
            .. places.Select(i => new[] { i, i }),
            .. places.SelectMany(i => places.Skip(i + 1).Select(j => new[] { i, j })),
        ];
    }

    /// <summary>
    /// One point for each term: a square has −1 in its variable, every other term +1 in each of its own.
    /// </summary>
    public AnomalousCouplings[] Points() =>
        [
            .. Terms()
                .Select(term =>
                {
                    double[] values = [.. Sampled];
                    foreach ((int place, Coupling coupling) in Couplings.Index())
                        values[(int)coupling] = term.Count(factor => factor == place) switch
                        {
                            0 => 0,
                            1 => 1,
                            _ => -1,
                        };
                    return AnomalousCouplings.From(values);
                }),
        ];

    /// <summary>Each term's coefficient as a combination of the values at the points.</summary>
    public double[][] Coefficients()
    {
        int[][] terms = Terms();
        return
        [
            .. terms.Select(
                (term, own) =>
                {
                    (int Point, double Factor)[] parts = term switch
                    {
                        [] => [(0, 1)],
                        [int i] => [(Plus(i), 0.5), (Minus(i), -0.5)],
                        [int i, int j] when i == j => [(Plus(i), 0.5), (Minus(i), 0.5), (0, -1)],
                        _ => [(own, 1), (Plus(term[0]), -1), (Plus(term[1]), -1), (0, 1)],
                    };
                    double[] row = new double[terms.Length];
                    foreach ((int point, double factor) in parts)
                        row[point] = factor;
                    return row;
                }),
        ];

        static int Plus(int place) => 1 + place;
        int Minus(int place) => 1 + Couplings.Length + place;
    }

    /// <summary>The polynomial at some couplings, as a combination of the values at the points.</summary>
    public double[] At(AnomalousCouplings couplings)
    {
        double[] values = Require.Given(couplings).ToArray();
        foreach (
            Coupling other in Enum.GetValues<Coupling>().Except(Couplings).Where(c => values[(int)c] != Sampled[(int)c]))
            throw new EcsException(
                FormattableString.Invariant(
                    $"The polynomial does not depend on {other}, which must stay at the run's {Sampled[(int)other]}. Add Coupling.{other} to run.Polynomial(...)."
                ));
        int[][] terms = Terms();
        double[] mix = new double[terms.Length];
        foreach ((int[] term, double[] row) in terms.Zip(Coefficients()))
        {
            double monomial = term.Aggregate(1.0, (product, place) => product * values[(int)Couplings[place]]);
            for (int point = 0; point < mix.Length; point++)
                mix[point] += monomial * row[point];
        }

        return mix;
    }
}
