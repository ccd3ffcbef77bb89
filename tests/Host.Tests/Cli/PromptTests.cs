using EcsHybrid.Cli.Prompt;
using EcsHybrid.Tests.Support;

namespace EcsHybrid.Tests.Cli;

public sealed class PromptTests
{
    private static readonly Evaluator Evaluator = new(Session.Current);

    [Theory]
    [InlineData("1 + 1\n|2 + 2\n")]
    [InlineData("var x = 1\n|x\n")]
    [InlineData("var r = new Run(s, 190)\n{\n    Seed = 2,\n};\n|r\n")]
    [InlineData("var x = list\n    .Sum();\n|x\n")]
    [InlineData("if (a)\n    F();\nelse\n    G();\n|H();\n")]
    [InlineData("try { F(); }\ncatch { }\nfinally { }\n|x\n")]
    [InlineData("foreach (var x in xs)\n    F(x);\n|G();\n")]
    [InlineData("int F(int x)\n{\n\n    return x;\n}\n|F(\n1)\n")]
    public void Piped_lines_are_joined_into_statements(string marked) =>
        Assert.Equal(marked.Split('|'), Statements.Read(new StringReader(marked.Replace("|", ""))));

    [Theory]
    [InlineData("", true)]
    [InlineData("var x = 1", true)]
    [InlineData("x\ny\nF(1)", true)]
    [InlineData("x\nF(1,", false)]
    [InlineData("while (x)", false)]
    [InlineData("class C", false)]
    public void Enter_runs_only_a_whole_statement(string text, bool whole) =>
        Assert.Equal(whole, Statements.EndsWhole(text));

    [Theory]
    [InlineData("Parameters.", "Lep2", "MassW")]
    [InlineData("var m = Parameters.Lep2.", "MassW", "Lep2")]
    [InlineData("new Run(\"\", 1).Cut(e => e[\"u\"].", "CosTheta", "Cut")]
    [InlineData("new Run(\"\", 1).Cut(e => e.Photons.", "Where", "Cursor")]
    [InlineData("var run = new Run(\"\", 1) { ", "Screening", "Console")]
    [InlineData("var x = ", "Sqrt", "Session")]
    public void Completion_offers_what_fits(string text, string offered, string absent)
    {
        var names = Completion.At(Evaluator, text, text.Length).Select(overloads => overloads.Key).ToList();
        Assert.Contains(offered, names);
        Assert.DoesNotContain(absent, names);
    }

    [Fact]
    public void Completion_shows_the_documentation()
    {
        const string Text = "Parameters.Lep2.";
        var mass = Completion.At(Evaluator, Text, Text.Length).Single(overloads => overloads.Key == "MassW");
        Assert.Contains("The mass of the W", Completion.Describe(mass));
    }

    [Fact]
    public void An_endless_sequence_is_cut_short() =>
        Assert.EndsWith("18, 19, ...]", ValuePrinter.Show(Enumerable.InfiniteSequence(0, 1)));

    [Fact]
    public void Errors_and_Ctrl_C_end_the_statement_but_not_the_prompt()
    {
        using var folder = new ScratchFolder();
        using var ecs = EcsProcess.Start(folder.Path, ["repl"]);
        ecs.Input.WriteLine(
            """
            var p = FourMomentum.OnShell(3, 0, 0, 4);
            nothing
            new Run("e- ve~ u x", 190)
            { Console.WriteLine("looping"); while (true) { } }
            """
        );
        ecs.WaitFor("looping");
        ecs.Signal("INT");
        ecs.Input.WriteLine(
            """
            var run = new Run("mu- vm~ u d~", 190);
            var calls = 0;
            run.Cut(e => { if (System.Threading.Interlocked.Increment(ref calls) == 1) Console.WriteLine("generating"); return true; });
            run.Generate(events: 2_000_000_000);
            """
        );
        ecs.WaitFor("generating");
        ecs.Signal("INT");
        ecs.Input.WriteLine("(p + p).E / 4\np");
        var outcome = ecs.Finish();

        Assert.EndsWith($"2.5\n{FourMomentum.OnShell(3, 0, 0, 4)}\n", outcome.Output);
        Assert.Matches("(?s)CS0103.*no particle 'x'.*Interrupted.*Interrupted", outcome.Errors);
        Assert.Equal(1, outcome.ExitCode);
    }
}
