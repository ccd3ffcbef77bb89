using System.Text.Json.Nodes;
using static EcsHybrid.PlotlyJson;

namespace EcsHybrid;

/// <summary>A function of two variables as a surface in three dimensions, which the reader can turn.</summary>
public sealed class Surface : Figure
{
    private readonly Field field;
    private readonly (bool X, bool Y) isLogarithmic;

    /// <summary>The surface through the function's values at the edges of two axes.</summary>
    public Surface(string title, Axis x, Axis y, Func<double, double, double> function)
        : base(title) => (field, isLogarithmic) = (Field.AtEdges(x, y, function), (x.IsLogarithmic, y.IsLogarithmic));

    internal override JsonObject ToPlotly()
    {
        (double Low, double High)? range = ZRange is var (low, high) ? (OnAxis(low, LogZ), OnAxis(high, LogZ)) : null;
        var trace = field.Trace("surface", LogZ);
        if (range is not null)
            (trace["cmin"], trace["cmax"]) = (range.Value.Low, range.Value.High);
        var scene = new JsonObject
        {
            ["xaxis"] = AxisLayout(XLabel, isLogarithmic.X, null),
            ["yaxis"] = AxisLayout(YLabel, isLogarithmic.Y, null),
            ["zaxis"] = AxisLayout(LogZ ? $"log₁₀ {ZLabel}" : ZLabel, false, range),
        };
        return Describe(Title, [trace], new() { ["scene"] = scene });
    }
}
