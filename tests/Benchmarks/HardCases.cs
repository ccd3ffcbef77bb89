namespace EcsHybrid.Benchmarks;

/// <summary>
/// Cuts whose regions a sampler can lose, and bins in a far tail, each with 50 seeds. The true value is a sum of runs
/// that have one plain region each, or where there is only one region, a run that is far more precise.
/// </summary>
internal static class HardCases
{
    private const int Seeds = 50;

    public static bool Print()
    {
        var targets = new Targets();
        Judge(
            "Window at 10 GeV, or above 60",
            seed => Muons(240, seed, m => m is (> 9.995 and < 10.005) or > 60).Generate(1e-2),
            Sum(Precise(Muons(240, 0, m => m is > 9.9 and < 10.1)) / 20, Precise(Muons(240, 0, m => m > 60))));

        // The continuum is flat across the window.
        Run continuum = Taus(0, 1);
        continuum.Parameters = Parameters.Default with { Higgs = false };
        Run peak = Taus(0, 0.02);
        peak.Vary("continuum", p => p with { Higgs = false });
        Result both = peak.Generate(1.5e-3);
        Judge(
            "40 MeV at the Higgs peak",
            seed => Taus(seed, 0.02).Generate(2e-2),
            Sum(both.DifferenceFrom(both["continuum"]).InPicobarns, Precise(continuum) / 50));
        Judge("L3's cuts", seed => L3(seed).Generate(3e-3), L3(0).Generate(6e-4).CrossSection.InPicobarns);
        Tail();
        Console.WriteLine(targets);
        return targets.AllMet;

        void Judge(string name, Func<int, Result> generate, Measurement truth)
        {
            Result[] results = [.. Enumerable.Range(1, Seeds).Select(generate)];
            Pulls(name, [.. results.Select(result => result.CrossSection.InPicobarns.Pull(truth))]);
            targets.AtMost("  runs with a warning", results.Count(result => result.Warnings.Count > 0), 2);
        }

        void Pulls(string name, double[] pulls)
        {
            targets.AtMost($"{name}: largest pull of {pulls.Length}", pulls.Max(Math.Abs), 5);
            targets.Between("  width", Math.Sqrt(pulls.Average(pull => pull * pull)), 0.7, 1.4);
        }

        void Tail()
        {
            double[] edges = [10, 20, 40, 85, 97, 150, 240];
            Measurement[] truth =
                [.. edges.Zip(edges[1..], (low, high) => Precise(Muons(240, 0, m => m > low && m < high)))];
            foreach (bool steered in (bool[])[false, true])
            {
                IEnumerable<(Bin Bin, Measurement Truth)> bins = Enumerable.Range(1, Seeds).SelectMany(seed =>
                {
                    var run = new Run("e- e+ mu- mu+", 240) { Seed = seed, Quiet = true };
                    run.Histogram("m", Axis.Variable(edges), MuonMass);
                    if (steered)
                        run.BinPrecision("m", 0.03);
                    return run.Generate(steered ? 1e-2 : 2e-3).Histogram("m").Bins.Zip(truth);
                });
                Pulls(
                    $"Reliable bins of {Seeds * truth.Length} in a tail{(steered ? ", with BinPrecision" : "")}",
                    [.. bins.Where(bin => bin.Bin.IsReliable)
                        .Select(bin => bin.Bin.CrossSection.InPicobarns.Pull(bin.Truth))]);
            }
        }
    }

    private static double MuonMass(Event e) => (e["mu-"] + e["mu+"]).Mass;

    private static Measurement Precise(Run run) => run.Generate(2e-3).CrossSection.InPicobarns;

    private static Measurement Sum(Measurement a, Measurement b) =>
        new(a.Value + b.Value, double.Hypot(a.Error, b.Error));

    private static Run Muons(double sqrtS, int seed, Func<double, bool> mass)
    {
        var run = new Run("e- e+ mu- mu+", sqrtS) { Seed = seed, Quiet = true };
        run.Cut("mass", e => mass(MuonMass(e)));
        return run;
    }

    private static Run Taus(int seed, double halfWidth)
    {
        var run = new Run("e- e+ ta- ta+", 250) { Seed = seed, Quiet = true };
        run.Cut("mass", e => Math.Abs((e["ta-"] + e["ta+"]).Mass - 125.2) < halfWidth);
        return run;
    }

    private static Run L3(int seed)
    {
        Run run = Muons(183, seed, m => m is > 3 and < 40);
        run.Cut("central", e => Math.Abs(e["mu-"].CosTheta) < 0.8 && Math.Abs(e["mu+"].CosTheta) < 0.8);
        return run;
    }
}
