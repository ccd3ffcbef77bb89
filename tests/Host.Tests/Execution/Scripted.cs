using System.IO.Compression;
using System.Security.Cryptography;
using static EcsHybrid.Tests.Analysis.Samples;

namespace EcsHybrid.Tests.Execution;

/// <summary>A script's part played in process, and ways to look at what it leaves.</summary>
internal static class Scripted
{
    public static SessionOptions Into(string folder) =>
        new()
        {
            OutputFolder = folder,
            ScriptPath = "test.csx",
            Sources = [("test.csx", "var a = 1;\nvar b = 2;\n")],
        };

    public static T Play<T>(SessionOptions options, Func<T> script)
    {
        using var session = Session.Open(options);
        var value = script();
        session.Complete();
        return value;
    }

    /// <summary>A run with a histogram, whose loose tolerance makes unweighting quick.</summary>
    public static Run Booked(Action<Event>? onFill = null)
    {
        var run = WPair();
        run.OverweightTolerance = 0.05;
        run.Histogram("mass", Axis.Linear(10, 70, 90), e =>
        {
            onFill?.Invoke(e);
            return e.Quarks.Total.Mass;
        });
        return run;
    }

    /// <summary>Every result file of a folder by its name, with the hash of its bytes.</summary>
    public static SortedDictionary<string, string> Hashes(string folder) =>
        new(
            Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(folder, path))
                .Where(name => !name.StartsWith("earlier-", StringComparison.Ordinal) && !name.StartsWith('.'))
                .ToDictionary(
                    name => name,
                    name => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(Path.Combine(folder, name))))),
            StringComparer.Ordinal);

    public static string Text(string path)
    {
        using var file = File.OpenRead(path);
        using var reader = new StreamReader(
            path.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionMode.Decompress) : file);
        return reader.ReadToEnd();
    }

    /// <summary>The fields of every line of a file that starts so.</summary>
    public static string[][] Lines(string path, string start) =>
        [
            .. Text(path)
                .Split('\n')
                .Where(line => line.StartsWith(start, StringComparison.Ordinal))
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
        ];

    public static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
}
