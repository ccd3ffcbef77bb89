using System.Text;

namespace EcsHybrid;

/// <summary>Users' text, made to stay text in XML and HTML.</summary>
internal static class Markup
{
    /// <summary>With \n for every line break, and without what XML forbids or a terminal would obey.</summary>
    public static string Printable(string text)
    {
        var printable = new StringBuilder(text.Length);
        foreach (var rune in text.ReplaceLineEndings("\n").EnumerateRunes())
        {
            var forbidden = Rune.IsControl(rune) ? rune.Value is not ('\n' or '\t') : rune.Value is 0xFFFE or 0xFFFF;
            printable.Append((forbidden ? Rune.ReplacementChar : rune).ToString());
        }
        return printable.ToString();
    }

    /// <summary>Printable, and on one line.</summary>
    public static string OneLine(string text) => Printable(text).Replace('\n', ' ').Replace('\t', ' ');

    /// <summary>The content of an element.</summary>
    public static string Text(string text) =>
        new StringBuilder(Printable(text)).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").ToString();

    /// <summary>The value of an attribute, or an element that must stay on one line.</summary>
    public static string Line(string text) =>
        new StringBuilder(Text(text)).Replace("\"", "&quot;").Replace("\n", "&#10;").ToString();
}
