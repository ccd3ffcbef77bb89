using System.Diagnostics;
using EcsHybrid.Tests.Support;

namespace EcsHybrid.Tests.Execution;

/// <summary>scripts/cluster/slurm.sh, with a stand-in for sbatch that runs each task at once.</summary>
public sealed class SlurmTests : IDisposable
{
    private const string Script = "it's a $job.csx";

    /// <summary>As under --export=NONE: a task gets Slurm's variables, and none of the submitter's.</summary>
    private const string Sbatch = """
        #!/bin/sh
        tasks=
        for word; do
            case $word in --array=*) tasks=${word#*=} ;; esac
        done
        [ -n "$tasks" ] || exec env -i /bin/sh -c "{ $word; } >&2"
        range=${tasks%:*} step=1
        case $tasks in *:*) step=${tasks#*:} ;; esac
        for task in $(seq "${range%-*}" "$step" "${range#*-}"); do
            env -i SLURM_ARRAY_TASK_ID="$task" SLURM_ARRAY_TASK_MIN="${range%-*}" SLURM_ARRAY_TASK_MAX="${range#*-}" \
                SLURM_ARRAY_TASK_STEP="$step" /bin/sh -c "$word" >&2 || exit
        done
        echo "41;cluster"
        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [NeedsFact("sh")]
    public void An_array_with_a_step_runs_and_merges_without_the_submitters_variables()
    {
        var (code, errors) = Submit(Script, "1-4:3", "--export=NONE");
        Assert.True(code == 0, errors);
        var merged = Result.Load(scratch["out/it's a $job/merged"])[0];
        Assert.Equal([1, 4], merged.Record.Jobs);
        Assert.DoesNotContain(merged.Warnings, warning => warning.Contains("missing", StringComparison.Ordinal));
    }

    [NeedsFact("sh")]
    public void A_number_of_jobs_counts_from_zero()
    {
        var (code, errors) = Submit(Script, "1");
        Assert.True(code == 0, errors);
        Assert.Equal([0], Result.Load(scratch["out/it's a $job/merged"])[0].Record.Jobs);
    }

    [NeedsFact("sh")]
    public void Mistakes_are_refused_before_anything_is_submitted()
    {
        (string[] Args, string Cause)[] mistakes =
        [
            (["other.csx", "2"], "no script other.csx"),
            ([Script, "many"], "JOBS is 'many'"),
            ([Script, "0"], "JOBS is '0'"),
            ([Script, "4", "--array=0-6:2"], "Give the tasks as JOBS"),
        ];
        foreach (var (args, cause) in mistakes)
        {
            var (code, errors) = Submit(args);
            Assert.Equal(2, code);
            Assert.Contains(cause, errors, StringComparison.Ordinal);
        }
        Assert.False(Directory.Exists(scratch["out"]));
    }

    private (int Code, string Errors) Submit(params string[] args)
    {
        scratch.Write(Script, """new Run("mu- mu+", 190).Generate(events: 2000);""");
        var sbatch = scratch.Write("bin/sbatch", Sbatch);
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(sbatch, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        var start = new ProcessStartInfo("sh", [Path.Combine(AppContext.BaseDirectory, "slurm.sh"), .. args])
        {
            WorkingDirectory = scratch.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = $"{scratch["bin"]}:{AppContext.BaseDirectory}:{start.Environment["PATH"]}";
        start.Environment["ECS_CACHE"] = scratch[".cache"];
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, errors);
    }
}
