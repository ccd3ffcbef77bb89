using static System.FormattableString;

namespace EcsHybrid;

/// <summary>A relative error for each bin of a histogram.</summary>
/// <param name="Histogram">Its place among the run's.</param>
/// <param name="Count">Its number of bins.</param>
/// <param name="Precision">The relative error.</param>
internal sealed record BinGoal(int Histogram, long Count, double Precision)
{
    /// <summary>
    /// A bin at a kinematic limit may hold next to nothing. After this many trials, a run does not wait for a bin that
    /// needs more than so many times those of the median one.
    /// </summary>
    private const double Patience = 2e7,
        MostLag = 30;

    /// <summary>The precision of the sum of the bins, if each has an equal part of the trials.</summary>
    public double Aim => Precision / Math.Sqrt(Count);

    public IEnumerable<int> Cells(CellMap map) => Enumerable.Range(map.Histograms[Histogram] + 1, (int)Count);

    /// <summary>How much of the goal is reached. Empty bins do not count.</summary>
    public double Share(Estimator sums)
    {
        double[] shares = [.. Cells(sums.Map).Select(cell => ShareOf(sums, cell)).Where(share => share > 0).Order()];
        double ofMedian = shares.Length == 0 ? double.PositiveInfinity : shares[shares.Length / 2] / MostLag;
        return Math.Max(shares.FirstOrDefault(), Math.Min(ofMedian, sums.Trials / Patience));
    }

    /// <summary>The warning about bins that are empty or short of the precision, if there are any.</summary>
    public string? Shortfall(Estimator sums)
    {
        double[] shares = [.. Cells(sums.Map).Select(cell => ShareOf(sums, cell))];
        (int empty, int rough) = (shares.Count(share => share == 0), shares.Count(share => share is > 0 and < 1));
        return empty + rough == 0
            ? null
            : Invariant($"Of the {Count} bins of the histogram '{sums.Record.Plan.Histograms[Histogram].Name}', ")
                + Invariant($"{rough} did not reach the precision of {Precision}, and {empty} had no event.");
    }

    /// <summary>As for σ, the variance is raised by its own standard error.</summary>
    private double ShareOf(Estimator sums, int cell)
    {
        (double sum, double squares, double fourthPowers) = sums.Powers(sums.Cell(cell));
        return squares == 0
            ? 0
            : Math.Min(
                Precision * Precision * sum * sum / (squares + Math.Sqrt(fourthPowers)),
                Reliability.Share(sum, squares, fourthPowers));
    }
}
