using System.Runtime;
using System.Runtime.ExceptionServices;
using System.Text;
using EcsHybrid.Cli.Scripting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Scripting;
using Microsoft.CodeAnalysis.Scripting;

namespace EcsHybrid.Cli.Prompt;

/// <summary>Runs the statements typed at the prompt, each on top of those before it.</summary>
internal sealed class Evaluator
{
    /// <summary>
    /// How long an interrupted statement may take to stop by itself; longer if a run has files to close.
    /// </summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.2),
        RunsGrace = TimeSpan.FromSeconds(10);

    private readonly Session session;
    private readonly SourceResolver resolver = new();
    private readonly Task<ScriptState<object>> start;
    private ScriptState? latest;
    private volatile Action<TimeSpan>? abortAfter;

    public Evaluator(Session session) => (this.session, start) = (session, Task.Run(WarmUp));

    // The compiler takes a second or two to load, which passes while the user types.
    private Task<ScriptState<object>> WarmUp()
    {
        var options = ScriptOptions
            .Default.WithReferences(ScriptCompiler.References)
            .WithImports(ScriptEnvironment.Imports)
            .WithLanguageVersion(ScriptCompiler.ParseOptions.LanguageVersion)
            .WithOptimizationLevel(OptimizationLevel.Release)
            .WithEmitDebugInformation(true)
            .WithFileEncoding(Encoding.UTF8)
            .WithSourceResolver(resolver)
            .WithMetadataResolver(ScriptMetadataResolver.Default.WithBaseDirectory(Environment.CurrentDirectory));
        return CSharpScript.RunAsync("", options, new ScriptGlobals([]));
    }

    private ScriptState State => latest ?? start.Result;

    /// <summary>The compilation of this text as the next statement.</summary>
    public Compilation Preview(string text) => State.Script.ContinueWith(text).GetCompilation();

    /// <summary>Runs a statement and prints its value or its error. False if it failed or was interrupted.</summary>
    public bool Execute(string text)
    {
        session.ClearInterrupt();
        var abort = new CancellationTokenSource();
        abortAfter = abort.CancelAfter;
        try
        {
#pragma warning disable SYSLIB0046 // Nothing else can end a user's endless loop; F# Interactive does the same.
            ControlledExecution.Run(() => Evaluate(text), abort.Token);
#pragma warning restore SYSLIB0046
            return true;
        }
        catch (CompilationErrorException error)
        {
            Console.Error.WriteLine(
                ScriptCompiler.Describe(error.Diagnostics, DiagnosticSeverity.Error, resolver.Loaded)
            );
        }
        catch (Exception error)
        {
            Console.Error.WriteLine(
                Failure.IsInterruption(error) ? "Interrupted." : Failure.Describe(error, resolver.Loaded)
            );
        }
        finally
        {
            abortAfter = null;
        }
        return false;
    }

    /// <summary>Ends the statement that is running: a run stops in good order, and other code is aborted.</summary>
    /// <returns>Whether there was one.</returns>
    public bool Interrupt()
    {
        if (abortAfter is not { } abort)
            return false;
        session.Interrupt();
        abort(session.IsGenerating ? RunsGrace : Grace);
        return true;
    }

    private void Evaluate(string text)
    {
        var state = State.ContinueWithAsync(text, catchException: _ => true).GetAwaiter().GetResult();
        latest = state;
        if (state.Exception is not null)
            ExceptionDispatchInfo.Throw(state.Exception);
        if (state.ReturnValue is not null)
            Console.WriteLine(ValuePrinter.Show(state.ReturnValue));
    }
}
