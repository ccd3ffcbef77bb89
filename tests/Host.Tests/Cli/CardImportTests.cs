using System.Text.RegularExpressions;
using static EcsHybrid.Tests.Cli.TestCards;

namespace EcsHybrid.Tests.Cli;

public sealed class CardImportTests
{
    [Fact]
    public void The_script_sets_up_the_cards_run()
    {
        var run = RunOf(SingleW);
        var expected = Parameters.Lep2 with
        {
            GFermi = 1.1664e-5,
            MassZ = 91.19,
            MassW = 80.4,
            GammaW = 2.1,
            AlphaS = 0.11,
        };
        Assert.Equal(expected.WithMass("u", 0.004), run.Parameters);
        Assert.Equal("e- ve~ u d~ at 206.5 GeV", run.Name);
        Assert.Equal(
            (Isr.Yfs, Orientation.Plain, 1e-5, 0.95),
            (run.Isr, run.Orientation, run.InfraredCut, run.MaxEnergyLoss)
        );
        Assert.Equal((true, true, 5 * Math.PI / 180), (run.Screening, run.RunningAlpha, run.ScreeningCone));
        Assert.Equal(Corrections.NaiveQcd | Corrections.Ckm, run.Corrections);
    }

    [Fact]
    public void The_card_overrides_its_defaults()
    {
        var run = RunOf(Of("1 161", "1011 0", "1041 2", "1021 2", "112 0.2", "1023 1", "1026 1"), defaults: SingleW);
        Assert.Equal("e- ve~ u d~ at 161 GeV", run.Name);
        Assert.Equal((Isr.None, 80.4, 0.2), (run.Isr, run.Parameters.MassW, run.Parameters.Ckm.Us));
        Assert.Equal((1 / 137.03599976, WidthScheme.FixedWidth), (run.Parameters.Alpha, run.Parameters.WidthScheme));
        Assert.NotEqual(2.1, run.Parameters.GammaW);
    }

