namespace EcsHybrid.Benchmarks;

/// <summary>
/// Every final state with no cut, at energies from its threshold to 3 TeV and under changing settings: no weight may be
/// non-finite.
/// </summary>
internal static class Soak
{
    private const int Energies = 3;

    public static bool Print(long trials)
    {
        IReadOnlyList<string> states = FinalStates.All;
        var random = new Random(1);
        long each = Math.Max(100, (trials - 1) / (Energies * states.Count) + 1),
            done = 0,
            bad = 0;
        var heaps = new List<double>();
        for (int step = 0; step < Energies; step++)
        {
            foreach (string state in states)
            {
                double least = Math.Max(1, 1.01 * state.Split(' ').Sum(Parameters.Lep2.Mass));
                Run run = Varied(
                    state,
                    step switch
                    {
                        0 => least,
                        1 => least * Math.Pow(3000 / least, random.NextDouble()),
                        _ => 3000,
                    },
                    random
                );
                Result result = run.Generate(events: each);
                done += result.Trials;
                bad += result.Record.Tally.NonFinite;
                if (result.Record.Tally.NonFinite > 0)
                    Console.WriteLine($"{result.Name}: {result.Record.Tally.NonFinite} weights are not finite.");
            }

            heaps.Add(GC.GetTotalMemory(forceFullCollection: true) / 1e6);
            Console.WriteLine(
                $"{done:N0} trials, {bad} not finite; {heaps[^1]:F1} MB live, {Isolated.PeakMegabytes:F0} MB at the peak."
            );
        }

        var targets = new Targets();
        targets.AtMost($"Weights that are not finite, of {done:N0}", bad, 0);
        targets.AtMost("Growth of live memory, MB", heaps[^1] - heaps[0], 10);
        Console.WriteLine(targets);
        return targets.AllMet;
    }

    private static Run Varied(string state, double sqrtS, Random random)
    {
        Run run = SetUps.Lep2(state, sqrtS);
        if (random.Next(3) > 0)
            run.Parameters = run.Parameters with { Conventions = Conventions.Default };
        Action[] changes =
        [
            () => { },
            () => { },
            () => run.InfraredCut = 1e-10,
            () => run.Beams = new Beams(0.7 * sqrtS, 0.36 * sqrtS) { CrossingAngle = 0.083, Spread = (0.01, 0.005) },
            () =>
                run.Parameters = run.Parameters with
                {
                    Couplings = new AnomalousCouplings { LambdaGamma = 0.2, DeltaKappaZ = -0.1 },
                },
            () => run.Isr = Isr.None,
            () => run.Isr = Isr.Collinear,
            () => run.ScreeningCone = Math.PI,
            () => run.Orientation = Orientation.KeepBothTransfers,
        ];

        // Coherent radiation takes none of the last four.
        bool isCoherent = random.Next(3) == 0;
        run.Isr = isCoherent ? Isr.Coherent : Isr.Yfs;
        changes[random.Next(changes.Length - (isCoherent ? 4 : 0))]();
        return run;
    }
}
