using EcsHybrid.Physics;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// Measures what a technical setting does to one run's cross section, with pilots of a generator that differs in it.
/// The defaults of <see cref="Conventions.Default"/> need none.
/// </summary>
internal sealed class BiasChecks(PreparedRun prepared, TrialPool pool, Sampler sampler)
{
    /// <summary>The share of σ that a setting may move in silence.</summary>
    private const double Notable = 1e-3;

    /// <summary>Up to this ε, softer photons take about 1e-7 of the energy.</summary>
    private const double SafeInfraredCut = 1e-6;

    private readonly Setup setup = prepared.Setup;
    private readonly Pass pass = new(new RandomStream(prepared.Seed, 0, 2), Fills: false);
    private double[]? nominal;

    public IEnumerable<string> Warnings() =>
        new[] { LossLimit(), InfraredCut(), ResidualOrder(), SpectrumProbe.Warning(prepared, pool, sampler) }
            .OfType<string>();

    private string? LossLimit()
    {
        double least = setup.States.Min(state => state.Sum(setup.Model.MassOf));
        if (setup.Isr == Isr.None
            || setup.MaxEnergyLoss >= 1 - Math.Max(EnergyLoss.LeastLeft, Math.Pow(least / setup.SqrtS, 2)))
            return null;
        (Generator unlimited, Sampler beyond) = pool.Generator.BeyondLossLimit(sampler);
        (double sum, long trials) = (0, 0);
        pool.With(unlimited).Pilot(
            beyond, pass with { Selector = new LossesAbove(setup.MaxEnergyLoss) }, 4L * unlimited.BatchSize, batch =>
        {
            sum += batch.Kept.Sum(kept => kept.Weights[0]);
            trials += batch.Tally.Trials;
        });
        double lost = sum == 0 ? 0 : sum / trials / (sum / trials + Nominal().Mean());
        return lost > Notable
            ? Invariant($"MaxEnergyLoss = {setup.MaxEnergyLoss} leaves out about {100 * lost:G2} % of σ, with √s′ below ")
                + Invariant(
                    $"{setup.SqrtS * Math.Sqrt(1 - setup.MaxEnergyLoss):G3} GeV. Set MaxEnergyLoss = 1 to keep it, ")
                + "or cut on e.EnergyLoss if that is meant."
            : null;
    }

    /// <summary>
    /// Photons below ε take the share v of s with the density γ dv/v, and the run neglects it. To first order that
    /// raises σ by γ [σ(s) − σ(s − εs)].
    /// </summary>
    private string? InfraredCut() =>
        setup.HasInfraredCut
        && setup.InfraredCut > SafeInfraredCut
        && Bias(pool.Generator.WithEnergies(Math.Sqrt(1 - setup.InfraredCut)),
            Yfs.gamma(setup.SqrtS * setup.SqrtS, setup.ElectronMass)) is string bias
            ? Invariant($"InfraredCut = {setup.InfraredCut} is too large for this run: the energy of the softer photons ")
                + $"is neglected, which {bias}. Lower it."
            : null;

    private string? ResidualOrder() =>
        setup.Isr == Isr.Yfs && setup.ResidualOrder < 3 && Bias(pool.Generator.WithResidualOrder(3), 1) is string bias
            ? Invariant($"ResidualOrder = {setup.ResidualOrder} {bias}. Leave it at 3.")
            : null;

    /// <summary>
    /// The factor times σ's excess over another generator's on the same random numbers, in words, if it is notable.
    /// </summary>
    private string? Bias(Generator other, double factor)
    {
        double sigma = Nominal().Mean();
        double[] excess = [.. Nominal().Zip(Means(pool.With(other)), (own, theirs) => factor * (own - theirs) / sigma)];
        double size = Math.Abs(excess.Mean());
        return size > Math.Max(Notable, 3 * excess.StandardDeviation() / Math.Sqrt(excess.Length))
            ? Invariant($"{(excess.Mean() > 0 ? "raises" : "lowers")} σ by about {100 * size:G2} %")
            : null;
    }

    private double[] Nominal() => nominal ??= Means(pool);

    /// <summary>σ in each batch of a pilot.</summary>
    private double[] Means(TrialPool trials)
    {
        var means = new List<double>();
        long count = Math.Max(8L * trials.Generator.BatchSize, (long)Math.Min(1e6, 3000 * sampler.RelativeVariance));
        trials.Pilot(sampler, pass, count, batch => means.Add(batch.Tally.Stretches[0].Sum / batch.Tally.Trials));
        return [.. means];
    }

    private sealed record LossesAbove(double Limit) : EventSelector
    {
        public override bool Picks(Trial trial, ReadOnlySpan<double> weights) => trial.EnergyLoss > Limit;

        public override KeptTrial Keep(Trial trial, ReadOnlySpan<double> weights) =>
            new(trial.Number, null, [weights[0]], false);
    }
}
