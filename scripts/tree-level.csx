// Tree-level rates with a photon, with gluons and of W pairs alone. tests/reference/README.md has the references' origin.
var table = new Table("State", "√s, GeV", "Graphs", "EcsHybrid, fb", "Reference, fb", "Pull");
var madGraph = (Parameters.Lep2 with { GammaW = 2.0981, Higgs = false })
    .WithMass("u", 0.005).WithMass("d", 0.010).WithMass("s", 0.2);

void Row(string state, double sqrtS, string graphs, Parameters parameters, Func<Event, bool> cut, Measurement reference)
{
    var run = new Run(state, sqrtS) { Parameters = parameters, Isr = Isr.None, RunningAlpha = false, Corrections = Corrections.None, Quiet = true };
    run.Cut("reference cuts", cut);
    var ours = run.Generate(precision: 5e-4).CrossSection.InFemtobarns;
    table.Row(state, sqrtS, graphs, ours, reference, $"{ours.Pull(reference):+0.0;-0.0;0.0}");
}

const double degree = PI / 180;
bool Seen(FourMomentum p) => p.E > 1 && Abs(p.CosTheta) < Cos(10 * degree);
bool Isolated(Event e) => Seen(e["a"]) && e.Quarks.Total.Mass > 10 && e.Charged.All(p => Seen(p) && p.AngleTo(e["a"]) > 5 * degree);
bool FourJets(Event e) => e.Quarks.SelectMany((p, i) => e.Quarks.Take(i).Select(q => p + q)).All(pair => pair.Mass > 10);

var oneAlpha = madGraph with { PhotonAlpha = madGraph.Alpha };
Row("mu- vm~ u d~ a", 190, "all", oneAlpha, Isolated, new(69.53, 0.06));
Row("mu- vm~ u d~ a", 500, "all", oneAlpha, Isolated, new(22.383, 0.024));
Row("e- ve~ u d~ a", 190, "all", oneAlpha, Isolated, new(71.31, 0.06));

var gluons = madGraph with { Gluons = true };
Row("u u~ d d~", 190, "electroweak", madGraph, FourJets, new(1887.9, 1.9));
Row("u u~ d d~", 190, "with gluons", gluons, FourJets, new(1924.1, 1.9));
Row("u u~ s s~", 190, "electroweak", madGraph, FourJets, new(41.70, 0.05));
Row("u u~ s s~", 190, "with gluons", gluons, FourJets, new(77.43, 0.05));

var wPairs = Parameters.Lep2 with { Graphs = GraphSet.WPairs, WidthScheme = WidthScheme.FixedWidth };
Row("mu- vm~ u d~", 161, "W pairs", wPairs, e => true, new(149.20, 0.08));
Row("mu- vm~ u d~", 190, "W pairs", wPairs, e => true, new(646.76, 0.24));
Row("mu- vm~ u d~", 500, "W pairs", wPairs, e => true, new(260.30, 0.12));

Console.WriteLine(table);
Report.Add(table);
