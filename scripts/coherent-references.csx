// Coherent radiation beside BHLUMI, BabaYaga@NLO and YFSWW3. tests/reference/README.md has the origin of their numbers.
var precision = Args.Count > 0 ? double.Parse(Args[0]) : 4e-4;
var qed = Parameters.Default with { Alpha = 1 / 137.036, Graphs = GraphSet.PhotonExchange };
var table = new Table("Set-up", "Quantity", "Reference", "Ours");
var seed = 0;

Run Qed(string state, double sqrtS, Isr isr, Parameters parameters) =>
    new(state, sqrtS) { Parameters = parameters, Isr = isr, RunningAlpha = false, Seed = ++seed, Quiet = true };

// The rate of the events that pass, as a histogram of one bin.
void Count(Run run, string name, Func<Event, bool> passes) => run.Histogram(name, Axis.Linear(1, 0.5, 1.5), e => passes(e) ? 1 : 0);
Measurement Rate(Result result, string name) => result.Histogram(name).Bins[0].CrossSection.InPicobarns;
Measurement Over(Measurement x, Measurement y) =>
    new(x.Value / y.Value, x.Value / y.Value * Sqrt(Pow(x.RelativeError, 2) + Pow(y.RelativeError, 2)));

// Small-angle Bhabha scattering, by the t-channel photon alone.
bool InLuminometer(Event e, double z) =>
    e["e-"].Theta is > 0.025 and < 0.058 && PI - e["e+"].Theta is > 0.025 and < 0.058
    && e["e-"].E * e["e+"].E > z * e.BeamMinus.E * e.BeamPlus.E;

double[] shares = [0.5, 0.9, 0.99], rapidities = [1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 30];
double[] photons = [0.000142, 0.00157, 0.1042, 0.1969, 0.0342, 0, 0.0313, 0, 0.0309, 0.0285, 0.0213];
foreach (var (sqrtS, bare, dressed) in new (double, double[], double[])[]
    { (92.3, [0.9216, 0.7793, 0.5724], [0.9414, 0.8594, 0.7197]), (240, [0.9130, 0.7549, 0.5324], [0.9364, 0.8464, 0.6947]) })
{
    var parameters = qed with { Graphs = GraphSet.TChannelPhoton };
    Run tree = Qed("e- e+", sqrtS, Isr.None, parameters), run = Qed("e- e+", sqrtS, Isr.Coherent, parameters);
    tree.Cut(e => InLuminometer(e, 0.5));
    run.Cut(e => InLuminometer(e, 0.5) || InLuminometer(e.Dressed(0.01), 0.5));
    foreach (var z in shares)
    {
        Count(run, $"bare{z}", e => InLuminometer(e, z));
        Count(run, $"dressed{z}", e => InLuminometer(e.Dressed(0.01), z));
    }

    run.Histogram("eta", Axis.Variable(rapidities), e => e.Photons.Where(k => k.E > 1 && InLuminometer(e, 0.5)).Select(k => Abs(k.Eta)));
    run.BinPrecision("eta", 50 * precision);
    var born = tree.Generate(precision: precision / 4).CrossSection.InPicobarns;
    var result = run.Generate(precision: precision);
    foreach (var (i, z) in shares.Index())
    {
        table.Row($"Bhabha, {sqrtS} GeV", $"bare, z > {z}", bare[i], Over(Rate(result, $"bare{z}"), born));
        table.Row($"Bhabha, {sqrtS} GeV", $"dressed, z > {z}", dressed[i], Over(Rate(result, $"dressed{z}"), born));
    }

    var eta = result.Histogram("eta");
    foreach (var (bin, expected) in eta.Bins.Append(eta.Total).Zip(photons.Append(0.5436)).Where(row => row.Second > 0 && sqrtS == 240))
        table.Row("Bhabha, 240 GeV", bin.Low > 0 ? $"photons, |η| from {bin.Low} to {bin.High}" : "all photons", expected,
            Over(bin.CrossSection.InPicobarns, Rate(result, "bare0.5")));
}

// Large angles at 10.58 GeV.
bool IsSeen(FourMomentum p, double least) => Abs(p.CosTheta) < Cos(PI / 9) && p.E > least;
foreach (var (lepton, rates, asymmetries) in new (string, double[], double[])[]
    {
        ("e", [0.9199, 0.9647, 0.6050, 0.1072, 0.01664], []),
        ("mu", [0.9192, 1.0512, 0.6724, 0.0975, 0.0679], [0.0270, 0.0146, 0.0558, -0.200, -0.295]),
    })
{
    string minus = lepton + "-", plus = lepton + "+";
    double Mass(Event e) => (e[minus] + e[plus]).Mass;
    bool HasPhoton(Event e, double apart) =>
        Mass(e) > 2.5 && e.Photons.Any(k => IsSeen(k, 0.5) && Min(k.AngleTo(e[minus]), k.AngleTo(e[plus])) >= apart);
    (string Name, Func<Event, bool> Passes)[] cuts =
    [
        ("acollinearity < 10°", e => e[minus].AngleTo(e[plus]) > PI - PI / 18),
        ("M > 0.5 √s", e => Mass(e) > 0.5 * 10.58),
        ("M > 0.99 √s", e => Mass(e) > 0.99 * 10.58),
        ("a photon", e => HasPhoton(e, 0)),
        ("an isolated photon", e => HasPhoton(e, PI / 9)),
    ];
    Run tree = Qed($"{minus} {plus}", 10.58, Isr.None, qed), run = Qed($"{minus} {plus}", 10.58, Isr.Coherent, qed);
    foreach (var each in new[] { tree, run })
        each.Cut(e => IsSeen(e[minus], 1) && IsSeen(e[plus], 1));
    foreach (var (i, cut) in cuts.Index())
        run.Histogram($"side{i}", Axis.Linear(2, -1, 1), e => cut.Passes(e) ? e[minus].CosTheta : 2);
    var born = tree.Generate(precision: precision / 4).CrossSection.InPicobarns;
    var result = run.Generate(precision: precision);
    foreach (var (i, cut) in cuts.Index())
    {
        var bins = result.Histogram($"side{i}").Bins;
        Measurement backward = bins[0].CrossSection.InPicobarns, forward = bins[1].CrossSection.InPicobarns;
        var sum = new Measurement(forward.Value + backward.Value, Sqrt(Pow(forward.Error, 2) + Pow(backward.Error, 2)));
        table.Row($"{minus} {plus}, 10.58 GeV", cut.Name, rates[i], Over(sum, born));
        if (asymmetries.Length > 0)
            table.Row($"{minus} {plus}, 10.58 GeV", $"A_FB, {cut.Name}", asymmetries[i],
                new Measurement((forward.Value - backward.Value) / sum.Value, sum.RelativeError));
    }
}

// W pairs, over YFSWW3's rate with ISR alone.
foreach (var (sqrtS, withIsr, ratio) in new[] { (161, 107.06, 1.056), (190, 576.6, 1.024), (500.0, 278.8, 1.020) })
{
    var parameters = Parameters.Lep2 with { WidthScheme = WidthScheme.FixedWidth, Graphs = GraphSet.WPairs };
    var run = Qed("mu- vm~ u d~", sqrtS, Isr.Coherent, parameters);
    run.Corrections = Corrections.Coulomb;
    table.Row($"W pairs, {sqrtS} GeV", "σ over that with ISR", ratio, run.Generate(precision: precision).CrossSection.InFemtobarns / withIsr);
}

Console.WriteLine(table);
Report.Section("Coherent radiation beside other programs");
Report.Add(table);
