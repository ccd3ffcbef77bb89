using System.Buffers;
using System.Globalization;
using System.Text;
using System.Xml.Linq;
using EcsHybrid.Physics;

namespace EcsHybrid.Tests.Formats;

/// <summary>One event written out by hand. tests/interop has the HepMC3 library read real ones.</summary>
public class EventFormatTests
{
    private const string Script = "// </init>\r\nif (a < b && c) \"\\|\";\u0001";
    private static readonly EventFileTotals Totals = new(0.087, 0.001, 1, 1, false);
    private static readonly (double, double)[] CrossSections = [(0.087, 0.001), (0.082, 0.002)];

    /// <summary>e⁻ ν̄ u d̄ and a photon, with a W⁺ that decays to the quarks.</summary>
    private static readonly EventRecord Record = new(
        [
            new(95, 0, 0, 95),
            new(95, 0, 0, -95),
            new(50, 0, 0, 50),
            new(40, 0, 0, -40),
            new(45, 45, 0, 0),
            new(45, -45, 0, 0),
            new(10, 0, 0, -10),
        ],
        [11, -12, 2, -1],
        new EventDetails([-1, 1, -1, 1, -1, 1], [0, 0, 0, 0, 501, 501], [new Resonance(24, 0b110000)], [0], 90, []),
        7,
        1L << 40,
        [2, 3]
    );

    private static EventFormat Format(string path, double spread = 0) =>
        EventFormat.For(
            path,
            new(
                new BeamSetup(96, 94, spread, spread, 0),
                0,
                (-0.8, 0.3),
                Weighted: true,
                ["Default", "a \"b\""],
                [("Seed", "1"), ("Cut \"<1>\"", "a\n</header>")],
                [("/home/me/a.csx", Script)],
                1 / 132.0,
                0.118
            )
        );

    private static byte[] Bytes(EventFormat format)
    {
        var buffer = new ArrayBufferWriter<byte>();
        format.Write(Record, CrossSections, buffer);
        format.Write(Record, CrossSections, buffer);
        return buffer.WrittenSpan.ToArray();
    }

    private static string Text(ReadOnlySpan<byte> bytes) => Encoding.UTF8.GetString(bytes);

    /// <summary>The lines, with each number in its shortest form.</summary>
    private static string[] Lines(string text) =>
        [
            .. text.Trim()
                .Split('\n')
                .Select(line =>
                    string.Join(
                        ' ',
                        line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                            .Select(word =>
                                double.TryParse(word, CultureInfo.InvariantCulture, out var x)
                                    ? x.ToString(CultureInfo.InvariantCulture)
                                    : word
                            )
                    )
                ),
        ];

    private static XElement Lhef(byte[] header, byte[] events) =>
        XElement.Parse(Text([.. header, .. events, .. Format("a.lhe").Footer]));

    [Fact]
    public void A_Les_Houches_event_has_its_mothers_colours_and_helicities()
    {
        var format = Format("a.lhe");
        var first = Lhef(format.Header(Totals), Bytes(format)).Element("event")!;
        var lines = Lines(first.Nodes().OfType<XText>().First().Value);
        Assert.StartsWith("8 1 2 90 ", lines[0], StringComparison.Ordinal);
        Assert.Equal(
            [
                "11 -1 0 0 0 0 0 0 95 95 0 0 -1",
                "-11 -1 0 0 0 0 0 0 -95 95 0 0 1",
                "24 2 1 2 0 0 0 0 0 90 90 0 9",
                "11 1 1 2 0 0 0 0 50 50 0 0 -1",
                "-12 1 1 2 0 0 0 0 -40 40 0 0 1",
                "2 1 3 3 501 0 45 0 0 45 0 0 -1",
                "-1 1 3 3 0 501 -45 0 0 45 0 0 1",
                "22 1 1 2 0 0 0 0 -10 10 0 0 9",
                "# event 7 replay 1099511627776",
            ],
            lines[1..]
        );
        Assert.Equal(3, (double)first.Descendants("wgt").Single(w => (string?)w.Attribute("id") == "1_a__b_"));
    }

