namespace EcsHybrid;

/// <summary>
/// Histograms in YODA's text format: V2, which YODA 1.7 and later read, or V3, that of YODA 2. Sums are in pb and not
/// divided by the bin width. Paths follow Rivet's: /run/histogram for the nominal weight, /run/histogram[weight] for
/// the others.
/// </summary>
internal static class Yoda
{
    public const int DefaultVersion = 2, NewestVersion = 3;

    private const string CrossSectionName = "_XSEC";

    public static void Write(TextWriter file, IReadOnlyList<Result> results, int version = DefaultVersion)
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
                Write(file, paths.Dequeue(), CrossSection(view, version), version);
                foreach (var histogram in view.Histograms)
                    Write(file, paths.Dequeue(), Of(histogram, version), version);
                foreach (var histogram in view.Histograms2D)
                    Write(file, paths.Dequeue(), Of(histogram, version), version);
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

    private static Block CrossSection(Result result, int version)
    {
        (string, string)[] annotations =
            result.WeightName == Weight.Default
                ?
                [
                    ("Title", result.Name),
                    ("Settings", string.Join('\n', result.Settings.Select(s => $"{s.Key} = {s.Value}"))),
                ]
                : [("Title", result.Name)];
        var (value, error) = result.CrossSection.InPicobarns;
        return version == 2
            ? new("Scatter1D", annotations, ["# xval\txerr-\txerr+", Row(value, error, error)])
            : new(
                "Estimate0D",
                annotations,
                ["ErrorLabels: [\"stats\"]", "# value\terrDn(1)\terrUp(1)", Row(value, -error, error)]);
    }

    private static Block Of(Histogram histogram, int version)
    {
        static string Sums(Bin bin) => Row(bin.SumW, bin.SumW2, bin.SumWX, bin.SumWX2, bin.Entries);
        const string Columns = "sumw\tsumw2\tsumwx\tsumwx2\tnumEntries";
        Bin[] bins = version == 2 ? [.. histogram.Bins] : [histogram.Underflow, .. histogram.Bins, histogram.Overflow];
        return new(
            "Histo1D",
            [("Title", histogram.Title), ("XLabel", histogram.Label), Unreliable(bins.Select(bin => bin.IsReliable))],
            version == 2
                ?
                [
                    $"# ID\tID\t{Columns}",
                    $"Total\tTotal\t{Sums(histogram.Total)}",
                    $"Underflow\tUnderflow\t{Sums(histogram.Underflow)}",
                    $"Overflow\tOverflow\t{Sums(histogram.Overflow)}",
                    $"# xlow\txhigh\t{Columns}",
                    .. bins.Select(bin => $"{Row(bin.Low, bin.High)}\t{Sums(bin)}"),
                ]
                :
                [
                    Edges("A1", histogram.Axis),
                    "# sumW\tsumW2\tsumW(A1)\tsumW2(A1)\tnumEntries",
                    .. bins.Select(Sums),
                ]);
    }

    private static Block Of(Histogram2D histogram, int version)
    {
        var (reliable, rows) = version == 2 ? RowsV2(histogram) : RowsV3(histogram);
        return new(
            "Histo2D",
            [
                ("Title", histogram.Title),
                ("XLabel", histogram.XLabel),
                ("YLabel", histogram.YLabel),
                Unreliable(reliable),
            ],
            rows);
    }

    private static (IEnumerable<bool> Reliable, IEnumerable<string> Rows) RowsV2(Histogram2D histogram)
    {
        const string Columns = "sumw\tsumw2\tsumwx\tsumwx2\tsumwy\tsumwy2\tsumwxy\tnumEntries";
        var (x, y) = (histogram.XAxis.Edges, histogram.YAxis.Edges);
        var cells =
            from i in Enumerable.Range(0, x.Count - 1)
            from j in Enumerable.Range(0, y.Count - 1)
            select (Edges: Row(x[i], x[i + 1], y[j], y[j + 1]), Bin: histogram[i, j]);
        return (
            cells.Select(cell => cell.Bin.IsReliable),
            [
                $"# ID\tID\t{Columns}",
                $"Total\tTotal\t{Sums(histogram.Total)}",
                $"# xlow\txhigh\tylow\tyhigh\t{Columns}",
                .. cells.Select(cell => $"{cell.Edges}\t{Sums(cell.Bin)}"),
            ]);
    }

    /// <summary>
    /// V3 has a ring of flow bins around the grid, and x runs fastest. We keep one sum of all that is outside, which
    /// goes into the first of them so that the integral is right.
    /// </summary>
    private static (IEnumerable<bool> Reliable, IEnumerable<string> Rows) RowsV3(Histogram2D histogram)
    {
        var (x, y) = (histogram.XAxis, histogram.YAxis);
        var bins =
            from j in Enumerable.Range(-1, y.Count + 2)
            from i in Enumerable.Range(-1, x.Count + 2)
            select i >= 0 && i < x.Count && j >= 0 && j < y.Count ? histogram[i, j]
            : (i, j) == (-1, -1) ? histogram.Outside
            : null;
        return (
            bins.Select(bin => bin?.IsReliable ?? true),
            [
                Edges("A1", x),
                Edges("A2", y),
                "# sumW\tsumW2\tsumW(A1)\tsumW2(A1)\tsumW(A2)\tsumW2(A2)\tsumW(A1,A2)\tnumEntries",
                .. bins.Select(bin => bin is null ? Row(new double[8]) : Sums(bin)),
            ]);
    }

    private static string Sums(Bin2D bin) =>
        Row(bin.SumW, bin.SumW2, bin.SumWX, bin.SumWX2, bin.SumWY, bin.SumWY2, bin.SumWXY, bin.Entries);

    private static string Edges(string name, Axis axis) =>
        $"Edges({name}): [{string.Join(", ", axis.Edges.Select(Number))}]";

    /// <summary>The rows, from 0, whose errors are not reliable.</summary>
    private static (string, string) Unreliable(IEnumerable<bool> reliable) =>
        ("UnreliableBins", Job.Ranges(reliable.Index().Where(bin => !bin.Item).Select(bin => bin.Index)));

    private static void Write(TextWriter file, string path, Block block, int version)
    {
        var tag = FormattableString.Invariant($"YODA_{block.Type.ToUpperInvariant()}_V{version}");
        file.Write($"BEGIN {tag} {path}\nPath: {Quote(path)}\n");
        foreach (var (key, value) in block.Annotations)
            file.Write($"{key}: {Quote(value)}\n");
        file.Write($"Type: {block.Type}\n---\n");
        foreach (var row in block.Rows)
            file.Write($"{row}\n");
        file.Write($"END {tag}\n\n");
    }

    private static string Row(params double[] values) => string.Join('\t', values.Select(Number));

    private static string Number(double value) => value == 0 ? "0" : Digits.Of(value).Trim('+', ' ');

    private sealed record Block(string Type, (string Key, string Value)[] Annotations, IEnumerable<string> Rows);
}
