using EcsHybrid.Cli.Scripting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PrettyPrompt;
using PrettyPrompt.Completion;
using PrettyPrompt.Consoles;
using PrettyPrompt.Documents;
using PrettyPrompt.Highlighting;

namespace EcsHybrid.Cli.Prompt;

/// <summary>The prompt on a terminal: history, completion, colour and input of several lines.</summary>
internal sealed class LineEditor(Evaluator evaluator) : PromptCallbacks
{
    /// <summary>The statements that the user enters, until Ctrl-D on an empty line.</summary>
    public IEnumerable<string> Read()
    {
        // Enter never takes a completion, so what is typed is what runs.
        var keys = new KeyBindings(commitCompletion: new(new KeyPressPattern(ConsoleKey.Tab)));
        var prompt = new PrettyPrompt.Prompt(HistoryFile(), this, configuration: new(keyBindings: keys, prompt: "ecs> "));
        try
        {
            while (prompt.ReadLineAsync().GetAwaiter().GetResult() is var input and not KeyPressCallbackResult)
            {
                if (input.IsSuccess)
                    yield return input.Text;
            }
        }
        finally
        {
            prompt.DisposeAsync().AsTask().Wait();
        }
    }

    protected override IEnumerable<(KeyPressPattern Pattern, KeyPressCallbackAsync Callback)> GetKeyPressCallbacks() =>
    [
        (new(ConsoleModifiers.Control, ConsoleKey.D), (text, _, _) => Task.FromResult(text == "" ? new KeyPressCallbackResult("", null) : null)),
    ];

    protected override Task<KeyPress> TransformKeyPressAsync(string text, int caret, KeyPress keyPress, CancellationToken cancellationToken)
    {
        var unfinished = keyPress.ConsoleKeyInfo is { Key: ConsoleKey.Enter, Modifiers: 0 } && !Statements.IsWhole(text);
        var newLine = new ConsoleKeyInfo('\n', ConsoleKey.Enter, shift: true, alt: false, control: false);
        return Task.FromResult(unfinished ? new KeyPress(newLine) : keyPress);
    }

    protected override Task<IReadOnlyList<CompletionItem>> GetCompletionItemsAsync(
        string text, int caret, TextSpan spanToBeReplaced, CancellationToken cancellationToken) =>
        Task.FromResult<IReadOnlyList<CompletionItem>>(
        [
            .. from overloads in Completion.At(evaluator, text, spanToBeReplaced.Start)
               select new CompletionItem(
                   overloads.Key,
                   getExtendedDescription: _ => Task.FromResult<FormattedString>(Completion.Describe(overloads))),
        ]);

    protected override Task<IReadOnlyCollection<FormatSpan>> HighlightCallbackAsync(string text, CancellationToken cancellationToken) =>
        Task.FromResult<IReadOnlyCollection<FormatSpan>>(
        [
            .. from token in SyntaxFactory.ParseTokens(text, options: ScriptCompiler.ParseOptions)
               let colour = Colour(token)
               where colour is not null && !PromptConfiguration.HasUserOptedOutFromColor
               select new FormatSpan(token.SpanStart, token.Span.Length, colour.Value),
        ]);

    private static AnsiColor? Colour(SyntaxToken token) => token.Kind() switch
    {
        SyntaxKind.StringLiteralToken or SyntaxKind.InterpolatedStringToken or SyntaxKind.CharacterLiteralToken => AnsiColor.Green,
        SyntaxKind.NumericLiteralToken => AnsiColor.Cyan,
        _ => token.IsKeyword() || token.Text == "var" ? AnsiColor.Magenta : null,
    };

    private static string? HistoryFile()
    {
        try
        {
            var file = Path.Combine(Directory.CreateDirectory(UserFolders.Cache).FullName, "history");
            File.AppendAllText(file, "");
            return file;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine($"warning: the history will not be kept. {error.Message} Set ECS_CACHE to a writable folder.");
            return null;
        }
    }
}
