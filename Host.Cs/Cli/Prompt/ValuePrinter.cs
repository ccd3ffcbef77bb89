using System.Collections;
using System.Globalization;
using Microsoft.CodeAnalysis.CSharp.Scripting.Hosting;

namespace EcsHybrid.Cli.Prompt;

/// <summary>Shows the value of an expression typed at the prompt.</summary>
internal static class ValuePrinter
{
    private const int MostItems = 20,
        Deepest = 3,
        LineWidth = 100;

    public static string Show(object? value, int depth = 0) =>
        value switch
        {
            null => "null",
            bool flag => flag ? "true" : "false",
            string text => depth == 0 ? text : $"\"{text}\"",
            IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
            _ when value.GetType().GetMethod(nameof(ToString), [])?.DeclaringType is { } owner
                    && owner != typeof(object)
                    && owner != typeof(ValueType) => value.ToString() ?? "",
            IEnumerable items when depth < Deepest => List(items, depth),
            _ => CSharpObjectFormatter.Instance.FormatObject(value),
        };

    // Takes no more than it shows, since a sequence may be lazy and endless.
    private static string List(IEnumerable items, int depth)
    {
        var shown = items
            .Cast<object?>()
            .Take(MostItems + 1)
            .Select((item, place) => place < MostItems ? Show(item, depth + 1) : "...")
            .ToList();
        var line = $"[{string.Join(", ", shown)}]";
        return line.Length <= LineWidth && !line.Contains('\n') ? line : string.Join('\n', shown);
    }
}
