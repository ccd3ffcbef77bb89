using System.Collections.Immutable;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace EcsHybrid.Cli.Scripting;

/// <summary>Reads the files of <c>#load</c> in any encoding, and remembers them.</summary>
internal sealed class SourceResolver() : SourceFileResolver(ImmutableArray<string>.Empty, Environment.CurrentDirectory)
{
    public List<ScriptSource> Loaded { get; } = [];

    public override SourceText ReadText(string resolvedPath)
    {
        var source = ScriptSource.Read(resolvedPath);
        Loaded.Add(source);
        return SourceText.From(source.Text, Encoding.UTF8);
    }
}
