using System.Runtime.Intrinsics.X86;

namespace EcsHybrid.Benchmarks;

/// <summary>The tables of docs/performance.md. Merit is 1/(relative variance of σ × CPU seconds).</summary>
internal static class Speed
{
    private const string Precision = "3e-4";

    /// <summary>KoralW's merit on Table 2, and its unweighted events a second.</summary>
    private const double KoralW = 467,
        KoralWEvents = 142;

    /// <summary>Returns whether every target is met.</summary>
    public static bool Print()
    {
        var merits = new Table(
            "One thread, to 3e-4 or 1e-3, adaptation included",
            "merit /s",
            "CPU s",
            "trials",
            "variance a trial",
            "peak MB"
        );
        var runs = SetUps.All.Keys.ToDictionary(
            name => name,
            name => Isolated.Start(true, "merit", name, "1", PrecisionOf(name))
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

        double[] one = Isolated.Start(true, "merit", SetUps.Headline, "1", "2e-4"),
            two = Isolated.Start(true, "merit", SetUps.Headline, "2", "2e-4");
        double[] few = Isolated.Start(true, "events", SetUps.Headline, "100000", "events.lhe"),
            many = Isolated.Start(true, "events", SetUps.Headline, "1000000", "events.lhe"),
            packed = Isolated.Start(true, "events", SetUps.Headline, "1000000", "events.lhe.gz"),
            coherent = Isolated.Start(true, "events", SetUps.CoherentHeadline, "300000", "events.lhe");
        double[] singleW = Isolated.Start(true, "amplitude", "e- ve~ u d~"),
            twoPhoton = Isolated.Start(true, "amplitude", "e- e+ s s~");
        double shortPair = Isolated.Start(true, "merit", SetUps.Headline, "2", Precision)[1];
        double uncut = Isolated.Start(true, "merit", SetUps.TwoPhoton, "2", "3e-3")[1];

        // The targets are multiples of the peers' figures on the CPU of docs/performance.md.
        var targets = new Targets();
        targets.AtLeast("Merit, Table 2 at 190 GeV, /s", Merit(runs[SetUps.Headline]), 6000 * KoralW);
        targets.AtLeast("  with coherent radiation", Merit(runs[SetUps.CoherentHeadline]), 400 * KoralW);
        targets.AtLeast("Coherent merit, small-angle Bhabha", Merit(runs[SetUps.Luminometer]), 10 * 57_000);
        targets.AtLeast("  large-angle e e", Merit(runs[SetUps.WideElectrons]), 3 * 474_000);
        targets.AtLeast("  large-angle mu mu", Merit(runs[SetUps.WideMuons]), 3 * 281_000);
        targets.AtLeast("Unweighted events a second, 1e6 to an LHE file", 1e6 / many[0], 1000 * KoralWEvents);
        targets.AtLeast("  gzipped, against plain", many[0] / packed[0], 0.7);
        targets.AtLeast("  coherent, 3e5", 3e5 / coherent[0], 100 * KoralWEvents);
        targets.AtMost("Overweight share of σ in the first, %", 100 * many[2], 0.1);
        targets.AtMost("|M|², e ν u d, ns", singleW[0], 5900 / 6.0);
        targets.AtMost("|M|², e e s s, ns", twoPhoton[0], 18000 / 6.0);
        targets.AtMost("|M|², e ν u d γ, ns", Isolated.Start(true, "amplitude", "e- ve~ u d~ a")[0], 55000 / 15.0);
        targets.AtMost("|M|², e e μ μ γ, ns", Isolated.Start(true, "amplitude", "e- e+ mu- mu+ a")[0], 245000 / 15.0);
        targets.AtMost("γ_R − γ with mass terms, ns", Isolated.Start(true, "integral")[0], 40000 / 400.0);
        targets.AtLeast("Two threads against one, to 2e-4", one[1] / two[1], 1.9);
        targets.AtLeast("Two threads against one, to 3e-4", runs[SetUps.Headline][1] / shortPair, 1.7);
        if (Avx512F.IsSupported)
            targets.AtLeast(
                "Merit without AVX-512 against with",
                Merit(Isolated.Start(false, "merit", SetUps.Headline, "1", Precision)) / Merit(runs[SetUps.Headline]),
                0.45
            );
        targets.AtMost("e e mu mu with no cut to 0.3 %, two threads, s", uncut, 60);
        targets.AtMost("Peak memory to 2e-4, two threads, MB", two[4], 300);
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

    private static string PrecisionOf(string name) =>
        name is SetUps.CoherentHeadline or SetUps.CoherentMuons ? "1e-3" : Precision;

    private static double Merit(double[] run) => 1 / (run[2] * run[2] * run[0]);
}
