// Table 1 of the paper: the cross section does not depend on the infrared cut ε.
(double Epsilon, Measurement Femtobarns)[] paperTable1 =
[
    (1e-3, new(97.73, 0.20)), (1e-4, new(97.57, 0.22)), (1e-5, new(97.55, 0.10)), (1e-6, new(97.52, 0.19)),
    (1e-8, new(97.62, 0.19)), (1e-9, new(97.37, 0.20)), (1e-10, new(97.59, 0.11)),
];

var cutScan = Scan.Over(paperTable1.Select(row => row.Epsilon), epsilon =>
{
    var run = new Run("e- ve~ u d~", sqrtS: 190) { Name = $"Table 1, ε = {epsilon:0e0}", Parameters = Parameters.Lep2, InfraredCut = epsilon };
    run.Cut(e => e.Hard["e-"].Theta < double.DegreesToRadians(2.5));
    return run;
}, precision: 1e-3);

// The points of a scan are independent, so their scatter about the weighted mean follows χ².
var sigmas = cutScan.Select(result => result.CrossSection.InFemtobarns);
double meanSigma = sigmas.Sum(p => p.Y.Value / Pow(p.Y.Error, 2)) / sigmas.Sum(p => 1 / Pow(p.Y.Error, 2));
double PullFromMean(Point p) => (p.Y.Value - meanSigma) / p.Y.Error;

var table1 = new Table("ε", "σ [fb]", "From the mean", "Paper [fb]");
foreach (var (point, paper) in sigmas.Zip(paperTable1))
    table1.Row($"{point.X:0e0}", point.Y, $"{PullFromMean(point):+0.0;-0.0;0.0} s.d.", paper.Femtobarns);
string verdict1 = $"The mean is {meanSigma:F2} fb, with χ² = {sigmas.Sum(p => Pow(PullFromMean(p), 2)):F1} for {sigmas.Count - 1} degrees of freedom. "
    + $"σ changes by {100 * sigmas.MapX(Log10).FitLine().Slope / meanSigma} % for each decade of ε.";
Console.WriteLine($"Table 1\n{table1}\n{verdict1}\n");

Report.Section("Table 1: independence of ε");
Report.Text("e⁻ ν̄ u d̄ at 190 GeV, with the electron within 2.5° of its beam in the hard frame. "
    + "The paper's values are lower, as they need a further cut that it does not state.");
Report.Add(table1);
Report.Text(verdict1);
Report.Add(new Plot("σ against the infrared cut") { XLabel = "ε", YLabel = "σ [fb]", LogX = true }
    .Points(sigmas, "EcsHybrid")
    .Function(_ => meanSigma, 5e-11, 2e-3, "mean", dashed: true));
