using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace EcsHybrid.Cli.Commands;

/// <summary>Mistakes on the command line.</summary>
internal static class Usage
{
    /// <summary>Says what is wrong and where help is, without the whole help page.</summary>
    public static int Refuse(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var misread = parsed
            .CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(path => path.Tokens)
            .Select(token => token.Value);
        var unknown = misread
            .Concat(parsed.UnmatchedTokens)
            .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal));
        if (unknown is null || command is RootCommand)
            unknown = parsed.UnmatchedTokens.ElementAtOrDefault(0);
        foreach (
            var message in unknown is null ? parsed.Errors.Select(error => error.Message) : [Unknown(command, unknown)]
        )
            Console.Error.WriteLine($"error: {message}");
        Console.Error.WriteLine($"See '{Spelling(command)} --help'.");
        return ExitCode.Usage;
    }

    /// <summary>The parser would take a misspelt option for a path.</summary>
    public static void RefuseUnknownOptions(ArgumentResult paths)
    {
        if (paths.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is { } option)
            paths.AddError(Unknown(((CommandResult)paths.Parent!).Command, option.Value));
    }

    public static Option<long?> YodaVersion() =>
        WholeNumber(
            "--yoda",
            Yoda.DefaultVersion,
            Yoda.NewestVersion,
            "The format of histograms.yoda: 2 for YODA 1, or 3 for YODA 2 and Rivet 4. [default: 2]"
        );

    private static string Unknown(Command command, string word)
    {
        var names = command.Subcommands.Select(known => known.Name).Concat(command.Options.Select(known => known.Name));
        var distance = new Fastenshtein.Levenshtein(word.Split('=')[0]);
        var hint =
            names.Where(name => distance.DistanceFrom(name) <= 2).MinBy(distance.DistanceFrom) is { } nearest
                ? $" Did you mean '{nearest}'?"
            : command is RootCommand && word.EndsWith(".csx", StringComparison.Ordinal)
                ? $" Did you mean 'ecs run {word}'?"
            : command.Name == "run" ? " Arguments for the script go after '--'."
            : "";
        return $"'{Spelling(command)}' does not know '{word}'.{hint}";
    }

    /// <summary>An option that takes a whole number, which may be written as 1e6.</summary>
    public static Option<long?> WholeNumber(string name, long least, long most, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                if (
                    decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                    && decimal.IsInteger(value)
                    && value >= least
                    && value <= most
                )
                {
                    return (long)value;
                }
                result.AddError($"{name} takes a whole number from {least} to {most}, not '{text}'.");
                return null;
            },
        };

    private static string Spelling(Command command) => command is RootCommand ? "ecs" : $"ecs {command.Name}";
}
