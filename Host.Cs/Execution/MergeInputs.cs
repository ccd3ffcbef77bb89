using static System.FormattableString;

namespace EcsHybrid;

/// <summary>What some folders hold for a merge, and whether it belongs together.</summary>
internal sealed class MergeInputs
{
    private const string MissingJobs = "Jobs are missing from this merge: ";

    public MergeInputs(string[] folders)
    {
        var owners = new Dictionary<(int Run, TrialStream Stream), string>();
        var finished = new List<(string Folder, Job[] Jobs, TrialStream[] Streams)>();
        var unfinished = new List<string>();
        foreach (string folder in folders)
        {
            StoredResult? result = File.Exists(Path.Combine(folder, ResultFile.Name)) ? Read(folder) : null;
            if (result is not { Finished: true })
            {
                unfinished.Add(folder);
                continue;
            }

            if (result.Runs.Length == 0)
                throw new EcsException($"{folder} holds no run, so there is nothing in it to merge.");
            foreach ((int runIndex, RunRecord run) in result.Runs.Index())
            {
                foreach (TrialStream stream in run.Streams().Where(s => !owners.TryAdd((runIndex, s), folder)))
                    throw Twice(run, stream, owners[(runIndex, stream)], folder);
            }

            finished.Add((folder, result.Jobs, result.Runs[0].Streams()));
        }

        string remedy =
            unfinished.Count == 0
                ? ""
                : $"There is no finished result in {Require.Some(unfinished, 8)}; finish a job by adding --resume to its command.";
        if (finished.Count == 0)
            throw new EcsException($"There is nothing to merge. {remedy}");
        Finished =
        [
            .. finished
                .OrderBy(part => part.Streams[0].Seed.Length)
                .ThenBy(part => part.Streams[0].Seed, StringComparer.Ordinal)
                .ThenBy(part => part.Streams[0].Job)
                .Select(part => part.Folder),
        ];
        Jobs =
        [
            .. finished
                .SelectMany(part => part.Jobs)
                .Distinct()
                .OrderBy(job => (job.Index, job.First, job.Count, job.Step, job.Ranks)),
        ];
        int[] missing =
        [
            .. finished
                .SelectMany(part => part.Streams.SelectMany(stream =>
                    part.Jobs.Where(job => job.Index == stream.Job)
                        .Select(job => (stream.Seed, First: job with { Index = job.First }))))
                .Distinct()
                .SelectMany(launch => launch.First.All().Where(job => !owners.ContainsKey((0, new(launch.Seed, job)))))
                .Distinct()
                .Order(),
        ];
        string which = missing.Length == 0 ? "some" : Job.Ranges(missing);
        Notes =
            missing.Length == 0 && unfinished.Count == 0
                ? []
                : [$"{MissingJobs}{which}. The result is valid, with fewer events. {remedy}".TrimEnd()];
    }

    /// <summary>By seed and job, so that the order of the arguments changes no bit.</summary>
    public string[] Finished { get; }

    public Job[] Jobs { get; }

    /// <summary>The warning about missing jobs, if any are.</summary>
    public string[] Notes { get; }

    /// <summary>Whether a warning is one of an earlier merge's <see cref="Notes"/>.</summary>
    public static bool IsOwnNote(string note) => note.StartsWith(MissingJobs, StringComparison.Ordinal);

    public static StoredResult Read(string folder) => ResultFile.Read(Path.Combine(folder, ResultFile.Name));

    /// <summary>
    /// A seed may come from the arguments and stand in a run's name, so with other seeds those may differ: the
    /// settings and the lambdas' fingerprints show whether anything else does. The first release has no fingerprints.
    /// </summary>
    public static void RequireMatch(string firstFolder, StoredResult first, string folder, StoredResult next)
    {
        (RunRecord First, RunRecord Next)[] pairs = [.. first.Runs.Zip(next.Runs)];
        bool reseeded = pairs.Any(pair => pair.First.Plan.Seed() != pair.Next.Plan.Seed());
        bool Counts(Setting setting) => !reseeded || setting.Key is not (SettingKeys.Seed or SettingKeys.Name);
        string[] changes =
        [
            .. !reseeded ? first.Origin.Changes(next.Origin)
                : pairs[0].First.Lambdas is null ? (first.Origin with { Seed = next.Origin.Seed }).Changes(next.Origin)
                : first.Origin.ChangesBesideSeeds(next.Origin),
            .. Setting.Changes(
                [Setting.Of(first.Runs.Length, "the number of runs")],
                [Setting.Of(next.Runs.Length, "the number of runs")]
            ),
            .. pairs
                .SelectMany(pair =>
                    Setting.Changes(pair.First.Plan.Identity().Where(Counts), pair.Next.Plan.Identity().Where(Counts)))
                .Distinct(),
        ];
        if (changes.Length == 0)
            changes = [.. pairs.SelectMany(pair =>
                LambdaFingerprints.Changes(pair.First.Plan, pair.First.Lambdas, pair.Next.Lambdas))];
        if (changes.Length > 0)
            throw new EcsException(
                $"{firstFolder} and {folder} are not jobs of one production. They differ in: "
                    + $"{Require.Some(changes, 8)}. Merge only runs of one script that differ in their job or seed "
                    + "alone, and not through a file or the environment."
            );
    }

    private static EcsException Twice(RunRecord run, TrialStream stream, string first, string second) =>
        new(
            run.Jobs.Length > 0
                ? Invariant($"Job {stream.Job} is in both {first} and {second}, and its events would count twice. Leave one out.")
                : $"'{run.Plan.Name}' has the seed {stream.Seed} in both {first} and {second}, and its events would count "
                    + "twice. Give each run a --seed of its own, or start them with --job I/N, mpirun or Slurm.");
}
