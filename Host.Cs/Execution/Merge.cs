namespace EcsHybrid;

/// <summary>Combines the output of jobs or seeds into that of one long run. It reads one's sums at a time.</summary>
internal static class Merge
{
    /// <summary>A job's folder, with what its event files need once its sums are added.</summary>
    private sealed record Part(string Folder, FileRecord[][] Files);

    /// <summary>Each folder is a job's or a lone run's, or holds job folders.</summary>
    public static IReadOnlyList<Result> Run(IEnumerable<string> folders, string outputFolder, int? yodaVersion = null)
    {
        string[] inputs = [.. folders.SelectMany(JobFolders)];
        if (inputs.Any(input => Disk.FullPath(input) == Disk.FullPath(outputFolder)))
            throw new EcsException($"{outputFolder} is one of the folders to merge. Give --out a folder of its own.");
        var found = new MergeInputs(inputs);

        StoredResult first = MergeInputs.Read(found.Finished[0]);
        RunRecord[] runs = first.Runs;
        var parts = new List<Part> { PartOf(found.Finished[0], first) };
        foreach (string folder in found.Finished.Skip(1))
        {
            StoredResult next = MergeInputs.Read(folder);
            MergeInputs.RequireMatch(found.Finished[0], first, folder, next);
            runs = [.. runs.Zip(next.Runs, Add)];
            parts.Add(PartOf(folder, next));
        }

        foreach (Part part in parts)
            Array.ForEach([.. part.Files.SelectMany(files => files)], file =>
                EventFile.RequireFinished(Path.Combine(part.Folder, file.Name), file)
            );
        if (runs.Any(run => run.Sample is { Count: > int.MaxValue, Files.Length: > 0 }))
            throw new EcsException("The merged events need numbers beyond 32 bits, which readers refuse. Merge fewer.");

        using var output = new OutputFolder(outputFolder, yodaVersion);
        output.MoveEarlierAside();
        Result[] results =
        [
            .. runs.Select((run, runIndex) => new Result(
                JoinFiles(run, runIndex, parts, output) with
                {
                    Jobs = [.. found.Jobs.Select(job => job.Index).Distinct()],
                    Merged = run.Seeds().Length == 1 ? null : run.Streams(),
                    Notes = [.. run.Notes.Where(note => !MergeInputs.IsOwnNote(note)), .. found.Notes],
                })),
        ];

        // With these a resume of the script takes every run as done, and does the rest on the merged results.
        var checkpoints = new Checkpoints(output.FullPath, first.Origin);
        foreach ((int runIndex, Result result) in results.Index())
            checkpoints.Save(runIndex, result.Record);
        output.WriteResults(first.Origin, found.Jobs, true, results, null);
        foreach (Result result in results)
            Summary.Print(result);
        foreach (string warning in results.SelectMany(result => result.Warnings).Distinct())
            Terminal.Warn(warning);
        IEnumerable<string> what = results.Take(1).SelectMany(result => result.Record.DescribeStreams())
            .Select(s => $"{s.Key.ToLowerInvariant()} {s.Value} ");
        Terminal.Note($"Merged {string.Join("and ", what)}into {output.Path}.");
        return results;
    }

    private static Part PartOf(string folder, StoredResult result) =>
        new(folder, [.. result.Runs.Select(run => run.Sample?.Files ?? [])]);

    private static string[] JobFolders(string folder)
    {
        if (!Directory.Exists(folder))
            throw new EcsException(
                $"There is no folder {folder}. Name the output folders of the jobs, or the one that holds them."
            );
        string[] inside = Disk.Reading(folder, () => Directory.GetDirectories(folder, "job-*"));
        return inside.Length > 0 ? [.. inside.Order(StringComparer.Ordinal)] : [folder];
    }

    /// <summary>Trials are independent, so the jobs' sums simply add.</summary>
    private static RunRecord Add(RunRecord sum, RunRecord next)
    {
        double above = Overweight(sum) + Overweight(next);
        sum.Tally.Add(next.Tally);
        RunRecord both = sum with
        {
            Notes = [.. sum.Notes.Union(next.Notes)
                .Union(sum.Plan.Seed() == next.Plan.Seed() && sum.Adaptation != next.Adaptation ? [OtherSampler] : [])],
            Merged = [.. sum.Streams(), .. next.Streams()],
            Misses = null,
        };
        if ((sum.Sample, next.Sample) is not (SampleRecord a, SampleRecord b))
            return both;
        both = both with
        {
            Sample = a with
            {
                Count = a.Count + b.Count,
                Overweights = a.Overweights + b.Overweights,
                LargestWeight = Math.Max(a.LargestWeight, b.LargestWeight),
                HasNegativeWeights = a.HasNegativeWeights || b.HasNegativeWeights,
                Strings = (a.Strings, b.Strings) is ({ } one, { } other)
                    ? new(one.Light + other.Light, one.Total + other.Total)
                    : null,
            },
        };

        // Another seed has a ceiling of its own, which the sums do not show.
        return a.Ceiling == b.Ceiling
            ? both
            : both with
            {
                Sample = both.Sample with { Pilot = a.Pilot with { Above = a.Pilot.Above + above - Overweight(both) } },
            };
    }

    private static string OtherSampler =>
        "Jobs of one seed adapted differently. Either they ran on different kinds of CPU, which does no harm, or a cut "
        + "differs between them through a file or the environment.";

    private static double Overweight(RunRecord run) =>
        run.Sample is null ? 0 : WeightSpectrum.Over(run.Tally.Spectrum, run.Sample.Ceiling).Above;

    private static RunRecord JoinFiles(RunRecord run, int runIndex, List<Part> parts, OutputFolder output)
    {
        return run.Sample is { } sample
            ? run with { Sample = sample with { Files = [.. sample.Files.Select(Join)] } }
            : run;

        FileRecord Join(FileRecord file, int i) =>
            EventFile.Join(
                output.Claim(file.Name),
                [.. parts.Select(part => (Path.Combine(part.Folder, file.Name), part.Files[runIndex][i]))],
                EventWriter.Totals(run),
                EventWriter.CrossSections(new Estimator(run), run.Sample!.FileWeights),
                run.Streams().Length,
                renumbers: run.Seeds().Length > 1);
    }
}
