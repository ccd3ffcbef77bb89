using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using EcsHybrid.Tests.Formats;
using EcsHybrid.Tests.Support;

namespace EcsHybrid.Tests.Reports;

/// <summary>A test that is skipped where Chromium is not on the PATH.</summary>
public sealed class ChromiumFactAttribute : FactAttribute
{
    public ChromiumFactAttribute() => Skip = Program is null ? "Chromium is not installed." : null;

    public static string? Program { get; } =
        (
            from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            select Path.Combine(folder, "chromium")
        ).FirstOrDefault(File.Exists);
}

public partial class BrowserTests
{
    /// <summary>Draws every figure, uses the first as a reader would, and leaves what it saw in the page.</summary>
    private const string Probe = """
        <script>
        (async () => {
            const seen = {};
            try {
                const plots = await Promise.all(report.figures.map(report.draw));
                const count = selector => plots.map(plot => plot.querySelectorAll(selector).length);
                Object.assign(seen, {
                    titles: plots.map(plot => plot.querySelector(".gtitle").textContent),
                    errorBars: count(".errorbar"), ratioPanels: count(".subplot.xy2"), heatMaps: count(".hm image"),
                    contours: count(".contourlevel path"), scenes: count(".gl-container canvas"),
                    heading: document.querySelector("h1").textContent, images: document.images.length,
                });
                const saved = new Promise(resolve => {
                    const create = URL.createObjectURL;
                    URL.createObjectURL = blob => (resolve(blob), create(blob));
                });
                HTMLAnchorElement.prototype.click = function () { seen.file = this.download; };
                report.figures[0].querySelector("button").click();
                seen.svg = await (await saved).text();
            } catch (error) { problems.push(String(error)); }
            seen.problems = problems;
            document.documentElement.textContent = "SEEN:" + encodeURIComponent(JSON.stringify(seen)) + ":";
        })();
        </script>
        """;

    private const string Watch = """
        <script>
        const problems = [];
        window.alert = () => problems.push("a title ran as code");
        addEventListener("error", event => problems.push(event.message));
        addEventListener("securitypolicyviolation", event => problems.push("tried to load " + event.blockedURI));
        </script>
        """;

    [ChromiumFact]
    public void Chromium_draws_every_kind_of_figure_offline_and_saves_SVG()
    {
        var mass = Awkward.Result.Histogram(Awkward.Name);
        var axis = Axis.Linear(20, -2, 2);
        var page = Page.Open();
        Report.Section(Awkward.Title);
        Report.Text(Awkward.Title);
        Report.Add(new Table(Awkward.Title).Row(Awkward.Title));
        Report.Add(
            new Plot("Mass") { LogY = true }
                .Compare((mass, Awkward.Title), (mass[Weight.NoScreening], "b"))
                .Band(79, 81, "band"),
            new Plot("Map").HeatMap(axis, axis, (x, y) => x * y).Contours(axis, axis, (x, y) => x * x + y * y, [1, 2]),
            new Surface("Hill", axis, axis, (x, y) => Math.Exp(-x * x - y * y))
        );

        var seen = Open(Awkward.Written(file => HtmlReport.Write(file, Awkward.Title, [Awkward.Result], page)));

        int[] Counts(string name) => [.. seen[name]!.AsArray().Select(count => (int)count!)];
        Assert.Empty(seen["problems"]!.AsArray());
        Assert.Equal(
            ["Mass", "Map", "Hill", Awkward.Title, "../A_b", "energies", "Weights"],
            seen["titles"]!.AsArray().Select(t => (string?)t)
        );
        Assert.Equal((Awkward.Title, 0), ((string?)seen["heading"], (int)seen["images"]!));
        Assert.Equal(3 * mass.Bins.Count, Counts("errorBars")[0]);
        Assert.Equal([1, 0, 0, 1, 1, 0, 0], Counts("ratioPanels"));
        Assert.Equal([0, 1, 0, 0, 0, 1, 0], Counts("heatMaps"));
        Assert.Equal(2, Counts("contours")[1]);
        Assert.True(Counts("scenes")[2] > 0);
        Assert.Equal("Mass.svg", (string?)seen["file"]);
        Assert.Contains(XElement.Parse((string)seen["svg"]!).Descendants(), e =>
            e.Name.LocalName == "text" && e.Value == Awkward.Title
        );
    }

    private static JsonNode Open(string html)
    {
        using var scratch = new ScratchFolder();
        var page = scratch.Write(
            "report.html",
            html.Insert(html.LastIndexOf("</body>", StringComparison.Ordinal), Probe)
                .Insert(html.IndexOf("<title>", StringComparison.Ordinal), Watch)
        );
        string[] arguments =
        [
            "--headless",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--use-angle=swiftshader",
            "--enable-unsafe-swiftshader",
            $"--user-data-dir={scratch["profile"]}",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            "--virtual-time-budget=20000",
            "--dump-dom",
            new Uri(page).AbsoluteUri,
        ];
        using var browser = Process.Start(
            new ProcessStartInfo(ChromiumFactAttribute.Program!, arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        var (output, errors) = (browser.StandardOutput.ReadToEndAsync(), browser.StandardError.ReadToEndAsync());
        if (!browser.WaitForExit(TimeSpan.FromMinutes(3)))
            browser.Kill(entireProcessTree: true);
        var match = Seen().Match(output.Result);
        Assert.True(match.Success, $"The page did not finish:\n{errors.Result}");
        return JsonNode.Parse(Uri.UnescapeDataString(match.Groups[1].Value))!;
    }

    [GeneratedRegex("SEEN:(%7B[^:]*):")]
    private static partial Regex Seen();
}
