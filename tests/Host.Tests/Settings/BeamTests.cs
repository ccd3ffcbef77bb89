using static EcsHybrid.Tests.Analysis.Samples;

namespace EcsHybrid.Tests.Settings;

public class BeamTests
{
    [Fact]
    public void The_four_fully_polarised_rates_average_to_the_unpolarised_one()
    {
        var rates = new[] { (0, 0), (-1, -1), (-1, 1), (1, -1), (1, 1) }
            .Select(
                (helicities, i) =>
                {
                    var run = SingleW(seed: 1 + i);
                    run.Polarisation = helicities;
                    return run.Generate(precision: 0.01).CrossSection.InPicobarns;
                })
            .ToArray();
        Agree(
            rates[0],
            new Measurement(rates[1..].Sum(r => r.Value), Math.Sqrt(rates[1..].Sum(r => r.Error * r.Error))) / 4,
            0.015);
        Assert.True(rates[2].Value > 10 * rates[1].Value, "Only a right-handed e+ turns into the antineutrino.");
    }

    [Fact]
    public void Unequal_beams_give_the_rate_of_equal_ones_under_invariant_cuts()
    {
        static CrossSection Rate(Beams beams, long seed)
        {
            var run = new Run("e- ve~ u d~", beams) { Seed = seed };
            run.Cut(e => e.TransferMinus > -1 && e.Quarks.Total.Mass > 45);
            return run.Generate(precision: 6e-3).CrossSection;
        }

        var beams = new Beams(160, 60) { CrossingAngle = 0.083 };
        Agree(Rate(Beams.Symmetric(beams.SqrtS), 1), Rate(beams, 2), 0.01);
    }

    [Fact]
    public void A_spread_gives_the_convolution_of_a_scan()
    {
        // Below the W-pair threshold σ curves strongly. Five Gauss–Hermite points integrate it over √s.
        const double Energy = 157,
            Spread = 0.02;
        double[] nodes = [-2.856970, -1.355626, 0, 1.355626, 2.856970],
            weights = [0.011257, 0.222076, 0.533333, 0.222076, 0.011257];
        var scan = Scan.Over(
            nodes.Select(x => Energy * (1 + x * Spread / Math.Sqrt(2))),
            sqrtS => WPair(sqrtS: sqrtS),
            precision: 8e-3);
        var terms = scan.CrossSections.Zip(weights, (point, weight) => weight * point.Y).ToArray();
        var convolution = new Measurement(terms.Sum(t => t.Value), Math.Sqrt(terms.Sum(t => t.Error * t.Error)));

        var run = WPair(seed: 2);
        run.Beams = Beams.Symmetric(Energy) with { Spread = (Spread, Spread) };
        Agree(convolution, run.Generate(precision: 6e-3).CrossSection.InPicobarns, 0.01);
        Assert.True(convolution.Pull(scan.CrossSections[2].Y) > 8, "The spread must matter.");
        Assert.Equal(5, scan.Results.Select(result => result.Settings.Single(s => s.Key == "Seed")).Distinct().Count());
    }
}
