using System.Globalization;
using EcsHybrid.Tests.Support;
using Microsoft.VisualBasic.FileIO;

namespace EcsHybrid.Tests.Formats;

public class HistogramFileTests
{
    private static readonly Result Result = Awkward.Result;
    private static readonly Histogram Mass = Result.Histogram(Awkward.Name);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The rows of numbers in the YODA block whose path ends so.</summary>
    private static string[][] YodaRows(string ending, int version = 2) =>
        [
            .. Awkward
                .Written(file => Yoda.Write(file, [Result], version))
                .Split('\n')
                .SkipWhile(line =>
                    !(
                        line.StartsWith("BEGIN ", StringComparison.Ordinal)
                        && line.EndsWith(ending, StringComparison.Ordinal)
                    )
                )
                .SkipWhile(line => line != "---")
                .Skip(1)
                .TakeWhile(line => !line.StartsWith("END ", StringComparison.Ordinal))
                .Where(line => line[0] != '#')
                .Select(line => line.Split('\t')),
        ];

    /// <summary>As .NET's own parser reads them.</summary>
    private static List<string[]> CsvRows(Action<TextWriter> write)
    {
        using var parser = new TextFieldParser(new StringReader(Awkward.Written(write))) { Delimiters = [","] };
        List<string[]> rows = [];
        while (parser.ReadFields() is { } row)
            rows.Add(row);
        return rows;
    }

    [Fact]
    public void Yoda_rows_are_sums_that_add_up_to_the_cross_section()
    {
        var rows = YodaRows("/.._a_b[NoScreening]");
        var sigma = Result[Weight.NoScreening].CrossSection.InPicobarns;
        Assert.Equal(["Total", "Underflow", "Overflow"], rows[..3].Select(row => row[0]));
        Assert.Equal(sigma.Value, Number(rows[0][2]), 1e-12);
        Assert.Equal(sigma.Value, rows[1..].Sum(row => Number(row[2])), 1e-12);
        Assert.Equal(Result.Accepted, rows[1..].Sum(row => Number(row[6])));
        Assert.Equal(
            Mass[Weight.NoScreening].Bins.Select(bin => bin.CrossSection.InPicobarns.Error),
            rows[3..].Select(row => Math.Sqrt(Number(row[3])))
        );
        Assert.All(rows[3..], row => Assert.InRange(Number(row[4]) / Number(row[2]), Number(row[0]), Number(row[1])));
        Assert.Equal([sigma.Value, sigma.Error, sigma.Error], YodaRows("/_XSEC[NoScreening]").Single().Select(Number));
    }

    [Fact]
    public void Yoda_2D_bins_have_their_means_inside_their_edges()
    {
        double[][] rows = [.. YodaRows("/energies").Skip(1).Select(row => row.Select(Number).ToArray())];
        Assert.Equal(6, rows.Length);
        Assert.All(rows.Where(row => row[4] > 0), row =>
        {
            Assert.InRange(row[6] / row[4], row[0], row[1]);
            Assert.InRange(row[8] / row[4], row[2], row[3]);
        });
    }

    [Fact]
    public void Yoda_V3_has_the_edges_once_and_then_the_sums_of_V2_from_underflow_to_overflow()
    {
        var (old, rows) = (YodaRows("/.._a_b[NoScreening]"), YodaRows("/.._a_b[NoScreening]", 3));
        Assert.StartsWith("Edges(A1): [", rows[0][0], StringComparison.Ordinal);
        Assert.Equal(Mass.Axis.Edges, rows[0][0][12..^1].Split(',').Select(Number));
        Assert.Equal(old[3..].Prepend(old[1]).Append(old[2]).Select(row => row[2..]), rows[1..]);

        var (value, error) = Result.CrossSection.InPicobarns;
        Assert.Equal([value, -error, error], YodaRows("/_XSEC", 3)[1].Select(Number));
    }

    [Fact]
    public void Yoda_V3_has_x_run_fastest_within_a_ring_of_flow_bins()
    {
        var histogram = Result.Histograms2D[0];
        double[] sums = [.. YodaRows("/energies", 3).Skip(2).Select(row => Number(row[0]))];
        double At(int x, int y) => histogram[x, y].CrossSection.Picobarns;
        Assert.Equal(
            [
                histogram.Outside.CrossSection.Picobarns, 0, 0, 0, 0,
                0, At(0, 0), At(1, 0), At(2, 0), 0,
                0, At(0, 1), At(1, 1), At(2, 1), 0,
                0, 0, 0, 0, 0,
            ],
            sums);
        Assert.Equal(Result.CrossSection.Picobarns, sums.Sum(), 1e-12);
    }

    [Fact]
    public void Run_and_merge_write_the_Yoda_version_that_is_asked_for()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("a.csx", """new Run("mu- mu+", 190).Generate(events: 2000);""");
        string First(string folder, params string[] args)
        {
            Assert.Equal(0, EcsProcess.Run(scratch.Path, [.. args, "--out", folder]).ExitCode);
            return File.ReadLines(scratch[$"{folder}/histograms.yoda"]).ElementAt(2).Split(' ')[1];
        }

