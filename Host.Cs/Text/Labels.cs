using System.Text.RegularExpressions;

namespace EcsHybrid;

/// <summary>Titles and labels. The only markup is TeX's <c>_{…}</c> and <c>^{…}</c>.</summary>
internal static partial class Labels
{
    /// <summary>Serves plotly.js too, which would otherwise obey tags in a label.</summary>
    public static string Html(string text) =>
        Script()
            .Replace(Markup.Text(text), match =>
                match.Value[0] == '_' ? $"<sub>{match.Groups[1]}</sub>" : $"<sup>{match.Groups[1]}</sup>"
            );

    /// <summary>For the terminal: on one line, and without the braces.</summary>
    public static string Plain(string text) =>
        Script().Replace(Markup.OneLine(text), match => match.Value[0] + match.Groups[1].Value);

    /// <summary>An axis's label, or what stands in for it if the script gave none.</summary>
    public static string Or(string label, string standIn) => label.Length > 0 ? label : standIn;

    [GeneratedRegex(@"[_^]\{([^{}]*)\}")]
    private static partial Regex Script();
}
