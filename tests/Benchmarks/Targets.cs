namespace EcsHybrid.Benchmarks;

/// <summary>Measured figures beside their targets.</summary>
internal sealed class Targets
{
    private readonly Table table = new("Measure", "measured", "target", "met");

    public bool AllMet { get; private set; } = true;

    public void AtLeast(string name, double value, double target) =>
        Add(name, value, $"≥ {Round(target)}", value >= target);

    public void AtMost(string name, double value, double target) =>
        Add(name, value, $"≤ {Round(target)}", value <= target);

    public void Between(string name, double value, double low, double high) =>
        Add(name, value, $"{low} to {high}", low <= value && value <= high);

    public override string ToString() => table.ToString();

    private static string Round(double value) => Math.Abs(value) >= 100 ? $"{value:N0}" : $"{value:G3}";

    private void Add(string name, double value, string target, bool met)
    {
        table.Row(name, Round(value), target, met ? "yes" : "NO");
        AllMet &= met;
    }
}
