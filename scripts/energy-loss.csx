// Fig. 8 of the paper: screening turns the scale of the energy-loss spectrum, dσ/dv ∝ γ v^(γ−1), from s into |t|.
// The paper gives no energy, mass cut or fit range. These are 190 GeV, M_qq ≥ 10 GeV, and v < √(|t|/s) ≈ 10^−2.5.
// The prediction is a soft limit, and a harder photon can have more p_T than the scattered leptons. With two of them, it
// then kicks the one whose transfer is not kept out of the window, and the ratio bends. The table also fits into that bend.
const double S = 190 * 190, FitFrom = -6, FitTo = -2.5, WideFitTo = -1;
double Gamma(double scale) => 2 * RunningCoupling.Alpha(0) / PI * (Log(scale / Pow(Parameters.Lep2.Mass("e-"), 2)) - 1);
double Intercept(double slope) => 0.75 * slope * Log10(E) + Log10(1 + slope / Gamma(S));

Result EnergyLossOf(string state, int screenedLines)
{
    // ε lies far below the smallest v, and the running coupling is off, so that the weights differ by screening alone.
    var run = new Run(state, Sqrt(S)) { Name = $"Energy loss, {state}", Parameters = Parameters.Lep2, InfraredCut = 1e-8, RunningAlpha = false, Quiet = true };
    run.Cut("e- transfer", e => Log(Abs(e.TransferMinus) / S), -11, -9);
    if (screenedLines == 2)
    {
        run.Cut("e+ transfer", e => Log(Abs(e.TransferPlus) / S), -11, -9);
        run.Cut("quark angles", e => e.Quarks.All(q => Sin(q.Theta) > 3.5e-3));
    }
    run.Cut("quark mass", e => e.Quarks.Total.Mass, min: 10);
    run.Histogram("v", Axis.Linear(24, -6, 0), e => Log10(e.EnergyLoss), where: e => e.EnergyLoss > 1e-6, label: "log₁₀ v");
    run.Mean("ln(|t|/s)", e => Log(Abs(e.TransferMinus) / S));
    run.Mean("ln x", e => Log(e["e-"].E / e.BeamMinus.E));
    return run.Generate(events: 12_000_000);
}

(string Name, string State, int Lines, Measurement A, Measurement B)[] paperFits =
[
    ("e⁻e⁺ s s̄", "e- e+ s s~", 2, new(-0.24, 0.01), new(-0.049, 0.003)),
    ("e⁻ ν̄ u d̄", "e- ve~ u d~", 1, new(-0.093, 0.005), new(-0.021, 0.002)),
];

Plot LossPlot(string title) => new(title) { XLabel = "log₁₀ v", YLabel = "log₁₀ (screened / unscreened)", YRange = (-0.2, 0.08) };
(string Name, string Weight, Plot Plot)[] forms =
[
    ("ln(ε/2)", Weight.Default, LossPlot("Fig. 8 with ln(ε/2), as in the paper")),
    ("ln ε", Weight.OtherNormalisation, LossPlot("Fig. 8 with ln ε")),
];

var lossFits = new Table("Final state", "Line", "a", "b", "From the paper's [s.d.]", "χ²/dof");
foreach (var paper in paperFits)
{
    var result = EnergyLossOf(paper.State, paper.Lines);
    var spectrum = result.Histogram("v");

    // The paper's prediction for a + b log₁₀ v, at the mean transfer. Each line has half of γ.
    double b = paper.Lines * (Gamma(S * Exp(result.Mean("ln(|t|/s)").Value)) - Gamma(S)) / 2;
    double a = Intercept(b);

    Series Ratio(string weight) => spectrum[weight].RatioTo(spectrum[Weight.NoScreening]).Log10();
    void List(string line, LineFit fit) =>
        lossFits.Row(paper.Name, line, fit.Intercept, fit.Slope, $"{fit.Intercept.Pull(paper.A):+0.0;-0.0;0.0}, {fit.Slope.Pull(paper.B):+0.0;-0.0;0.0}",
            $"{fit.ChiSquared:F0}/{fit.DegreesOfFreedom}");

    foreach (var (name, weight, plot) in forms)
    {
        var fit = Ratio(weight).FitLine(FitFrom, FitTo);
        plot.Points(Ratio(weight), paper.Name)
            .Function(x => fit.At(x).Value, FitFrom, FitTo)
            .Function(x => a + b * x, FitFrom, 0, dashed: true);
        List($"fit, {name}", fit);
    }
    List("fit up to v = 0.1, ln(ε/2)", Ratio(Weight.Default).FitLine(FitFrom, WideFitTo));
    lossFits.Row(paper.Name, "the paper's fit", paper.A, paper.B, null, null);
    lossFits.Row(paper.Name, $"predicted at ln(|t|/s) = {result.Mean("ln(|t|/s)").Value:F2}", $"{a:F4}", $"{b:F4}", null, null);

    // The prediction takes a lepton to keep the beam's energy. If it keeps the fraction x, the scale is |t|/x.
    double slower = paper.Lines * (Gamma(S * Exp(result.Mean("ln(|t|/s)").Value - result.Mean("ln x").Value)) - Gamma(S)) / 2;
    lossFits.Row(paper.Name, "predicted with the scale |t|/x", $"{Intercept(slower):F4}", $"{slower:F4}", null, null);
}
Console.WriteLine($"Fig. 8: log₁₀ (screened / unscreened) = a + b log₁₀ v\n{lossFits}\n");

Report.Section("Fig. 8: energy loss");
Report.Text("The ratio of the spectra of v = 1 − s′/s with and without screening, for −11 < ln(|t|/s) < −9 on each screened line, "
    + "at 190 GeV with M_{qq} ≥ 10 GeV. Solid lines are fits of a + b log₁₀ v, and dashed lines the paper's prediction. "
    + "The fits end at v = √(|t|/s), beyond which a photon's p_{T} can exceed the leptons'. The 2 in ln(ε/2) lifts the ratio by the constant factor 2^{−b}. "
    + "The prediction leaves out that a scattered lepton keeps only a fraction x of its energy; the table also gives it with the scale |t|/x.");
Report.Add(forms.Select(form => form.Plot));
Report.Add(lossFits);
