using EcsHybrid.Tests.Support;

namespace EcsHybrid.Tests.Cli;

/// <summary>The real program, as a shell sees it.</summary>
public sealed class CommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Help_names_every_command_and_version_is_the_librarys()
    {
        var help = Ecs("--help");
        Assert.Equal(0, help.ExitCode);
        Assert.All(["run", "repl", "merge", "import", "states", "editor"], command =>
            Assert.Contains($"\n  {command} ", help.Output)
        );
        Assert.Equal(typeof(Run).Assembly.GetName().Version!.ToString(3), Ecs("--version").Output.Trim());
    }

    [Theory]
    [InlineData("rnu a.csx", "Did you mean 'run'?")]
    [InlineData("run a.csx --thread 2", "Did you mean '--threads'?")]
    [InlineData("run --resmue a.csx", "Did you mean '--resume'?")]
    [InlineData("run a.csx 250", "go after '--'")]
    [InlineData("run a.csx --threads 0", "--threads takes a whole number from 1")]
    [InlineData("merge a b", "--out")]
    public void A_mistaken_command_line_gets_a_hint(string words, string hint)
    {
        var outcome = Ecs(words.Split(' '));
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(hint, outcome.Errors);
    }

    [Fact]
    public void States_lists_the_known_numbers_of_graphs()
    {
        var output = Ecs("states", "e-").Output;
        Assert.Matches(@"e- ve~ u d~ +20\n", output);
        Assert.Matches(@"e- e- e\+ e\+ +144\n", output);
        Assert.DoesNotContain("mu- vm~", output);
    }

    [Fact]
    public void A_script_that_exits_by_itself_keeps_its_results()
    {
        folder.Write("exit.csx", "new Run(\"mu- vm~ u d~\", 190).Generate(events: 1000); Environment.Exit(0);");
        Assert.Equal(0, Ecs("run", "exit.csx").ExitCode);
        var stored = ResultFile.Read(folder["out/exit/result.json"]);
        Assert.Equal((true, 1000), (stored.Finished, Assert.Single(stored.Summary).Trials));
    }

    [Fact]
    public void A_script_gets_its_arguments_and_is_compiled_once()
    {
        folder.Write("echo.csx", "Console.WriteLine($\"{1.5} ± {string.Join('|', Args)}\"); return Args.Count;");
        using var first = EcsProcess.Start(
            folder.Path,
            ["run", "echo.csx", "--", "--out", "@x", "a b"],
            ("LC_ALL", "de_DE.ISO-8859-1")
        );
        Assert.Equal(new Outcome(3, "1.5 ± --out|@x|a b\n", ""), first.Finish());

        var entry = Directory.GetFiles(folder[".cache"]).Single();
        var compiled = File.ReadAllBytes(entry);
        Assert.Equal(new Outcome(0, "1.5 ± \n", ""), Ecs("run", "echo.csx", "--out", "second"));
        Assert.Equal(compiled, File.ReadAllBytes(entry));
    }

    [Fact]
    public void An_exception_on_a_worker_thread_shows_the_lambdas_line()
    {
        folder.Write(
            "broken.csx",
            """
            var run = new Run("mu- vm~ u d~", sqrtS: 190);
            double[] limits = [1, 2];
            run.Cut(e => e["u"].E > limits[2]);
            run.Generate(events: 1000);
            """
        );
        var outcome = Ecs("run", "broken.csx", "--threads", "2");
        Assert.Equal(1, outcome.ExitCode);
        Assert.StartsWith("broken.csx:3: error: ", outcome.Errors);
        Assert.DoesNotContain("   at ", outcome.Errors);
    }

    [Fact]
    public void An_imported_card_runs_under_a_cap_on_trials()
    {
        var imported = Ecs("import", folder.Write("card", TestCards.SingleW));
        Assert.Equal((0, ""), (imported.ExitCode, imported.Errors));
        folder.Write("card.csx", imported.Output);
        var outcome = Ecs("run", "card.csx", "--max-trials", "1e4");
        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        Assert.Contains("--max-trials", outcome.Errors);
        Assert.DoesNotContain('\e', outcome.Output + outcome.Errors);
        Assert.Contains("<event>", File.ReadAllText(folder["out/card/events.lhe"]));
    }

    [Fact]
    public void A_signal_ends_a_script_that_is_in_a_loop_of_its_own()
    {
        folder.Write("loop.csx", "Console.WriteLine(\"looping\"); while (true) System.Threading.Thread.Sleep(10);");
        using var ecs = EcsProcess.Start(folder.Path, ["run", "loop.csx"]);
        ecs.WaitFor("looping");
        ecs.Signal("TERM");
        Assert.Equal(143, ecs.Finish().ExitCode);
    }

    private Outcome Ecs(params string[] args) => EcsProcess.Run(folder.Path, args);
}
