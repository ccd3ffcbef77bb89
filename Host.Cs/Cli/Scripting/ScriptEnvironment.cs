namespace EcsHybrid.Cli.Scripting;

/// <summary>What scripts, the prompt and editors can use without <c>using</c> or <c>#r</c>.</summary>
internal static class ScriptEnvironment
{
    public static IReadOnlyList<string> Imports { get; } =
    ["System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Math", "EcsHybrid"];

    /// <summary>The paths of our libraries, and of those that scripts may call too.</summary>
    public static IEnumerable<string> Libraries =>
        from name in new[] { "EcsHybrid", "EcsHybrid.Physics", "FSharp.Core", "MathNet.Numerics" }
        select Path.Combine(AppContext.BaseDirectory, name + ".dll");

    /// <summary>The paths of the assemblies of .NET itself.</summary>
    public static IEnumerable<string> Framework =>
        from path in ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
        where Path.GetDirectoryName(path) == Path.GetDirectoryName(typeof(object).Assembly.Location)
        select path;
}
