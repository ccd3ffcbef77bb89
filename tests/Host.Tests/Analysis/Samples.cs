namespace EcsHybrid.Tests.Analysis;

/// <summary>Runs and assertions that many tests share.</summary>
internal static class Samples
{
    /// <summary>The set-up of the paper's Table 2.</summary>
    public static Run SingleW(string state = "e- ve~ u d~", long seed = 1)
    {
        var run = new Run(state, sqrtS: 190)
        {
            Parameters = Parameters.Lep2,
            Seed = seed,
            Quiet = true,
        };
        run.Cut(e => e["e-"].CosTheta >= 0.997);
        run.Cut(e => e.Quarks.Total.Mass >= 45);
        return run;
    }

    /// <summary>The cheapest state: ten graphs and no forward electron.</summary>
    public static Run WPair(long seed = 1, double sqrtS = 190) =>
        new("mu- vm~ u d~", sqrtS)
        {
            Parameters = Parameters.Lep2,
            Seed = seed,
            Quiet = true,
        };

    /// <summary>
    /// Independent estimates agree within four standard deviations, which chance breaks once in 16,000 times.
    /// </summary>
    public static void Agree(Measurement expected, Measurement actual, double mostRelativeError)
    {
        Assert.True(Math.Abs(actual.Pull(expected)) < 4, $"{actual} against {expected}");
        Assert.True(
            double.Hypot(expected.RelativeError, actual.RelativeError) < mostRelativeError,
            $"{actual} against {expected} says too little");
    }

    public static void Agree(CrossSection expected, CrossSection actual, double mostRelativeError) =>
        Agree(expected.InPicobarns, actual.InPicobarns, mostRelativeError);

    public static void Close(double expected, double actual, double tolerance = 1e-10) =>
        Assert.True(Math.Abs(actual - expected) <= tolerance * Math.Abs(expected), $"{actual:R} against {expected:R}");

    /// <summary>The action is refused with a message that has all these parts.</summary>
    public static EcsException Refused(Action action, params string[] parts)
    {
        var problem = Assert.Throws<EcsException>(action);
        Assert.All(parts, part => Assert.Contains(part, problem.Message, StringComparison.Ordinal));
        return problem;
    }
}
