// Table 2 of the paper: single-W production with screening (C) and the running coupling (R), and what each is worth.
(double SqrtS, Measurement Femtobarns, Measurement[] Percentages)[] paperTable2 =
[
    (190, new(87.11, 0.22), [new(5.65, 0.15), new(-5.16, 0.02), new(0.81, 0.14)]),
    (200, new(103.60, 0.26), [new(5.49, 0.15), new(-5.13, 0.02), new(0.67, 0.15)]),
    (500, new(807.56, 2.74), [new(4.92, 0.21), new(-4.68, 0.02), new(0.51, 0.21)]),
];
(string Heading, string Weight)[] columns =
[
    ("1 − σ(R)/σ(C+R) [%]", Weight.NoScreening),
    ("1 − σ(C)/σ(C+R) [%]", Weight.NoRunningAlpha),
    ("1 − σ/σ(C+R) [%]", Weight.Neither),
];

var energyScan = Scan.Over(paperTable2.Select(row => row.SqrtS), sqrtS =>
{
    var run = new Run("e- ve~ u d~", sqrtS) { Name = $"Table 2, {sqrtS} GeV", Parameters = Parameters.Lep2 };
    run.Cut(e => e["e-"].CosTheta >= 0.997);
    run.Cut(e => (e["u"] + e["d~"]).Mass >= 45);
    return run;
}, precision: 5e-4);

var table2 = new Table("√s [GeV]", "Quantity", "EcsHybrid", "Paper", "Difference");
var normalisations = new Table("√s [GeV]", "σ with ln(ε/2) [fb]", "σ with ln ε [fb]", "Change [%]");
foreach (var (result, paper) in energyScan.Results.Zip(paperTable2))
{
    var sigma = result.CrossSection.InFemtobarns;
    table2.Row(paper.SqrtS, "σ(C+R) [fb]", sigma, paper.Femtobarns, $"{100 * (sigma.Value / paper.Femtobarns.Value - 1):+0.00;-0.00;0.00} %");

    // One run holds all the weights, so these ratios have small, correlated errors.
    foreach (var (column, published) in columns.Zip(paper.Percentages))
    {
        var percentage = 100 * (1 - result[column.Weight].RatioTo(result));
        table2.Row(null, column.Heading, percentage, published, $"{percentage.Pull(published):+0.0;-0.0;0.0} s.d.");
    }

    var other = result[Weight.OtherNormalisation];
    normalisations.Row(paper.SqrtS, sigma, other.CrossSection.InFemtobarns, 100 * (other.RatioTo(result) - 1));
}
Console.WriteLine($"Table 2\n{table2}\n\nThe two normalisations of the screening weight\n{normalisations}\n");

Report.Section("Table 2: single-W cross sections");
Report.Text("e⁻ ν̄ u d̄ with cos θ_{e} ≥ 0.997 and M_{ud} ≥ 45 GeV. C is screening, and R the running coupling.");
Report.Add(table2);
Report.Text("The paper normalises the screening weight with ln(ε/2). Its own soft limit asks for ln ε, and the difference is an uncertainty of the method.");
Report.Add(normalisations);
