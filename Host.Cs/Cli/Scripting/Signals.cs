using System.Runtime.InteropServices;

namespace EcsHybrid.Cli.Scripting;

/// <summary>Ends a session in good order on Ctrl-C or SIGTERM. A second Ctrl-C ends the process at once.</summary>
internal sealed class Signals : IDisposable
{
    /// <summary>How long a script's own code may go on after a signal.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly Session session;
    private readonly PosixSignalRegistration[] registrations;
    private int code;

    public Signals(Session session)
    {
        this.session = session;
        registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
        ];
    }

    /// <summary>The exit code for the signal that has come, if one has.</summary>
    public int? Code => Volatile.Read(ref code) is not 0 and var received ? received : null;

    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private void Handle(PosixSignalContext context)
    {
        var terminated = context.Signal == PosixSignal.SIGTERM;
        var first =
            Interlocked.CompareExchange(ref code, terminated ? ExitCode.Terminated : ExitCode.Interrupted, 0) == 0;
        // Launchers repeat SIGTERM, and follow it with SIGKILL when they mean it.
        context.Cancel = first || terminated;
        if (!first)
            return;
        session.Interrupt();
        new Thread(StopScript) { IsBackground = true }.Start();
    }

    /// <summary>A run notices the interrupt and saves itself. A loop of the script's own never would.</summary>
    private void StopScript()
    {
        do Thread.Sleep(Grace);
        while (session.IsGenerating);
        session.Dispose();
        Environment.Exit(code);
    }
}
