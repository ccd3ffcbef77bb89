namespace EcsHybrid;

/// <summary>Brings the runs of version 1 of the stored formats, whose cells were shorter, up to date.</summary>
internal static class Migration
{
    /// <summary>The numbers in a cell of this version.</summary>
    public static int Stride(CellMap map, int version) =>
        version == 1 ? CellMap.PaddedTo(map.FirstFourthPower) : map.Stride;

    /// <summary>
    /// Version 1 has no fourth powers, which stay 0. It has moments under the first weight alone, and gave the others
    /// that weight's mean and spread.
    /// </summary>
    public static void Upgrade(RunRecord run, int version)
    {
        if (version > 1)
            return;
        var map = new CellMap(run.Plan);
        double[] sums = new double[map.Cells * map.Stride];
        for (int cell = 0; cell < map.Cells; cell++)
        {
            Span<double> now = sums.AsSpan(cell * map.Stride, map.Stride);
            run.Tally.Sums.AsSpan(cell * Stride(map, version), map.FirstFourthPower).CopyTo(now);
            for (int weight = 1; weight < map.Weights; weight++)
            {
                for (int moment = CellMap.SumWX; moment <= CellMap.SumWXY; moment++)
                {
                    double scaled = now[moment] / now[CellMap.FirstWeight] * now[CellMap.FirstWeight + weight];
                    now[map.Moments(weight) + moment] = double.IsFinite(scaled) ? scaled : 0;
                }
            }
        }

        run.Tally.Sums = sums;
    }
}
