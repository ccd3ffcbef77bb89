using System.CommandLine;
using System.Text;
using EcsHybrid.Cli;
using EcsHybrid.Cli.Commands;

// Results hold σ and ±, whatever the locale says.
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

var separator = args is ["run", ..] && Array.IndexOf(args, "--") is >= 0 and var place ? place : args.Length;
var ecs = new RootCommand("EcsHybrid: a Monte Carlo generator for e+e- -> four fermions, with screened radiation.")
{
    RunCommand.Create(scriptArgs: [.. args.Skip(separator + 1)]),
    ReplCommand.Create(),
    MergeCommand.Create(),
    ImportCommand.Create(),
    StatesCommand.Create(),
    EditorCommand.Create(),
};

// A path may start with @, so there are no response files.
var parsed = ecs.Parse(
    args is [] ? ["--help"] : args[..separator],
    new ParserConfiguration { ResponseFileTokenReplacer = null }
);
if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
    return Usage.Refuse(parsed);
try
{
    return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (Exception error)
{
    Console.Error.WriteLine(Failure.Describe(error, []));
    return ExitCode.Failure;
}
