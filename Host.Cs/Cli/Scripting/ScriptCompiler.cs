using System.Globalization;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using Microsoft.CodeAnalysis.Scripting;

namespace EcsHybrid.Cli.Scripting;

/// <summary>A script does not compile. The message lists the errors, each with its file and line.</summary>
internal sealed class CompileException(string message) : Exception(message);

/// <summary>Compiles scripts with Roslyn.</summary>
internal static class ScriptCompiler
{
    private const int MostMessages = 10;

    private static readonly Lazy<MetadataReference[]> Shared = new(() =>
        [
            .. ScriptEnvironment
                .Framework.Concat(ScriptEnvironment.Libraries)
                .Append(typeof(ScriptGlobals).Assembly.Location)
                .Select(path => MetadataReference.CreateFromFile(path)),
        ]
    );

    public static IReadOnlyList<MetadataReference> References => Shared.Value;

    public static CSharpParseOptions ParseOptions { get; } = new(LanguageVersion.Latest, kind: SourceCodeKind.Script);

    public static CompiledScript Compile(ScriptSource script)
    {
        var resolver = new SourceResolver();
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            scriptClassName: CompiledScript.ClassName,
            usings: ScriptEnvironment.Imports,
            optimizationLevel: OptimizationLevel.Release,
            allowUnsafe: true,
            deterministic: true,
            nullableContextOptions: NullableContextOptions.Annotations,
            sourceReferenceResolver: resolver,
            metadataReferenceResolver: ScriptMetadataResolver.Default,
            // Libraries built for an earlier .NET are fine.
            specificDiagnosticOptions:
            [
                new("CS1701", ReportDiagnostic.Suppress),
                new("CS1702", ReportDiagnostic.Suppress),
            ]
        );
        var tree = CSharpSyntaxTree.ParseText(script.Text, ParseOptions, script.Path, Encoding.UTF8);
        var compilation = CSharpCompilation.CreateScriptCompilation(
            $"script-{Guid.NewGuid():N}",
            tree,
            References,
            options,
            globalsType: typeof(ScriptGlobals)
        );

        using var image = new MemoryStream();
        var emitted = compilation.Emit(image, options: new(debugInformationFormat: DebugInformationFormat.Embedded));
        ScriptSource[] sources = [script, .. resolver.Loaded];
        if (!emitted.Success)
        {
            // Roslyn refuses a script without statements, and gives no diagnostic for it.
            var errors = Describe(emitted.Diagnostics, DiagnosticSeverity.Error, sources);
            throw new CompileException(errors != "" ? errors : $"error: {script.Path} has no statements to run.");
        }

        var warnings = sources
            .Where(source => source.EncodingGuessed)
            .SelectMany(EncodingWarnings)
            .Append(Describe(emitted.Diagnostics, DiagnosticSeverity.Warning, sources));
        var references = compilation.DirectiveReferences.OfType<PortableExecutableReference>().Select(r => r.FilePath!);
        return new CompiledScript(sources, [.. references], string.Join('\n', warnings).Trim(), image.ToArray());
    }

    /// <summary>A diagnostic without its place, and with a remedy where Roslyn's text lacks one.</summary>
    private static string Message(Diagnostic diagnostic)
    {
        var severity = diagnostic.Severity == DiagnosticSeverity.Error ? "error" : "warning";
        var text = diagnostic.GetMessage(CultureInfo.InvariantCulture);
        var remedy = diagnostic.Id switch
        {
            "CS0006" when text.Contains("nuget:", StringComparison.OrdinalIgnoreCase) =>
                ". ecs does not fetch packages: give #r the path of a DLL.",
            "CS1503" when text.Contains("from 'double' to 'long", StringComparison.Ordinal) =>
                ". A count is a whole number: write 1_000_000 or (long)1e6.",
            _ => "",
        };
        return $"{severity} {diagnostic.Id}: {text}{remedy}";
    }

    /// <summary>The first few diagnostics of one severity, each with its line of the source.</summary>
    public static string Describe(IEnumerable<Diagnostic> all, DiagnosticSeverity severity, IList<ScriptSource> sources)
    {
        var chosen = all.Where(d => d.Severity == severity).OrderBy(d => d.Location.SourceSpan.Start).ToList();
        var lines = chosen
            .Take(MostMessages)
            .Select(diagnostic =>
            {
                var span = diagnostic.Location.GetLineSpan();
                var (line, column) = (span.StartLinePosition.Line + 1, span.StartLinePosition.Character + 1);
                return sources
                    .LastOrDefault(source => source.Path == span.Path)
                    ?.Point(line, column, Message(diagnostic))
                    ?? Message(diagnostic);
            });
        var rest = chosen.Count > MostMessages ? $"\nand {chosen.Count - MostMessages} more." : "";
        return string.Join('\n', lines) + rest;
    }

    /// <summary>A guessed encoding is harmless in comments, but not in a title or a name.</summary>
    private static IEnumerable<string> EncodingWarnings(ScriptSource source) =>
        CSharpSyntaxTree
            .ParseText(source.Text, ParseOptions)
            .GetRoot()
            .DescendantTokens()
            .Where(token => !Ascii.IsValid(token.Text))
            .Take(1)
            .Select(token =>
                source.Point(
                    token.GetLocation().GetLineSpan().StartLinePosition.Line + 1,
                    column: null,
                    "warning: the file is not Unicode and was read as Windows-1252. Save it as UTF-8 if this looks wrong."
                )
            );
}
