// At a hundredth of α one photon is all there is, so coherent radiation must give the tree-level process with a photon.
// This compares their spectra in the photon's energy and pseudorapidity, bin by bin. The arguments are a precision and a part of
// a set-up's name. "eeee" is slow, and runs only if it is named.
var precision = Args.Count > 0 ? double.Parse(Args[0]) : 5e-3;
var weak = Parameters.Default with { PhotonAlpha = Parameters.Default.PhotonAlpha / 100 };
var table = new Table("Set-up", "σ over the tree's", "Bins", "χ²", "Beyond 2 % and 3 s.d.", "Median error, %");

void Compare(string name, string state, double sqrtS, double least, Func<Event, bool> cut, double coarser = 1)
{
    if (Args.Count > 1 && !name.Contains(Args[1]))
        return;

    Result With(string final, Isr isr)
    {
        var run = new Run(final, sqrtS)
        {
            Parameters = weak, Isr = isr, Corrections = Corrections.None, Seed = 1 + (int)isr, Name = $"{name}, {isr}", Quiet = true,
        };
        run.Cut("photon", e => e.Photons.Count > 0 && e.Photons[0].E > least && e.Quarks.All(q => q.AngleTo(e.Photons[0]) > 0.1));
        run.Cut(name, cut);
        run.Histogram("E", Axis.Log(10, least, sqrtS / 2), e => e.Photons[0].E);
        run.Histogram("eta", Axis.Linear(14, -14, 14), e => e.Photons[0].Eta);
        return run.Generate(precision: coarser * precision);
    }

    var (tree, coherent) = (With(state + " a", Isr.None), With(state, Isr.Coherent));
    var ratios = new[] { "E", "eta" }
        .SelectMany(spectrum => coherent.Histogram(spectrum).Bins.Zip(tree.Histogram(spectrum).Bins))
        .Where(pair => pair.First.IsReliable && pair.Second.IsReliable && pair.Second.CrossSection.Picobarns > 0)
        .Select(pair => (Value: pair.First.CrossSection.Picobarns / pair.Second.CrossSection.Picobarns,
            Error: Sqrt(Pow(pair.First.CrossSection.RelativeError, 2) + Pow(pair.Second.CrossSection.RelativeError, 2))))
        .ToArray();
    table.Row(name, coherent.RatioTo(tree), ratios.Length, $"{ratios.Sum(r => Pow((r.Value - 1) / r.Error, 2)):F1}",
        ratios.Count(r => Abs(r.Value - 1) > 0.02 + 3 * r.Error),
        $"{100 * ratios.Select(r => r.Error).Order().ElementAtOrDefault(ratios.Length / 2):F1}");
}

bool IsTable2(Event e) => e["e-"].CosTheta >= 0.997 && (e["u"] + e["d~"]).Mass >= 45;
bool IsTagged(Event e) => e["e-"].Theta is > 0.025 and < 0.15 && e["e-"].E > 20;
double MuonPair(Event e) => (e["mu-"] + e["mu+"]).Mass;

Compare("Table 2", "e- ve~ u d~", 190, 0.1, IsTable2);
Compare("Table 2, in the gap", "e- ve~ u d~", 190, 0.1, e => IsTable2(e) && e.Photons[0].Eta > 3);
Compare("eeμμ, untagged", "e- e+ mu- mu+", 190, 0.1, e => MuonPair(e) > 1);
Compare("eeμμ, tagged", "e- e+ mu- mu+", 190, 0.1, e => MuonPair(e) > 1 && IsTagged(e));
if (Args.Count > 1)
    Compare("eeee", "e- e+ e- e+", 10.58, 0.01, e => e.Charged.Count(p => p.Pt > 0.1 && Abs(p.CosTheta) < 0.95) >= 2, coarser: 3);
Compare("W pairs, 190 GeV", "mu- vm~ u d~", 190, 0.05, e => true);
Compare("W pairs, 500 GeV, central photon", "mu- vm~ u d~", 500, 0.05, e => Abs(e.Photons[0].Eta) < 2);
Compare("Compton events", "e- e+", 10.58, 1, e => Abs(e["e-"].CosTheta) < 0.9 && e["e-"].E > 1);

Console.WriteLine(table);
Report.Section("One coherent photon beside the tree-level process");
Report.Add(table);
