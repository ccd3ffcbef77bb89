namespace EcsHybrid.Benchmarks;

/// <summary>
/// Whether quoted errors are true, of σ and of bins: whole runs with 100 seeds, each with its own adaptation and
/// stopping rule.
/// </summary>
internal static class Pulls
{
    private const double Precision = 3e-3;

    private static readonly string[] Names =
    [
        SetUps.Headline,
        SetUps.TwoPhoton,
        SetUps.FourQuarks,
        SetUps.FourMuons,
        SetUps.CoherentHeadline,
        SetUps.CoherentMuons,
        SetUps.WideElectrons,
    ];

    /// <summary>Of the set-ups whose names have this part.</summary>
    public static bool Print(string part)
    {
        var targets = new Targets();
        foreach (string name in Names.Where(name => name.Contains(part, StringComparison.Ordinal)))
        {
            // A coherent trial costs several times as much.
            double precision = SetUps.All[name]().Isr == Isr.Coherent ? 2 * Precision : Precision;
            Result truth = Generate(name, 0, precision / 20);
            Result[] runs = [.. Enumerable.Range(1, 100).Select(seed => Generate(name, seed, precision))];
            Judge(name, [.. runs.Select(run => run.CrossSection.InPicobarns.Pull(truth.CrossSection.InPicobarns))]);
            Judge("  its reliable bins", [.. runs.SelectMany(run => BinPulls(run, truth))]);
        }

        Console.WriteLine(targets);
        return targets.AllMet;

        void Judge(string what, double[] pulls)
        {
            targets.Between($"{what}: width", Math.Sqrt(pulls.Average(pull => pull * pull)), 0.8, 1.25);
            targets.Between($"{what}: mean", pulls.Average(), -0.35, 0.35);
        }
    }

    private static IEnumerable<double> BinPulls(Result run, Result truth) =>
        from pair in run.Histogram("angle").Bins.Zip(truth.Histogram("angle").Bins)
        where pair.First.IsReliable
        select pair.First.CrossSection.InPicobarns.Pull(pair.Second.CrossSection.InPicobarns);

    private static Result Generate(string name, int seed, double precision)
    {
        Run run = SetUps.All[name]();
        run.Seed = seed;
        run.Histogram("angle", Axis.Linear(20, -1, 1), e => e.Charged[e.Charged.Count - 1].CosTheta);
        return run.Generate(precision);
    }
}