    [Fact]
    public void A_Les_Houches_header_keeps_the_script_and_settings_as_text()
    {
        var bytes = Format("a.lhe").Header(Totals);
        var file = Lhef(bytes, []);
        Assert.StartsWith("<LesHouchesEvents version=\"3.0\">\n", Text(bytes), StringComparison.Ordinal);
        Assert.Equal("// </init>\nif (a < b && c) \"\\|\";\uFFFD", file.Descendants("source").Single().Value.Trim());
        Assert.Equal(
            ("Cut \"<1>\"", "a\n</header>"),
            file.Descendants("setting").Select(s => (s.Attribute("name")!.Value, s.Value)).Last()
        );
        Assert.DoesNotContain("/home", Text(bytes), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a.lhe")]
    [InlineData("a.hepmc")]
    [InlineData("a.hepmc2")]
    public void A_header_can_be_overwritten_in_place(string path) =>
        Assert.Equal(
            Format(path).Header(default).Length,
            Format(path).Header(new(-1e12, 1e-120, int.MaxValue, 3e7, true)).Length
        );

    [Fact]
    public void A_merged_header_has_the_new_totals_and_the_old_beams()
    {
        var merged = EventFormat
            .For("a.lhe", null)
            .RestateHeader(Format("a.lhe").Header(Totals), new(5, 0.5, 40, 6, true), jobs: 4);
        var init = Lhef(merged, []).Element("init")!;
        Assert.Equal(["11 -11 96 94 0 0 0 0 -4 1", "5 0.5 6 1"], Lines(init.Nodes().OfType<XText>().First().Value));
        Assert.Equal(40, (int)init.Element("xsecinfo")!.Attribute("neve")!);
        Assert.Contains("4 jobs", Text(merged), StringComparison.Ordinal);
    }

    [Fact]
    public void With_a_spread_nominal_beams_lead_to_the_events_own()
    {
        var lines = Lines(Text(Bytes(Format("a.hepmc", spread: 0.01))));
        var first = lines[..(lines.Length / 2)];
        Assert.Equal(
            [
                "E 7 4 10",
                "P 1 0 11 0 0 96 96 0 4",
                "P 2 0 -11 0 0 -94 94 0 4",
                "V -1 0 [1]",
                "P 3 -1 11 0 0 95 95 0 21",
                "V -2 0 [2]",
                "P 4 -2 -11 0 0 -95 95 0 21",
                "V -3 0 [3,4]",
                "P 5 -3 24 0 0 0 90 90 22",
                "V -4 0 [5]",
                "P 6 -3 11 0 0 50 50 0 1",
                "P 7 -3 -12 0 0 -40 40 0 1",
                "P 8 -4 2 45 0 0 45 0 1",
                "P 9 -4 -1 -45 0 0 45 0 1",
                "P 10 -3 22 0 0 -10 10 0 1",
            ],
            first.Where(line => line[0] is 'E' or 'P' or 'V')
        );
        Assert.Equal(
            [
                "A 3 helicity -1", "A 4 helicity 1", "A 6 helicity -1", "A 7 helicity 1",
                "A 8 helicity -1", "A 8 flow1 501", "A 9 helicity 1", "A 9 flow2 501",
            ],
            first.Where(line => line is ['A', ' ', not '0', ..])
        );
    }

    [Fact]
    public void In_HepMC2_only_final_particles_have_a_status_that_basf2_simulates()
    {
        var lines = Lines(Text(Bytes(Format("a.hepmc2", spread: 0.01))));
        var first = lines[..(lines.Length / 2)];
        Assert.EndsWith(" 1 -3 4 1 2 3 0 1099 511627776 2 2 3", first[0], StringComparison.Ordinal);
        Assert.Equal(
            [
                "N 2 \"Default\" \"a__b_\"",
                "U GEV MM",
                "C 0.087 0.001",
                "V -1 0 0 0 0 0 1 1 0",
                "P 1 11 0 0 96 96 0 4 0 0 -1 0",
                "P 3 11 0 0 95 95 0 21 π 0 -3 0",
                "V -2 0 0 0 0 0 1 1 0",
                "P 2 -11 0 0 -94 94 0 4 0 0 -2 0",
                "P 4 -11 0 0 -95 95 0 21 π 0 -3 0",
                "V -3 0 0 0 0 0 0 4 0",
                "P 5 24 0 0 0 90 90 22 0 0 -4 0",
                "P 6 11 0 0 50 50 0 1 π 0 0 0",
                "P 7 -12 0 0 -40 40 0 1 π 0 0 0",
                "P 10 22 0 0 -10 10 0 1 0 0 0 0",
                "V -4 0 0 0 0 0 0 2 0",
                "P 8 2 45 0 0 45 0 1 π/2 π 0 1 1 501",
                "P 9 -1 -45 0 0 45 0 1 π/2 π 0 1 2 501",
            ],
            first[1..].Select(line => line
                .Replace("3.141592653589793", "π", StringComparison.Ordinal)
                .Replace("1.5707963267948966", "π/2", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void Only_the_last_cross_section_is_restated()
    {
        var events = Bytes(Format("a.hepmc"));
        var expected = Lines(Text(events));
        expected[Array.LastIndexOf(expected, "A 0 GenCrossSection 0.087 0.001 -1 -1 0.082 0.002")] =
            "A 0 GenCrossSection 1 2 -1 -1 -3 4";
        EventFormat.For("a.hepmc", null).RestateCrossSections(events, [(1, 2), (-3, 4)]);
        Assert.Equal(expected, Lines(Text(events)));
    }

    [Fact]
    public void A_HepMC_header_has_one_line_for_each_attribute()
    {
        var lines = Text(Format("a.hepmc").Header(Totals)).TrimEnd().Split('\n');
        Assert.Equal("HHWTAAAA", string.Concat(lines.Select(line => line[0])));
        Assert.Equal("W Default\\|a__b_", lines[2]);
        Assert.Equal("A source:a.csx // </init>\\|if (a < b && c) \"\\\\|\";\uFFFD", lines[^2]);
    }

    [Theory]
    [InlineData("events.root")]
    [InlineData("events.gz")]
    [InlineData("lhe")]
    public void A_name_that_gives_no_format_is_refused(string path) =>
        Assert.Contains(
            ".hepmc",
            Assert.Throws<EcsException>(() => EventFormat.Check(path)).Message,
            StringComparison.Ordinal
        );
}
