using System.Xml.Linq;
using EcsHybrid.Cli.Scripting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EcsHybrid.Cli.Prompt;

/// <summary>Finds the names that fit at a place in a statement, and their documentation.</summary>
internal static class Completion
{
    private const int MostOverloads = 4;

    private static readonly Lazy<ILookup<string?, XElement>> Documentation = new(() =>
        ScriptEnvironment
            .Libraries.Select(library => Path.ChangeExtension(library, ".xml"))
            .Where(File.Exists)
            .SelectMany(file => XDocument.Load(file).Descendants("member"))
            .ToLookup(member => member.Attribute("name")?.Value)
    );

    /// <summary>The candidates for the word that starts at <paramref name="start"/>, with overloads grouped.</summary>
    public static IEnumerable<IGrouping<string, ISymbol>> At(Evaluator evaluator, string text, int start)
    {
        // A stand-in for the word gives the parser a name to hang the context on.
        var compilation = evaluator.Preview(text[..start] + "x");
        var tree = compilation.SyntaxTrees.Last();
        var token = tree.GetRoot().FindToken(start);
        if (token.SpanStart != start || token.Parent is not IdentifierNameSyntax name)
            return [];
        return Candidates(compilation.GetSemanticModel(tree), name)
            .Where(symbol => symbol.CanBeReferencedByName)
            .GroupBy(symbol => symbol.Name)
            // What the user declared and our own names come before those of .NET.
            .OrderBy(group =>
                group.First().ContainingAssembly?.Name.StartsWith("System", StringComparison.Ordinal) ?? true
            )
            .ThenBy(group => group.Key, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>Each overload's signature, with its summary if it is one of ours.</summary>
    public static string Describe(IEnumerable<ISymbol> overloads) =>
        string.Join(
            "\n\n",
            overloads
                .Take(MostOverloads)
                .Select(symbol =>
                {
                    var member = Documentation
                        .Value[symbol.OriginalDefinition.GetDocumentationCommentId()]
                        .FirstOrDefault();
                    var summary = string.Concat(member?.Element("summary")?.Nodes().Select(Words) ?? []);
                    var flowing = string.Join(' ', summary.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
                    return $"{symbol.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat)}\n{flowing}".Trim();
                })
        );

    private static string Words(XNode node) =>
        node switch
        {
            XText text => text.Value,
            XElement { IsEmpty: true, FirstAttribute.Value: var target } => target.Split('(')[0].Split('.', ':')[^1],
            XElement element => element.Value,
            _ => "",
        };

    private static IEnumerable<ISymbol> Candidates(SemanticModel model, IdentifierNameSyntax name)
    {
        var place = name.SpanStart;
        ExpressionSyntax? owner = name.Parent switch
        {
            MemberAccessExpressionSyntax access when access.Name == name => access.Expression,
            QualifiedNameSyntax qualified when qualified.Right == name => qualified.Left,
            MemberBindingExpressionSyntax => name.FirstAncestorOrSelf<ConditionalAccessExpressionSyntax>()?.Expression,
            _ => null,
        };
        if (owner is not null)
        {
            // In "Run.x" the parser sees a type's name, so bind what stands before the dot as an expression.
            const SpeculativeBindingOption AsExpression = SpeculativeBindingOption.BindAsExpression;
            var copy = Microsoft.CodeAnalysis.CSharp.SyntaxFactory.ParseExpression(owner.ToString());
            if (
                model.GetSpeculativeSymbolInfo(owner.SpanStart, copy, AsExpression).Symbol
                is INamespaceOrTypeSymbol container
            )
                return model.LookupStaticMembers(place, container);
            return model.GetSpeculativeTypeInfo(owner.SpanStart, copy, AsExpression).Type is { } type
                ? model
                    .LookupSymbols(place, type, includeReducedExtensionMethods: true)
                    .Where(s => !s.IsStatic && s is not ITypeSymbol)
                : [];
        }
        if (
            name.Parent is InitializerExpressionSyntax { Parent: ExpressionSyntax made }
            && model
                .GetTypeInfo(made)
                .Type?.GetMembers()
                .OfType<IPropertySymbol>()
                .Where(property =>
                    property is { IsIndexer: false, SetMethod.DeclaredAccessibility: Accessibility.Public }
                )
                .ToList()
                is [_, ..] settings
        )
        {
            return settings;
        }
        return model.LookupSymbols(place);
    }
}
