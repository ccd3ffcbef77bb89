using System.Text.RegularExpressions;
using EcsHybrid.Cli.Scripting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EcsHybrid.Cli.Prompt;

/// <summary>Decides where a statement typed at the prompt ends.</summary>
internal static partial class Statements
{
    /// <summary>Whether the last of the text's statements is whole, or lacks only its semicolon.</summary>
    public static bool EndsWhole(string text) => IsWhole(Read(new StringReader(text)).LastOrDefault() ?? "");

    /// <summary>The text, with the semicolon that it may lack.</summary>
    public static string Finished(string text) => LacksSemicolon(text) ? text + "\n;" : text;

    /// <summary>
    /// The statements of piped input. Lines are joined as in a script: a statement that could go on, such as an
    /// <c>if</c> or one without its semicolon, waits for the next line.
    /// </summary>
    public static IEnumerable<string> Read(TextReader input)
    {
        var text = "";
        while (input.ReadLine() is { } line)
        {
            if (text != "" && IsWhole(text) && !Continuation().IsMatch(line))
            {
                yield return text;
                text = "";
            }
            text += line + "\n";
            if (string.IsNullOrWhiteSpace(text))
            {
                text = "";
            }
            else if (IsSubmission(text) && !CouldGoOn(text))
            {
                yield return text;
                text = "";
            }
        }
        if (text != "")
            yield return text;
    }

    private static SyntaxTree Parse(string text) => CSharpSyntaxTree.ParseText(text, ScriptCompiler.ParseOptions);

    private static bool IsWhole(string text) => IsSubmission(text) || LacksSemicolon(text);

    private static bool IsSubmission(string text) => SyntaxFactory.IsCompleteSubmission(Parse(text));

    // A semicolon would also finish "if (x)" or "while (x)", whose body is still to come.
    private static bool LacksSemicolon(string text) =>
        !IsSubmission(text)
        && Parse(text + "\n;") is var tree
        && !tree.GetDiagnostics().Any()
        && tree.GetRoot().GetLastToken().Parent
            is not (
                EmptyStatementSyntax
                or BaseTypeDeclarationSyntax
                and not RecordDeclarationSyntax
                or MethodDeclarationSyntax { ExpressionBody: null }
            );

    private static bool CouldGoOn(string text) =>
        Parse(text).GetCompilationUnitRoot().Members.LastOrDefault()
            is GlobalStatementSyntax
        {
            Statement: IfStatementSyntax or TryStatementSyntax or ForStatementSyntax or ForEachStatementSyntax,
        };

    [GeneratedRegex(@"^\s*([{?:*&|,)]|\.[A-Za-z_]|[-+/] |=>|(else|catch|finally|with|where|select|orderby)\b)")]
    private static partial Regex Continuation();
}
