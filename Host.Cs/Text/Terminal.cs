namespace EcsHybrid;

/// <summary>Results go to standard output; progress, notes and warnings to standard error.</summary>
internal static class Terminal
{
    private static readonly Lock Gate = new();

    /// <summary>The length of the status line that is on the screen.</summary>
    private static int statusLength;

    /// <summary>Whether standard error is a terminal that can redraw a line.</summary>
    public static bool IsLive => CanRedraw(Console.IsErrorRedirected);

    /// <summary>The width of the terminal; fixed where there is none, so that logs do not depend on it.</summary>
    public static int Width(bool redirected) => redirected || Console.WindowWidth <= 0 ? 100 : Console.WindowWidth;

    /// <summary>Writes to standard output a text that is made for its style and width.</summary>
    public static void Print(Func<Style, int, string> text) =>
        Write(Console.Out, text(StyleOf(Console.IsOutputRedirected), Width(Console.IsOutputRedirected)));

    public static void Warn(string text) =>
        Write(Console.Error, $"{StyleOf(Console.IsErrorRedirected).Alert("warning:")} {Markup.Printable(text)}");

    public static void Note(string text) => Write(Console.Error, Markup.Printable(text));

    /// <summary>Replaces the line at the bottom of a live terminal. An empty text removes it.</summary>
    public static void Status(string text)
    {
        lock (Gate)
        {
            if (text.Length > 0 || statusLength > 0)
                Console.Error.Write($"\r{text.PadRight(statusLength)}\r");
            statusLength = text.Length;
        }
    }

    private static bool CanRedraw(bool redirected) =>
        !redirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    private static Style StyleOf(bool redirected) =>
        new(CanRedraw(redirected) && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")));

    private static void Write(TextWriter writer, string text)
    {
        lock (Gate)
        {
            Status("");
            writer.WriteLine(text);
        }
    }
}

/// <summary>Emphasis by ANSI codes. The default is plain text.</summary>
internal readonly record struct Style(bool Coloured)
{
    public string Strong(string text) => Paint("1", text);

    public string Faint(string text) => Paint("2", text);

    public string Accent(string text) => Paint("36", text);

    public string Alert(string text) => Paint("1;33", text);

    private string Paint(string code, string text) => Coloured ? $"\e[{code}m{text}\e[0m" : text;
}
