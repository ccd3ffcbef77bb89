using System.Text;
using EcsHybrid.Cli;
using EcsHybrid.Cli.Commands;
using EcsHybrid.Cli.Scripting;
using EcsHybrid.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace EcsHybrid.Tests.Cli;

public sealed class ScriptTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_script_needs_no_using() =>
        Assert.Equal(
            "5 b.txt 2 a",
            Compile(
                    """
                    var p = new List<FourMomentum> { FourMomentum.OnShell(3, 0, 0, Sqrt(16)) };
                    return $"{p.Sum(q => q.E)} {Path.GetFileName("a/b.txt")} {Args.Length} {Args[0]}";
                    """
                )
                .Execute(["a", "b"])
        );

    [Fact]
    public void A_compile_error_shows_its_file_line_and_column()
    {
        folder.Write("part.csx", "// A loaded file\nint two = tow;");
        var message = Assert.Throws<CompileException>(() => Compile("#load \"part.csx\"\n\nint x = \"one\";")).Message;
        Assert.Contains("part.csx:2:11: error CS0103", message);
        Assert.Contains("main.csx:3:9: error CS0029", message);
        Assert.Contains("\n    int two = tow;\n              ^", message);
    }

    [Fact]
    public void A_count_written_with_an_exponent_gets_its_remedy() =>
        Assert.Contains(
            "write 1_000_000",
            Assert
                .Throws<CompileException>(() => Compile("new Run(\"e- ve~ u d~\", 190).Generate(events: 1e6);"))
                .Message
        );

    [Theory]
    [InlineData("var x = 1;\nvar y = int.Parse(\"one\");\nvar z = 3;", "main.csx:2: error: FormatException")]
    [InlineData("\n\nvar run = new Run(\"e- ve u d~\", 190);", "main.csx:3: error: The final state")]
    [InlineData(
        "void Fail()\n{\n    throw new IOException(\"mine\");\n}\nParallel.For(0, 4, i => Fail());",
        "main.csx:3: error: IOException: mine"
    )]
    public void An_exception_shows_the_scripts_line_and_no_stack(string script, string expected)
    {
        var compiled = Compile("using System.Threading.Tasks; " + script);
        var message = Failure.Describe(Assert.ThrowsAny<Exception>(() => compiled.Execute([])), compiled.Sources);
        Assert.Contains(expected, message);
        Assert.Equal(2, message.Split('\n').Length);
    }

    [Theory]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-8")]
    [InlineData("latin1")]
    public void Scripts_and_what_they_load_can_have_any_encoding(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllText(folder["part.csx"], "var unit = @\"µb\r\n\";", encoding);
        File.WriteAllText(folder["main.csx"], "#load \"part.csx\"\r\n// é\r\nreturn unit;\r\n", encoding);
        var compiled = ScriptCompiler.Compile(ScriptSource.Read(folder["main.csx"]));
        Assert.Equal("µb\n", compiled.Execute([]));
        Assert.Equal(
            name == "latin1",
            compiled.Warnings.Contains("part.csx:1: warning: the file is not Unicode", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("main.csx")]
    [InlineData("part.csx")]
    [InlineData("Answers.dll")]
    [InlineData("cache")]
    public void The_cache_serves_a_script_until_any_of_its_files_changes(string changed)
    {
        var library = CSharpCompilation.Create(
            "Answers",
            [CSharpSyntaxTree.ParseText("public static class Answer { public static int Value => 40; }")],
            ScriptCompiler.References,
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary)
        );
        Assert.True(library.Emit(folder["Answers.dll"]).Success);
        folder.Write("part.csx", "var two = 2;");
        var cache = new ScriptCache(folder["cache"]);
        Assert.True(cache.TryStore(Compile("#r \"Answers.dll\"\n#load \"part.csx\"\nreturn Answer.Value + two;")));
        Assert.Equal(42, cache.Find(ScriptSource.Read(folder["main.csx"]))?.Execute([]));

        File.AppendAllText(changed == "cache" ? Directory.GetFiles(folder["cache"]).Single() : folder[changed], " ");
        Assert.Null(cache.Find(ScriptSource.Read(folder["main.csx"])));
    }

    [Fact]
    public void An_empty_script_and_a_missing_argument_get_a_message()
    {
        Assert.Contains("no statements", Assert.Throws<CompileException>(() => Compile("// Nothing yet")).Message);
        Assert.Contains("Args[1]", Assert.Throws<EcsException>(() => Compile("Args[1]").Execute(["a"])).Message);
    }

    [Fact]
    public void A_missing_script_suggests_the_nearest()
    {
        folder.Write("single-w.csx", "");
        Assert.EndsWith(
            "single-w.csx?",
            Assert.Throws<EcsException>(() => ScriptSource.Read(folder["single-w"])).Message
        );
    }

    [Fact]
    public void An_editor_that_reads_the_response_file_understands_a_script()
    {
        Assert.Equal(0, EditorCommand.Create().Parse([folder.Path]).Invoke());
        // This is the parser that OmniSharp gives the file to.
        var settings = CSharpCommandLineParser.Script.Parse(["@" + folder["ecs.rsp"]], folder.Path, null);
        var references = settings.MetadataReferences.Select(reference => reference.Reference).Where(Path.IsPathRooted);
        var compilation = CSharpCompilation.CreateScriptCompilation(
            "edited",
            CSharpSyntaxTree.ParseText(
                "new Run(\"e- ve~ u d~\", 190).Cut(e => e.Photons.Any(k => k.E > PI));",
                ScriptCompiler.ParseOptions
            ),
            ScriptEnvironment.Framework.Concat(references).Select(path => MetadataReference.CreateFromFile(path)),
            new CSharpCompilationOptions(
                OutputKind.DynamicallyLinkedLibrary,
                usings: settings.CompilationOptions.Usings
            )
        );
        Assert.DoesNotContain(settings.Errors.Concat(compilation.GetDiagnostics()), d =>
            d.Severity == DiagnosticSeverity.Error
        );
    }

    private CompiledScript Compile(string text) =>
        ScriptCompiler.Compile(ScriptSource.Read(folder.Write("main.csx", text)));
}
