// Writes each kind of event file.
void Write(string name, Run run)
{
    run.Name = name;
    run.Quiet = true;
    run.GenerateEvents(2000, $"{name}.lhe", $"{name}-packed.lhe.gz", $"{name}.hepmc", $"{name}-packed.hepmc.gz",
        $"{name}.hepmc2", $"{name}-packed.hepmc2.gz", $"{name}.parquet");
}

// The header quotes this script, so readers meet these too: </init> <event> <!-- & " \ | ]]>
// and words that Delphes acts on: mpirun, compile, \mpi, alphaQED, GenCrossSection
Run SingleW(EventWeights weights)
{
    var run = new Run("e- ve~ u d~", sqrtS: 190) { EventWeights = weights };
    run.Cut(e => e["e-"].CosTheta >= 0.997 && (e["u"] + e["d~"]).Mass > 45);
    run.Vary("MassW=80.5", p => p with { MassW = 80.5 });
    return run;
}

Write("unweighted", SingleW(EventWeights.Unit));
Write("weighted", SingleW(EventWeights.Weighted));

// Two resonances and two colour lines, from polarised, unequal beams with a spread, a crossing angle and a vertex.
var beams = new Beams(140, 110) { Spread = (2e-3, 1e-3), CrossingAngle = 0.03, VertexSpread = (0.01, 0, 0.3, 2) };
Write("real-beams", new Run(["u d~ d u~", "mu- vm~ c s~"], beams) { Polarisation = (-0.8, 0.3), EventWeights = EventWeights.KeepOverweights });

// Two to five final particles, with colour through a gluon and a photon inside a resonance.
var mixed = new Run(["ta- ta+", "u u~ s s~", "mu- vm~ u d~ a"], sqrtS: 190) { Isr = Isr.None, Parameters = Parameters.Default with { Gluons = true } };
mixed.Cut(e => e.Has("a") ? e["a"].E > 1 : e.Charged.All(p => p.Pt > 10));
Write("any-legs", mixed);

// Resonances with any number of photons, from beams with a spectrum.
string spectrum = Output.Path("lumi.ee.out");
System.IO.File.WriteAllLines(
    spectrum, Enumerable.Range(0, 20_000).Select(i => i % 3 == 0 ? $"95 {95 - i / 1e4}" : "95 95"));
var linear = Beams.Symmetric(190) with { Spectrum = BeamSpectrum.Load(spectrum) };
Write("coherent", new Run("mu- vm~ u d~", linear) { Isr = Isr.Coherent, OverweightTolerance = 0.01 });