        Assert.Equal("YODA_ESTIMATE0D_V3", First("run", "run", "a.csx", "--yoda", "3"));
        Assert.Equal("YODA_ESTIMATE0D_V3", First("new", "merge", "run", "--yoda", "3"));
        Assert.Equal("YODA_SCATTER1D_V2", First("old", "merge", "run"));
        Assert.Equal(2, EcsProcess.Run(scratch.Path, "run", "a.csx", "--yoda", "4").ExitCode);
    }

    [Fact]
    public void A_title_cannot_open_or_close_a_Yoda_block()
    {
        Assert.Equal("\"a: \\\"b\\\" \\\\ \\n\\x45ND\"", Yoda.Quote("a: \"b\" \\ \r\nEND"));
        var lines = Awkward.Written(file => Yoda.Write(file, [Result, Result])).Split('\n');
        var begins = lines.Where(line => line.Contains("BEGIN", StringComparison.Ordinal)).ToArray();
        Assert.Equal(2 * 4 * Result.WeightNames.Count, begins.Distinct().Count(line => line.Split(' ').Length == 3));
        Assert.Equal(begins.Length, lines.Count(line => line.Contains("END ", StringComparison.Ordinal)));
    }

    [Fact]
    public void Csv_has_every_bin_and_weight_to_the_last_bit()
    {
        var rows = CsvRows(file => Csv.Write(file, Result, Mass));
        Assert.Contains(["# setting", "Title", "'" + Awkward.Title], rows);
        Assert.Contains(rows, row => row is ["# setting", "Seed", _]);

        var table = rows.Where(row => row[0][0] != '#').ToArray();
        IEnumerable<double> Column(string name) =>
            table[2..^1].Select(row => Number(row[Array.IndexOf(table[0], name)]));
        Assert.Equal(("underflow", "overflow"), (table[1][0], table[^1][0]));
        Assert.Equal(Mass.Axis.Edges.Skip(1), Column("high"));
        Assert.Equal(Mass.Bins.Select(bin => bin.Density.Error), Column("density_error_pb"));
        Assert.Equal(
            Mass[Weight.NoScreening].Bins.Select(bin => bin.CrossSection.Picobarns),
            Column("sigma_pb[NoScreening]")
        );
    }

    [Fact]
    public void Csv_2D_adds_up_to_the_cross_section()
    {
        var table = CsvRows(file => Csv.Write(file, Result, Result.Histograms2D[0]))
            .Where(row => row[0][0] != '#')
            .ToArray();
        Assert.Equal(
            Result.CrossSection.Picobarns,
            table[1..].Sum(row => Number(row[Array.IndexOf(table[0], "sigma_pb")])),
            1e-12
        );
    }

    [Theory]
    [InlineData("=A1", "'=A1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("-0.8", "-0.8")]
    [InlineData("a;=1", "\"a;=1\"")]
    public void A_cell_never_starts_a_formula(string text, string cell) => Assert.Equal(cell, Csv.Cell(text));

    [Theory]
    [InlineData("../x", "_.._x")]
    [InlineData("-rf", "_-rf")]
    [InlineData("com1.txt", "_com1.txt")]
    [InlineData("θ: a\\b*", "θ__a_b_")]
    public void A_name_becomes_a_plain_file_name(string name, string file) => Assert.Equal(file, Names.File(name));

    [Fact]
    public void Names_that_collide_get_files_of_their_own_inside_the_folder()
    {
        using var scratch = new ScratchFolder();
        ResultFiles.Write(scratch["out"], "test", [Result, Result], null);
        var files = Directory.GetFiles(scratch.Path, "*", System.IO.SearchOption.AllDirectories);
        Assert.Equal(3 + 2 * 3, files.Distinct(StringComparer.OrdinalIgnoreCase).Count());
        Assert.Equal(
            ResultFiles.Names.Order(),
            Directory.GetFileSystemEntries(scratch["out"]).Select(Path.GetFileName).Order()
        );
        Assert.All(files, file => Assert.NotEqual(0xEF, File.ReadAllBytes(file)[0]));
    }

    [Fact]
    public void No_output_depends_on_the_locale()
    {
        string All(CultureInfo culture)
        {
            CultureInfo.CurrentCulture = culture;
            return Awkward.Written(file =>
            {
                Yoda.Write(file, [Result]);
                Csv.Write(file, Result, Mass);
                Csv.WriteCrossSections(file, [Result]);
                file.Write(RunSection.Of(Result, "run", isOpen: true) + Summary.WithHistograms(Result, default, 80));
            });
        }

        var before = CultureInfo.CurrentCulture;
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat = new()
        {
            NumberDecimalSeparator = ",",
            NumberGroupSeparator = ".",
            NegativeSign = "−",
        };
        var (plain, foreign) = (All(CultureInfo.InvariantCulture), All(commas));
        CultureInfo.CurrentCulture = before;
        Assert.Equal(plain, foreign);
    }
}
