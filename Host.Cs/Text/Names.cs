using System.Text;

namespace EcsHybrid;

/// <summary>Users' names, made safe for places that take only a word.</summary>
internal static class Names
{
    private static readonly string[] Devices = ["CON", "PRN", "AUX", "NUL", "COM", "LPT"];

    /// <summary>Letters, digits and <c>_.,:=+-~()</c> stay, and anything else becomes an underscore.</summary>
    public static string Word(string name) => Keep(name, "_.,:=+-~()");

    /// <summary>A name that is a plain file's on every system and in every shell: no path, option or device.</summary>
    public static string File(string name, int length = 60)
    {
        var word = Cut(Keep(name, "_.=+-~"), length);
        var isDevice = Devices.Contains(word.Split('.')[0].TrimEnd("0123456789".ToCharArray()).ToUpperInvariant());
        return isDevice || word[0] is '.' or '-' or '~' ? "_" + word : word;
    }

    /// <summary>The start of a word, of at most so many bytes.</summary>
    public static string Cut(string word, int bytes)
    {
        while (Encoding.UTF8.GetByteCount(word) > bytes)
            word = word[..^1];
        return word;
    }

    /// <summary>The names, with -2, -3 and so on after those that repeat an earlier one in any letter case.</summary>
    public static string[] Unique(IEnumerable<string> names)
    {
        var lastSuffix = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        return
        [
            .. names.Select(name =>
            {
                var free = name;
                while (!lastSuffix.TryAdd(free, 1))
                    free = FormattableString.Invariant($"{name}-{++lastSuffix[name]}");
                return free;
            }),
        ];
    }

    private static string Keep(string name, string signs) =>
        name.Length == 0
            ? "_"
            : string.Concat(name.Select(c => char.IsLetterOrDigit(c) || signs.Contains(c) ? c : '_'));
}
