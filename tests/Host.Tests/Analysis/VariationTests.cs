using static EcsHybrid.Tests.Analysis.Samples;

namespace EcsHybrid.Tests.Analysis;

public class VariationTests
{
    private static readonly AnomalousCouplings Point = new() { DeltaKappaGamma = 0.4, LambdaGamma = -0.3 };

    private static readonly Lazy<Result> Varied = new(() =>
    {
        var run = SingleW();
        run.Histogram("pt", Axis.Linear(3, 0, 45), e => e.Quarks.Total.Pt);
        run.Vary("point", Point);
        run.Vary("zero", new AnomalousCouplings());
        run.Vary("heavier", p => p with { MassW = 81, AlphaS = 0.14 });
        run.Vary("far", p => p with { MassW = 60, GammaW = 0.05 });
        run.Polynomial(Coupling.DeltaKappaGamma, Coupling.LambdaGamma);
        return run.Generate(events: 80_000);
    });

    [Fact]
    public void A_reweighted_cross_section_agrees_with_a_direct_run()
    {
        Agree(Direct(Parameters.Lep2 with { Couplings = Point }, 2), Varied.Value["point"].CrossSection, 0.012);
        Agree(
            Direct(Parameters.Lep2 with { MassW = 81, AlphaS = 0.14 }, 3),
            Varied.Value["heavier"].CrossSection,
            0.012
        );
        Assert.True(
            Varied.Value["point"].RatioTo(Varied.Value).Value > 1.3,
            "The point must differ from the Standard Model."
        );
        Close(Varied.Value.CrossSection.Picobarns, Varied.Value["zero"].CrossSection.Picobarns, 1e-12);
    }

    [Fact]
    public void The_polynomial_gives_the_named_weight_with_its_error()
    {
        var (result, named) = (Varied.Value, Varied.Value["point"]);
        (CrossSection Expected, CrossSection Actual)[] pairs =
        [
            (named.CrossSection, result.At(Point).CrossSection),
            (named.Histogram("pt").Bins[1].CrossSection, result.At(Point).Histogram("pt").Bins[1].CrossSection),
            (named.Histogram("pt").Bins[2].CrossSection, result.Histogram("pt").Polynomial(2).At(Point)),
        ];
        foreach (var (expected, actual) in pairs)
        {
            Close(expected.Picobarns, actual.Picobarns, 1e-7);
            Close(expected.RelativeError, actual.RelativeError, 1e-6);
        }
        Refused(() => result.At(new() { LambdaZ = 0.1 }), "Coupling.LambdaZ");
    }

    [Fact]
    public void The_coefficients_and_their_covariance_give_the_same()
    {
        var polynomial = Varied.Value.Polynomial;
        Assert.Equal(
            [
                "1",
                "DeltaKappaGamma",
                "LambdaGamma",
                "DeltaKappaGamma*DeltaKappaGamma",
                "LambdaGamma*LambdaGamma",
                "DeltaKappaGamma*LambdaGamma",
            ],
            polynomial.Terms
        );
        double[] x = [1, 0.4, -0.3, 0.16, 0.09, -0.12];
        var expected = Varied.Value["point"].CrossSection.InPicobarns;
        Close(expected.Value, x.Zip(polynomial.Coefficients, (monomial, c) => monomial * c.Value).Sum(), 1e-7);
        Close(
            expected.Error,
            Math.Sqrt(x.SelectMany((a, i) => x.Select((b, j) => a * b * polynomial.Covariance(i, j))).Sum()),
            1e-6
        );
    }

    [Fact]
    public void Only_the_variation_that_is_too_far_is_warned_of()
    {
        Assert.Contains("'far' is too far", Assert.Single(Varied.Value.Warnings), StringComparison.Ordinal);
        Assert.Equal([.. Weight.Standard, "point", "zero", "heavier", "far"], Varied.Value.WeightNames);
    }

    [Fact]
    public void A_Higgs_peak_that_the_run_does_not_sample_is_warned_of()
    {
        static IEnumerable<string> Warned(string state, bool higgs, double sqrtS = 250)
        {
            var run = new Run(state, sqrtS) { Parameters = new() { Higgs = higgs } };
            run.Vary("on", p => p with { Higgs = true });
            run.Vary("off", p => p with { Higgs = false });
            run.Vary("near", p => p with { MassH = p.MassH + p.GammaH });
            run.Vary("far", p => p with { MassH = 126 });
            return run.Prepare(Goal.ToTrials(1))
                .Notes.Where(note => note.Contains("too far", StringComparison.Ordinal))
                .Select(note => note.Split('\'')[1]);
        }

        Assert.Equal(["far"], Warned("mu- mu+ b b~", higgs: true));
        Assert.Equal(["on"], Warned("mu- mu+ b b~", higgs: false));
        Assert.Empty(Warned("mu- mu+ b b~", higgs: true, sqrtS: 91));
        Assert.Empty(Warned("vm vm~ vt vt~", higgs: true));
    }

    [Fact]
    public void A_standard_weight_agrees_with_a_run_without_its_switches()
    {
        var run = SingleW(seed: 4);
        (run.Screening, run.RunningAlpha) = (false, false);
        var direct = run.Generate(precision: 6e-3);
        Agree(direct.CrossSection, Varied.Value[Weight.Neither].CrossSection, 0.012);
        Assert.Equal([Weight.Default], direct.WeightNames);
        Assert.Equal(0, direct.MethodUncertainty);
    }

    private static CrossSection Direct(Parameters parameters, long seed)
    {
        var run = SingleW(seed: seed);
        run.Parameters = parameters;
        return run.Generate(precision: 6e-3).CrossSection;
    }
}
