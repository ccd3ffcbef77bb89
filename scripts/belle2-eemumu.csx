// Unweighted e⁺e⁻ → e⁺e⁻μ⁺μ⁻ events for Belle II, in the detector's frame, with a muon in its acceptance.
var run = new Run("e- e+ mu- mu+", Beams.BelleII with { Spread = (6.3e-4, 8.1e-4) });

bool Seen(FourMomentum p) => p.Pt > 0.1 && p.Theta > 17 * PI / 180 && p.Theta < 150 * PI / 180;
run.Cut("a muon in the drift chamber", e => Seen(e["mu-"]) || Seen(e["mu+"]));

run.Histogram("m_mumu", Axis.Log(40, 0.2, 10), e => (e["mu-"] + e["mu+"]).Mass, label: "M(μμ), GeV");
run.Histogram("electron_angle", Axis.Log(40, 1e-7, 1), e => e["e-"].AngleTo(e.BeamMinus), label: "angle of the e⁻ to its beam");

// basf2's HepMCInput reads only HepMC2, without gzip, and ignores weights. The Parquet file is for a look in Python.
run.GenerateEvents(100_000, "eemumu.hepmc2", "eemumu.parquet");
