namespace EcsHybrid.Cli.Scripting;

/// <summary>Takes a script from its text to an exit code.</summary>
internal static class ScriptRunner
{
    public static int Run(ScriptSource source, SessionOptions options)
    {
        // Compiling comes first, so that a typing error leaves the output folder alone.
        var cache = ScriptCache.Default;
        var script = cache.Find(source) ?? Compile(source, cache);
        if (script.Warnings != "")
            Console.Error.WriteLine(script.Warnings);

        using var session = Session.Open(
            options with
            {
                Sources = [.. script.Sources.Select(file => (file.Path, file.Text))],
            }
        );
        using var signals = new Signals(session);
        AppDomain.CurrentDomain.UnhandledException += (_, onOwnThread) =>
            Environment.Exit(Report((Exception)onOwnThread.ExceptionObject, script));
        AppDomain.CurrentDomain.ProcessExit += (_, _) => CloseAtExit(session, script);
        try
        {
            var value = script.Execute([.. options.Args]);
            if (value is not (null or int))
                Console.WriteLine(value);
            session.Complete();
            return value as int? ?? Environment.ExitCode;
        }
        catch (Exception error)
        {
            return signals.Code is { } code && Failure.IsInterruption(error) ? code : Report(error, script);
        }
        finally
        {
            // The results are written while signals are still caught.
            session.Dispose();
        }
    }

    /// <summary>
    /// Environment.Exit skips every finally. A run under way holds the session, and has its checkpoint.
    /// </summary>
    private static void CloseAtExit(Session session, CompiledScript script)
    {
        if (session.IsGenerating)
            return;
        try
        {
            if (Environment.ExitCode == 0)
                session.Complete();
        }
        catch (EcsException error)
        {
            Environment.ExitCode = Report(error, script);
        }
        session.Dispose();
    }

    private static CompiledScript Compile(ScriptSource source, ScriptCache cache)
    {
        var script = ScriptCompiler.Compile(source);
        if (!cache.TryStore(script))
            Terminal.Warn(
                $"{UserFolders.Cache} cannot be written, so every run compiles the script. Set ECS_CACHE to another folder."
            );
        return script;
    }

    private static int Report(Exception error, CompiledScript script)
    {
        Console.Error.WriteLine(Failure.Describe(error, script.Sources));
        return ExitCode.Failure;
    }
}
