using System.Text.Json.Nodes;
using EcsHybrid.Tests.Formats;

namespace EcsHybrid.Tests.Reports;

public class PlotTests
{
    private static readonly Series Line = new([new Point(1, new(2, 0.1)), new Point(2, new(double.NaN, 0))]);

    private static JsonNode[] Traces(Figure figure) =>
        [.. figure.ToPlotly()["data"]!.AsArray().Select(trace => trace!)];

    [Fact]
    public void A_layer_without_a_name_shares_the_colour_and_legend_of_the_one_before()
    {
        var traces = Traces(new Plot("t").Points(Line, "a").Function(x => x, 0, 1).Line([(0, 0)], "b").Band(Line, "a"));
        Assert.Equal(["0", "0", "1", "0"], traces.Select(trace => (string?)trace["legendgroup"]));
        Assert.Equal([true, false, true, false], traces.Select(trace => (bool)trace["showlegend"]!));
        Assert.Equal("[2,null]", traces[0]["y"]!.ToJsonString());
    }

    [Fact]
    public void Compare_puts_the_correlated_ratio_in_the_lower_panel()
    {
        var mass = Awkward.Result.Histogram(Awkward.Name);
        var lower = Traces(new Plot("t").Compare((mass, "a"), (mass[Weight.NoScreening], "b")))
            .Last(trace => (string?)trace["yaxis"] == "y2");
        Assert.All(mass[Weight.NoScreening].RatioTo(mass).Index(), point =>
        {
            Assert.Equal(point.Item.Y.Value, (double)lower["y"]![point.Index]!, 1e-5);
            Assert.Equal(point.Item.Y.Error, (double)lower["error_y"]!["array"]![point.Index]!, 1e-5);
        });
    }

    [Fact]
    public void Grids_run_along_x_within_a_row()
    {
        var (x, y) = (Axis.Linear(2, 0, 2), Axis.Linear(1, 0, 10));
        Assert.Equal("[[5.5,6.5]]", Traces(new Plot("t").HeatMap(x, y, (a, b) => a + b))[0]["z"]!.ToJsonString());
        Assert.Equal(
            "[[null,null,null],[null,1,2]]",
            Traces(new Surface("t", x, y, (a, b) => a * a * a * b + (a == 2 ? 2 * b : 0)) { LogZ = true })[0][
                "z"
            ]!.ToJsonString()
        );
    }

    [Fact]
    public void A_nearly_empty_bin_does_not_set_the_range_of_a_ratio()
    {
        var (low, high) = Scales.OfRatios([.. Enumerable.Repeat(new Measurement(1.05, 0.01), 9), new(40, 40)]);
        Assert.InRange(low, 0.98, 1);
        Assert.InRange(high, 1.06, 1.08);
    }

    [Fact]
    public void Labels_have_subscripts_and_no_other_markup() =>
        Assert.Equal("m<sub>ud</sub><sup>2</sup> m_ud &lt;b&gt;", Labels.Html("m_{ud}^{2} m_ud <b>"));

    [Fact]
    public void Mistakes_are_refused_with_their_cause()
    {
        var axis = Axis.Linear(2000, 0, 1);
        (Action Mistake, string Cause)[] mistakes =
        [
            (() => Report.Add(new Plot("t") { LogY = true, YRange = (0, 1) }), "YRange"),
            (() => Report.Add(new Plot("t") { XRange = (2, 1) }), "XRange"),
            (() => new Plot("t").Function(x => x, 0, double.NaN), "function"),
            (() => new Plot("t").Contours(axis, axis, (x, y) => x, []), "levels"),
            (() => new Plot("t").HeatMap(axis, axis, (x, y) => x), "fewer bins"),
            (() => new Plot("t").Points(null!), "series"),
            (() => new Table("a", "b").Row(1), "2 columns"),
            (() => Report.Save("plot.svg"), ".html"),
        ];
        Assert.All(mistakes, m =>
            Assert.Contains(m.Cause, Assert.Throws<EcsException>(m.Mistake).Message, StringComparison.Ordinal)
        );
    }
}
