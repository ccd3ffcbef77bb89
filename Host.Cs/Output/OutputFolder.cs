using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// An output folder, locked for one process. It lists the files that scripts name in it, so that a later run can move
/// results aside and leave everything else alone.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    private const string LockName = ".ecs-lock",
        ListName = ".ecs-files",
        ListHeading = "EcsHybrid files 1";

    /// <summary>The checkpoints come first: once they are gone, a resume starts afresh and moves the rest.</summary>
    private static readonly string[] OwnNames = [Checkpoints.FolderName, ResultFile.Name, .. ResultFiles.Names];

    private readonly FileStream lockFile;
    private readonly List<string> claimed;
    private readonly int yodaVersion;
    private string? earlier;

    public OutputFolder(string path, int? yodaVersion)
    {
        (Path, this.yodaVersion) = (path, yodaVersion ?? Yoda.DefaultVersion);
        Disk.Writing(path, () => Directory.CreateDirectory(path));

        // The script may change the working directory.
        FullPath = Disk.FullPath(path);
        claimed = Disk.Reading(path, () =>
            File.Exists(Inside(ListName))
                ? File.ReadLines(Inside(ListName)).Skip(1).Where(Disk.IsPlainName).ToList()
                : []);
        lockFile = Disk.Writing(path, TakeLock);
    }

    /// <summary>As the user wrote it.</summary>
    public string Path { get; }

    public string FullPath { get; }

    public void MoveEarlierAside() => Disk.Writing(Path, () =>
        {
            foreach (string name in OwnNames.Concat(claimed))
                MoveAside(name);
            File.Delete(Inside(ListName));
            claimed.Clear();
        });

    /// <summary>The path for a file that a script names. Whatever stands there from elsewhere is moved aside.</summary>
    public string Claim(string name)
    {
        if (!Disk.IsPlainName(name))
            throw new EcsException(
                $"'{Require.Shorten(name)}' is no plain file name. A script's files go to its output folder: leave "
                    + "the folder out, and choose it with --out."
            );
        if (OwnNames.Contains(name) || name.StartsWith(".ecs-", StringComparison.Ordinal))
            throw new EcsException(
                $"The name '{name}' is taken by the results that every script writes. Choose another.");
        lock (claimed)
        {
            if (!claimed.Contains(name))
            {
                Disk.Writing(Path, () => MoveAside(name));
                claimed.Add(name);
                Disk.WriteAtomically(Inside(ListName), stream =>
                    stream.Write(System.Text.Encoding.UTF8.GetBytes(string.Join('\n', [ListHeading, .. claimed, ""]))));
            }
        }

        return Inside(name);
    }

    /// <summary>The result file goes last, since it is what says that a job has finished.</summary>
    public void WriteResults(Origin origin, Job[] jobs, bool finished, IReadOnlyList<Result> results, Page? page)
    {
        Disk.Writing(Path, () => ResultFiles.Write(FullPath, origin.Script, results, page, yodaVersion));
        ResultWriter.Write(Inside(ResultFile.Name), origin, jobs, finished, results);
    }

    public void Dispose() => lockFile.Dispose();

    private string Inside(string name) => System.IO.Path.Combine(FullPath, name);

    /// <summary>The system releases the lock when the process ends, however it ends.</summary>
    private FileStream TakeLock()
    {
        try
        {
            return new FileStream(Inside(LockName), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException problem) when (IsSharingViolation(problem))
        {
            throw new EcsException(
                $"Another run is using the folder {Path}. Wait for it to end, or choose another folder with --out.");
        }

        // EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION on Windows.
        static bool IsSharingViolation(IOException problem) =>
            problem.HResult is 11 or 35 or unchecked((int)0x80070020);
    }

    private void MoveAside(string name)
    {
        // A Parquet file has a second draft, while its rows become columns.
        string[] entries = [name, name + Disk.Unfinished, name + Disk.Unfinished + Disk.Unfinished];
        entries = [.. entries, name + PythiaSettings.Ending];
        foreach (string entry in entries.Where(entry => System.IO.Path.Exists(Inside(entry))))
        {
            if (earlier is null)
            {
                earlier = Directory.CreateDirectory(Disk.FirstFree(n => Inside(Invariant($"earlier-{n}")))).Name;
                Terminal.Note($"Earlier results are now in {System.IO.Path.Combine(Path, earlier)}.");
            }

            Directory.Move(Inside(entry), System.IO.Path.Combine(Inside(earlier), entry));
        }
    }
}
