using static System.FormattableString;

namespace EcsHybrid;

/// <summary>File operations whose failures are the user's to mend, and are told as such.</summary>
internal static class Disk
{
    /// <summary>What a file is called until it is whole.</summary>
    public const string Unfinished = ".part";

    public static T Reading<T>(string path, Func<T> read) =>
        Try(read, problem => $"Cannot read {path}: {problem} Check the path and its permissions.");

    public static T Writing<T>(string path, Func<T> write) => Try(write, problem => WriteFailure(path, problem));

    public static void Writing(string path, Action write) => Writing(path, () =>
        {
            write();
            return 0;
        });

    /// <summary>A file past the size that the system allows shows as an argument out of range.</summary>
    public static bool IsFailure(Exception problem) =>
        problem is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException;

    public static EcsException CannotWrite(string path, Exception problem) =>
        new(WriteFailure(path, Sentence(problem)));

    public static string FullPath(string path) =>
        Writing(path, () => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));

    /// <summary>After a crash the path holds the old contents or the new, never a part.</summary>
    public static void WriteAtomically(string path, Action<Stream> write) => Writing(path, () =>
        {
            using (var stream = new FileStream(path + Unfinished, FileMode.Create, FileAccess.Write, FileShare.None))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(path + Unfinished, path, overwrite: true);
        });

    /// <summary>
    /// The full path for a new file outside any output folder. A file that is there already is renamed.
    /// </summary>
    public static string MakeRoom(string name) => Writing(name, () =>
        {
            string path = FullPath(name),
                folder = Path.GetDirectoryName(path) ?? path;
            Directory.CreateDirectory(folder);
            if (File.Exists(path))
            {
                string aside = FirstFree(n => Path.Combine(folder, Invariant($"earlier-{n}-{Path.GetFileName(path)}")));
                File.Move(path, aside);
                Terminal.Note($"The earlier {name} is now {aside}.");
            }

            return path;
        });

    public static string FirstFree(Func<int, string> path) =>
        Enumerable.Range(1, int.MaxValue - 1).Select(path).First(candidate => !Path.Exists(candidate));

    public static bool IsPlainName(string name) =>
        name.Length is > 0 and <= Limits.NameLength
        && name is not ("." or "..")
        && !name.Any(c => char.IsControl(c) || c is '/' or '\\');

    private static string WriteFailure(string path, string problem) =>
        $"Cannot write {path}: {problem} Check the path, its permissions and the free space. A run that has begun "
            + "goes on with --resume.";

    private static string Sentence(Exception problem) =>
        problem is ArgumentOutOfRangeException
            ? "The file is larger than the system allows."
            : problem.Message.TrimEnd('.') + ".";

    private static T Try<T>(Func<T> operation, Func<string, string> message)
    {
        try
        {
            return operation();
        }
        catch (Exception problem) when (IsFailure(problem))
        {
            throw new EcsException(message(Sentence(problem)));
        }
    }
}
