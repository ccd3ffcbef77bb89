namespace EcsHybrid;

/// <summary>What a script has added to its report.</summary>
internal sealed class Page
{
    private static readonly AsyncLocal<Page?> OfSession = new();
    private static readonly Page OfProcess = new();

    private readonly List<(string? Section, Func<string> Html)> blocks = [];

    public static Page Current => OfSession.Value ?? OfProcess;

    public bool IsEmpty => Blocks.Length == 0;

    /// <summary>Each is the title of a new section, or else gives a piece of HTML.</summary>
    public (string? Section, Func<string> Html)[] Blocks
    {
        get
        {
            lock (blocks)
                return [.. blocks];
        }
    }

    /// <summary>A new page, which takes what this flow of control adds from now on.</summary>
    public static Page Open() => OfSession.Value = new Page();

    public void AddSection(string title) => Add(() => "", title);

    public void Add(Func<string> html, string? section = null)
    {
        lock (blocks)
            blocks.Add((section, html));
    }
}
