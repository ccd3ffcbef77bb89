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
    private bool completing;

    /// <summary>The statements that the user enters, until Ctrl-D on an empty line.</summary>
    public IEnumerable<string> Read()
    {
        // Enter never takes a completion, so what is typed is what runs.
        var keys = new KeyBindings(commitCompletion: new(new KeyPressPattern(ConsoleKey.Tab)));
        var prompt = new PrettyPrompt.Prompt(
            HistoryFile(),
            this,
            new KeyByKeyConsole(),
            new(keyBindings: keys, prompt: "ecs> ")
        );
        try
        {
            while (prompt.ReadLineAsync().GetAwaiter().GetResult() is var input and not KeyPressCallbackResult)
            {
                foreach (var statement in Statements.Read(new StringReader(input.IsSuccess ? input.Text : "")))
                    yield return statement;
            }
        }
        finally
        {
            prompt.DisposeAsync().AsTask().Wait();
        }
    }

    protected override IEnumerable<(KeyPressPattern Pattern, KeyPressCallbackAsync Callback)> GetKeyPressCallbacks() =>
        [
            (new(ConsoleModifiers.Control, ConsoleKey.D), (text, _, _) =>
                Task.FromResult(text == "" ? new KeyPressCallbackResult("", null) : null)
            ),
        ];

    protected override Task<KeyPress> TransformKeyPressAsync(
        string text,
        int caret,
        KeyPress keyPress,
        CancellationToken cancellationToken
    )
    {
        var afterName = caret > 0 && (char.IsLetterOrDigit(text[caret - 1]) || text[caret - 1] == '.');
        return Task.FromResult(
            keyPress.ConsoleKeyInfo switch
            {
                // Keys that are already waiting were pasted, and the paste runs when it ends.
                { Key: ConsoleKey.Enter, Modifiers: 0 } when Console.KeyAvailable || !Statements.EndsWhole(text) =>
                    new KeyPress(new ConsoleKeyInfo('\n', ConsoleKey.Enter, shift: true, alt: false, control: false)),
                { Key: ConsoleKey.Tab, Modifiers: 0 } when afterName && !completing && !Console.KeyAvailable =>
                    new KeyPress(new ConsoleKeyInfo(' ', ConsoleKey.Spacebar, shift: false, alt: false, control: true)),
                _ => keyPress,
            }
        );
    }

    // The list opens by itself after a dot. Elsewhere it would hide the history from the arrow keys.
    protected override Task<bool> ShouldOpenCompletionWindowAsync(
        string text,
        int caret,
        KeyPress keyPress,
        CancellationToken cancellationToken
    ) => Task.FromResult(keyPress.ConsoleKeyInfo.KeyChar == '.' && !Console.KeyAvailable);

    protected override Task CompletionWindowOpenedAsync(string text, int caret, CancellationToken cancellationToken) =>
        Task.FromResult(completing = true);

    protected override Task CompletionWindowClosedAsync(string text, int caret, CancellationToken cancellationToken) =>
        Task.FromResult(completing = false);

    protected override Task<IReadOnlyList<CompletionItem>> GetCompletionItemsAsync(
        string text,
        int caret,
        TextSpan spanToBeReplaced,
        CancellationToken cancellationToken
    ) =>
        Task.FromResult<IReadOnlyList<CompletionItem>>([
            .. from overloads in Completion.At(evaluator, text, spanToBeReplaced.Start)
            select new CompletionItem(overloads.Key, getExtendedDescription: _ =>
                Task.FromResult<FormattedString>(Completion.Describe(overloads))
            ),
        ]);

    protected override Task<IReadOnlyCollection<FormatSpan>> HighlightCallbackAsync(
        string text,
        CancellationToken cancellationToken
    ) =>
        Task.FromResult<IReadOnlyCollection<FormatSpan>>([
            .. from token in SyntaxFactory.ParseTokens(text, options: ScriptCompiler.ParseOptions)
            let colour = Colour(token)
            where colour is not null && !PromptConfiguration.HasUserOptedOutFromColor
            select new FormatSpan(token.SpanStart, token.Span.Length, colour.Value),
        ]);

    private static AnsiColor? Colour(SyntaxToken token) =>
        token.Kind() switch
        {
            SyntaxKind.StringLiteralToken or SyntaxKind.InterpolatedStringToken or SyntaxKind.CharacterLiteralToken =>
                AnsiColor.Green,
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
            Console.Error.WriteLine(
                $"warning: the history will not be kept. {error.Message} Set ECS_CACHE to a writable folder."
            );
            return null;
        }
    }

    /// <summary>
    /// PrettyPrompt takes keys typed ahead for one paste, and drops their Enter. This hides that they wait.
    /// </summary>
    private sealed class KeyByKeyConsole : SystemConsole, IConsole
    {
        bool IConsole.KeyAvailable => false;
    }
}
