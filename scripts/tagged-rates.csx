// Two-photon rates with a hard particle, which a photon's recoil can fake, under four treatments of the radiation.
var table = new Table("Set-up", "coherent", "collinear", "EachLine", "KeepSmallestTransfer");

void Compare(string name, string state, Beams beams, Func<Event, bool> cut, double precision)
{
    Run Make(string model)
    {
        var run = new Run(state, beams) { Name = $"{name}, {model}", Quiet = true };
        run.Cut(name, cut);
        return run;
    }

    var (collinear, eachLine, turned) = (Make("collinear"), Make("each line"), Make("turned"));
    var coherent = Make("coherent");
    (coherent.Isr, collinear.Isr) = (Isr.Coherent, Isr.Collinear);
    turned.Orientation = Orientation.KeepSmallestTransfer;
    table.Row(name, coherent.Generate(precision).CrossSection, collinear.Generate(precision).CrossSection,
        eachLine.Generate(precision).CrossSection, turned.Generate(events: 100_000).CrossSection);
}

Compare("e e μ μ, 190 GeV, e- beyond 20° and 10 GeV", "e- e+ mu- mu+", Beams.Symmetric(190),
    e => Abs(e["e-"].CosTheta) < 0.94 && e["e-"].E > 10, precision: 5e-3);
Compare("e e μ μ, 240 GeV, both muons above 5 GeV in pT", "e- e+ mu- mu+", Beams.Symmetric(240),
    e => e["mu-"].Pt > 5 && e["mu+"].Pt > 5, precision: 5e-3);
Compare("e e e e, Belle II, a track above 1 GeV in pT", "e- e+ e- e+", Beams.BelleII,
    e => e.Charged.Any(p => p.Pt > 1 && p.Theta is > 0.297 and < 2.618), precision: 0.03);

Console.WriteLine(table);
Report.Add(table);
