using static EcsHybrid.Tests.Analysis.Samples;

namespace EcsHybrid.Tests.Settings;

public class FinalStateTests
{
    [Theory]
    [InlineData("e- nu_ebar u d~", "Did you mean 've~'")]
    [InlineData("tau- vt~ u d~", "Did you mean 'ta-'")]
    [InlineData("e- ve~ u dbar", "Did you mean 'd~'")]
    [InlineData("E- ve~ u d~", "Did you mean 'e-'")]
    [InlineData("e- ve~ u", "four fermions")]
    [InlineData("mu- mu+ a a", "at most one photon")]
    [InlineData("mu- mu+ gamma", "Did you mean 'a'")]
    [InlineData("e- ve~ u d~ u", "four fermions")]
    [InlineData("e- ve~ u~ d", "add up to -2")]
    [InlineData("e- ve u d~", "electron number")]
    [InlineData("mu- ta+ u u~", "muon number")]
    [InlineData("u d d ve", "baryon number")]
    [InlineData("e- ve~ t b~", "top quark")]
    [InlineData("mu- mu+ u c~", "no tree-level graph")]
    public void An_impossible_state_is_refused_with_its_cause(string state, string cause) =>
        Refused(() => _ = new Run(state, 190), cause);

    [Fact]
    public void A_closed_state_is_refused_alone_and_reported_in_a_sum()
    {
        Refused(() => new Run("b b~ b b~", 10.58).Generate(events: 1), "threshold of 16.732");
        Refused(
            () => new Run("mu- vm~ u s~", 190) { Corrections = Corrections.None }.Generate(events: 1),
            "Corrections.Ckm");
        Refused(() => _ = new Run(["e- ve~ u d~", "u d~ ve~ e-"], 190), "twice");
        var result = new Run(["b b~ b b~", "vm vm~ mu- mu+"], 10.58).Generate(events: 5000);
        Assert.Single(result.States);
        Assert.Contains(result.Warnings, warning => warning.Contains("threshold: b b b~ b~", StringComparison.Ordinal));
    }

    [Fact]
    public void The_named_sets_have_the_sizes_that_counting_gives()
    {
        // Two charges, and six quark pairs with mixing.
        Assert.Equal(2 * 6, FinalStates.SemileptonicSingleW.Count);
        Assert.Equal(2 * 2 * 6, FinalStates.SemileptonicWPairs.Count);
        Assert.Equal(2 * 2 + 1, FinalStates.LeptonicSingleW.Count);
        Assert.Equal(3 + 5, FinalStates.TwoPhoton.Count);
        Assert.Subset(FinalStates.All.ToHashSet(), FinalStates.FourQuarks.Append("e- ve~ u d~").ToHashSet());
    }

    [Fact]
    public void The_order_of_names_changes_no_bit() =>
        Assert.Equal(
            SingleW().Generate(events: 5000).CrossSection,
            SingleW("d~ e- u ve~").Generate(events: 5000).CrossSection);

    [Fact]
    public void A_sum_lists_each_state_as_its_own_run_finds_it()
    {
        var run = new Run(["mu- vm~ u d~", "mu+ vm d u~", "mu- vm~ u s~"], 190) { Parameters = Parameters.Lep2 };
        var sum = run.Generate(precision: 5e-3);
        var parts = sum.States.ToDictionary(state => state.Name);
        Close(sum.CrossSection.Picobarns, sum.States.Sum(state => state.CrossSection.Picobarns));
        var alone = WPair(seed: 2).Generate(precision: 5e-3).CrossSection;
        Agree(alone, parts["mu- vm~ u d~"].CrossSection, 0.015);
        Agree(alone, parts["mu+ vm u~ d"].CrossSection, 0.015);
        Assert.True(
            parts["mu- vm~ u s~"].Accepted < parts["mu- vm~ u d~"].Accepted / 4,
            "Effort goes where the variance is.");
    }

    [Fact]
    public void No_text_crashes_the_parser()
    {
        var random = new Random(1);
        string[] pieces =
        [
            "e-",
            "e+",
            "ve",
            "ve~",
            "u",
            "u~",
            "d",
            "d~",
            "t",
            "mu-",
            "vm~",
            "~",
            "\0",
            "\ud800",
            "ν",
            "",
            new('x', 5000),
        ];
        string[] gaps = [" ", " ", " ", " ", " ", "\t", "\n", ",", ""];
        var accepted = 0;
        for (var i = 0; i < 4000; i++)
        {
            var text = string.Concat(
                random
                    .GetItems(i % 2 == 0 ? pieces : pieces[..8], random.Next(3, 6))
                    .Select(piece => piece + gaps[random.Next(gaps.Length)]));
            try
            {
                Assert.InRange(StateParser.Parse(text).Length, 2, 5);
                accepted++;
            }
            catch (EcsException problem)
            {
                Assert.InRange(problem.Message.Length, 20, 500);
            }
        }
        Assert.InRange(accepted, 10, 1000);
    }
}
