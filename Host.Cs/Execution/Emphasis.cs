namespace EcsHybrid;

/// <summary>
/// The factor on a weight in adaptation that draws trials to the bins with a goal. The sum of the squared errors, each
/// over its goal p, is least for a density in proportion to |w| √(Σ 1/(pσ)²), summed over σ and the bins that a trial fills.
/// </summary>
internal sealed class Emphasis
{
    private readonly double[] byCell;

    /// <summary>From pilots, of which each cell takes the one that knows it best.</summary>
    public Emphasis(PreparedRun prepared, double aim, IReadOnlyList<Estimator> pilots)
    {
        byCell = new double[prepared.Map.Cells];
        double total = aim * Size(CellMap.Total);
        byCell[CellMap.Total] = 1;
        foreach (BinGoal bins in prepared.Goal.Bins)
        {
            double[] sizes = [.. bins.Cells(prepared.Map).Select(Size)];
            double least = sizes.Where(size => size > 0).DefaultIfEmpty(1e-6 * total / aim).Min();
            foreach ((int cell, double size) in bins.Cells(prepared.Map).Zip(sizes))
                byCell[cell] = total > 0 ? Math.Pow(total / bins.Precision / (size > 0 ? size : least), 2) : 0;
        }

        // A bin that seems far smaller than it is would take all the trials.
        double Size(int cell) =>
            pilots
                .Select(pilot => pilot.Measure(cell))
                .Where(sigma => sigma.Value != 0)
                .OrderBy(sigma => sigma.RelativeError)
                .Select(sigma => Math.Abs(sigma.Value) + 2 * sigma.Error)
                .FirstOrDefault();
    }

    /// <summary>A cell's term under the root.</summary>
    public double this[int cell] => byCell[cell];
}
