using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>A trial that became an event, with the event's weights and what its selector copied of it.</summary>
internal readonly record struct KeptTrial(long Number, object? Copy, double[] Weights, bool IsOverweight);

/// <summary>
/// What one batch of trials adds to a run. It holds only the cells that it touched, and is used again and again.
/// </summary>
internal sealed class Batch(PreparedRun prepared)
{
    private readonly int stride = prepared.Map.Stride;

    public Tally Tally { get; } = Tally.Empty(prepared.Plan, 0);

    /// <summary>The touched cells, in the order of their slots.</summary>
    public List<int> Cells { get; } = [];

    public double[] Slots { get; private set; } = new double[16 * prepared.Map.Stride];

    public List<KeptTrial> Kept { get; } = [];

    public void Clear()
    {
        Tally.Clear();
        Array.Clear(Slots, 0, Cells.Count * stride);
        Cells.Clear();
        Kept.Clear();
    }

    /// <summary>Gives a cell a slot, and returns where the slot ends.</summary>
    public int Open(int cell)
    {
        Cells.Add(cell);
        if (Cells.Count * stride > Slots.Length)
        {
            double[] larger = new double[2 * Slots.Length];
            Slots.CopyTo(larger, 0);
            Slots = larger;
        }

        return Cells.Count * stride;
    }

    public void AddTo(Tally run)
    {
        run.Add(Tally);
        for (int slot = 0; slot < Cells.Count; slot++)
            Tally.AddTo(run.Sums.AsSpan(Cells[slot] * stride, stride), Slots.AsSpan(slot * stride, stride));
    }
}
