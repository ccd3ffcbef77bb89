namespace EcsHybrid.Benchmarks;

/// <summary>
/// Whether quoted errors are true: whole runs with 100 seeds, each with its own adaptation and stopping rule.
/// </summary>
internal static class Pulls
{
    private const double Precision = 3e-3;

    private static readonly string[] Names =
    [
        SetUps.Headline,
        SetUps.TwoPhoton,
        SetUps.FourQuarks,
        SetUps.CoherentHeadline,
        SetUps.CoherentMuons,
    ];

    /// <summary>Of the set-ups whose names have this part.</summary>
    public static bool Print(string part)
    {
        var targets = new Targets();
        foreach (string name in Names.Where(name => name.Contains(part, StringComparison.Ordinal)))
        {
            // A coherent trial costs several times as much.
            double precision = SetUps.All[name]().Isr == Isr.Coherent ? 2 * Precision : Precision;
            Measurement truth = CrossSection(name, 0, precision / 20);
            double[] pulls =
            [
                .. Enumerable.Range(1, 100).Select(seed => CrossSection(name, seed, precision).Pull(truth)),
            ];
            targets.Between($"{name}: width", Math.Sqrt(pulls.Average(pull => pull * pull)), 0.8, 1.25);
            targets.Between($"{name}: mean", pulls.Average(), -0.35, 0.35);
        }

        Console.WriteLine(targets);
        return targets.AllMet;
    }

    private static Measurement CrossSection(string name, int seed, double precision)
    {
        Run run = SetUps.All[name]();
        run.Seed = seed;
        return run.Generate(precision).CrossSection.InPicobarns;
    }
}
