// The limits on Δκ_γ and λ_γ that single-W gives at 250 GeV with polarised beams, with and without screening.
// They are expected limits from statistics alone: no background, efficiency or systematic error.
const double luminosity = 900e3; // pb⁻¹

var ptAxis = Axis.Variable(0, 10, 20, 30, 45, 60, 80, 125);

Result SingleW(bool screening)
{
    var run = new Run(["e- ve~ u d~", "e+ ve d u~", "e- ve~ c s~", "e+ ve s c~"], sqrtS: 250)
    {
        Name = screening ? "With screening" : "Without screening",
        Polarisation = (-0.8, 0.3),
        Screening = screening,
        Quiet = true,
    };
    run.Cut("lepton lost", e => Abs(e.ChargedLeptons[0].CosTheta), min: 0.997);
    run.Cut("quark mass", e => e.Quarks.Total.Mass, min: 45);
    run.Histogram("pt_W", ptAxis, e => e.Quarks.Total.Pt, label: "p_{T} of the W, GeV");
    run.Polynomial(Coupling.DeltaKappaGamma, Coupling.LambdaGamma); // one run gives every bin at every coupling
    return run.Generate(precision: 1e-3);
}

double[] Events(Result result, double kappa, double lambda) =>
    result.At(new AnomalousCouplings { DeltaKappaGamma = kappa, LambdaGamma = lambda })
        .Histogram("pt_W").Bins.Select(bin => luminosity * bin.CrossSection.Picobarns).ToArray();

// The data are the screened Standard Model. A fit that leaves screening out takes its absence for a coupling.
var screened = SingleW(true);
double[] data = Events(screened, 0, 0);
var (kappas, lambdas) = (Axis.Linear(160, -0.01, 0.07), Axis.Linear(100, -0.07, 0.13));
var plot = new Plot("Expected limits at 68 % and 95 %") { XLabel = "Δκ_{γ}", YLabel = "λ_{γ}" };
var table = new Table("Fitted with", "σ", "Δκ_γ at 95 %", "λ_γ at 95 %");

foreach (var model in new[] { screened, SingleW(false) })
{
    double ChiSquared(double kappa, double lambda) => Events(model, kappa, lambda).Zip(data, (n, d) => (n - d) * (n - d) / d).Sum();

    var grid = kappas.Edges.SelectMany(k => lambdas.Edges, (k, l) => (Kappa: k, Lambda: l, Chi2: ChiSquared(k, l))).ToList();
    double least = grid.Min(point => point.Chi2);
    var allowed = grid.Where(point => point.Chi2 < least + 3.84).ToList();
    string Range(IEnumerable<double> values) => $"{values.Min():F3} to {values.Max():F3}";

    plot.Contours(kappas, lambdas, (k, l) => ChiSquared(k, l) - least, [2.30, 5.99], model.Name);
    table.Row(model.Name, model.CrossSection, Range(allowed.Select(p => p.Kappa)), Range(allowed.Select(p => p.Lambda)));
}

Console.WriteLine(table);
Report.Section("Anomalous couplings from single-W");
Report.Add(plot);
Report.Add(table);
