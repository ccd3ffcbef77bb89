using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// Where each sum of a run stands. A cell belongs to one quantity that an event adds n times to, such as a bin. It
/// holds the entries, the moments of x and y under the first weight, Σ n·wᵢ for every weight, Σ n²·wᵢwⱼ for j ≤ i,
/// Σ n⁴·wᵢ⁴, and the moments under the other weights.
/// </summary>
internal sealed class CellMap
{
    public const int Entries = 0,
        SumWX = 1,
        SumWX2 = 2,
        SumWY = 3,
        SumWY2 = 4,
        SumWXY = 5,
        FirstWeight = 6;

    /// <summary>The first cell of a mean has Σw⁴x, Σw⁴x³ and Σw|x| in place of moments.</summary>
    public const int SumW4X = 1,
        SumW4X3 = 2,
        SumWSize = 3;

    /// <summary>The cell of the whole cross section.</summary>
    public const int Total = 0;

    private readonly int states,
        selections,
        means;

    public CellMap(RunPlan plan)
    {
        Weights = plan.Weights.Length + (plan.Polynomial?.Points().Length ?? 0);
        FirstFourthPower = FirstWeight + Weights + Weights * (Weights + 1) / 2;
        OtherMoments = PaddedTo(FirstFourthPower + Weights);
        Stride = Moments(Weights) + SumWX;
        long next = 1;
        states = plan.States.Length == 1 ? Total : Take(plan.States.Length);
        selections = Take(plan.Selections.Length);
        means = Take(3 * plan.Means.Length);
        Histograms = [.. plan.Histograms.Select(h => Take(h.BinsWithOverflow() + (h.Several ? 1 : 0)))];
        Correlations = [.. plan.Correlations.Select(pair => Take(plan.Histograms[pair.First].BinsWithOverflow()))];
        Cells = (int)next;

        int Take(long cells)
        {
            next += cells;
            if (next * Stride > Limits.Sums)
                throw new EcsException(
                    Invariant(
                        $"The histograms have too many bins: with {Weights} weights and their covariances a run holds at most {Limits.Sums / Stride} in all. Use fewer bins or fewer variations."
                    ));
            return (int)(next - cells);
        }
    }

    public int Weights { get; }

    public int FirstFourthPower { get; }

    /// <summary>The numbers from FirstWeight up to here fill whole vectors of four.</summary>
    public int OtherMoments { get; }

    /// <summary>The numbers in a cell.</summary>
    public int Stride { get; }

    public int Cells { get; }

    /// <summary>
    /// The first cell of each histogram. One that takes several values an event has its total after its bins.
    /// </summary>
    public int[] Histograms { get; }

    /// <summary>The first cell of each pair of histograms, whose products hold Σ n·n′·wᵢwⱼ.</summary>
    public int[] Correlations { get; }

    /// <summary>The end of the vector of four in which the numbers from FirstWeight up to this place end.</summary>
    public static int PaddedTo(int place) => FirstWeight + (place - FirstWeight + 3) / 4 * 4;

    /// <summary>What to add to SumWX and the like to find a weight's moments.</summary>
    public int Moments(int weight) => weight == 0 ? 0 : OtherMoments - SumWX + SumWXY * (weight - 1);

    public int State(int state) => states + state;

    /// <summary>The cross section that reaches a selection.</summary>
    public int BeforeSelection(int selection) => selections + selection;

    /// <summary>Three cells: for n = 1, for n = x, and for their cross products.</summary>
    public int Mean(int mean) => means + 3 * mean;
}
