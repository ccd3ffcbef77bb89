using static System.FormattableString;

namespace EcsHybrid;

/// <summary>Combines the output of jobs into that of one long run. It reads one job's sums at a time.</summary>
internal static class Merge
{
    /// <summary>A job's folder, with what its event files need once its sums are added.</summary>
    private sealed record Part(string Folder, FileRecord[][] Files);

    /// <summary>Each folder is a job's, or holds job folders.</summary>
    public static IReadOnlyList<Result> Run(IEnumerable<string> folders, string outputFolder)
    {
        string[] inputs = [.. folders.SelectMany(JobFolders)];
        if (inputs.Any(input => Disk.FullPath(input) == Disk.FullPath(outputFolder)))
            throw new EcsException($"{outputFolder} is one of the folders to merge. Give --out a folder of its own.");
        (string[] finished, Job[] jobs, string[] notes) = Survey(inputs);

        StoredResult first = Read(finished[0]);
        RunRecord[] runs = first.Runs;
        var parts = new List<Part> { PartOf(finished[0], first) };
        foreach (string folder in finished.Skip(1))
        {
            StoredResult next = Read(folder);
            RequireMatch(finished[0], first, folder, next);
            runs = [.. runs.Zip(next.Runs, Add)];
            parts.Add(PartOf(folder, next));
        }

        foreach (Part part in parts)
            Array.ForEach([.. part.Files.SelectMany(files => files)], file =>
                EventFile.RequireFinished(Path.Combine(part.Folder, file.Name), file)
            );

        using var output = new OutputFolder(outputFolder);
        output.MoveEarlierAside();
        Result[] results =
        [
            .. runs.Select(
                (run, place) =>
                    new Result(
                        JoinFiles(run, place, parts, jobs.Length, output) with
                        {
                            Jobs = [.. jobs.Select(job => job.Index)],
                            Notes =
                            [
                                .. run.Notes.Where(note => !note.StartsWith(MissingJobs, StringComparison.Ordinal)),
                                .. notes,
                            ],
                        }
                    )
            ),
        ];

        // With these a resume of the script takes every run as done, and does the rest on the merged results.
        var checkpoints = new Checkpoints(output.FullPath, first.Origin);
        foreach ((int place, Result result) in results.Index())
            checkpoints.Save(place, result.Record);
        output.WriteResults(first.Origin, jobs, true, results, null);
        foreach (Result result in results)
            Terminal.Summary(result);
        foreach (string warning in results.SelectMany(result => result.Warnings).Distinct())
            Terminal.Warn(warning);
        Terminal.Note(
            $"Merged {(jobs.Length == 1 ? "job" : "jobs")} {Job.Ranges(jobs.Select(job => job.Index))} into {output.Path}."
        );
        return results;
    }

    private static string MissingJobs => "Jobs are missing from this merge: ";

    private static StoredResult Read(string folder) => ResultFile.Read(Path.Combine(folder, ResultFile.Name));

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

    /// <summary>
    /// The finished folders in the order of their jobs, so that the order of the arguments changes no bit.
    /// </summary>
    private static (string[] Finished, Job[] Jobs, string[] Notes) Survey(string[] inputs)
    {
        var owners = new SortedDictionary<int, (Job Job, string Folder)>();
        var unfinished = new List<string>();
        foreach (string folder in inputs)
        {
            StoredResult? result = File.Exists(Path.Combine(folder, ResultFile.Name)) ? Read(folder) : null;
            if (result is not { Finished: true })
            {
                unfinished.Add(folder);
                continue;
            }

            if (result.Jobs.Length == 0)
                throw new EcsException(
                    $"{folder} holds a lone run and not a job. Start the runs with --job I/N, mpirun or Slurm, "
                        + "which give each its own random numbers."
                );
            foreach (Job job in result.Jobs.Where(job => !owners.TryAdd(job.Index, (job, folder))))
                throw new EcsException(
                    Invariant(
                        $"Job {job.Index} is in both {owners[job.Index].Folder} and {folder}, and its events would count twice. Leave one out."
                    )
                );
        }

        string remedy =
            unfinished.Count == 0
                ? ""
                : $"There is no finished result in {Require.Some(unfinished, 8)}; finish a job by adding --resume to its command.";
        if (owners.Count == 0)
            throw new EcsException($"There is nothing to merge. {remedy}");
        Job[] jobs = [.. owners.Values.Select(owner => owner.Job)];
        int[] missing =
        [
            .. jobs.Select(job => (job.First, job.Count))
                .Distinct()
                .SelectMany(range => Enumerable.Range(range.First, range.Count))
                .Except(owners.Keys)
                .Order(),
        ];
        string[] notes =
            missing.Length == 0 && unfinished.Count == 0
                ? []
                :
                [
                    $"{MissingJobs}{(missing.Length == 0 ? "some" : Job.Ranges(missing))}. The result is valid, with fewer events. {remedy}".TrimEnd(),
                ];
        return ([.. owners.Values.Select(owner => owner.Folder).Distinct()], jobs, notes);
    }

    private static void RequireMatch(string firstFolder, StoredResult first, string folder, StoredResult next)
    {
        string[] changes =
        [
            .. first.Origin.Changes(next.Origin),
            .. Setting.Changes(
                [Setting.Of(first.Runs.Length, "the number of runs")],
                [Setting.Of(next.Runs.Length, "the number of runs")]
            ),
            .. first
                .Runs.Zip(next.Runs)
                .SelectMany(pair => Setting.Changes(pair.First.Plan.Identity(), pair.Second.Plan.Identity()))
                .Distinct(),
        ];
        if (changes.Length > 0)
            throw new EcsException(
                $"{firstFolder} and {folder} are not jobs of one production. They differ in: "
                    + $"{Require.Some(changes, 8)}. Merge only jobs of one script with one seed."
            );
    }

    /// <summary>Trials are independent, so the jobs' sums simply add.</summary>
    private static RunRecord Add(RunRecord sum, RunRecord next)
    {
        sum.Tally.Add(next.Tally);
        return sum with
        {
            Notes = [.. sum.Notes.Union(next.Notes)],
            Sample = (sum.Sample, next.Sample) is (SampleRecord a, SampleRecord b)
                ? a with
                {
                    Count = a.Count + b.Count,
                    Overweights = a.Overweights + b.Overweights,
                    LargestWeight = Math.Max(a.LargestWeight, b.LargestWeight),
                    HasNegativeWeights = a.HasNegativeWeights || b.HasNegativeWeights,
                }
                : null,
        };
    }

    private static RunRecord JoinFiles(RunRecord run, int place, List<Part> parts, int jobs, OutputFolder output) =>
        run.Sample is not { } sample
            ? run
            : run with
            {
                Sample = sample with
                {
                    Files =
                    [
                        .. sample.Files.Select(
                            (file, i) =>
                                EventFile.Join(
                                    output.Claim(file.Name),
                                    [
                                        .. parts.Select(part =>
                                            (Path.Combine(part.Folder, file.Name), part.Files[place][i])
                                        ),
                                    ],
                                    EventWriter.Totals(run),
                                    EventWriter.CrossSections(new Estimator(run), sample.FileWeights),
                                    jobs
                                )
                        ),
                    ],
                },
            };
}
