using System.CommandLine;
using System.Runtime.InteropServices;
using EcsHybrid.Cli.Prompt;

namespace EcsHybrid.Cli.Commands;

/// <summary><c>ecs repl</c>: a C# prompt.</summary>
internal static class ReplCommand
{
    private const string Help = """
        Type C# statements, or an expression to see its value. All that a script has is here:

            var run = new Run("e- ve~ u d~", sqrtS: 190);
            run.Generate(precision: 1e-2).CrossSection

        Tab           complete a name        Up, Down   history
        Shift-Enter   add a line             Ctrl-C     end the statement
        #load "file"  run a script           Ctrl-D     leave (or type exit)
        """;

    public static Command Create()
    {
        var command = new Command("repl", "Open a C# prompt with EcsHybrid at hand. It also takes piped input.");
        command.SetAction(_ => Converse());
        return command;
    }

    private static int Converse()
    {
        using var session = Session.Open(new SessionOptions());
        var evaluator = new Evaluator(session);
        var interactive = !Console.IsInputRedirected;
        var editing =
            interactive
            && !Console.IsOutputRedirected
            && Console.WindowWidth > 0
            && Environment.GetEnvironmentVariable("TERM") != "dumb";
        // Between statements Ctrl-C ends a prompt that reads a pipe, since nothing else would.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
            signal.Cancel = evaluator.Interrupt() || interactive
        );
        if (interactive)
            Console.Error.WriteLine($"EcsHybrid {Product.Version}. Type help for help, and exit to leave.");

        var failed = false;
        using var input = interactive ? Console.In : new StreamReader(Console.OpenStandardInput());
        foreach (var statement in editing ? new LineEditor(evaluator).Read() : Statements.Read(input))
        {
            var word = statement.Trim().TrimStart('#').TrimEnd(';');
            if (word is "exit" or "quit")
                break;
            if (word == "help")
                Console.WriteLine(Help);
            else if (word != "")
                failed |= !evaluator.Execute(Statements.Finished(statement));
        }
        return failed && !interactive ? ExitCode.Failure : ExitCode.Success;
    }
}
