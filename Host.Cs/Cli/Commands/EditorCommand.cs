using System.CommandLine;
using EcsHybrid.Cli.Scripting;

namespace EcsHybrid.Cli.Commands;

/// <summary>
/// <c>ecs editor</c>: tells OmniSharp, the C# language server that knows scripts, what a script can use.
/// </summary>
internal static class EditorCommand
{
    private const string Settings = """
        {
          "script": {
            "enableScriptNuGetReferences": true,
            "defaultTargetFramework": "net10.0",
            "rspFilePath": "ecs.rsp"
          }
        }

        """;

    public static Command Create()
    {
        var folder = new Argument<string>("DIR")
        {
            Description = "The folder that you open in the editor.",
            DefaultValueFactory = _ => ".",
        };
        var command = new Command("editor", "Set up a folder so that editors complete EcsHybrid's names in scripts.")
        {
            folder,
        };
        command.SetAction(parsed => SetUp(parsed.GetRequiredValue(folder)));
        return command;
    }

    private static void SetUp(string folder)
    {
        if (!Directory.Exists(folder))
            throw new EcsException($"There is no folder '{folder}'. Name the one that holds your scripts.");
        var (response, settings) = (Path.Combine(folder, "ecs.rsp"), Path.Combine(folder, "omnisharp.json"));
        var imports = ScriptEnvironment.Imports.Select(name => $"/u:{name}");
        File.WriteAllLines(response, imports.Concat(ScriptEnvironment.Libraries.Select(path => $"/r:\"{path}\"")));
        Console.WriteLine($"Wrote {response}.");

        if (!File.Exists(settings))
        {
            File.WriteAllText(settings, Settings);
            Console.WriteLine($"Wrote {settings}.");
        }
        else if (!File.ReadAllText(settings).Contains("ecs.rsp", StringComparison.Ordinal))
        {
            throw new EcsException($"{settings} exists, and was left as it is. Add this to it:\n{Settings}");
        }
    }
}
