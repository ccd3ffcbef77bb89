using static System.FormattableString;

namespace EcsHybrid;

/// <summary>One execution of a script, as its runs find it: the options, the interrupt and what is printed.</summary>
internal sealed class Session : IDisposable
{
    private const int MostThreads = 1024;

    private static readonly AsyncLocal<Session?> Ambient = new();

    /// <summary>Stands in where a program uses the library. It prints nothing but warnings.</summary>
    private static readonly Session Library = new(new SessionOptions()) { ShowsProgress = false };

    private readonly HashSet<string> notes = [];
    private SessionFolder? folder;
    private volatile bool interrupted;
    private int generating;

    private Session(SessionOptions options)
    {
        Options = options;
        Origin = Origin.Of(options);
        Threads = (int)Require.Between(options.Threads ?? DefaultThreads(), 1, MostThreads, name: "--threads");
        MaxTrials = (long)Require.Between(options.MaxTrials ?? Limits.Trials, 1, Limits.Trials, name: "--max-trials");
    }

    public static Session Current => Ambient.Value ?? Library;

    public SessionOptions Options { get; }
    public Origin Origin { get; }
    public int Threads { get; }
    public long MaxTrials { get; }
    public bool ShowsProgress { get; private init; } = true;
    public string? Folder => folder?.Path;
    public bool IsInterrupted => interrupted;

    /// <summary>Whether a run is under way, which will notice an interrupt and save itself.</summary>
    public bool IsGenerating => Volatile.Read(ref generating) > 0;

    /// <summary>Takes the output folder, and becomes the session of the code that follows in this flow.</summary>
    public static Session Open(SessionOptions options)
    {
        var session = new Session(options);
        if (options.OutputFolder is string path)
            session.folder = new(session, options.Job is Job job ? Path.Combine(path, job.Folder()) : path);
        if (options.MaxTrials is long cap)
            Terminal.Note(
                Invariant($"Every run stops after at most {cap} trials (--max-trials), and may fall short of its goal.")
            );
        return Ambient.Value = session;
    }

    /// <summary>
    /// Asks the current run to save itself and throw <see cref="OperationCanceledException"/>, as will any later one.
    /// </summary>
    public void Interrupt() => interrupted = true;

    public void ClearInterrupt() => interrupted = false;

    public void ThrowIfInterrupted()
    {
        if (interrupted)
            throw new OperationCanceledException("The run was interrupted.");
    }

    /// <summary>Writes the results of a script that ran to its end.</summary>
    public void Complete() => folder?.Close(finished: true);

    /// <summary>Without <see cref="Complete"/>, writes the results that there are, marked as unfinished.</summary>
    public void Dispose()
    {
        try
        {
            folder?.Close(finished: false);
        }
        catch (EcsException problem)
        {
            // Whatever ended the script is on its way to the user, and must not be replaced.
            Terminal.Warn(problem.Message);
        }
        finally
        {
            folder?.Dispose();
            if (Ambient.Value == this)
                Ambient.Value = null;
        }
    }

    public void NoteOnce(string text)
    {
        lock (notes)
        {
            if (notes.Add(text))
                Terminal.Note(text);
        }
    }

    /// <summary>The path for a file that the script names.</summary>
    public string Claim(string name) => folder?.Claim(name) ?? Disk.FullPath(name);

    public Result Generate(PreparedRun prepared) =>
        folder is null || PoolThread.IsCurrent
            ? Counted(() => GenerateWithoutFolder(prepared))
            : folder.Generate(prepared);

    /// <summary>Does a run's work, during which <see cref="IsGenerating"/> holds.</summary>
    public Result Counted(Func<Result> generate)
    {
        Interlocked.Increment(ref generating);
        try
        {
            ThrowIfInterrupted();
            return generate();
        }
        finally
        {
            Interlocked.Decrement(ref generating);
        }
    }

    public Result Print(PreparedRun prepared, Result result)
    {
        if (ShowsProgress && !(prepared.Quiet && result.IsComplete))
            Summary.Print(result);
        foreach (string warning in result.Warnings)
            Terminal.Warn(prepared.Quiet || !ShowsProgress ? $"{result.Name}: {warning}" : warning);
        return result;
    }

    public static Result Finished(Result result) =>
        result.IsComplete ? result : throw new OperationCanceledException("The run was interrupted.");

    private Result GenerateWithoutFolder(PreparedRun prepared)
    {
        string[] paths = [.. prepared.Goal.Files.Select(Disk.MakeRoom)];
        Array.ForEach(paths, PythiaFile.MakeRoom);
        return Finished(Print(prepared, new(Production.Produce(this, prepared, paths, null, null))));
    }

    private static int DefaultThreads() =>
        int.TryParse(Environment.GetEnvironmentVariable("SLURM_CPUS_PER_TASK"), out int granted) && granted > 0
            ? Math.Min(granted, Environment.ProcessorCount)
            : Math.Min(MostThreads, Environment.ProcessorCount);
}
