using System.Text.Json.Nodes;
using static System.FormattableString;
using static EcsHybrid.PlotlyJson;

namespace EcsHybrid;

/// <summary>Values on a grid, row by row of y.</summary>
internal sealed class Field
{
    private const int MostValues = 1_000_000;

    private readonly Axis x;
    private readonly Axis y;
    private readonly double[][] rows;

    private Field(Axis x, Axis y, int extra, Func<int, int, double> value)
    {
        (this.x, this.y) = (Require.Given(x), Require.Given(y));
        if ((long)x.Count * y.Count > MostValues)
            throw new EcsException(
                Invariant($"A figure of {x.Count} by {y.Count} cells has more than {MostValues}. Use fewer bins.")
            );
        rows =
        [
            .. Enumerable
                .Range(0, y.Count + extra)
                .Select(j => Enumerable.Range(0, x.Count + extra).Select(i => value(i, j)).ToArray()),
        ];
    }

    public static Field OfBins(Axis x, Axis y, Func<int, int, double> value) => new(x, y, 0, value);

    public static Field AtCentres(Axis x, Axis y, Func<double, double, double> function)
    {
        Require.Given(function);
        static double Centre(Axis axis, int i) =>
            axis.IsLogarithmic ? Math.Sqrt(axis.Edges[i] * axis.Edges[i + 1]) : (axis.Edges[i] + axis.Edges[i + 1]) / 2;
        return OfBins(x, y, (i, j) => function(Centre(x, i), Centre(y, j)));
    }

    public static Field AtEdges(Axis x, Axis y, Func<double, double, double> function)
    {
        Require.Given(function);
        return new(x, y, 1, (i, j) => function(x.Edges[i], y.Edges[j]));
    }

    /// <summary>
    /// A trace of plotly.js of this type. It has no logarithmic colours, so it is given the logarithms.
    /// </summary>
    public JsonObject Trace(string type, bool logZ) =>
        new()
        {
            ["type"] = type,
            ["x"] = Coordinates(x.Edges),
            ["y"] = Coordinates(y.Edges),
            ["z"] = new JsonArray([.. rows.Select(row => Values(row.Select(z => OnAxis(z, logZ))))]),
        };
}
