namespace EcsHybrid;

/// <summary>
/// Histograms in YODA's text format V2, which YODA 1.7 and later read. Sums are in pb and not divided by the bin width.
/// Paths follow Rivet's: /run/histogram for the nominal weight, /run/histogram[weight] for the others.
/// </summary>
internal static class Yoda
{
    private const string CrossSectionName = "_XSEC";

    public static void Write(TextWriter file, IReadOnlyList<Result> results)
    {
        file.Write($"# EcsHybrid {Product.Version}\n\n");
        foreach (var (run, result) in Names.Unique(results.Select(r => Names.Word(r.Name))).Zip(results))
        {
            var names = Names.Unique([
                CrossSectionName,
                .. result
                    .Histograms.Select(h => h.Name)
                    .Concat(result.Histograms2D.Select(h => h.Name))
                    .Select(Names.Word),
            ]);
            foreach (var (id, weight) in Names.Unique(result.WeightNames.Select(Names.Word)).Zip(result.WeightNames))
            {
                var view = result[weight];
                var paths = new Queue<string>(
                    names.Select(name => $"/{run}/{name}{(weight == Weight.Default ? "" : $"[{id}]")}")
                );
                WriteCrossSection(file, paths.Dequeue(), view);
                foreach (var histogram in view.Histograms)
                    Write(file, paths.Dequeue(), histogram);
                foreach (var histogram in view.Histograms2D)
                    Write(file, paths.Dequeue(), histogram);
            }
        }
    }

    /// <summary>
    /// A YAML string. YODA's reader acts on BEGIN and END anywhere in a line, so they are spelt with an escape.
    /// </summary>
    public static string Quote(string text) =>
        '"'
        + Markup
            .Printable(text)
            .Replace("\\", "\\\\", StringComparison.Ordinal)
            .Replace("\"", "\\\"", StringComparison.Ordinal)
            .Replace("\n", "\\n", StringComparison.Ordinal)
            .Replace("BEGIN", "\\x42EGIN", StringComparison.Ordinal)
            .Replace("END", "\\x45ND", StringComparison.Ordinal)
        + '"';

    private static void WriteCrossSection(TextWriter file, string path, Result result)
    {
        (string, string)[] settings =
            result.WeightName == Weight.Default
                ? [("Settings", string.Join('\n', result.Settings.Select(s => $"{s.Key} = {s.Value}")))]
                : [];
        var (value, error) = result.CrossSection.InPicobarns;
        Block(
            file,
            "Scatter1D",
            path,
            [("Title", result.Name), .. settings],
            ["# xval\txerr-\txerr+", Row(value, error, error)]
        );
    }

    private static void Write(TextWriter file, string path, Histogram histogram)
    {
        static string Sums(Bin bin) => Row(bin.SumW, bin.SumW2, bin.SumWX, bin.SumWX2, bin.Entries);
        const string Columns = "sumw\tsumw2\tsumwx\tsumwx2\tnumEntries";
        Block(
            file,
            "Histo1D",
            path,
            [("Title", histogram.Title), ("XLabel", histogram.Label),
                Unreliable(histogram.Bins.Select(bin => bin.IsReliable))],
            [
                $"# ID\tID\t{Columns}",
                $"Total\tTotal\t{Sums(histogram.Total)}",
                $"Underflow\tUnderflow\t{Sums(histogram.Underflow)}",
                $"Overflow\tOverflow\t{Sums(histogram.Overflow)}",
                $"# xlow\txhigh\t{Columns}",
                .. histogram.Bins.Select(bin => $"{Row(bin.Low, bin.High)}\t{Sums(bin)}"),
            ]
        );
    }

    private static void Write(TextWriter file, string path, Histogram2D histogram)
    {
        static string Sums(Bin2D bin) =>
            Row(bin.SumW, bin.SumW2, bin.SumWX, bin.SumWX2, bin.SumWY, bin.SumWY2, bin.SumWXY, bin.Entries);
        const string Columns = "sumw\tsumw2\tsumwx\tsumwx2\tsumwy\tsumwy2\tsumwxy\tnumEntries";
        var (x, y) = (histogram.XAxis.Edges, histogram.YAxis.Edges);
        Block(
            file,
            "Histo2D",
            path,
            [
                ("Title", histogram.Title),
                ("XLabel", histogram.XLabel),
                ("YLabel", histogram.YLabel),
                Unreliable(
                    from i in Enumerable.Range(0, x.Count - 1)
                    from j in Enumerable.Range(0, y.Count - 1)
                    select histogram[i, j].IsReliable),
            ],
            [
                $"# ID\tID\t{Columns}",
                $"Total\tTotal\t{Sums(histogram.Total)}",
                $"# xlow\txhigh\tylow\tyhigh\t{Columns}",
                .. from i in Enumerable.Range(0, x.Count - 1)
                from j in Enumerable.Range(0, y.Count - 1)
                select $"{Row(x[i], x[i + 1], y[j], y[j + 1])}\t{Sums(histogram[i, j])}",
            ]
        );
    }

    /// <summary>The rows, from 0, whose errors are not reliable.</summary>
    private static (string, string) Unreliable(IEnumerable<bool> reliable) =>
        ("UnreliableBins", Job.Ranges(reliable.Index().Where(bin => !bin.Item).Select(bin => bin.Index)));

    private static void Block(
        TextWriter file,
        string type,
        string path,
        (string Key, string Value)[] annotations,
        string[] rows
    )
    {
        var tag = $"YODA_{type.ToUpperInvariant()}_V2";
        file.Write($"BEGIN {tag} {path}\nPath: {Quote(path)}\n");
        foreach (var (key, value) in annotations)
            file.Write($"{key}: {Quote(value)}\n");
        file.Write($"Type: {type}\n---\n");
        foreach (var row in rows)
            file.Write($"{row}\n");
        file.Write($"END {tag}\n\n");
    }

    private static string Row(params double[] values) =>
        string.Join('\t', values.Select(value => value == 0 ? "0" : Digits.Of(value).Trim('+', ' ')));
}
