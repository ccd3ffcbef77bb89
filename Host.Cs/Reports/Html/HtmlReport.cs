using System.Reflection;
using System.Text;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// One page that holds all it needs, plotly.js included. It has no date, so equal results give equal bytes.
/// </summary>
internal static class HtmlReport
{
    /// <summary>With more runs than this, each starts folded.</summary>
    private const int MostOpenRuns = 3;

    /// <summary>The page may load nothing. WebGL surfaces compile their shaders with eval.</summary>
    private const string Policy =
        "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:";

    public static void Write(TextWriter file, string title, IReadOnlyList<Result> results, Page? page)
    {
        var contents = new StringBuilder();
        var body = new StringBuilder();
        var sections = 0;
        void Section(string heading)
        {
            contents.Append(Invariant($"<a href=\"#section-{++sections}\">{Labels.Html(heading)}</a>\n"));
            body.Append(Invariant($"<h2 id=\"section-{sections}\">{Labels.Html(heading)}</h2>\n"));
        }

        if (results.Any(result => result.Warnings.Count > 0))
        {
            Section("Warnings");
            foreach (var result in results)
                body.AppendJoin(
                    "",
                    result.Warnings.Select(w =>
                        $"<p class=\"warning\"><b>{Markup.Text(result.Name)}:</b> {Markup.Text(w)}</p>\n"
                    )
                );
        }
        foreach (var (section, html) in page?.Blocks ?? [])
        {
            if (section is not null)
                Section(section);
            body.Append(html());
        }
        if (results.Count > 0)
            Section(results.Count == 1 ? "Result" : "Runs");
        foreach (var (index, result) in results.Index())
        {
            var isOpen = results.Count <= MostOpenRuns;
            if (isOpen)
                contents.Append(
                    Invariant($"<a class=\"run\" href=\"#run-{index + 1}\">{Markup.Text(result.Name)}</a>\n")
                );
            body.Append(RunSection.Of(result, Invariant($"run-{index + 1}"), isOpen));
        }

        file.Write(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <meta name="generator" content="EcsHybrid {Product.Version}">
            <title>{Markup.Line(title)} · EcsHybrid</title>
            <style>
            {Resource(typeof(HtmlReport).Assembly, "report.css")}</style>
            </head>
            <body>
            <nav><p class="product">EcsHybrid <span>{Product.Version}</span></p>
            {contents}</nav>
            <main>
            <h1>{Markup.Text(title)}</h1>
            <noscript><p class="warning">The plots need JavaScript.</p></noscript>
            {body}</main>

            """
        );
        var plotly = Assembly.Load("Plotly.NET");
        file.Write(
            $"<script>\n/*\n{Resource(plotly, ".min.js.LICENSE.txt").Replace("*/", "", StringComparison.Ordinal)}*/\n"
        );
        file.Write(Resource(plotly, ".min.js"));
        file.Write(
            $"</script>\n<script>\n{Resource(typeof(HtmlReport).Assembly, "report.js")}</script>\n</body>\n</html>\n"
        );
    }

    /// <summary>Each figure carries its description as JSON, which report.js draws when it comes into view.</summary>
    public static string Figures(IEnumerable<Figure> figures) =>
        "<div class=\"figures\">\n"
        + string.Concat(
            figures.Select(figure =>
                $"<figure data-name=\"{Names.File(Labels.Plain(figure.Title))}\"><div class=\"plot\" role=\"img\" aria-label=\"{Markup.Line(Labels.Plain(figure.Title))}\"></div>"
                + "<button type=\"button\">Save SVG</button>"
                + $"<script type=\"application/json\">{figure.ToPlotly().ToJsonString()}</script></figure>\n"
            )
        )
        + "</div>\n";

    private static string Resource(Assembly assembly, string ending)
    {
        var name = assembly.GetManifestResourceNames().Single(name => name.EndsWith(ending, StringComparison.Ordinal));
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
