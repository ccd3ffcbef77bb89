using System.Globalization;
using System.Text.Json.Nodes;

namespace EcsHybrid;

/// <summary>Pieces of plotly.js's description of a figure.</summary>
internal static class PlotlyJson
{
    /// <summary>Told apart by readers with the common kinds of colour blindness.</summary>
    private static readonly string[] Colours =
    [
        "#1f5fbf",
        "#d1352b",
        "#1b9e77",
        "#e69500",
        "#8e44ad",
        "#56b4e9",
        "#7f5539",
        "#555555",
    ];

    private static readonly string[] Symbols = ["circle", "square-open", "diamond", "triangle-up-open", "x-thin-open"];

    public static string Colour(int index) => Colours[index % Colours.Length];

    public static string Symbol(int index) => Symbols[index % Symbols.Length];

    /// <summary>Coordinates keep all their digits. What is not finite becomes a gap.</summary>
    public static JsonArray Coordinates(IEnumerable<double> values) =>
        [.. values.Select(value => double.IsFinite(value) ? (JsonNode)value : null)];

    /// <summary>Six digits, which keeps the page small.</summary>
    public static JsonArray Values(IEnumerable<double> values) =>
        Coordinates(
            values.Select(value =>
                double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            )
        );

    public static JsonObject Text(string? label) => new() { ["text"] = Labels.Html(label ?? "") };

    /// <summary>plotly.js takes the range of a logarithmic axis, and places of notes on it, as powers of ten.</summary>
    public static double OnAxis(double value, bool isLogarithmic) => isLogarithmic ? Math.Log10(value) : value;

    public static JsonObject AxisLayout(string? label, bool isLogarithmic, (double Low, double High)? range)
    {
        var axis = new JsonObject { ["title"] = Text(label), ["type"] = isLogarithmic ? "log" : "linear" };
        if (range is var (low, high))
        {
            axis["range"] = Coordinates([OnAxis(low, isLogarithmic), OnAxis(high, isLogarithmic)]);
            if (isLogarithmic && high / low is > 30 and < 1e9)
                axis["dtick"] = 1;
        }
        return axis;
    }

    public static JsonObject Describe(string title, JsonArray data, JsonObject layout)
    {
        layout["title"] = Text(title);
        return new() { ["data"] = data, ["layout"] = layout };
    }
}
