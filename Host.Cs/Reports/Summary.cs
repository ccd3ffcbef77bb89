using static System.FormattableString;

namespace EcsHybrid;

/// <summary>A result as text.</summary>
internal static class Summary
{
    private const int MostStates = 20;
    private const int MostHistograms = 6;

    public static void Print(Result result) => Terminal.Print((style, width) => WithHistograms(result, style, width));

    /// <summary>The cross section and the tables that go with it.</summary>
    public static string Of(Result result, Style style = default)
    {
        var weight = result.WeightName == Weight.Default ? "" : $" [{result.WeightName}]";
        List<string> lines =
        [
            style.Strong(Markup.OneLine(result.Name + weight)),
            $"  {style.Strong($"σ = {result.CrossSection}")}",
            .. ResultTables.Remarks(result).Select(remark => "  " + Markup.OneLine(remark)),
        ];
        Table[] tables =
        [
            ResultTables.States(result, MostStates),
            ResultTables.Weights(result),
            ResultTables.Means(result),
        ];
        if (result.CutFlow.Count(step => step.CrossSection is not null) > 1)
            tables = [.. tables, ResultTables.CutFlow(result)];
        foreach (var table in tables.Where(table => table.Count > 0))
            lines.AddRange(table.Lines(style).Select(line => "  " + line).Prepend(""));
        return string.Join('\n', lines);
    }

    /// <summary>The same, and then the first few histograms.</summary>
    public static string WithHistograms(Result result, Style style, int width)
    {
        var drawings = result
            .Histograms.Select(h => TextHistogram.Of(h, style, width))
            .Concat(result.Histograms2D.Select(h => TextHistogram.Of(h, style, width)));
        List<string> parts = [Of(result, style), .. drawings.Take(MostHistograms)];
        var left = result.Histograms.Count + result.Histograms2D.Count - MostHistograms;
        if (left > 0)
            parts.Add(Invariant($"  The report has {left} more."));
        return string.Join("\n\n", parts) + "\n";
    }
}
