// Writes the Les Houches files that shower.cpp takes through Pythia. It tells the checks apart by these names.
void Write(string name, Run run)
{
    run.Name = name;
    run.Quiet = true;
    run.GenerateEvents(10_000, $"{name}.lhe");
}

Run SingleW(string state, Beams beams, Isr isr)
{
    var run = new Run(state, beams) { Isr = isr };
    run.Cut(e => e.Rest["e-"].CosTheta >= 0.997);
    run.Cut(e => e.Has("mu+") ? e["mu+"].Pt > 10 && Abs(e["mu+"].CosTheta) < 0.9 : e.Quarks.Total.Mass > 45);
    return run;
}

foreach (var (mode, isr) in new[] { ("yfs", Isr.Yfs), ("coherent", Isr.Coherent) })
{
    Write($"single-w-{mode}", SingleW("e- ve~ u d~", Beams.Symmetric(190), isr));
    Write($"muon-{mode}", SingleW("e- ve~ mu+ vm", Beams.Symmetric(190), isr));
}

var quarks = new Run(["u u~ d d~", "u u~ b b~"], sqrtS: 240) { Parameters = Parameters.Default with { Gluons = true } };
quarks.Cut(e => e.CanHadronise);
Write("four-quarks", quarks);

// Most of these are at the very threshold of hadronisation.
foreach (string quark in new[] { "u", "s", "c", "b" })
{
    var light = new Run($"e- e+ {quark} {quark}~", sqrtS: 91.2);
    light.Cut(e => e.CanHadronise);
    Write($"two-photon-{quark}", light);
}

// Pairs of 5 GeV at one rapidity, which Pythia can make from two photon beams.
foreach (int rapidity in new[] { 0, 1 })
{
    var taus = new Run("e- e+ ta- ta+", sqrtS: 91.2) { OverweightTolerance = 0.01 };
    taus.Cut(e => e["ta-"] + e["ta+"] is var pair
        && Abs(pair.Mass - 5) < 0.2 && Abs(pair.Rapidity - rapidity) < 0.1 && pair.Pt < 0.2);
    Write($"tau-pairs-{rapidity}", taus);
}

Write("tau-from-w", new Run("ta- vt~ u d~", sqrtS: 190));

var belle = Beams.BelleII with { Spread = (6.3e-4, 8.1e-4), VertexSpread = (0.01, 2e-4, 0.35, 5) };
var annihilation = new Run(["ta- ta+", "c c~"], belle);
annihilation.Cut(e => e.CanHadronise);
Write("belle2", annihilation);
Write("belle2-two-photon", new Run("e- e+ mu- mu+", belle));

// A GuineaPig file in which half of the particles have lost energy, a few of them most of it.
var random = new Random(1);
double Energy() => 125 * (1 - (random.Next(2) == 0 ? 0 : 0.9 * Pow(random.NextDouble(), 20)));
string path = Output.Path("lumi.ee.out");
System.IO.File.WriteAllLines(path, Enumerable.Range(0, 100_000).Select(_ => $"{Energy():R} {Energy():R}"));
var linear = Beams.Symmetric(250) with { Spectrum = BeamSpectrum.Load(path), CrossingAngle = 0.014 };
Write("spectrum", new Run("mu- vm~ u d~", linear));
Write("spectrum-coherent", new Run("mu- vm~ u d~", linear) { Isr = Isr.Coherent });
