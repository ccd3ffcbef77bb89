namespace EcsHybrid.Cli;

/// <summary>Where ecs keeps things between runs.</summary>
internal static class UserFolders
{
    /// <summary>The folder of compiled scripts and of the prompt's history. It can be deleted at any time.</summary>
    public static string Cache => Variable("ECS_CACHE") ?? Path.Combine(Variable("XDG_CACHE_HOME") ?? Home, "ecs");

    private static string Home =>
        OperatingSystem.IsWindows()
            ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache");

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
