// The radiative correction to e⁺e⁻μ⁺μ⁻ in both normalisations, beside an exact O(α) calculation and L3's measurement.
// tests/reference/README.md has their origin.
double Mass(Event e) => (e["mu-"] + e["mu+"]).Mass;
bool Central(Event e, double cosine) => Abs(e["mu-"].CosTheta) < cosine && Abs(e["mu+"].CosTheta) < cosine;

// One lepton at 25 to 150 mrad with this share of the beam energy, and the other below 25 mrad.
bool Tagged(Event e, double share)
{
    double minus = e["e-"].Theta, plus = PI - e["e+"].Theta;
    return Min(minus, plus) < 0.025 && Max(minus, plus) is > 0.025 and < 0.15
        && e[minus > plus ? "e-" : "e+"].E > share * e.BeamMinus.E;
}

var exact = new Table("Cuts", "√s, GeV", "Photons: O(α), %", "ln ε", "ln(ε/2)", "Running α: O(α), %", "ours");

void Compare(string name, Func<Event, bool> cut, double sqrtS, double photons, double polarisation)
{
    Result With(Isr isr)
    {
        var run = new Run("e- e+ mu- mu+", sqrtS)
        {
            Parameters = Parameters.Default with { Alpha = 1 / 137.036 },
            Isr = isr, Seed = 1 + (int)isr, Name = $"{name}, {sqrtS} GeV, {isr}", Quiet = true,
        };
        run.Cut(name, cut);
        return run.Generate(precision: 1e-3);
    }

    var (born, radiated) = (With(Isr.None), With(Isr.Yfs));
    string Change(Measurement ratio) => $"{100 * (ratio - 1):F2}";
    exact.Row(name, sqrtS, $"{photons:F2}", Change(radiated.RatioTo(born)),
        Change(radiated[Weight.OtherNormalisation].RatioTo(born)),
        $"{polarisation:F2}", Change(born.RatioTo(born[Weight.NoRunningAlpha])));
}

(string Name, Func<Event, bool> Cut, double[] Low, double[] High)[] rows =
[
    ("none", e => true, [-0.74, 1.13], [-0.29, 0.93]),
    ("M > 1", e => Mass(e) > 1, [-1.40, 1.76], [-0.48, 1.47]),
    ("M > 1, central, pair pT < 0.1",
        e => Mass(e) > 1 && Central(e, 0.9) && (e["mu-"] + e["mu+"]).Pt < 0.1, [-0.68, 1.00], [-0.19, 0.68]),
    ("M > 1, tag above 0.5", e => Mass(e) > 1 && Tagged(e, 0.5), [-4.97, 2.50], [-1.9, 6.07]),
    ("M > 1, tag above 0.9", e => Mass(e) > 1 && Tagged(e, 0.9), [-15.29, 2.58], [-16.6, 6.16]),
];
foreach (var (name, cut, low, high) in rows)
{
    Compare(name, cut, 10.58, low[0], low[1]);
    Compare(name, cut, 190, high[0], high[1]);
}

// L3, Phys. Lett. B585 (2004) 53: σ in pb with its statistical and systematic errors, the latter taken as fully correlated.
(double SqrtS, double Sigma, double Stat, double Syst)[] data =
    [(161, 101.4, 7.2, 2.6), (172, 119.2, 7.6, 3.1), (183, 117.7, 3.4, 1.9), (189, 117.1, 1.8, 1.8),
        (196, 118.9, 2.0, 2.2), (206, 122.6, 1.8, 1.7)];
Result[] AtL3(Isr isr) => [.. Scan.Over(data.Select(point => point.SqrtS), sqrtS =>
{
    var run = new Run("e- e+ mu- mu+", sqrtS) { Isr = isr, Name = $"L3, {sqrtS} GeV, {isr}" };
    run.Cut("L3", e => Mass(e) is > 3 and < 40 && Central(e, 0.8));
    return run;
}, precision: 2e-3).Results];

var screened = AtL3(Isr.Yfs);
Result[][] models = [screened, [.. screened.Select(result => result[Weight.OtherNormalisation])], AtL3(Isr.Coherent)];

double ChiSquared(Result[] results)
{
    var pulls = data.Zip(results, (point, result) =>
        (Own: (result.CrossSection.Picobarns - point.Sigma) / point.Stat, Shared: point.Syst / point.Stat))
            .ToArray();
    return pulls.Sum(p => p.Own * p.Own)
        - Pow(pulls.Sum(p => p.Own * p.Shared), 2) / (1 + pulls.Sum(p => p.Shared * p.Shared));
}

var l3 = new Table("√s, GeV", "L3, pb", "ln ε", "ln(ε/2)", "coherent");
foreach (var (i, point) in data.Index())
    l3.Row(point.SqrtS, $"{point.Sigma} ± {point.Stat} ± {point.Syst}", models[0][i].CrossSection, models[1][i].CrossSection,
        models[2][i].CrossSection);
l3.Row("χ²", "", $"{ChiSquared(models[0]):F1}", $"{ChiSquared(models[1]):F1}", $"{ChiSquared(models[2]):F1}");

Console.WriteLine($"{exact}\n\n{l3}");
Report.Section("Corrections to two-photon rates");
Report.Add(exact);
Report.Add(l3);
