// The Higgs peak in μ⁺μ⁻ f f̄ at 240 GeV, less the continuum, beside FCC-ee's WHIZARD samples.
var table = new Table("Decay", "EcsHybrid", "WHIZARD, fb");
foreach (var (fermion, anti, whizard) in new[] { ("b", "b~", 3.94), ("c", "c~", 0.196), ("ta-", "ta+", 0.424) })
{
    Result With(bool higgs)
    {
        var run = new Run($"mu- mu+ {fermion} {anti}", sqrtS: 240)
        {
            Parameters = Parameters.Default with { Higgs = higgs }, Name = $"{fermion} {anti}, Higgs {higgs}", Quiet = true,
        };
        run.Cut("peak", e => Abs((e[fermion] + e[anti]).Mass - Parameters.Default.MassH) < 1);
        return run.Generate(precision: higgs ? 2e-3 : 5e-3);
    }

    table.Row($"{fermion} {anti}", With(higgs: true).DifferenceFrom(With(higgs: false)), whizard);
}

Console.WriteLine(table);
Report.Add(table);
