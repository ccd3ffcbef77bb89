// The W-pair threshold, with sharp beams and with an energy spread.
double[] energies = [156, 158, 159, 160, 161, 162, 163, 164, 166];
var plot = new Plot("μ⁻ ν̄ u d̄ at threshold") { XLabel = "√s, GeV", YLabel = "σ, pb" };
var table = new Table("√s, GeV", "sharp beams", "1 % spread", "ratio");

// 1 % is ten times a circular collider's spread, so that the eye can see it.
Scan With(double spread) => Scan.Over(
    energies, sqrtS => new Run("mu- vm~ u d~", Beams.Symmetric(sqrtS) with { Spread = (spread, spread) }), precision: 1e-3);

var (sharp, smeared) = (With(0), With(0.01));
foreach (var (one, other) in sharp.Results.Zip(smeared.Results))
    table.Row(one.SqrtS, one.CrossSection, other.CrossSection, other.RatioTo(one));

Console.WriteLine(table);
Report.Section("The W-pair threshold");
Report.Add(plot.Points(sharp.CrossSections, "sharp beams").Points(smeared.CrossSections, "1 % spread"));
Report.Add(table);
