using static System.FormattableString;

namespace EcsHybrid;

/// <summary>A session's output folder: its runs in order, their checkpoints, and resuming from those.</summary>
internal sealed class SessionFolder : IDisposable
{
    /// <summary>Runs take turns, since a checkpoint belongs to a run by its index in the script.</summary>
    private readonly Lock turn = new();
    private readonly List<Result> results = [];
    private readonly HashSet<string> eventFiles = [];
    private readonly Session session;
    private readonly OutputFolder folder;
    private readonly Checkpoints checkpoints;
    private readonly Page page;
    private bool hasNews,
        closed;

    public SessionFolder(Session session, string path)
    {
        (this.session, folder, page) = (session, new OutputFolder(path, session.Options.YodaVersion), Page.Open());
        try
        {
            checkpoints = new Checkpoints(folder.FullPath, session.Origin);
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

    /// <summary>As the user wrote it.</summary>
    public string Path => folder.Path;

    private SessionOptions Options => session.Options;

    /// <summary>See <see cref="OutputFolder.Claim"/>.</summary>
    public string Claim(string name) => folder.Claim(name);

    public Result Generate(PreparedRun prepared)
    {
        lock (turn)
            return session.Counted(() => GenerateOrResume(prepared));
    }

    /// <summary>Writes the results, the first time that it is called.</summary>
    public void Close(bool finished)
    {
        lock (turn)
        {
            if (closed)
                return;
            closed = true;

            // A resume that was refused, or did nothing, must leave the folder's results as they are.
            if (finished || hasNews)
                folder.WriteResults(
                    session.Origin,
                    JobsHeld(),
                    finished && results.All(result => result.IsComplete),
                    results,
                    page
                );
            if (!finished && session.IsInterrupted)
                Terminal.Note(
                    $"Interrupted. What there is so far is in {folder.Path}; the same command with --resume goes "
                        + "on from there."
                );
        }
    }

    public void Dispose() => folder.Dispose();

    private Result GenerateOrResume(PreparedRun prepared)
    {
        ObjectDisposedException.ThrowIf(closed, session);
        if (
            prepared.Goal is { Files.Length: > 0, Events: long count }
            && Options.Job is Job job
            && (job.First + job.Count) * count > int.MaxValue
        )
            throw new EcsException(
                Invariant($"{job.First + job.Count} jobs of {count} events need event numbers beyond 32 bits, which ")
                    + Invariant(
                        $"readers refuse. Ask for at most {int.MaxValue / (job.First + job.Count)} events a job.")
            );
        foreach (string name in prepared.Goal.Files.Where(name => !eventFiles.Add(name)))
            throw new EcsException(
                $"Another run of this script has already written '{name}'. Give each run's events a file of their own."
            );

        int runIndex = results.Count;
        string[] paths = [.. prepared.Goal.Files.Select(Claim)];
        Checkpoint? saved = Options.Resume ? checkpoints.Load(runIndex, prepared.Plan) : null;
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
        RunRecord record =
            Production.Produce(session, prepared, paths, saved, run => checkpoints.Save(runIndex, run));
        hasNews = true;
        return Session.Finished(Report(prepared, record));
    }

    private Result KeepAsPartial(PreparedRun prepared, RunRecord run, string[] paths)
    {
        EventWriter.FinishAsTheyAre(session, prepared.Setup, run, paths);
        hasNews = true;
        string note =
            $"EcsHybrid {run.Plan.Version()} began this run, and the trials of {Product.Version} must not be mixed "
            + "with its own, so it is kept as a partial result. For a whole one, leave out --resume.";
        return Report(prepared, run with { Notes = [.. run.Notes, note] });
    }

    /// <summary>
    /// Trials added to another job's would come from the wrong stream, and count twice in a merge. A lone process may
    /// still read any finished run.
    /// </summary>
    private void RequireOwnJob(int[] held, bool generates)
    {
        if (Options.Job is Job job ? !held.SequenceEqual([job.Index]) : generates && held.Length > 0)
            throw new EcsException(
                $"Cannot resume, since {folder.Path} holds the trials of "
                    + $"{(held.Length == 0 ? "a lone run" : $"job {Job.Ranges(held)}")}, and this command has other "
                    + "random numbers. Resume job I with --job I/N, and give --out the folder that holds job-I."
            );
    }

    private Result Report(PreparedRun prepared, RunRecord record)
    {
        results.Add(new(record));
        return session.Print(prepared, results[^1]);
    }

    /// <summary>A script that is resumed on the output of a merge holds the merged jobs.</summary>
    private Job[] JobsHeld() =>
        Options.Job is Job job
            ? [job]
            : [.. results.Take(1).SelectMany(result => result.Record.Jobs).Select(index => new Job(index, 1, index))];
}