    [Fact]
    public void Notes_say_what_was_assumed_mapped_and_left_out()
    {
        var script = Import(Of("1011 1", "1071 0", "1075 1", "777 3", "1253 1", "1244 1"));
        Assert.Contains("1 CmsEne: 190 GeV", Notes(script, "Assumed"));
        Assert.Contains("1011 KeyISR: 1, an older orientation", Notes(script, "Mapped"));
        Assert.Matches(
            "777: not an entry(?s).*JAK1: .*Tauola.*IFHADM: .*hadronisation.*1244: KoralW ignores",
            Notes(script, "Not translated")
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Every_entry_shows_in_the_script(int key)
    {
        var special = new Dictionary<int, double>
        {
            [1] = 200,
            [2] = 1e-5,
            [3] = 128,
            [4] = 91,
            [6] = 80,
            [8] = 1e-6,
            [9] = 0.9,
            [11] = 125,
            [101] = 137,
            [1011] = key,
            [1021] = key,
            [1043] = key,
            [1041] = key % 3,
            [1055] = 0,
            [1056] = 0,
        };
        var indices = Enumerable.Range(1, 1100).Concat([4061, 4500, 9999]).ToList();
        var script = Import(
            Of([
                .. indices.Select(index =>
                    FormattableString.Invariant($"{index} {special.GetValueOrDefault(index, 1)}")
                ),
            ])
        );

        var comments = string.Join(' ', script.Split('\n').Select(line => line.Split("//").ElementAtOrDefault(1)));
        var named = Regex
            .Matches(comments, @"\b(\d+)(?:-(\d+))?\b")
            .SelectMany(match =>
            {
                int Bound(int group) => int.Parse(match.Groups[group].Value, null);
                return Enumerable.Range(Bound(1), match.Groups[2].Success ? Bound(2) - Bound(1) + 1 : 1);
            });
        Assert.Empty(indices.Except(named));
    }

    [Theory]
    [InlineData("1253 1", "e- e+ mu- mu+")]
    [InlineData("1107 1", "e- ve~ u d~")]
    [InlineData("1155 1", "e+ ve u~ d")]
    [InlineData("1044 0;1055 8;1056 6", "mu- vm~ c b~")]
    [InlineData("1045 0;1044 1;1055 5;1056 10", "vm vm~ b b~")]
    public void Channels_and_cells_name_their_state(string entries, string state) =>
        Assert.Equal(state.Split(' ').Order(), StatesOf(Import(Of(entries.Split(';')))).Single().Split(' ').Order());

    [Fact]
    public void An_open_mask_has_each_of_our_states_once()
    {
        var states = StatesOf(Import(Mask([.. Enumerable.Range(1101, 202)])));
        Assert.Equal(FinalStates.All.Order(), states.Order());
        Assert.Equal(81, StatesOf(Import(Of("1044 0"))).Count);
        Assert.Equal(11 * 12 / 2, StatesOf(Import(Of("1045 0"))).Count);
    }

    [Fact]
    public void Numbered_entries_change_the_mask_of_the_defaults() =>
        Assert.Equal(["e- e+ mu- mu+"], StatesOf(Import(Of("1242 0", "1253 1"), defaults: Mask(1242))));

    [Fact]
    public void General_couplings_are_carried_over_and_the_rest_named()
    {
        var card = Of("1043 1", "22 1.1", "23 0.2", "41 0.7", "42 1.4", "43 -0.5", "24 0.25", "32 0.5", "1107 1");
        Assert.Equal(
            new AnomalousCouplings
            {
                DeltaKappaGamma = 0.1,
                LambdaGamma = 0.2,
                DeltaG1Z = -0.3,
                DeltaKappaZ = 0.4,
                LambdaZ = -0.5,
            },
            RunOf(card).Parameters.Couplings
        );
        Assert.Matches(
            @"g4_gamma: EcsHybrid lacks.*0\.25(?s).*Im\(kappa_gamma\): EcsHybrid lacks",
            Notes(Import(card), "Not translated")
        );
    }

    [Fact]
    public void The_gauge_invariant_set_obeys_the_SU2_relations_in_both_notations()
    {
        // CERN 96-01: Δg₁ᶻ = α_Wφ/cos²θ_W, Δκ_γ = α_Wφ + α_Bφ and λ = α_W; δ_Z = Δg₁ᶻ cot θ_W and x_Z = −x_γ tan θ_W.
        const double Cos = 80.419 / 91.1882;
        var tan = Math.Tan(Math.Acos(Cos));
        var expected = AnomalousCouplings.Lep(0.1 / (Cos * Cos), 0.3, -0.05, Parameters.Lep2).ToArray();
        string[][] cards =
        [
            ["1043 3", "71 0.1", "72 0.2", "73 -0.05"],
            [
                "1043 2",
                FormattableString.Invariant($"61 {expected[0] / tan}"),
                "62 0.3",
                FormattableString.Invariant($"63 {-0.3 * tan}"),
                "64 -0.05",
                "65 -0.05",
            ],
        ];
        Assert.All(cards, card =>
            Assert.Equal(expected, RunOf(Of(card)).Parameters.Couplings.ToArray(), (a, b) => Math.Abs(a - b) < 1e-12)
        );
    }

    [Fact]
    public void Technical_cuts_keep_what_the_manual_says()
    {
        // Random events serve, so adaptation is cut short.
        using var session = Session.Open(new SessionOptions { MaxTrials = 2000 });
        foreach (
            var (cells, state) in new[]
            {
                ("1253 1", "e- e+ mu- mu+"),
                ("1253 1;1108 1", "e- e+ mu- mu+"),
                ("1253 1;1108 1", "mu- vm~ u d~"),
            }
        )
        {
            var cuts = RunOf(Of(["14 4000", "15 900", "16 0.3", "17 4", .. cells.Split(';')]))
                .Prepare(Goal.ToTrials(1))
                .Cuts;
            var source = new Run(state, 190) { EventWeights = EventWeights.Weighted };
            source.Cut(e => e.Charged.All(p => p.Pt > 3));
            var verdicts = source
                .Events(200)
                .Select(e =>
                {
                    var p = state.Split(' ').Select(name => e[name]).ToArray();
                    var charged = state.Split(' ').Where(name => name[0] != 'v').Select(name => e[name]).ToArray();
                    bool[] expected =
                    [
                        charged.All(q => q.Theta >= 0.3 && q.Theta <= Math.PI - 0.3),
                        charged.Sum(q => q.Px * q.Px + q.Py * q.Py) >= 4000,
                        state[0] != 'e' || ((p[0] + p[1]).Mass > 30 && (p[2] + p[3]).Mass > 30),
                        state[0] != 'e' || e.Photons.Total.Pt <= 2,
                    ];
                    Assert.Equal(expected, cuts.Select(cut => cut.Passes(e)));
                    return expected;
                })
                .ToList();
            Assert.All(Enumerable.Range(0, state[0] == 'e' ? 4 : 2), cut =>
                Assert.Equal(2, verdicts.DistinctBy(v => v[cut]).Count())
            );
        }
    }

    private static List<string> StatesOf(string script) =>
        [.. Regex.Matches(script, "\"([a-z+~-]+(?: [a-z+~-]+){3})\"").Select(match => match.Groups[1].Value)];
}
