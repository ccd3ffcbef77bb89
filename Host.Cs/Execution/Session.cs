using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// One execution of a script: its output folder, its runs in order, their checkpoints, and the interrupt.
/// </summary>
internal sealed class Session : IDisposable
{
    private const int MostThreads = 1024;

    private static readonly AsyncLocal<Session?> Ambient = new();

    /// <summary>Stands in where a program uses the library. It prints nothing but warnings.</summary>
    private static readonly Session Library = new(new SessionOptions()) { ShowsProgress = false };

    /// <summary>Runs take turns, since a checkpoint belongs to a run by its index in the script.</summary>
    private readonly Lock turn = new();
    private readonly List<Result> results = [];
    private readonly HashSet<string> notes = [],
        eventFiles = [];
    private OutputFolder? folder;
    private Checkpoints? checkpoints;
    private Page? page;
    private volatile bool interrupted;
    private bool hasNews,
        closed;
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
            session.Enter(options.Job is Job job ? Path.Combine(path, job.Folder()) : path);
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
    public void Complete() => Close(finished: true);

    /// <summary>Without <see cref="Complete"/>, writes the results that there are, marked as unfinished.</summary>
    public void Dispose()
    {
        try
        {
            Close(finished: false);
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

    public Result Generate(PreparedRun prepared)
    {
        if (folder is null || PoolThread.IsCurrent)
            return Counted(() =>
                Finished(Report(prepared, Produce(prepared, [.. prepared.Goal.Files.Select(Disk.MakeRoom)], null, null)))
            );
        lock (turn)
            return Counted(() => GenerateInFolder(prepared));
    }

    private static int DefaultThreads() =>
        int.TryParse(Environment.GetEnvironmentVariable("SLURM_CPUS_PER_TASK"), out int granted) && granted > 0
            ? Math.Min(granted, Environment.ProcessorCount)
            : Math.Min(MostThreads, Environment.ProcessorCount);

    private void Enter(string path)
    {
        (folder, page) = (new OutputFolder(path), Page.Open());
        try
        {
            checkpoints = new Checkpoints(folder.FullPath, Origin);
            if (Options.Resume && checkpoints.CanResume())
                return;
            if (Options.Resume)
                Terminal.Note($"There is no checkpoint in {path} yet, so the script starts afresh.");
            folder.MoveEarlierAside();
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    private Result Counted(Func<Result> generate)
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

    private Result GenerateInFolder(PreparedRun prepared)
    {
        ObjectDisposedException.ThrowIf(closed, this);
        if (
            prepared.Goal is { Files.Length: > 0, Events: long count }
            && Options.Job is Job job
            && (job.First + job.Count) * count > int.MaxValue
        )
            throw new EcsException(
                Invariant(
                    $"{job.First + job.Count} jobs of {count} events need event numbers beyond 32 bits, which readers refuse. Ask for at most {int.MaxValue / (job.First + job.Count)} events a job."
                )
            );
        foreach (string name in prepared.Goal.Files.Where(name => !eventFiles.Add(name)))
            throw new EcsException(
                $"Another run of this script has already written '{name}'. Give each run's events a file of their own."
            );

        int runIndex = results.Count;
        string[] paths = [.. prepared.Goal.Files.Select(Claim)];
        Checkpoint? saved = Options.Resume ? checkpoints!.Load(runIndex, prepared.Plan) : null;
        if ((saved?.Run ?? results.FirstOrDefault()?.Record) is { } earlier)
            RequireOwnJob(earlier.Jobs, generates: saved is null || (!saved.Run.Complete && saved.IsOfThisVersion()));
        if (saved?.Run.Complete == true)
        {
            foreach ((string path, FileRecord file) in paths.Zip(saved.Run.Sample?.Files ?? []))
                EventFile.RequireFinished(path, file);
            return Report(prepared, saved.Run);
        }

        if (saved?.IsOfThisVersion() == false)
            return KeepAsPartial(prepared, saved.Run, paths);
        RunRecord record = Produce(prepared, paths, saved, run => checkpoints!.Save(runIndex, run));
        hasNews = true;
        return Finished(Report(prepared, record));
    }

    private Result KeepAsPartial(PreparedRun prepared, RunRecord run, string[] paths)
    {
        EventWriter.FinishAsTheyAre(this, prepared.Setup, run, paths);
        hasNews = true;
        string note =
            $"EcsHybrid {run.Plan.Version()} began this run, and the trials of {Product.Version} must not be mixed with "
            + "its own, so it is kept as a partial result. For a whole one, leave out --resume.";
        return Report(prepared, run with { Notes = [.. run.Notes, note] });
    }

    private static Result Finished(Result result) =>
        result.IsComplete ? result : throw new OperationCanceledException("The run was interrupted.");

    /// <summary>
    /// Trials added to another job's would come from the wrong stream, and count twice in a merge. A lone process may
    /// still read any finished run.
    /// </summary>
    private void RequireOwnJob(int[] held, bool generates)
    {
        if (Options.Job is Job job ? !held.SequenceEqual([job.Index]) : generates && held.Length > 0)
            throw new EcsException(
                $"Cannot resume, since {folder!.Path} holds the trials of "
                    + $"{(held.Length == 0 ? "a lone run" : $"job {Job.Ranges(held)}")}, and this command has other "
                    + "random numbers. Resume job I with --job I/N, and give --out the folder that holds job-I."
            );
    }

    private RunRecord Produce(PreparedRun prepared, string[] paths, Checkpoint? saved, Action<RunRecord>? save)
    {
        using var adapted = new AdaptedGenerator(this, prepared);
        if (saved is not null)
            Checkpoints.RequireSameSampler(saved, adapted.Fingerprint, adapted.Lambdas);
        using var production = new Production(adapted, paths, saved?.Run);
        return production.Run(save);
    }

    private Result Report(PreparedRun prepared, RunRecord record)
    {
        var result = new Result(record);
        if (folder is not null)
            results.Add(result);
        if (ShowsProgress && !(prepared.Quiet && record.Complete))
            Summary.Print(result);
        foreach (string warning in result.Warnings)
            Terminal.Warn(prepared.Quiet || !ShowsProgress ? $"{result.Name}: {warning}" : warning);
        return result;
    }

    /// <summary>A script that is resumed on the output of a merge holds the merged jobs.</summary>
    private Job[] JobsHeld() =>
        Options.Job is Job job
            ? [job]
            : [.. results.Take(1).SelectMany(result => result.Record.Jobs).Select(index => new Job(index, 1, index))];

    private void Close(bool finished)
    {
        if (folder is null)
            return;
        lock (turn)
        {
            if (closed)
                return;
            closed = true;

            // A resume that was refused, or did nothing, must leave the folder's results as they are.
            if (finished || hasNews)
                folder.WriteResults(
                    Origin,
                    JobsHeld(),
                    finished && results.All(result => result.IsComplete),
                    results,
                    page
                );
            if (!finished && interrupted)
                Terminal.Note(
                    $"Interrupted. What there is so far is in {folder.Path}; the same command with --resume goes "
                        + "on from there."
                );
        }
    }
}
