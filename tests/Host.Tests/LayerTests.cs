using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EcsHybrid.Tests;

/// <summary>
/// Each folder of Host.Cs uses only those before it. The sources are bound and not the assembly read, since constants
/// and <c>nameof</c> leave no trace in it.
/// </summary>
public class LayerTests
{
    private static readonly string[] Order =
    [
        "Common", "Text", "Settings", "Formulas", "Events", "Statistics", "Storage", "Results", "Formats", "Reports",
        "Output", "Execution", "Analysis", "Cli",
    ];

    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    /// <summary>All that the host can refer to, without the host itself and what is built on it.</summary>
    private static readonly MetadataReference[] Libraries =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path) is not ("EcsHybrid" or "ecs" or "Host.Tests"))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    [Fact]
    public void Each_folder_of_the_host_uses_only_those_before_it()
    {
        string root = HostFolder();
        (string Path, string Text)[] files =
        [
            .. Directory
                .GetFiles(root, "*.cs", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'))
                .Where(path => !path.Split('/').Any(part => part is "bin" or "obj"))
                .Select(path => (path, File.ReadAllText(Path.Combine(root, path)))),
        ];

        string[] faults = Faults(files);
        Assert.True(faults.Length == 0, $"The order is {string.Join(", ", Order)}, but:\n{string.Join('\n', faults)}");
        Assert.Empty(Order.Except(files.Select(file => FolderOf(file.Path))));
    }

    [Theory]
    [InlineData("class Early { Late? field; }")]
    [InlineData("class Early { object Make() => new List<Late>(); }")]
    [InlineData("class Early { Func<int> Make() => () => Late.Constant; }")]
    [InlineData("class Early { string Key() => nameof(Late.Constant); }")]
    [InlineData("class Early { int Four() => 2.Twice(); }")]
    [InlineData("class Early { [Late] int field; }")]
    [InlineData("partial class Late { }")]
    public void A_use_against_the_order_is_found(string early) =>
        Assert.StartsWith("Settings/Early.cs:1 uses ", Assert.Single(FaultsOf("Settings/Early.cs", early)));

    [Theory]
    [InlineData("Analysis/Other.cs", "class Other : Late { }")]
    [InlineData("Settings/Early.cs", "class Early { int Late => 1; int Two() => 2 * Late; }")]
    [InlineData("Settings/Early.cs", "/// <summary>See <see cref=\"Late\"/>.</summary>\nclass Early { }")]
    public void A_use_in_order_a_like_name_and_a_link_in_a_comment_are_allowed(string path, string text) =>
        Assert.Empty(FaultsOf(path, text));

    [Theory]
    [InlineData("Helpers/Stray.cs")]
    [InlineData("Stray.cs")]
    public void A_file_outside_the_named_folders_is_found(string path) =>
        Assert.Equal([$"{path} is in none of these folders"], FaultsOf(path, "class Stray { }"));

    private static string[] FaultsOf(string path, string text) =>
        Faults(
            (path, text),
            ("Execution/Late.cs", """
                partial class Late : Attribute { public const int Constant = 1; }
                static class Extensions { public static int Twice(this int n) => 2 * n; }
                """));

    private static string[] Faults(params (string Path, string Text)[] files)
    {
        // Cli is a project of its own, which the library cannot refer to.
        SyntaxTree[] trees =
        [
            .. files
                .Where(file => FolderOf(file.Path) != "Cli")
                .Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path)),
        ];
        var host = CSharpCompilation.Create("Host", [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)], Libraries);
        return
        [
            .. trees
                .SelectMany(tree =>
                    Rank(tree) < 0
                        ? [$"{tree.FilePath} is in none of these folders"]
                        : UsesOfLaterFolders(host.GetSemanticModel(tree)))
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];
    }

    /// <summary>A partial type counts as being in the last of its folders.</summary>
    private static IEnumerable<string> UsesOfLaterFolders(SemanticModel model) =>
        from node in model.SyntaxTree.GetRoot().DescendantNodes()
        from symbol in SymbolsAt(node, model)
        let type = symbol as INamedTypeSymbol ?? symbol.ContainingType
        from home in type?.Locations ?? []
        where home.IsInSource && Rank(home.SourceTree) > Rank(model.SyntaxTree)
        let line = node.GetLocation().GetLineSpan().StartLinePosition.Line + 1
        select $"{model.SyntaxTree.FilePath}:{line} uses {type!.Name} of {home.SourceTree!.FilePath}";

    /// <summary>A call that involves generated code does not bind here, so its candidates count.</summary>
    private static ImmutableArray<ISymbol> SymbolsAt(SyntaxNode node, SemanticModel model)
    {
        if (node is TypeDeclarationSyntax declaration)
            return [model.GetDeclaredSymbol(declaration)!];
        if (node is not SimpleNameSyntax)
            return [];
        SymbolInfo info = model.GetSymbolInfo(node);
        return info.Symbol is null ? info.CandidateSymbols : [info.Symbol];
    }

    private static int Rank(SyntaxTree tree) => Array.IndexOf(Order, FolderOf(tree.FilePath));

    private static string FolderOf(string path) => path.Split('/')[0];

    private static string HostFolder()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "EcsHybrid.sln")))
                return Path.Combine(folder.FullName, "Host.Cs");
        }

        throw new DirectoryNotFoundException("This test needs the sources, so run it inside the repository.");
    }
}
