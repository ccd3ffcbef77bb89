using System.Globalization;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// One of several processes that run the same script. Its index alone picks its random numbers, so a job that is
/// submitted again by itself gives what it would have given.
/// </summary>
/// <param name="Index">This job.</param>
/// <param name="Count">How many there are, with those that a step leaves out.</param>
/// <param name="First">The lowest index; not 0 for a Slurm array that starts elsewhere.</param>
/// <param name="Step">From one task of a Slurm array to the next.</param>
/// <param name="Ranks">The jobs in each task of an array with a step.</param>
internal sealed record Job(int Index, int Count, int First = 0, int Step = 1, int Ranks = 1)
{
    /// <summary>
    /// The variables for a process's rank and for the number of ranks: OpenMPI's, those of MPICH's Hydra, and srun's.
    /// Hydra with -pmi-port gives no number. srun comes last, since the others use it to start one helper on each node.
    /// </summary>
    private static readonly (string Rank, string? Size)[] Launchers =
    [
        ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
        ("PMI_RANK", "PMI_SIZE"),
        ("PMI_ID", null),
        ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS"),
    ];

    public string Folder() => Invariant($"job-{Index}");

    public bool IsValid() =>
        First >= 0
        && Index >= First
        && Index - First < Count
        && (long)First + Count <= Limits.Jobs
        && Math.Min(Step, Ranks) >= 1;

    /// <summary>The indices of all jobs that were started with this one, as far as it knows.</summary>
    public IEnumerable<int> All() => Enumerable.Range(First, Count).Where(job => (job - First) / Ranks % Step == 0);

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
        (string? rankName, string? sizeName) =
            Launchers.FirstOrDefault(names => Has(names.Rank) && Has(names.Size ?? "PMI_PORT"));
        bool inArray = Has("SLURM_ARRAY_TASK_ID"),
            sizeUnknown = rankName is not null && sizeName is null;
        if (inArray && sizeUnknown)
            throw new EcsException(
                "mpiexec -pmi-port does not say how many ranks it starts, so the tasks of a Slurm array would share "
                    + "their jobs. Leave out -pmi-port, or name the job with --job I/N."
            );

        // Where the number of ranks is unknown, the lower ones at least exist.
        long rank = rankName is null ? 0 : Read(rankName),
            ranks = sizeName is null ? rank + 1 : Read(sizeName);
        if (!inArray && !sizeUnknown && ranks == 1)
            return null;
        (long task, long first, long last) = inArray
            ? (Read("SLURM_ARRAY_TASK_ID"), Read("SLURM_ARRAY_TASK_MIN"), Read("SLURM_ARRAY_TASK_MAX"))
            : (0, 0, 0);
        if (rank >= ranks || task < first || task > last || (last + 1) * ranks > Limits.Jobs)
            throw new EcsException(
                Invariant($"The environment names rank {rank} of {ranks} in task {task} of {first} to {last}, which ")
                    + Invariant($"is none of at most {Limits.Jobs} jobs. Name the job with --job I/N."));

        // Of a list such as 1,5,6 Slurm gives only the ends and the count, so a task knows of no other.
        long step = Math.Max(1, OfArray("SLURM_ARRAY_TASK_STEP") ?? 1),
            tasks = (last - first) / step + 1;
        if ((task - first) % step != 0 || (OfArray("SLURM_ARRAY_TASK_COUNT") ?? tasks) != tasks)
            (first, last, step) = (task, task, 1);
        var job = new Job((int)(task * ranks + rank), (int)((last - first + 1) * ranks), (int)(first * ranks));
        return step == 1 ? job : job with { Step = (int)step, Ranks = (int)ranks };

        bool Has(string name) => !string.IsNullOrEmpty(variable(name));

        long? OfArray(string name) => inArray && Has(name) ? Read(name) : null;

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
