namespace EcsHybrid.Benchmarks;

/// <summary>
/// The first order of coherent radiation in e⁺e⁻μ⁺μ⁻, beside the program of Berends, Daverveldt and Kleiss: two
/// multiperipheral graphs, and muons that do not radiate. tests/reference/README.md has the origin of its numbers.
/// </summary>
internal static class ElectronLines
{
    private const double Alpha = 1 / 137.036,
        Precision = 8e-4;

    /// <summary>In per cent, beyond three standard deviations.</summary>
    private const double Tolerance = 0.3;

    public static bool Print()
    {
        (string Name, Func<Event, bool> Cut, double[] Corrections)[] rows =
        [
            ("no cut", _ => true, [-0.74, -0.29]),
            ("M > 1", IsHeavy, [-1.40, -0.48]),
            ("M > 1, central, pair pT < 0.1", e => IsHeavy(e) && IsBalanced(e), [-0.68, -0.19]),
            ("M > 1, tag above 0.5", e => IsHeavy(e) && IsTagged(e, 0.025, 0.15, 0.5), [-4.97, -1.9]),
            ("M > 1, tag above 0.9", e => IsHeavy(e) && IsTagged(e, 0.025, 0.15, 0.9), [-15.29, -16.6]),
            ("M > 1, wide tag above 0.5", e => IsHeavy(e) && IsTagged(e, Math.PI / 9, 8 * Math.PI / 9, 0.5), [-5.6]),
        ];
        var table = new Table("Cuts", "√s, GeV", "O(α), %", "ours", "met");
        bool allMet = true;
        foreach ((string name, Func<Event, bool> cut, double[] corrections) in rows)
        {
            foreach ((double sqrtS, double expected) in new[] { 10.58, 190 }.Zip(corrections))
            {
                Measurement ours = Slope(sqrtS, cut) * 100;
                bool met = Math.Abs(ours.Value - expected) < Tolerance + 3 * ours.Error;
                table.Row(name, sqrtS, $"{expected:F2}", $"{ours:F2}", met ? "yes" : "NO");
                allMet &= met;
            }
        }

        Console.WriteLine(table);
        return allMet;
    }

    /// <summary>d ln σ/d ln α at α = 0, of the parabola through the Born and the runs at α and 5α/2.</summary>
    private static Measurement Slope(double sqrtS, Func<Event, bool> cut)
    {
        (double Factor, Measurement Sigma)[] terms = [(-1.4, Sigma(0)), (5.0 / 3, Sigma(1)), (-4.0 / 15, Sigma(2.5))];
        return new(
            terms.Sum(term => term.Factor * Math.Log(term.Sigma.Value)),
            Math.Sqrt(terms.Sum(term => Math.Pow(term.Factor * term.Sigma.RelativeError, 2))));

        Measurement Sigma(double times)
        {
            var run = new Run("e- e+ mu- mu+", sqrtS)
            {
                Parameters = Parameters.Default with
                {
                    Alpha = Alpha,
                    PhotonAlpha = times == 0 ? Parameters.Default.PhotonAlpha : times * Alpha,
                    Graphs = GraphSet.Multiperipheral,
                },
                Isr = times == 0 ? Isr.None : Isr.Coherent,
                OnlyBeamsRadiate = true,
                RunningAlpha = false,
                Seed = 1 + (int)times,
                Quiet = true,
            };
            run.Cut("reference", cut);
            return run.Generate(Precision * (times == 0 ? 0.5 : times)).CrossSection.InPicobarns;
        }
    }

    private static bool IsHeavy(Event e) => (e["mu-"] + e["mu+"]).Mass > 1;

    private static bool IsBalanced(Event e) =>
        Math.Abs(e["mu-"].CosTheta) < 0.9 && Math.Abs(e["mu+"].CosTheta) < 0.9 && (e["mu-"] + e["mu+"]).Pt < 0.1;

    /// <summary>
    /// One lepton between two angles with this share of the beam energy, and the other below 25 mrad.
    /// </summary>
    private static bool IsTagged(Event e, double low, double high, double share)
    {
        (double minus, double plus) = (e["e-"].Theta, Math.PI - e["e+"].Theta);
        return Math.Min(minus, plus) < 0.025
            && Math.Max(minus, plus) is var angle
            && low < angle
            && angle < high
            && e[minus > plus ? "e-" : "e+"].E > share * e.BeamMinus.E;
    }
}
