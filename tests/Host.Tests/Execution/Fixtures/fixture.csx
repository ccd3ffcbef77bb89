// Fills every part of a result and a checkpoint. Run it with --job 1/2.
var run = new Run(["e- ve~ u d~", "e+ ve u~ d"], sqrtS: 190) { OverweightTolerance = 0.05 };
run.Cut(e => e.Quarks.Total.Mass > 45);
run.Selection("central", e => Abs(e.Quarks[0].CosTheta) < 0.9);
var energy = Axis.Log(2, 1, 100);
run.Histogram("quark", energy, e => e.Quarks[1].E);
run.Histogram("photons", energy, e => e.Photons.Select(k => k.E));
run.Correlate("quark", "photons");
run.Histogram2D("map", energy, energy, e => (e.Quarks[0].E, e.Quarks[1].E));
run.Mean("v", e => e.EnergyLoss);
run.Vary("heavy", p => p with { MassW = 80.5 });
run.Polynomial(Coupling.LambdaGamma);
run.GenerateEvents(20, "events.lhe");
