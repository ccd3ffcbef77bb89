// Table 2 and Figs. 5 to 8 of CERN-TH/2002-195 with the paper's method, in both normalisations, beside coherent radiation.
// Their difference measures the error that the paper could only estimate. The cuts are those of table2.csx,
// photon-gaps.csx and energy-loss.csx.
(Result Paper, Result Coherent) Both(string name, string state, double sqrtS, Action<Run> book, double? precision = null)
{
    Result With(Isr isr)
    {
        var run = new Run(state, sqrtS) { Name = $"{name}, {isr}", Parameters = Parameters.Lep2, Isr = isr, Quiet = true };
        book(run);
        return precision is null ? run.Generate(events: 2_000_000) : run.Generate(precision: precision);
    }

    return (With(Isr.Yfs), With(Isr.Coherent));
}

var rates = new Table("Set-up", "Coherent", "Its uncertainty, %", "ln(ε/2) over it, %", "ln ε over it, %");
void List(string name, Result paper, Result coherent) =>
    rates.Row(name, coherent.CrossSection, $"{100 * coherent.MethodUncertainty:F1}", 100 * (paper.RatioTo(coherent) - 1),
        100 * (paper[Weight.OtherNormalisation].RatioTo(coherent) - 1));

// One histogram of all three.
Plot Draw(string title, string histogram, Result paper, Result coherent) =>
    new Plot(title) { XLabel = coherent.Histogram(histogram).Label, YLabel = "log₁₀ dσ [pb per unit]" }
        .Points(paper.Histogram(histogram).ToSeries().Log10(), "the paper's, ln(ε/2)")
        .Points(paper[Weight.OtherNormalisation].Histogram(histogram).ToSeries().Log10(), "the paper's, ln ε")
        .Points(coherent.Histogram(histogram).ToSeries().Log10(), "coherent");

foreach (var sqrtS in new double[] { 190, 200, 500 })
{
    var name = $"Table 2, {sqrtS} GeV";
    var (paper, coherent) = Both(name, "e- ve~ u d~", sqrtS, run =>
    {
        run.Cut(e => e["e-"].CosTheta >= 0.997);
        run.Cut(e => (e["u"] + e["d~"]).Mass >= 45);
    }, precision: 7e-4);
    List(name, paper, coherent);
}

// Each final e⁻ or e⁺ lies between two angles from its beam, in degrees. The modes cut soft photons differently, so only
// those above 10 MeV count.
var gaps = new List<Plot>();
foreach (var (figure, state, from, to) in new[] { (5, "e- e+ s s~", 0.2, 2), (6, "e- ve~ u d~", 0.2, 0.5), (7, "e- ve~ u d~", 0.02, 0.05) })
{
    var name = $"Fig. {figure}, {state}, {from}° to {to}°";
    var (paper, coherent) = Both(name, state, 190, run =>
    {
        run.Cut("e- angle", e => double.RadiansToDegrees(e["e-"].Theta), from, to);
        if (state.Contains("e+"))
            run.Cut("e+ angle", e => 180 - double.RadiansToDegrees(e["e+"].Theta), from, to);
        run.Cut("quark mass", e => e.Quarks.Total.Mass, min: 10);
        run.Histogram("y", Axis.Linear(65, -6.5, 6.5), e => e.Photons.Where(k => k.E > 0.01).Select(k => k.Eta / Log(10)),
            label: "y = −log₁₀ tan(θ/2)");
    });
    List(name, paper, coherent);
    gaps.Add(Draw(name, "y", paper, coherent));
}

var losses = new List<Plot>();
foreach (var state in new[] { "e- e+ s s~", "e- ve~ u d~" })
{
    var name = $"Fig. 8, {state}";
    var (paper, coherent) = Both(name, state, 190, run =>
    {
        run.InfraredCut = 1e-8;
        run.Cut("e- transfer", e => Log(Abs(e.TransferMinus) / (190 * 190)), -11, -9);
        if (state.Contains("e+"))
        {
            run.Cut("e+ transfer", e => Log(Abs(e.TransferPlus) / (190 * 190)), -11, -9);
            run.Cut("quark angles", e => e.Quarks.All(q => Sin(q.Theta) > 3.5e-3));
        }
        run.Cut("quark mass", e => e.Quarks.Total.Mass, min: 10);
        run.Histogram("v", Axis.Linear(24, -6, 0), e => Log10(e.EnergyLoss), where: e => e.EnergyLoss > 1e-6, label: "log₁₀ v");
    });
    List(name, paper, coherent);
    losses.Add(Draw(name, "v", paper, coherent));
}

Console.WriteLine(rates);
Report.Section("The paper's method beside coherent radiation");
Report.Add(rates);
Report.Section("Figs. 5 to 7: photon rapidity");
Report.Text("Photons above 10 MeV. The paper's method has only those of the beams. Coherent radiation adds the photons along each "
    + "scattered lepton, and those of the quarks and the W, which fill the middle of the gap.");
Report.Add(gaps);
Report.Section("Fig. 8: energy loss");
Report.Text("v = 1 − s′/s, for −11 < ln(|t|/s) < −9 on each line. With coherent radiation s′ is the Born's, and a photon along "
    + "the scattered lepton lowers it too, though by far less than its energy.");
Report.Add(losses);
