using System.CommandLine;

namespace EcsHybrid.Cli.Commands;

/// <summary><c>ecs merge</c>: combines the jobs of a cluster.</summary>
internal static class MergeCommand
{
    public static Command Create()
    {
        var folders = new Argument<string[]>("DIR")
        {
            Description = "The jobs' folders, or the folder that holds them.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = new Option<string>("--out")
        {
            Description = "The folder for the merged results.",
            HelpName = "DIR",
            Required = true,
        };
        var yoda = Usage.YodaVersion();
        var command = new Command("merge", "Combine the results, histograms and event files of several jobs or seeds.")
        {
            folders,
            output,
            yoda,
        };
        folders.Validators.Add(Usage.RefuseUnknownOptions);
        command.SetAction(parsed =>
            Merge.Run(parsed.GetRequiredValue(folders), parsed.GetRequiredValue(output), (int?)parsed.GetValue(yoda)));
        return command;
    }
}
