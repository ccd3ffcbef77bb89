namespace EcsHybrid;

/// <summary>What the command line says about one execution of a script.</summary>
internal sealed record SessionOptions
{
    /// <summary>
    /// Null at the prompt, where nothing is written unless asked for. A job writes to a folder of its own inside it.
    /// </summary>
    public string? OutputFolder { get; init; }

    public int? Threads { get; init; }
    public long? Seed { get; init; }
    public Job? Job { get; init; }
    public bool Resume { get; init; }

    /// <summary>Caps the trials of every run, and with them its events and the effort of its adaptation.</summary>
    public long? MaxTrials { get; init; }

    /// <summary>The version of YODA's text format, if not the default.</summary>
    public int? YodaVersion { get; init; }

    public string? ScriptPath { get; init; }

    /// <summary>The script and every file that it loads.</summary>
    public IReadOnlyList<(string Path, string Text)> Sources { get; init; } = [];

    public IReadOnlyList<string> Args { get; init; } = [];
}
