using EcsHybrid.Cli.Cards;
using EcsHybrid.Cli.Scripting;

namespace EcsHybrid.Tests.Cli;

/// <summary>Cards for the tests, and what becomes of them.</summary>
internal static class TestCards
{
    public const string SingleW = """
        * Single W at LEP2, d'après le mémo n° 7
        BeginX
        *<-i><----data-----><-------------------comments------------------------------>
            1        206.5d0 energy
            2      1.1664d-5
            4        91.19d0
            6         80.4d0
            7          2.1d0 width, used since KeyBra = 1
            8           1d-5
            9         0.95d0
           13         0.11d0
           14            4d0
           16           1d-3
           20            5d0
          526        0.004d0
         1011            2d0
         1014            0d0
         1021            1d0
         1031            0d0
         1044            0d0
         1045            1d0
         1055            7d0
         1056            1d0
         1074            1d0 PHOTOS
        EndX

        """;

    /// <summary>A card with these entries, each "index value".</summary>
    public static string Of(params string[] entries) =>
        $"BeginX\n{string.Concat(entries.Select(entry => $" {entry}\n"))}EndX\n";

    /// <summary>A mask in which the cells of these entries are open.</summary>
    public static string Mask(params int[] open)
    {
        string Table(int first, int size) =>
            string.Concat(
                Enumerable
                    .Range(first, size * size)
                    .Chunk(size)
                    .Select(row =>
                        $"  {string.Join("  ", row.Select(index => open.Contains(index) ? 1 : 0))}   1:label\n"
                    )
            );
        return $"BeginM\n* W pairs\nWm= 1:ud / Wp=\n{Table(1101, 9)}* Z pairs\nZ1= 1:d / Z2=\n{Table(1182, 11)}EndM\n";
    }

    public static string Import(string card, string? defaults = null) =>
        CardImport.Script(
            CardParser.Parse(card, "card"),
            defaults is null ? null : CardParser.Parse(defaults, "defaults")
        );

    /// <summary>
    /// The run that the card's script sets up. The whole script is compiled, but it stops before generating.
    /// </summary>
    public static Run RunOf(string card, string? defaults = null)
    {
        var script = Import(card, defaults)
            .Replace("\nrun.Generate", "\nif (Args.Count == 0) return run;\nrun.Generate");
        var compiled = ScriptCompiler.Compile(new ScriptSource("/imported.csx", script));
        Assert.Equal("", compiled.Warnings);
        return Assert.IsType<Run>(compiled.Execute([]));
    }

    /// <summary>One section of the script's closing notes, on one line.</summary>
    public static string Notes(string script, string heading) =>
        script
            .Split("\n\n")
            .FirstOrDefault(part => part.StartsWith($"// {heading}", StringComparison.Ordinal))
            ?.Replace("\n//  ", "")
        ?? "";
}
