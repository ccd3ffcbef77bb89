using System.Diagnostics;
using System.Reflection;
using EcsHybrid.Cli.Scripting;

namespace EcsHybrid.Cli;

/// <summary>
/// Turns an exception into a message for the user: what went wrong, and on which line of their script.
/// </summary>
internal static class Failure
{
    public static string Describe(Exception error, IReadOnlyList<ScriptSource> sources)
    {
        if (Environment.GetEnvironmentVariable("ECS_TRACE") is { Length: > 0 })
            return error.ToString();
        if (error is CompileException)
            return error.Message;

        var chain = Chain(error).ToList();
        var cause = chain.First(e => e.InnerException is null || !IsWrapper(e));
        var message = "error: " + (cause is EcsException ? cause.Message : $"{cause.GetType().Name}: {cause.Message}");
        // The innermost exception comes first: it holds the lambda's line, where the outer one holds that of Generate.
        var places =
            from exception in Enumerable.Reverse(chain)
            from frame in new StackTrace(exception, fNeedFileInfo: true).GetFrames()
            from source in sources
            where source.Path == frame.GetFileName() && frame.GetFileLineNumber() > 0
            select source.Point(frame.GetFileLineNumber(), column: null, message);
        return places.FirstOrDefault() ?? message;
    }

    public static bool IsInterruption(Exception error) =>
        Chain(error).Any(link => link is OperationCanceledException or ThreadAbortException);

    /// <summary>The exception and its causes, outermost first.</summary>
    private static IEnumerable<Exception> Chain(Exception error)
    {
        for (var link = error; link is not null; link = link.InnerException)
            yield return link;
    }

    private static bool IsWrapper(Exception error) =>
        error is AggregateException or TargetInvocationException or TypeInitializationException;
}
