namespace EcsHybrid.Tests.Formats;

/// <summary>Names and results that test whether users' text stays text.</summary>
internal static class Awkward
{
    public const string Title = "=1+1, \"q\" </script><img src=x onerror=alert(1)> & END \\ BEGIN: #µ";
    public const string Name = "../a b";

    private static readonly Lazy<Result> Generated = new(() =>
    {
        var run = new Run("e- ve~ u d~", 190) { Name = Title, Quiet = true };
        run.Cut("forward <e>", e => e["e-"].CosTheta >= 0.997 && e.Quarks.Total.Mass > 45);
        run.Histogram(Name, Axis.Linear(8, 70, 90), e => e.Quarks.Total.Mass, title: Title, label: Title);
        run.Histogram("../A_b", Axis.Log(6, 1e-6, 1e-1), e => e["e-"].Theta);
        run.Histogram2D("energies", Axis.Linear(3, 0, 90), Axis.Variable(0, 40, 95), e => (e["u"].E, e["d~"].E));
        run.Mean("mass", e => e.Quarks.Total.Mass);
        return run.Generate(events: 20_000);
    });

    public static Result Result => Generated.Value;

    public static string Written(Action<TextWriter> write)
    {
        using var text = new StringWriter();
        write(text);
        return text.ToString();
    }
}
