using System.Text;
using System.Text.Unicode;

namespace EcsHybrid.Cli;

/// <summary>Reads scripts and cards, however an editor has saved them.</summary>
internal static class TextFile
{
    private const int Mebibyte = 1 << 20;

    /// <summary>The file's text with \n for every line end. <paramref name="kind"/> names it in messages.</summary>
    public static string Read(string path, string kind, int maxMebibytes, out bool guessed)
    {
        var text = Decode(ReadBytes(path, kind, maxMebibytes), out guessed);
        if (text.Contains('\0'))
            throw new EcsException($"The {kind} {path} is not a text file. Save it as plain text, best in UTF-8.");
        return text;
    }

    /// <summary>
    /// What has no <see cref="Encodings.Marked"/> encoding and is not valid UTF-8 is <paramref name="guessed"/> to be
    /// Windows-1252, which contains Latin-1.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes, out bool guessed)
    {
        var encoding = Encodings.Marked(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : null);
        guessed = encoding is null;
        var text = (encoding ?? CodePagesEncodingProvider.Instance.GetEncoding(1252)!).GetString(bytes);
        return text.TrimStart(Encodings.ByteOrderMark)
            .TrimEnd(Encodings.DosEndOfFile)
            .Replace("\r\n", "\n")
            .Replace('\r', '\n');
    }

    // Reads as a stream, because a pipe has no length to check beforehand.
    private static byte[] ReadBytes(string path, string kind, int maxMebibytes)
    {
        if (Directory.Exists(path))
            throw new EcsException($"{path} is a folder. Name the {kind} itself.");
        if (!File.Exists(path))
            throw new EcsException($"There is no {kind} at '{path}'.{Suggestion(path)}");
        try
        {
            using var file = File.OpenRead(path);
            using var bytes = new MemoryStream();
            var buffer = new byte[1 << 16];
            for (int count; (count = file.Read(buffer)) > 0;)
            {
                bytes.Write(buffer, 0, count);
                if (bytes.Length > maxMebibytes * Mebibyte)
                    throw new EcsException($"{path} is over {maxMebibytes} MiB, the limit for a {kind}. Is it one?");
            }
            return bytes.ToArray();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new EcsException($"The {kind} {path} cannot be read: {error.Message}");
        }
    }

    private static string Suggestion(string path)
    {
        var folder = Path.GetDirectoryName(path) ?? "";
        var name = new Fastenshtein.Levenshtein(Path.GetFileName(path));
        var nearest = Directory.Exists(Path.Combine(".", folder))
            ? Directory
                .EnumerateFiles(Path.Combine(".", folder), "*", new EnumerationOptions())
                .Select(file => Path.GetFileName(file))
                .Where(file =>
                    name.DistanceFrom(file) <= 2 || Path.GetFileNameWithoutExtension(file) == Path.GetFileName(path)
                )
                .MinBy(name.DistanceFrom)
            : null;
        return nearest is null ? " Check the path." : $" Did you mean {Path.Combine(folder, nearest)}?";
    }
}
