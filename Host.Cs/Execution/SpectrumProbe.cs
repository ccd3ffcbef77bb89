using EcsHybrid.Physics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// A GuineaPig file is itself a sample. A run averages σ over its N collisions, so it misses the machine's σ by
/// √(Var σᵢ/N), which is not in its error. A pilot measures that.
/// </summary>
internal static class SpectrumProbe
{
    /// <summary>The relative error that may stay unsaid.</summary>
    private const double Notable = 1e-3;

    public static string? Warning(PreparedRun prepared, TrialPool pool, Sampler sampler)
    {
        if (prepared.Setup.Beams.Table?.Value.Spectrum is not Collisions collisions)
            return null;
        Dictionary<(double, double), (double Sum, double Squares, int Lines)> seen = [];
        var pass = new Pass(new RandomStream(prepared.Seed, 0, 2), Fills: false, new ByEnergies());
        long trials = (long)Math.Clamp(3e4 * sampler.RelativeVariance, 65_536, 1e6);

        // A spread moves the energies off the file's, so the pilot goes without it.
        pool.With(pool.Generator.WithoutSpread()).Pilot(sampler, pass, trials, batch =>
        {
            foreach (KeptTrial kept in batch.Kept)
            {
                (double w, (double, double) energies) = (kept.Weights[0], ((double, double))kept.Copy!);
                (double sum, double squares, _) = seen.GetValueOrDefault(energies);
                seen[energies] = (sum + w, squares + w * w, 0);
            }
        });
        foreach ((double, double) energies in collisions.Energies)
        {
            if (seen.TryGetValue(energies, out var entry))
                seen[energies] = entry with { Lines = entry.Lines + 1 };
        }

        // Σ(σᵢ/Nσ)² − 1/N. Products of different trials estimate a square without the noise of the weights.
        double total = seen.Values.Sum(entry => entry.Sum);
        double shares = seen.Values.Sum(entry => (entry.Sum * entry.Sum - entry.Squares) / entry.Lines);
        double error = Math.Sqrt(shares / (total * total) - 1.0 / collisions.Energies.Length);
        return error > Notable
            ? Invariant($"The spectrum's {collisions.Energies.Length} collisions are too few for this run: another ")
                + Invariant($"such sample would move σ by about {100 * error:G2} %, which is not in its error. ")
                + "Have GuineaPig store more, or use a CIRCE2 file."
            : null;
    }

    private sealed record ByEnergies : EventSelector
    {
        public override bool Picks(Trial trial, ReadOnlySpan<double> weights) => true;

        public override KeptTrial Keep(Trial trial, ReadOnlySpan<double> weights) =>
            new(trial.Number, (trial.Lab(0).E, trial.Lab(1).E), [weights[0]], false);
    }
}
