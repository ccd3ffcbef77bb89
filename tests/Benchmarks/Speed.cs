using System.Runtime.Intrinsics.X86;

namespace EcsHybrid.Benchmarks;

/// <summary>The tables of docs/performance.md. Merit is 1/(relative variance of σ × CPU seconds).</summary>
internal static class Speed
{
    private const string Precision = "3e-4";

    /// <summary>Returns whether every target is met.</summary>
    public static bool Print()
    {
        var merits = new Table(
            "One thread, to 3e-4 (coherent 1e-3), adaptation included",
            "merit /s",
            "CPU s",
            "trials",
            "variance a trial",
            "peak MB"
        );
        var runs = SetUps.All.Keys.ToDictionary(
            name => name,
            name => Isolated.Start(true, "merit", name, "1", SetUps.All[name]().Isr == Isr.Coherent ? "1e-3" : Precision)
        );
        foreach ((string name, double[] run) in runs)
            merits.Row(
                name,
                $"{Merit(run):N0}",
                $"{run[0]:F1}",
                $"{run[3]:N0}",
                $"{run[2] * run[2] * run[3]:F2}",
                $"{run[4]:F0}"
            );
        Console.WriteLine($"{merits}\n");

        double[] one = Isolated.Start(true, "merit", SetUps.Headline, "1", "1e-4"),
            two = Isolated.Start(true, "merit", SetUps.Headline, "2", "1e-4");
        double[] few = Isolated.Start(true, "events", "100000", "events.lhe"),
            many = Isolated.Start(true, "events", "1000000", "events.lhe");
        double[] singleW = Isolated.Start(true, "amplitude", "e- ve~ u d~"),
            twoPhoton = Isolated.Start(true, "amplitude", "e- e+ s s~");
        double shortPair = Isolated.Start(true, "merit", SetUps.Headline, "2", Precision)[1];
        double uncut = Isolated.Start(true, "merit", SetUps.TwoPhoton, "2", "3e-3")[1];

        // The targets are multiples of the peers' figures on the CPU of docs/performance.md.
        var targets = new Targets();
        targets.AtLeast("Merit, Table 2 at 190 GeV, /s", Merit(runs[SetUps.Headline]), 1000 * 430);
        targets.AtLeast("  with coherent radiation", Merit(runs[SetUps.CoherentHeadline]), 100 * 430);
        targets.AtLeast("Unweighted events a second, 1e6 to an LHE file", 1e6 / many[0], 300 * 130);
        targets.AtMost("  their overweight share of σ, %", 100 * many[2], 0.1);
        targets.AtMost("|M|², e ν u d, ns", singleW[0], 5900 / 6.0);
        targets.AtMost("|M|², e e s s, ns", twoPhoton[0], 18000 / 6.0);
        targets.AtMost("|M|², e ν u d γ, ns", Isolated.Start(true, "amplitude", "e- ve~ u d~ a")[0], 55000 / 8.0);
        targets.AtMost("|M|², e e μ μ γ, ns", Isolated.Start(true, "amplitude", "e- e+ mu- mu+ a")[0], 245000 / 8.0);
        targets.AtMost("γ_R − γ with mass terms, ns", Isolated.Start(true, "integral")[0], 40000 / 400.0);
        targets.AtLeast("Two threads against one, to 1e-4", one[1] / two[1], 1.9);
        targets.AtLeast("Two threads against one, to 3e-4", runs[SetUps.Headline][1] / shortPair, 1.7);
        if (Avx512F.IsSupported)
            targets.AtLeast(
                "Merit without AVX-512 against with",
                Merit(Isolated.Start(false, "merit", SetUps.Headline, "1", Precision)) / Merit(runs[SetUps.Headline]),
                0.45
            );
        targets.AtMost("e e mu mu with no cut to 0.3 %, two threads, s", uncut, 60);
        targets.AtMost("Peak memory to 1e-4, two threads, MB", two[4], 300);
        targets.AtMost("Peak memory for 1e6 events against 1e5", many[4] / few[4], 1.25);
        Console.WriteLine($"{targets}\n");

        double peak = Kernels.PeakRate();
        Console.WriteLine(
            $"Amplitude kernels: {singleW[1]:F0} GFLOP/s for e ν u d, {twoPhoton[1]:F0} for e e s s{(peak > 0 ? $"; this core's peak is {peak:F0}" : "")}."
        );
        Console.WriteLine(
            $"One point through MatrixElement.Squared: {singleW[2] / 1000:F1} µs and {twoPhoton[2] / 1000:F1} µs."
        );
        Console.WriteLine(
            $"Unweighting keeps {100 * many[3]:F1} % of the trials. Peak memory: {few[4]:F0} MB for 1e5 events, {many[4]:F0} MB for 1e6.\n"
        );
        return targets.AllMet;
    }

    private static double Merit(double[] run) => 1 / (run[2] * run[2] * run[0]);
}
