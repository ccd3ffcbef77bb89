namespace EcsHybrid;

/// <summary>
/// Adds a script's own sections, text, tables and figures to the page that <c>ecs run</c> writes. They stand in the
/// order of the calls, before the details of each run. Text is always shown as text, never as HTML.
/// </summary>
public static class Report
{
    /// <summary>Starts a section, which the table of contents lists.</summary>
    public static void Section(string title) => Page.Current.AddSection(Require.Given(title));

    /// <summary>
    /// Adds a paragraph. <c>_{…}</c> and <c>^{…}</c> make subscripts and superscripts, as in a figure's labels.
    /// </summary>
    public static void Text(string text)
    {
        var html = $"<p>{Labels.Html(Require.Given(text))}</p>\n";
        Page.Current.Add(() => html);
    }

    /// <summary>Adds a table, with all the rows that it has when the script ends.</summary>
    public static void Add(Table table) => Page.Current.Add(Require.Given(table).ToHtml);

    /// <summary>Adds figures, side by side.</summary>
    public static void Add(params IEnumerable<Figure> figures)
    {
        Figure[] row = [.. Require.Given(figures).Select(figure => Require.Given(figure))];
        foreach (var figure in row)
            figure.Check();
        Page.Current.Add(() => HtmlReport.Figures(row));
    }

    /// <summary>
    /// Writes a page now, with what has been added so far and these results. It is for the prompt and for programs of
    /// your own: <c>ecs run</c> writes report.html by itself.
    /// </summary>
    public static void Save(string path, params IEnumerable<Result> results)
    {
        Result[] all = [.. Require.Given(results).Select(result => Require.Given(result))];
        if (Path.GetExtension(Require.Given(path)).ToUpperInvariant() is not (".HTML" or ".HTM"))
            throw new EcsException(
                $"A report is a web page, so '{path}' must end in .html. Each plot on it has a button that saves it as SVG."
            );
        try
        {
            ResultFiles.WriteText(path, file =>
                HtmlReport.Write(file, Path.GetFileNameWithoutExtension(path), all, Page.Current)
            );
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new EcsException($"Cannot write the report '{path}': {e.Message} Choose another path.");
        }
    }
}
