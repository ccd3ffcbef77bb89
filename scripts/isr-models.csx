// What photon p_T and screening change: collinear structure functions beside YFS photons, and the ways to orient an event.
var table = new Table("Process", "collinear, scale s", "collinear, scale |t|", "YFS, unscreened", "screened, ln(ε/2)", "screened, ln ε");

void Compare(string name, Func<Run> make)
{
    Result With(Isr isr)
    {
        var run = make();
        (run.Isr, run.Name, run.Quiet) = (isr, $"{name}, {isr}", true);
        return run.Generate(precision: 5e-4);
    }

    var (collinear, yfs) = (With(Isr.Collinear), With(Isr.Yfs));
    table.Row(name, collinear[Weight.NoScreening].CrossSection, collinear.CrossSection,
        yfs[Weight.NoScreening].CrossSection, yfs.CrossSection, yfs[Weight.OtherNormalisation].CrossSection);
}

foreach (double sqrtS in new[] { 190, 200, 500 })
{
    Compare($"Table 2, {sqrtS} GeV", () =>
    {
        var run = new Run("e- ve~ u d~", sqrtS) { Parameters = Parameters.Lep2 };
        run.Cut(e => e["e-"].CosTheta >= 0.997);
        run.Cut(e => (e["u"] + e["d~"]).Mass >= 45);
        return run;
    });
}

foreach (double sqrtS in new[] { 10.58, 190 })
    Compare($"e e μ μ, no cut, {sqrtS} GeV", () => new Run("e- e+ mu- mu+", sqrtS) { Parameters = Parameters.Lep2 with { Alpha = 1 / 137.03599976 } });

// A double tag is where the orientation matters most: a photon's p_T can kick a lepton out of its window.
var orientations = new Table("e e s s, both leptons at 0.2° to 2°, M > 10 GeV", "σ");
foreach (var orientation in Enum.GetValues<Orientation>())
{
    var run = new Run("e- e+ s s~", sqrtS: 190)
    {
        Parameters = Parameters.Lep2, Corrections = Corrections.None, Orientation = orientation, Name = $"{orientation}", Quiet = true,
    };
    run.Cut("e- tag", e => e["e-"].Theta * 180 / PI, min: 0.2, max: 2);
    run.Cut("e+ tag", e => 180 - e["e+"].Theta * 180 / PI, min: 0.2, max: 2);
    run.Cut("pair mass", e => e.Quarks.Total.Mass, min: 10);
    orientations.Row(run.Name, run.Generate(precision: 2e-3).CrossSection);
}

Console.WriteLine($"{table}\n\n{orientations}");
Report.Section("Models of initial-state radiation");
Report.Add(table);
Report.Add(orientations);
