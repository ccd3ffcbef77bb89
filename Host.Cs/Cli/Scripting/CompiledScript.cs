using System.Reflection;
using System.Runtime.Loader;

namespace EcsHybrid.Cli.Scripting;

/// <summary>
/// A script as an assembly. Running it needs no compiler, which is why a cached script starts quickly.
/// </summary>
/// <param name="Sources">The script, then the files that it loads.</param>
/// <param name="References">The paths of the assemblies that it names with <c>#r</c>.</param>
/// <param name="Warnings">What the compiler had to say, to be shown at every run.</param>
/// <param name="Image">The assembly, with its line numbers embedded.</param>
internal sealed record CompiledScript(
    IReadOnlyList<ScriptSource> Sources,
    IReadOnlyList<string> References,
    string Warnings,
    byte[] Image
)
{
    public const string ClassName = "Script";

    /// <summary>Runs the script and gives the value that it returns, if any.</summary>
    public object? Execute(string[] args)
    {
        AssemblyLoadContext.Default.Resolving += FindReference;
        var factory = AssemblyLoadContext
            .Default.LoadFromStream(new MemoryStream(Image))
            .GetType(ClassName, throwOnError: true)!
            .GetMethod("<Factory>", BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static)!
            .CreateDelegate<Func<object?[], Task<object?>>>();
        // Roslyn's convention: the globals, then a slot for the script's own instance.
        return factory([new ScriptGlobals(args), null]).GetAwaiter().GetResult();
    }

    /// <summary>A referenced assembly, or one beside it that it needs in turn.</summary>
    private Assembly? FindReference(AssemblyLoadContext context, AssemblyName name)
    {
        var named = References.Where(path => AssemblyName.GetAssemblyName(path).Name == name.Name);
        var beside = References.Select(path => Path.Combine(Path.GetDirectoryName(path)!, name.Name + ".dll"));
        return named.Concat(beside).FirstOrDefault(File.Exists) is { } file ? context.LoadFromAssemblyPath(file) : null;
    }
}
