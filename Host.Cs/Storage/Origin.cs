using System.Text.RegularExpressions;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>A script's file, by its name without the folder.</summary>
internal sealed record SourceFile(string Name, string Text);

/// <summary>What made a result, beyond the settings of its runs.</summary>
/// <param name="Program">EcsHybrid's version.</param>
/// <param name="Script">The script's name.</param>
/// <param name="Sources">The script and the files that it loads.</param>
/// <param name="Args">Its arguments.</param>
/// <param name="Seed">The seed on the command line.</param>
/// <param name="MaxTrials">The cap on the command line.</param>
internal sealed partial record Origin(
    string Program,
    string Script,
    SourceFile[] Sources,
    string[] Args,
    long? Seed,
    long? MaxTrials)
{
    public static Origin OfLibrary { get; } = Of(new SessionOptions());

    public static Origin Of(SessionOptions options) =>
        new(
            Product.Version,
            Path.GetFileNameWithoutExtension(options.ScriptPath) ?? "EcsHybrid",
            [
                .. options.Sources.Select(source => new SourceFile(
                    Path.GetFileName(source.Path),
                    source.Text.ReplaceLineEndings("\n"))),
            ],
            [.. options.Args],
            options.Seed,
            options.MaxTrials);

    /// <summary>What the command line adds to a run's settings.</summary>
    public IEnumerable<Setting> Describe() =>
        [
            .. Args.Select(arg => new Setting(nameof(Args), arg)),
            .. MaxTrials is long cap ? new[] { Setting.Of(cap, "--max-trials") } : [],
        ];

    /// <summary>What differs in another, in words. The version is left to each run's own settings.</summary>
    public IEnumerable<string> Changes(Origin other) =>
        [
            .. Setting.Changes(Command(), other.Command()),
            .. Sources
                .Zip(other.Sources)
                .Where(pair => pair.First.Text != pair.Second.Text)
                .Select(pair => FirstChange(pair.First, pair.Second)),
        ];

    /// <summary>
    /// The same for another that has other seeds. They may come from the command line, the arguments or the script.
    /// </summary>
    public IEnumerable<string> ChangesBesideSeeds(Origin other) => WithoutSeeds().Changes(other.WithoutSeeds());

    private Origin WithoutSeeds() =>
        this with
        {
            Seed = null,
            Args = [],
            Sources = [.. Sources.Select(source => source with { Text = SeedNumber().Replace(source.Text, "N") })],
        };

    [GeneratedRegex(@"(?<=[Ss]eed\s*=\s*)-?[\d_]+")]
    private static partial Regex SeedNumber();

    private IEnumerable<Setting> Command() =>
        [
            Setting.Of(Sources.Length, "the number of script files"),
            .. Seed is long seed ? new[] { Setting.Of(seed, "--seed") } : [],
            .. Describe(),
        ];

    private static string FirstChange(SourceFile before, SourceFile after)
    {
        string[] old = before.Text.Split('\n'),
            now = after.Text.Split('\n');
        int line = old.Zip(now).TakeWhile(pair => pair.First == pair.Second).Count();
        return Invariant($"line {line + 1} of {after.Name} (`{Show(old)}` against `{Show(now)}`)");

        string Show(string[] lines) => Require.Shorten(lines.ElementAtOrDefault(line)?.Trim() ?? "");
    }
}
