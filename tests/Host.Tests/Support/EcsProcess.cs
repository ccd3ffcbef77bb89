using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace EcsHybrid.Tests.Support;

/// <summary>How a process ended, and what it wrote to standard output and standard error.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Errors);

/// <summary>The real <c>ecs</c> program, running. Disposing of it kills it.</summary>
internal sealed class EcsProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder errors = new();
    private readonly Task reading;

    /// <summary>A shell starts background jobs with SIGINT ignored, and <c>ecs</c> would inherit that.</summary>
    static EcsProcess()
    {
        const int Interrupt = 2;
        const nint Default = 0,
            Ignored = 1;
        if (OperatingSystem.IsWindows())
            return;

        // The handler is the first field of a struct sigaction.
        nint[] action = new nint[32];
        if (SigAction(Interrupt, 0, action) == 0 && action[0] == Ignored)
            SetHandler(Interrupt, Default);
    }

    private EcsProcess(ProcessStartInfo info)
    {
        process = Process.Start(info)!;
        reading = Task.WhenAll(Collect(process.StandardOutput, output), Collect(process.StandardError, errors));
    }

    /// <summary>The program, as built beside the tests.</summary>
    public static string Program { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "ecs.exe" : "ecs");

    public StreamWriter Input => process.StandardInput;

    public bool HasExited => process.HasExited;

    /// <summary>Starts <c>ecs</c> in a folder, which also takes its script cache.</summary>
    public static EcsProcess Start(string folder, string[] args, params (string Name, string Value)[] environment)
    {
        var info = new ProcessStartInfo(Program, args)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["ECS_CACHE"] = Path.Combine(folder, ".cache") },
        };
        foreach (var (name, value) in environment)
            info.Environment[name] = value;
        return new EcsProcess(info);
    }

    /// <summary>Runs <c>ecs</c> in a folder to its end.</summary>
    public static Outcome Run(string folder, params string[] args)
    {
        using var ecs = Start(folder, args);
        return ecs.Finish();
    }

    /// <summary>Waits until the program has written this text to either stream.</summary>
    public void WaitFor(string text)
    {
        bool Seen() => (Read(output) + Read(errors)).Contains(text, StringComparison.Ordinal);
        SpinWait.SpinUntil(() => Seen() || reading.IsCompleted, Patience);
        Assert.True(Seen(), $"ecs never wrote \"{text}\":\n{Read(output)}{Read(errors)}");
    }

    /// <summary>Sends a signal by its name, such as INT, TERM or KILL.</summary>
    public void Signal(string name)
    {
        var id = process.Id.ToString(CultureInfo.InvariantCulture);
        using var kill = Process.Start("sh", ["-c", $"kill -s {name} {id}"]);
        kill.WaitForExit();
    }

    /// <summary>Closes standard input and waits for the end.</summary>
    public Outcome Finish()
    {
        process.StandardInput.Close();
        Assert.True(process.WaitForExit(Patience), $"ecs did not end:\n{Read(output)}{Read(errors)}");
        reading.Wait();
        return new Outcome(process.ExitCode, Read(output), Read(errors));
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    [DllImport("libc", EntryPoint = "sigaction")]
    private static extern int SigAction(int signal, nint action, [Out] nint[] present);

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetHandler(int signal, nint handler);

    private static string Read(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }

    private static Task Collect(StreamReader stream, StringBuilder text) =>
        Task.Factory.StartNew(
            () =>
            {
                var buffer = new char[4096];
                for (int count; (count = stream.Read(buffer)) > 0;)
                {
                    lock (text)
                        text.Append(buffer, 0, count);
                }
            },
            TaskCreationOptions.LongRunning
        );
}
