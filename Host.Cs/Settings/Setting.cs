using System.Globalization;
using System.Runtime.CompilerServices;

namespace EcsHybrid;

/// <summary>One input of a run, as text that keeps every digit.</summary>
/// <param name="Key">Its name, which is that of the property that sets it where there is one.</param>
/// <param name="Value">Its value.</param>
public sealed record Setting(string Key, string Value)
{
    internal static Setting Of(object value, [CallerArgumentExpression(nameof(value))] string key = "") =>
        new(
            key,
            value is bool flag ? (flag ? "true" : "false") : Convert.ToString(value, CultureInfo.InvariantCulture)!);

    /// <summary>What differs between two lists, as "Key: before, now after".</summary>
    internal static string[] Changes(IEnumerable<Setting> before, IEnumerable<Setting> after)
    {
        ILookup<string, string> old = before.ToLookup(s => s.Key, s => s.Value),
            now = after.ToLookup(s => s.Key, s => s.Value);
        return
        [
            .. old.Concat(now)
                .Select(group => group.Key)
                .Distinct()
                .Where(key => !old[key].SequenceEqual(now[key]))
                .Select(key => $"{key} ({Show(old[key])} against {Show(now[key])})"),
        ];

        static string Show(IEnumerable<string> values) =>
            values.Any() ? Require.Shorten(string.Join(", ", values)) : "none";
    }
}
