using System.Text.Json.Nodes;

namespace EcsHybrid;

/// <summary>
/// A <see cref="Plot"/> or a <see cref="Surface"/>. In its texts, <c>_{…}</c> is a subscript and <c>^{…}</c> a
/// superscript.
/// </summary>
public abstract class Figure
{
    private protected Figure(string title) => Title = Require.Given(title);

    /// <summary>The heading, which also names the file that the figure is saved as.</summary>
    public string Title { get; }

    /// <summary>The label of the x axis.</summary>
    public string? XLabel { get; init; }

    /// <summary>The label of the y axis.</summary>
    public string? YLabel { get; init; }

    /// <summary>The label of a surface's height or of a heat map's colours.</summary>
    public string? ZLabel { get; init; }

    /// <summary>
    /// Whether heights or colours follow the logarithm. Values that are not positive are then left blank.
    /// </summary>
    public bool LogZ { get; init; }

    /// <summary>The lowest and highest height or colour. By default they hold all values.</summary>
    public (double Low, double High)? ZRange { get; init; }

    /// <summary>The title, and how to see the figure.</summary>
    public override string ToString() =>
        $"Figure \"{Title}\": Report.Add puts it on the page, and Report.Save(\"page.html\") writes that now.";

    /// <summary>Refuses settings that cannot be drawn.</summary>
    internal virtual void Check() => CheckRange(ZRange, LogZ, nameof(ZRange));

    /// <summary>
    /// The figure's data and layout, as plotly.js takes them. report.js adds the style that all figures share.
    /// </summary>
    internal abstract JsonObject ToPlotly();

    private protected void CheckRange((double Low, double High)? range, bool isLogarithmic, string name)
    {
        if (range is var (low, high) && !(low < high && double.IsFinite(high - low) && (low > 0 || !isLogarithmic)))
        {
            throw new EcsException(
                FormattableString.Invariant(
                    $"{name} of the figure '{Title}' is ({low}, {high}). Give two finite, rising values, above 0 on a logarithmic axis."
                )
            );
        }
    }
}
