// Figs. 5 to 7 of the paper: screening opens a gap in the photons' rapidity, whose sides fall as 1/θ².
// The paper gives no energy, mass cut or fit range. These are 190 GeV, M_qq ≥ 10 GeV, and the straight part of each side.
double Rapidity(double degrees) => -Log10(Tan(double.DegreesToRadians(degrees) / 2));

// Each final e⁻ or e⁺ lies between two angles from its beam, in degrees.
Histogram PhotonsOf(string state, double from, double to)
{
    var run = new Run(state, sqrtS: 190) { Name = $"Photon gap, {state}, {from}° to {to}°", Parameters = Parameters.Lep2, Quiet = true };
    run.Cut("e- angle", e => double.RadiansToDegrees(e["e-"].Theta), from, to);
    if (state.Contains("e+"))
        run.Cut("e+ angle", e => 180 - double.RadiansToDegrees(e["e+"].Theta), from, to);
    run.Cut("quark mass", e => e.Quarks.Total.Mass, min: 10);
    run.Histogram("y", Axis.Linear(130, -6.5, 6.5), e => e.Photons.Select(k => k.Eta / Log(10)),
        label: "y = −log₁₀ tan(θ/2)", countsSoftPhotons: true);
    return run.Generate(events: 12_000_000).Histogram("y");
}

var twoPhoton = PhotonsOf("e- e+ s s~", 0.2, 2);
var singleW = PhotonsOf("e- ve~ u d~", 0.2, 0.5);
var closerW = PhotonsOf("e- ve~ u d~", 0.02, 0.05);

// The units are arbitrary, as in the paper: each spectrum is 1 on the plateau around the e⁺ beam.
Series Shape(Histogram photons)
{
    double plateau = photons.Bins.Where(bin => bin.Centre is > -4.5 and < -3.5).Average(bin => bin.Density.Value);
    return new Series(photons.ToSeries().Select(p => p with { Y = p.Y / plateau })).Log10();
}

Plot GapPlot(string title) => new(title) { XLabel = "y = −log₁₀ tan(θ_{γ}/2)", YLabel = "log₁₀ dσ/dy [arbitrary units]", XRange = (-6.5, 6.5), YRange = (-4.6, 0.6) };

var slopes = new Table("Figure", "Spectrum", "Fitted in y", "Slope", "Expected");
void FitSide(Plot plot, string name, Histogram photons, double from, double to, int expected)
{
    // The side is left undrawn when a short run has too few photons there.
    if (Shape(photons).Count(p => p.X > from && p.X < to) < 3)
        return;
    var fit = Shape(photons).FitLine(from, to);
    plot.Function(y => fit.At(y).Value, from - 0.4, to + 0.4)
        .Note((from + to) / 2 + 0.5 * expected, fit.At((from + to) / 2).Value - 0.1, $"{fit.Slope:F2}");
    slopes.Row(plot.Title[..6], name, $"{from} to {to}", fit.Slope, expected);
}

var figure5 = GapPlot("Fig. 5: e⁻e⁺ s s̄, both leptons at 0.2° to 2°")
    .Points(Shape(twoPhoton[Weight.NoScreening]), "without screening")
    .Points(Shape(twoPhoton), "with screening, and the fitted slopes");
FitSide(figure5, "e⁻e⁺ s s̄", twoPhoton, -1.3, -0.5, -2);
FitSide(figure5, "e⁻e⁺ s s̄", twoPhoton, 0.5, 1.3, 2);
figure5.Band(Rapidity(2), Rapidity(0.2), "scattered e⁻ and e⁺").Band(-Rapidity(2), -Rapidity(0.2));

var figure6 = GapPlot("Fig. 6: one screened line against two")
    .Points(Shape(twoPhoton), "e⁻e⁺ s s̄, 0.2° to 2°").Band(Rapidity(2), Rapidity(0.2)).Band(-Rapidity(2), -Rapidity(0.2))
    .Points(Shape(singleW), "e⁻ ν̄ u d̄, 0.2° to 0.5°").Band(Rapidity(0.5), Rapidity(0.2));
FitSide(figure6, "e⁻ ν̄ u d̄, 0.2° to 0.5°", singleW, 0.4, 0.9, -2);
FitSide(figure6, "e⁻ ν̄ u d̄, 0.2° to 0.5°", singleW, 1.6, 2.1, 2);

var figure7 = GapPlot("Fig. 7: the gap follows the electron")
    .Points(Shape(singleW), "e⁻ ν̄ u d̄, 0.2° to 0.5°").Band(Rapidity(0.5), Rapidity(0.2))
    .Points(Shape(closerW), "e⁻ ν̄ u d̄, 0.02° to 0.05°").Band(Rapidity(0.05), Rapidity(0.02));
FitSide(figure7, "e⁻ ν̄ u d̄, 0.02° to 0.05°", closerW, 0.4, 1.3, -2);
FitSide(figure7, "e⁻ ν̄ u d̄, 0.02° to 0.05°", closerW, 2.2, 3.0, 2);
Console.WriteLine($"Figs. 5 to 7: the sides of the gaps\n{slopes}\n");

Report.Section("Figs. 5 to 7: gaps in photon rapidity");
Report.Text("All photons of each event, at 190 GeV with M_{qq} ≥ 10 GeV. The bands show where the scattered leptons are. "
    + "Outside their cones the radiation falls as 1/θ², a slope of ±2. The numbers are the fitted slopes.");
Report.Add(figure5);
Report.Add(figure6);
Report.Add(figure7);
Report.Add(slopes);
