using EcsHybrid.Tests.Formats;

namespace EcsHybrid.Tests.Reports;

public class TerminalTests
{
    /// <summary>The lines of a run that goes evenly from one fraction to 1, shown every 50 ms.</summary>
    private static List<string> Progress(bool isLive, double seconds, double from = 0)
    {
        var (clock, lines) = (new Clock(), new List<string>());
        using var display = new ProgressDisplay("run", isLive, clock, lines.Add);
        for (; clock.Milliseconds < 1000 * seconds; clock.Milliseconds += 50)
            display.Show("generating", from + (1 - from) * clock.Milliseconds / (1000 * seconds), () => "σ = 1");
        return lines;
    }

    [Fact]
    public void A_quick_run_shows_no_progress() => Assert.Empty(Progress(isLive: false, seconds: 4));

    [Fact]
    public void A_log_gets_plain_lines_that_grow_rare()
    {
        var lines = Progress(isLive: false, seconds: 3605);
        Assert.Equal("run: generating 0 %, 1 h 0 min left, σ = 1", lines[0]);
        Assert.InRange(lines.Count, 10, 20);
    }

    [Fact]
    public void A_resumed_run_reckons_with_its_own_pace_and_clears_its_bar()
    {
        var lines = Progress(isLive: true, seconds: 30.05, from: 0.5);
        Assert.Equal("run: generating ██████████░░░░░░░░░░ 50 %, 30 s left, σ = 1", lines[0]);
        Assert.Equal("", lines[^1]);
    }

    [Theory]
    [InlineData(30, "run: 5 %, 9 s left, 87.2 fb")]
    [InlineData(25, "5 %, 9 s left, 87.2 fb")]
    [InlineData(20, "5 %, 9 s left")]
    [InlineData(1, "")]
    public void A_narrow_terminal_loses_whole_parts_of_the_line(int width, string line) =>
        Assert.Equal(line, ProgressDisplay.Fit("run: 5 %, 9 s left, 87.2 fb", width));

    [Theory]
    [InlineData(0.2, "1 s")]
    [InlineData(200, "3 min 20 s")]
    [InlineData(3590, "1 h 0 min")]
    [InlineData(1e6, "12 days")]
    public void Times_are_short(double seconds, string text) =>
        Assert.Equal(text, Durations.Format(TimeSpan.FromSeconds(seconds)));

    [Fact]
    public void The_summary_has_the_result_its_weights_and_no_colour_unless_asked()
    {
        var result = Awkward.Result;
        var text = Summary.WithHistograms(result, default, 80);
        Assert.All(
            [
                $"σ = {result.CrossSection}",
                $"{result[Weight.NoScreening].CrossSection}",
                "Uncertainty of the method",
                $"{result.Mean("mass")}",
                "underflow",
            ],
            part => Assert.Contains(part, text, StringComparison.Ordinal)
        );
        Assert.DoesNotContain('\e', text);
        Assert.Contains('\e', Summary.Of(result, new Style(Coloured: true)));
    }

    [Theory]
    [InlineData(40)]
    [InlineData(100)]
    public void A_text_histogram_fits_the_terminal_and_peaks_at_the_W_mass(int width)
    {
        var lines = TextHistogram.Of(Awkward.Result.Histogram(Awkward.Name), default, width).Split('\n');
        var rows = lines[1..(Array.FindIndex(lines, line => line.Contains('└', StringComparison.Ordinal)) + 1)];
        Assert.All(rows, row => Assert.True(row.Length < width));
        var (left, right) = (rows[^1].IndexOf('┬'), rows[^1].Length);
        double Mass(int column) => 70 + 20.0 * (column - left) / (right - left);
        Assert.Equal((80, 82.5), (Mass(rows[0].IndexOf('█')), Mass(rows[0].LastIndexOf('█') + 1)));
    }

    [Fact]
    public void A_table_aligns_text_left_and_numbers_right() =>
        Assert.Equal(
            "name       x\na       -1.5\nlong   1E+20",
            new Table("name", "x").Row("a", -1.5).Row("long", 1e20).ToString()
        );

    private sealed class Clock : TimeProvider
    {
        public long Milliseconds { get; set; }

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => Milliseconds;
    }
}
