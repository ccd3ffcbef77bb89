namespace EcsHybrid.Benchmarks;

/// <summary>The runs that are measured.</summary>
internal static class SetUps
{
    public const string Headline = "Table 2, 190 GeV",
        TwoPhoton = "e e mu mu, no cut, 10.58 GeV",
        FourQuarks = "u d~ d u~, no cut, 190 GeV",
        FourMuons = "mu mu mu mu, two seen, 240 GeV",
        CoherentHeadline = "Table 2, 190 GeV, coherent",
        CoherentMuons = "mu mu with a photon, 10.58 GeV, coherent",
        Luminometer = "e e, 25 to 58 mrad, 240 GeV, coherent",
        WideElectrons = "e e, 20° to 160°, 10.58 GeV, coherent",
        WideMuons = "mu mu, 20° to 160°, 10.58 GeV, coherent";

    public static IReadOnlyDictionary<string, Func<Run>> All { get; } =
        new Dictionary<string, Func<Run>>
        {
            [Headline] = () => Table2(190),
            ["Table 2, 500 GeV"] = () => Table2(500),
            ["Leptonic single-W, 190 GeV"] = LeptonicSingleW,
            ["mu nu u d, no cut, 161 GeV"] = () => Lep2("mu- vm~ u d~", 161),
            [FourQuarks] = () => Lep2("u d~ d u~", 190),
            [TwoPhoton] = () =>
                new Run("e- e+ mu- mu+", 10.58)
                {
                    Parameters = Parameters.Lep2 with { Alpha = Physics.Constants.Alpha0 },
                    Quiet = true,
                },
            [FourMuons] = SeenMuons,
            [CoherentHeadline] = () => Coherent(Table2(190)),
            [CoherentMuons] = () => Coherent(RadiativeMuons()),
            [Luminometer] = SmallAngleBhabha,
            [WideElectrons] = () => WidePair("e-", "e+"),
            [WideMuons] = () => WidePair("mu-", "mu+"),
        };

    public static Run Lep2(string state, double sqrtS) =>
        new(state, sqrtS) { Parameters = Parameters.Lep2, Quiet = true };

    /// <summary>Does the work on this many threads, with no output folder.</summary>
    public static T OnThreads<T>(int threads, Func<T> work)
    {
        using var session = Session.Open(new SessionOptions { Threads = threads });
        return work();
    }

    private static Run Coherent(Run run)
    {
        run.Isr = Isr.Coherent;
        return run;
    }

    private static Run Qed(string state, double sqrtS, GraphSet graphs) =>
        new(state, sqrtS)
        {
            Parameters = Parameters.Default with { Alpha = Physics.Constants.Alpha0, Graphs = graphs },
            Isr = Isr.Coherent,
            RunningAlpha = false,
            Quiet = true,
        };

    private static Run SmallAngleBhabha()
    {
        Run run = Qed("e- e+", 240, GraphSet.TChannelPhoton);
        run.Cut(e => e["e-"].Theta is > 0.025 and < 0.058 && Math.PI - e["e+"].Theta is > 0.025 and < 0.058);
        run.Cut(e => e["e-"].E * e["e+"].E > 0.5 * 120 * 120);
        return run;
    }

    private static Run WidePair(string minus, string plus)
    {
        Run run = Qed($"{minus} {plus}", 10.58, GraphSet.PhotonExchange);
        run.Cut(e => IsSeen(e[minus]) && IsSeen(e[plus]) && (e[minus] + e[plus]).Mass > 0.5 * 10.58);
        return run;

        static bool IsSeen(FourMomentum p) => Math.Abs(p.CosTheta) < Math.Cos(Math.PI / 9) && p.E > 1;
    }

    private static Run SeenMuons()
    {
        var run = new Run("mu- mu+ mu- mu+", 240) { Quiet = true };
        run.Cut(e => e["mu-"].Pt > 10 && e["mu+"].Pt > 10);
        return run;
    }

    private static Run RadiativeMuons()
    {
        Run run = Lep2("mu- mu+", 10.58);
        run.Cut(e => e.Photons.Any(k => k.E > 0.5 && Math.Abs(k.CosTheta) < 0.94));
        return run;
    }

    private static Run Table2(double sqrtS)
    {
        Run run = Lep2("e- ve~ u d~", sqrtS);
        run.Cut(e => e["e-"].CosTheta >= 0.997);
        run.Cut(e => (e["u"] + e["d~"]).Mass >= 45);
        return run;
    }

    private static Run LeptonicSingleW()
    {
        Run run = Lep2("e- ve~ mu+ vm", 190);
        run.Cut(e => e["e-"].CosTheta >= 0.997);
        run.Cut(e => e["mu+"].E >= 15 && Math.Abs(e["mu+"].CosTheta) <= 0.997);
        return run;
    }
}
