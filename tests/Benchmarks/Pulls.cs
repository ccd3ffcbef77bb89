namespace EcsHybrid.Benchmarks;

/// <summary>
/// Whether quoted errors are true: whole runs with 100 seeds, each with its own adaptation and stopping rule.
/// </summary>
internal static class Pulls
{
    private const double Precision = 3e-3;

    public static bool Print()
    {
        var targets = new Targets();
        foreach (string name in (string[])[SetUps.Headline, SetUps.TwoPhoton, SetUps.FourQuarks])
        {
            Measurement truth = CrossSection(name, 0, Precision / 20);
            double[] pulls =
            [
                .. Enumerable.Range(1, 100).Select(seed => CrossSection(name, seed, Precision).Pull(truth)),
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
