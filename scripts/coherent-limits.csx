// What coherent radiation must not depend on: ε, the mass of a dressed muon, and which of two conjugate states is run.
var precision = Args.Count > 0 ? double.Parse(Args[0]) : 3.5e-4;
var table = new Table("Set-up", "Ratio of", "σ over σ");
var seed = 0;

Result Coherent(string state, Func<Event, bool> cut, double error, Action<Run> change)
{
    var run = new Run(state, 190) { Isr = Isr.Coherent, Seed = ++seed, Quiet = true };
    run.Cut("cut", cut);
    change(run);
    return run.Generate(precision: error);
}

bool IsTable2(Event e) => e["e-"].CosTheta >= 0.997 && (e["u"] + e["d~"]).Mass >= 45;
foreach (var (name, state, cut) in new (string, string, Func<Event, bool>)[]
    { ("Table 2", "e- ve~ u d~", IsTable2), ("W pairs, a forward μ⁻", "mu- vm~ u d~", e => e["mu-"].CosTheta > 0) })
{
    Result At(double epsilon) => Coherent(state, cut, precision, run => run.InfraredCut = epsilon);
    table.Row(name, "ε = 1e-10 and 1e-4", At(1e-10).RatioTo(At(1e-4)));
}

// The running coupling depends on the muon's mass, so it is switched off.
foreach (var angle in new[] { 0.1, 0 })
{
    Result At(double mass) =>
        Coherent("mu- vm~ u d~", e => (angle > 0 ? e.Dressed(angle) : e)["mu-"].E > 40, (angle > 0 ? 1.5 : 3) * precision, run =>
            (run.Parameters, run.RunningAlpha) = (Parameters.Default.WithMass("mu-", mass), false));
    table.Row(angle > 0 ? "E_μ > 40 GeV, dressed" : "E_μ > 40 GeV, bare", "m = 1 and 100 MeV", At(0.001).RatioTo(At(0.1)));
}

var conjugate = Coherent("e+ ve d u~", e => e["e+"].CosTheta <= -0.997 && (e["d"] + e["u~"]).Mass >= 45, 3 * precision, _ => { });
table.Row("Table 2", "e⁺ν and e⁻ν̄", conjugate.RatioTo(Coherent("e- ve~ u d~", IsTable2, 3 * precision, _ => { })));

Console.WriteLine(table);
Report.Section("What coherent radiation does not depend on");
Report.Add(table);
