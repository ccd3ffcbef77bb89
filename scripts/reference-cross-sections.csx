// Bare cross sections beside those of KoralW 1.53.3 and Racah's formula. tests/reference/README.md has their origin.
var table = new Table("Set-up", "Radiation", "EcsHybrid, fb", "Reference, fb", "Difference, %", "Pull");

void Row(string name, string radiation, Result result, Measurement reference)
{
    var ours = result.CrossSection.InFemtobarns;
    table.Row(name, radiation, ours, reference, $"{100 * (ours.Value / reference.Value - 1):+0.00;-0.00;0.00}", $"{ours.Pull(reference):+0.0;-0.0;0.0}");
}

// The references are: no ISR, ISR, with screening, and with the running coupling too.
void Compare(string state, double sqrtS, string cutName, Func<Event, bool> cut, params Measurement[] koralW)
{
    string name = $"{state}, {sqrtS} GeV, {cutName}";
    Result With(Isr isr)
    {
        var run = new Run(state, sqrtS) { Parameters = Parameters.Lep2, Corrections = Corrections.None, Isr = isr, Name = $"{name}, {isr}", Quiet = true };
        run.Cut(cutName, cut);
        return run.Generate(precision: 1e-3);
    }

    var (born, yfs) = (With(Isr.None), With(Isr.Yfs));
    (string, Result)[] ours = [("none", born[Weight.Neither]), ("ISR", yfs[Weight.Neither]), ("C", yfs[Weight.NoRunningAlpha]), ("C+R", yfs)];
    foreach (var ((radiation, result), reference) in ours.Zip(koralW))
        Row(name, radiation, result, reference);
}

bool Lost(Event e) => e["e-"].CosTheta >= 0.997;
bool Tagged(double angle) => angle >= 0.2 * PI / 180 && angle <= 2 * PI / 180;
bool DoubleTag(Event e, double mass) => Tagged(e["e-"].Theta) && Tagged(PI - e["e+"].Theta) && e.Quarks.Total.Mass >= mass;

Compare("e- ve~ u d~", 190, "Table 2's cuts", e => Lost(e) && e.Quarks.Total.Mass >= 45, new(98.08, 0.16), new(87.56, 0.19));
Compare("mu- vm~ u d~", 161, "no cut", e => true, new(150.10, 0.29), new(107.70, 0.19));
Compare("mu- vm~ u d~", 190, "no cut", e => true, new(646.5, 0.8), new(577.7, 0.6));
Compare("e- ve~ mu+ vm", 190, "lone muon", e => Lost(e) && e["mu+"].E >= 15 && Abs(e["mu+"].CosTheta) <= 0.997,
    new(31.74, 0.13), new(28.53, 0.17), new(30.19, 0.23), new(28.72, 0.21));
Compare("e- e+ s s~", 190, "double tag, 10 GeV", e => DoubleTag(e, 10), new(321.4, 1.5), new(298.5, 1.1), new(327.1, 1.7), new(304.8, 1.5));
Compare("e- e+ s s~", 190, "double tag, 45 GeV", e => DoubleTag(e, 45), new(6.705, 0.037), new(6.045, 0.028), new(6.634, 0.040), new(6.165, 0.037));
Console.WriteLine(table);

var racah = new Table("e- e+ e- e+, no cut", "EcsHybrid", "Racah's formula, mb");
foreach (double sqrtS in new[] { 10.58, 190 })
{
    const double alpha = 1 / 137.03599976, millibarnsPerInverseGeV2 = 0.389379292;
    var run = new Run("e- e+ e- e+", sqrtS) { Parameters = Parameters.Lep2 with { Alpha = alpha }, Isr = Isr.None, RunningAlpha = false, Quiet = true };
    double m = Parameters.Lep2.Mass("e-"), l = 2 * Log(sqrtS / m);
    double formula = Pow(alpha, 4) / (PI * m * m) * (28 * l * l * l / 27 - 178 * l * l / 27 - 11.8 * l + 104) * millibarnsPerInverseGeV2;
    racah.Row($"{sqrtS} GeV", run.Generate(precision: 5e-4).CrossSection, $"{formula:F3}");
}

Console.WriteLine($"\n{racah}");
Report.Section("Against other programs");
Report.Add(table);
Report.Add(racah);
