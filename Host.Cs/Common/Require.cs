using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>Checks of what a script hands in. Each returns its value or throws a message with the remedy.</summary>
internal static class Require
{
    /// <summary>NaN lies in no range.</summary>
    public static double Between(
        double value,
        double low,
        double high,
        string hint = "",
        [CallerMemberName] string name = "") =>
        value >= low && value <= high
            ? value
            : throw new EcsException(
                Invariant($"{name} is {value}, but must lie between {low:G6} and {high:G6}. {hint}").TrimEnd());

    public static double Positive(double value, double high, string hint = "", [CallerMemberName] string name = "") =>
        value > 0 && value <= high
            ? value
            : throw new EcsException(
                Invariant($"{name} is {value}, but must be above 0 and at most {high:G6}. {hint}").TrimEnd());

    public static T Defined<T>(T value, [CallerMemberName] string name = "")
        where T : struct, Enum =>
        Enum.IsDefined(value)
            ? value
            : throw new EcsException($"{name} is {value}, but must be one of {string.Join(", ", Enum.GetNames<T>())}.");

    public static T Given<T>(T? value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class => value ?? throw new EcsException($"'{name}' is null. Give it a value.");

    public static string Name(string? name, string kind) =>
        string.IsNullOrWhiteSpace(name) || name.Length > Limits.NameLength || name.Any(char.IsControl)
            ? throw new EcsException($"The name of a {kind} must be one line of 1 to {Limits.NameLength} characters.")
            : name;

    /// <summary>The place of a name in a list, or a message that suggests the nearest.</summary>
    public static int Known(string? name, IEnumerable<string> names, string kind)
    {
        string[] known = [.. names];
        int index = Array.IndexOf(known, name);
        if (index >= 0)
            return index;
        string remedy =
            known.Length == 0
                ? "There is none: book it before generating."
                : $"Did you mean '{Nearest(name ?? "", known)}'? There are: {Some(known, 30)}.";
        throw new EcsException($"There is no {kind} '{Shorten(name ?? "")}'. {remedy}");
    }

    public static string Nearest(string name, IEnumerable<string> names)
    {
        var distance = new Fastenshtein.Levenshtein(Shorten(name).ToUpperInvariant());
        return names.MinBy(other => distance.DistanceFrom(other.ToUpperInvariant()))!;
    }

    /// <summary>The first items of a list that may be long.</summary>
    public static string Some<T>(IReadOnlyCollection<T> items, int most) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? Invariant($" and {items.Count - most} more") : "");

    public static string Shorten(string text) => text.Length <= 80 ? text : text[..79] + "…";
}
