namespace EcsHybrid.Cli.Scripting;

/// <summary>A script, or a file that it loads: its full path and its text.</summary>
internal sealed record ScriptSource(string Path, string Text)
{
    public const int MaxMebibytes = 16;

    /// <summary>Whether the file is not Unicode, so that its encoding had to be guessed.</summary>
    public bool EncodingGuessed { get; private init; }

    public static ScriptSource Read(string path)
    {
        var text = TextFile.Read(path, "script", MaxMebibytes, out var guessed);
        return new ScriptSource(System.IO.Path.GetFullPath(path), text) { EncodingGuessed = guessed };
    }

    /// <summary>A message as compilers write them, "file:line: text", with that line of the file below it.</summary>
    public string Point(int line, int? column, string message)
    {
        var relative = System.IO.Path.GetRelativePath(Environment.CurrentDirectory, Path);
        var name = relative.StartsWith("..", StringComparison.Ordinal) ? Path : relative;
        var code = (Text.Split('\n').ElementAtOrDefault(line - 1) ?? "").Replace('\t', ' ');
        var heading = column is null ? $"{name}:{line}: {message}" : $"{name}:{line}:{column}: {message}";
        const int LongestQuote = 200;
        if (code.Trim().Length is 0 or > LongestQuote)
            return heading;
        return $"{heading}\n    {code}" + (column is { } place ? $"\n    {"^".PadLeft(place)}" : "");
    }
}
