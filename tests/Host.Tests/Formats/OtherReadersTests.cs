using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using EcsHybrid.Physics;
using EcsHybrid.Tests.Support;
using static EcsHybrid.Tests.Execution.Scripted;

namespace EcsHybrid.Tests.Formats;

/// <summary>What basf2, Delphes, ddsim and HepMC3's readers demand beyond the formats' own rules.</summary>
public class OtherReadersTests
{
    private static readonly string[] DelphesWords =
        ["mpi", "signal_process_id", "event_scale", "alphaQCD", "alphaQED", "GenCrossSection", "GenPdfInfo"];

    private static readonly EventFileInfo Plain = new(
        new BeamSetup(95, 95, 0, 0, 0, 0, null),
        0,
        (0, 0),
        Weighted: true,
        ["Default", "NoScreening", "MassW=80.5"],
        [("Seed", "1")],
        [],
        1 / 132.0,
        0.118);

    private static string[] HeaderLines(string path, EventFileInfo info) =>
        Encoding.UTF8.GetString(EventFormat.For(path, info).Header(default)).TrimEnd('\n').Split('\n');

    /// <summary>An attribute's pieces, joined and unescaped by the rule of HepMC3's format.</summary>
    private static string Attribute(string[] lines, string name) =>
        string.Concat(
            lines
                .Where(line => line.StartsWith($"A {name}", StringComparison.Ordinal))
                .Select(line => line.Split(' ', 3)[2].TrimStart(' '))
                .Select(text => Regex.Replace(text, @"\\(.)", m => m.Value == @"\|" ? "\n" : m.Groups[1].Value)));

    [Fact]
    public void No_attribute_shows_Delphes_a_word_that_it_acts_on()
    {
        var script = $" // mpirun, compile, \\mpi\n{string.Concat(DelphesWords)}";
        var lines = HeaderLines(
            "a.hepmc", Plain with { Settings = [("Cut", "compile")], Sources = [("compile.csx", script)] });
        Assert.All(DelphesWords, word =>
            Assert.DoesNotContain(lines, line => line[0] == 'A' && line.Contains(word, StringComparison.Ordinal)));
        Assert.Equal(script, Attribute(lines, "source:com_pile.csx"));
        Assert.Equal("Cut = compile", Attribute(lines, "settings"));
    }

    [Theory]
    [InlineData("a.hepmc")]
    [InlineData("a.hepmc2")]
    public void Every_line_fits_the_buffer_of_Delphes(string path)
    {
        var script = string.Concat(Enumerable.Repeat("𝜃", 20_000)) + new string(' ', 9000) + new string('E', 20_000);
        string[] weights = [.. Enumerable.Range(0, 106).Select(w => new string('θ', Limits.NameLength - 3) + w)];
        var lines = HeaderLines(path, Plain with { WeightNames = weights, Sources = [("a.csx", script)] });
        Assert.All(lines, line => Assert.InRange(Encoding.UTF8.GetByteCount(line), 1, 16_382));
        if (path == "a.hepmc")
        {
            Assert.Equal(script, Attribute(lines, "source:a.csx"));
            Assert.Equal(106, lines[2][2..].Split("\\|").Distinct().Count());
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_HepMC3_header_has_an_even_number_of_lines_for_the_skip_of_ddsim(int sources)
    {
        var info = Plain with { Sources = [.. Enumerable.Repeat(("a.csx", "var a = 1;"), sources)] };
        var format = EventFormat.For("a.hepmc", info);
        var merged = format.RestateHeader(format.Header(default), default, jobs: 2);
        Assert.All([format.Header(default), merged, format.RestateHeader(merged, default, jobs: 4)], header =>
            Assert.Equal(0, Regex.Count(Encoding.UTF8.GetString(header), "(?m)^[WTA] ") % 2));
    }

    [Fact]
    public void A_Les_Houches_weight_has_its_place_and_its_name_in_its_id_and_none_in_the_init_block()
    {
        var file = XElement.Parse(string.Join('\n', [.. HeaderLines("a.lhe", Plain), "</LesHouchesEvents>"]));
        Assert.Equal(
            ["0_Default", "1_NoScreening", "2_MassW=80.5"],
            file.Element("header")!.Descendants("weight").Select(weight => (string?)weight.Attribute("id")));
        Assert.Empty(file.Element("init")!.Descendants("weight"));
    }

    [Fact]
    public void No_script_can_end_the_comments_of_a_HepMC2_file()
    {
        const string Start = "HepMC::IO_GenEvent-START_EVENT_LISTING";
        var format = EventFormat.For("a.hepmc2", Plain with { Sources = [("a.csx", $"\n{Start}\r\nE 1\u2028P 1")] });
        var lines = Encoding.UTF8.GetString(format.RestateHeader(format.Header(default), default, 2)).Split('\n');
        Assert.Equal(("HepMC::Version 2.06.09", Start, ""), (lines[0], lines[^2], lines[^1]));
        Assert.All(lines[1..^2], line =>
            Assert.StartsWith("HepMC::IO_GenEvent-COMMENT ", line, StringComparison.Ordinal));
        Assert.Contains("HepMC::IO_GenEvent-COMMENT source:a.csx E 1", lines);
    }

    [Fact]
    public void The_Belle_II_example_has_plain_HepMC2_with_unit_weights_in_the_frame_of_basf2()
    {
        using var scratch = new ScratchFolder();
        var script = Path.Combine(AppContext.BaseDirectory, "belle2-eemumu.csx");
        var outcome = EcsProcess.Run(scratch.Path, "run", script, "--out", ".", "--max-trials", "20000");
        Assert.True(outcome.ExitCode == 0, outcome.Errors);

        var file = scratch["eemumu.hepmc2"];
        Assert.Equal([1], Lines(file, "E ").Select(fields => Number(fields[16])).Distinct());
        var electron = Lines(file, "P 1 11 ")[0];
        Assert.Equal(0.0415, Math.Atan2(Number(electron[3]), Number(electron[5])), 1e-9);
    }

    [Theory]
    [InlineData("a.lhe", 60982)]
    [InlineData("a.hepmc", 60259)]
    public void An_unfinished_file_of_an_earlier_version_gets_the_header_that_it_has_room_for(string path, int length)
    {
        var info = Plain with { Version = "1.2.0", Sources = [("compile.csx", new string('a', 60_000) + "mpi")] };
        Assert.Equal(length, EventFormat.For(path, info).Header(default).Length);
    }
}
