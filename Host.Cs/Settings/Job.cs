using System.Globalization;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// One of several processes that run the same script. Its index alone picks its random numbers, so a job that is
/// submitted again by itself gives what it would have given.
/// </summary>
/// <param name="Index">This job.</param>
/// <param name="Count">How many there are.</param>
/// <param name="First">The lowest index; not 0 for a Slurm array that starts elsewhere.</param>
internal sealed record Job(int Index, int Count, int First = 0)
{
    /// <summary>
    /// The variables for a process's rank and for the number of ranks: OpenMPI's, MPICH's and srun's.
    /// </summary>
    private static readonly (string Rank, string Size)[] Launchers =
    [
        ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
        ("PMI_RANK", "PMI_SIZE"),
        ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS"),
    ];

    public string Folder() => Invariant($"job-{Index}");

    public bool IsValid() =>
        First >= 0 && Count >= 1 && Index >= First && Index - First < Count && (long)First + Count <= Limits.Jobs;

    public static Job Parse(string text) =>
        text.Split('/') is [string index, string count]
        && Number(index) is int i
        && Number(count) is int n
        && new Job(i, n) is var job
        && job.IsValid()
            ? job
            : throw new EcsException(
                Invariant(
                    $"'{Require.Shorten(text)}' names no job. Write I/N with I from 0 to N − 1, so 0/4 to 3/4 for four jobs. N is at most {Limits.Jobs}."
                ));

    /// <summary>
    /// The job that mpirun, srun or a Slurm array has started; null for a lone process. Ranks within an array's task
    /// multiply.
    /// </summary>
    public static Job? FromEnvironment(Func<string, string?>? variable = null)
    {
        variable ??= Environment.GetEnvironmentVariable;
        (string? rankName, string? sizeName) = Launchers.FirstOrDefault(names => Has(names.Rank) && Has(names.Size));
        (long rank, long ranks) = rankName is null ? (0, 1) : (Read(rankName), Read(sizeName));
        bool inArray = Has("SLURM_ARRAY_TASK_ID");
        if (!inArray && ranks == 1)
            return null;
        (long task, long first, long last) = inArray
            ? (Read("SLURM_ARRAY_TASK_ID"), Read("SLURM_ARRAY_TASK_MIN"), Read("SLURM_ARRAY_TASK_MAX"))
            : (0, 0, 0);
        return rank < ranks && first <= task && task <= last && (last + 1) * ranks <= Limits.Jobs
            ? new Job((int)(task * ranks + rank), (int)((last - first + 1) * ranks), (int)(first * ranks))
            : throw new EcsException(
                Invariant(
                    $"The environment names rank {rank} of {ranks} in task {task} of {first} to {last}, which is none of at most {Limits.Jobs} jobs. Name the job with --job I/N."
                ));

        bool Has(string name) => !string.IsNullOrEmpty(variable(name));

        long Read(string name) =>
            Number(variable(name))
            ?? throw new EcsException(
                $"The environment variable {name} is '{variable(name)}', which is no whole number. Name the job "
                    + "with --job I/N."
            );
    }

    /// <summary>Rising indices in short, such as "0-3, 7".</summary>
    public static string Ranges(IEnumerable<int> indices) =>
        string.Join(
            ", ",
            indices
                .Select((index, place) => (index, place))
                .GroupBy(pair => pair.index - pair.place, pair => pair.index)
                .Select(range =>
                    range.Count() == 1 ? Invariant($"{range.First()}") : Invariant($"{range.First()}-{range.Last()}")));

    private static int? Number(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
}
