// Single-W production at LEP2, with the electron lost in the beam pipe.
var run = new Run("e- ve~ u d~", sqrtS: 190) { Parameters = Parameters.Lep2 };

run.Cut(e => e["e-"].CosTheta >= 0.997);
run.Cut(e => (e["u"] + e["d~"]).Mass >= 45);

run.Histogram("m_ud", Axis.Linear(60, 45, 120), e => (e["u"] + e["d~"]).Mass);
run.Histogram("photon_eta", Axis.Linear(56, -14, 14), e => e.Photons.Where(k => k.E > 0.1).Select(k => k.Eta));

var result = run.Generate(precision: 1e-3);
Console.WriteLine(result.CrossSection);
