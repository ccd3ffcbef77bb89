using System.Globalization;
using System.Text;

namespace EcsHybrid.Cli.Cards;

/// <summary>A line of C# with the comment that stands at its end.</summary>
internal readonly record struct Commented(string Code, string Comment);

/// <summary>Lays out an imported script.</summary>
internal sealed class ScriptText
{
    private const int Width = 120;

    private readonly StringBuilder text = new();

    /// <summary>The shortest C# literal that gives these bits, such as 0.25 or 1e-6.</summary>
    public static string Literal(double value) =>
        (value + 0.0)
            .ToString("R", CultureInfo.InvariantCulture)
            .Replace("E-0", "e-")
            .Replace("E+", "e")
            .Replace('E', 'e');

    public void Line(string line = "") => text.Append(line).Append('\n');

    /// <summary>Indented lines, with their comments in a column.</summary>
    public void Indented(IReadOnlyList<Commented> lines)
    {
        var column = lines.Select(line => line.Code.Length).Where(length => length < Width / 2).DefaultIfEmpty().Max();
        foreach (var (code, comment) in lines)
            Line($"    {code.PadRight(column)}  // {comment}");
    }

    /// <summary>Fills lines with the words.</summary>
    public void Wrapped(IEnumerable<string> words, string firstPrefix, string prefix)
    {
        var line = firstPrefix;
        foreach (var word in words)
        {
            if (line.Length + word.Length > Width)
            {
                Line(line.TrimEnd());
                line = prefix;
            }
            line += word + " ";
        }
        Line(line.TrimEnd());
    }

    public void Comment(string comment) => Wrapped(comment.Split(' '), "// ", "// ");

    /// <summary>A comment with a heading and a list, unless the list is empty.</summary>
    public void Notes(string heading, IReadOnlyList<string> notes)
    {
        if (notes.Count == 0)
            return;
        Line();
        Comment(heading);
        foreach (var note in notes)
            Wrapped(note.Split(' '), "// - ", "//   ");
    }

    public override string ToString() => text.ToString();
}
