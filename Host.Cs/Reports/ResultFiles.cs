namespace EcsHybrid;

/// <summary>The files for people and other programs that go with a script's results.</summary>
internal static class ResultFiles
{
    private const string ReportName = "report.html";
    private const string YodaName = "histograms.yoda";
    private const string CsvFolder = "csv";

    /// <summary>The files and folders that <see cref="Write"/> may make.</summary>
    public static IReadOnlyList<string> Names { get; } = [ReportName, YodaName, CsvFolder];

    public static void Write(
        string folder, string title, IReadOnlyList<Result> results, Page? page, int yodaVersion = Yoda.DefaultVersion)
    {
        if (results.Count > 0)
        {
            WriteText(Path.Combine(folder, YodaName), file => Yoda.Write(file, results, yodaVersion));
            WriteCsv(Path.Combine(folder, CsvFolder), results);
        }
        if (results.Count > 0 || page is { IsEmpty: false })
            WriteText(Path.Combine(folder, ReportName), file => HtmlReport.Write(file, title, results, page));
    }

    /// <summary>UTF-8 with no byte-order mark. The file appears whole or not at all.</summary>
    public static void WriteText(string path, Action<TextWriter> write)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var draft = path + ".part";
        try
        {
            using (var file = new StreamWriter(draft))
                write(file);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static void WriteCsv(string folder, IReadOnlyList<Result> results)
    {
        const string Totals = "cross-sections.csv";
        WriteText(Path.Combine(folder, Totals), file => Csv.WriteCrossSections(file, results));
        foreach (var (run, result) in FileNames([Totals, .. results.Select(r => r.Name)]).Skip(1).Zip(results))
        {
            var names = FileNames([
                .. result.Histograms.Select(h => h.Name),
                .. result.Histograms2D.Select(h => h.Name),
            ]);
            var paths = new Queue<string>(names.Select(name => Path.Combine(folder, run, name + ".csv")));
            foreach (var histogram in result.Histograms)
                WriteText(paths.Dequeue(), file => Csv.Write(file, result, histogram));
            foreach (var histogram in result.Histograms2D)
                WriteText(paths.Dequeue(), file => Csv.Write(file, result, histogram));
        }
    }

    private static string[] FileNames(string[] names) =>
        EcsHybrid.Names.Unique(names.Select(name => EcsHybrid.Names.File(name)));
}
