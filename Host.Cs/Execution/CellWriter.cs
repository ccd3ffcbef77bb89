using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EcsHybrid;

/// <summary>
/// Adds a trial to the cells of a batch. Its weights and their products are found once, then added as vectors.
/// </summary>
internal sealed class CellWriter(CellMap map)
{
    /// <summary>Keeps a power of a mean's value finite beside the fourth power of a weight.</summary>
    private const double LargestPower = 1e50;

    private readonly int weights = map.Weights,
        fourthPowers = map.FirstFourthPower - CellMap.FirstWeight,
        stride = map.Stride;
    private readonly double[] moments = new double[map.OtherMoments - CellMap.FirstWeight];

    /// <summary>Where each cell's slot ends in the batch; 0 for a cell that has none yet.</summary>
    private readonly int[] ends = new int[map.Cells];
    private Batch? batch;

    /// <summary>The trial's weights, after <see cref="Load"/>.</summary>
    public ReadOnlySpan<double> Weights => moments.AsSpan(0, weights);

    public void Begin(Batch next) => batch = next;

    public void End()
    {
        foreach (int cell in batch!.Cells)
            ends[cell] = 0;
    }

    /// <summary>
    /// Returns false if a weight was not finite, or so large that its fourth power is not. That weight counts as 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Load(ReadOnlySpan<double> trial)
    {
        double[] m = moments;
        bool finite = true;
        for (int i = 0, next = weights; i < trial.Length; i++)
        {
            double w = trial[i];
            if (!(Math.Abs(w) < 1e60))
                (w, finite) = (0, false);
            m[i] = w;
            m[fourthPowers + i] = w * w * (w * w);
            for (int j = 0; j <= i; j++)
                m[next++] = w * m[j];
        }

        return finite;
    }

    /// <summary>Adds the trial once, and returns the cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<double> Add(int cell)
    {
        Span<double> slot = Slot(cell);
        slot[CellMap.Entries]++;
        Span<Vector256<double>> target = MemoryMarshal.Cast<double, Vector256<double>>(slot[CellMap.FirstWeight..]);
        ReadOnlySpan<Vector256<double>> source = MemoryMarshal.Cast<double, Vector256<double>>(moments);
        for (int i = 0; i < source.Length; i++)
            target[i] += source[i];
        return slot;
    }

    /// <summary>
    /// Adds the weights times one factor, their products times another, and their fourth powers times its square.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<double> Add(int cell, double linear, double quadratic)
    {
        Span<double> slot = Slot(cell),
            target = slot[CellMap.FirstWeight..];
        double quartic = Math.Min(quadratic * quadratic, LargestPower);
        for (int i = 0; i < moments.Length; i++)
            target[i] += (i < weights ? linear : i < fourthPowers ? quadratic : quartic) * moments[i];
        return slot;
    }

    /// <summary>Adds a value to the three cells of a mean.</summary>
    public void AddMean(int cell, double x)
    {
        Add(cell + 1, x, x * x);
        Add(cell + 2, 0, x);
        Span<double> slot = Add(cell);
        for (int i = 0; i < weights; i++)
        {
            double fourth = moments[fourthPowers + i];
            slot[map.Moments(i) + CellMap.SumW4X] += fourth * x;
            slot[map.Moments(i) + CellMap.SumW4X3] += fourth * Math.Clamp(x * x * x, -LargestPower, LargestPower);
            slot[map.Moments(i) + CellMap.SumWSize] += moments[i] * Math.Abs(x);
        }
    }

    /// <summary>Adds the n values that one event gave a bin: n·w to the sum, and so (n·w)² to the variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int cell, ReadOnlySpan<Hit> hits)
    {
        double n = hits.Length;
        Span<double> slot = hits.Length == 1 ? Add(cell) : Add(cell, n, n * n);
        if (hits.Length > 1)
            slot[CellMap.Entries] += n;
        (Vector256<double> powers, double xy) = (default, 0);
        foreach (ref readonly Hit hit in hits)
        {
            powers += Vector256.Create(hit.X, hit.X * hit.X, hit.Y, hit.Y * hit.Y);
            xy += hit.X * hit.Y;
        }

        for (int i = 0; i < weights; i++)
        {
            Span<double> own = slot[map.Moments(i)..];
            (Vector256.Create<double>(own[CellMap.SumWX..]) + powers * moments[i]).CopyTo(own[CellMap.SumWX..]);
            own[CellMap.SumWXY] += xy * moments[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Slot(int cell)
    {
        ref int end = ref ends[cell];
        if (end == 0)
            end = batch!.Open(cell);
        return batch!.Slots.AsSpan(end - stride, stride);
    }
}
