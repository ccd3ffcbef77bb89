using System.Diagnostics;
using EcsHybrid.Tests.Support;
using static EcsHybrid.Tests.Execution.Scripted;

namespace EcsHybrid.Tests.Execution;

/// <summary>
/// The real program under signals, a full disk and mpirun, against one unbroken run of the same script.
/// </summary>
public sealed class ProcessTests(ProcessTests.Unbroken unbroken) : IClassFixture<ProcessTests.Unbroken>
{
    private const string Script = """
        var run = new Run("mu- vm~ u d~", 190) { OverweightTolerance = 0.01, Quiet = true };
        run.Histogram("mass", Axis.Linear(20, 70, 90), e => e.Quarks.Total.Mass);
        run.Generate(events: 100_000);
        run.GenerateEvents(Args.Count > 0 ? 100 : 40_000, "events.lhe.gz", "events.hepmc", "events.hepmc2.gz",
            "events.parquet");
        """;

    private ScratchFolder Scratch => unbroken.Folder;

    [NeedsFact("sh")]
    public void A_run_killed_at_random_moments_ends_with_the_bytes_of_an_unbroken_one()
    {
        var random = new Random(1);
        (string Signal, string Landmark)[] blows =
        [
            ("KILL", ".ecs-lock"),
            ("KILL", "checkpoint/run-0001.json"),
            ("TERM", "events.hepmc.part"),
            ("KILL", "events.hepmc.part"),
            ("INT", "events.lhe.gz.part"),
            ("KILL", "events.parquet.part"),
            ("KILL", "events.parquet.part.part"),
            ("KILL", "report.html"),
        ];
        var broken = 0;
        foreach (var (signal, landmark) in blows)
        {
            using var ecs = EcsProcess.Start(
                Scratch.Path,
                ["run", "job.csx", "--out", "killed", "--resume", "--threads", $"{random.Next(1, 3)}"]);
            while (!File.Exists(Scratch["killed/" + landmark]) && !ecs.HasExited)
                Thread.Sleep(5);
            Thread.Sleep(random.Next(300));
            ecs.Signal(signal);
            var outcome = ecs.Finish();
            Assert.DoesNotContain("error:", outcome.Errors, StringComparison.Ordinal);
            broken += outcome.ExitCode == 0 ? 0 : 1;
        }

        Assert.True(broken >= 2, "The signals came too late to test anything.");
        ResumeAndCompare("killed");
    }

    [NeedsFact("sh")]
    public void A_run_that_fills_its_disk_says_so_and_can_be_resumed()
    {
        // A limit on the size of files stands in for the disk. The runtime's double mapping of code would hit it too.
        var outcome = Launch(
            "sh",
            "-c",
            "trap '' XFSZ; ulimit -f 60000; DOTNET_EnableWriteXorExecute=0 exec \"$0\" run job.csx --out full",
            EcsProcess.Program);
        Assert.NotEqual(0, outcome.ExitCode);
        Assert.Matches("Cannot write .*events.hepmc.* --resume", outcome.Errors);
        Assert.False(File.Exists(Scratch["full/events.hepmc"]), "A file without its footer must not have its name.");
        ResumeAndCompare("full");
    }

    [Fact]
    public void The_bits_do_not_depend_on_the_tiers_of_the_jit()
    {
        // The runtime swaps code for faster code at moments of its own choosing. Each extreme must give the same events.
        string Events(string knob)
        {
            using var ecs = EcsProcess.Start(
                Scratch.Path,
                ["run", "job.csx", "--out", knob, "--max-trials", "2000", "--", "short"],
                (knob, "0"));
            Assert.Equal(0, ecs.Finish().ExitCode);
            return Hashes(Scratch[knob])["events.hepmc"];
        }

        Assert.Equal(Events("DOTNET_TC_CallCounting"), Events("DOTNET_TieredCompilation"));
    }

    [NeedsFact("mpirun")]
    public void The_ranks_of_mpirun_are_jobs_that_merge()
    {
        var outcome = Launch("mpirun", "-n", "2", EcsProcess.Program, "run", "job.csx", "--out", "mpi", "--", "short");
        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        Assert.Equal(0, EcsProcess.Run(Scratch.Path, "merge", "mpi", "--out", "merged").ExitCode);
        var merged = Result.Load(Scratch["merged"]);
        Assert.Equal((200_000, 200), (merged[0].Trials, merged[1].Sample!.Count));
        Assert.Equal(Result.Load(Scratch["whole"])[0].CrossSection, Result.Load(Scratch["mpi/job-0"])[0].CrossSection);
        Assert.NotEqual(
            Result.Load(Scratch["mpi/job-1"])[0].CrossSection,
            Result.Load(Scratch["mpi/job-0"])[0].CrossSection);
    }

    private void ResumeAndCompare(string folder)
    {
        var outcome = EcsProcess.Run(Scratch.Path, "run", "job.csx", "--out", folder, "--resume");
        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        Assert.Equal(Hashes(Scratch["whole"]), Hashes(Scratch[folder]));
    }

    private Outcome Launch(string program, params string[] args)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, args)
            {
                WorkingDirectory = Scratch.Path,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment =
                {
                    ["ECS_CACHE"] = Scratch[".cache"],

                    // OpenMPI otherwise refuses a container's root user, and more ranks than cores.
                    ["OMPI_ALLOW_RUN_AS_ROOT"] = "1",
                    ["OMPI_ALLOW_RUN_AS_ROOT_CONFIRM"] = "1",
                    ["OMPI_MCA_rmaps_base_oversubscribe"] = "1",
                },
            })!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
            process.Kill(entireProcessTree: true);
        process.WaitForExit();
        return new(process.ExitCode, output.Result, errors.Result);
    }

    public sealed class Unbroken : IDisposable
    {
        public Unbroken()
        {
            Folder.Write("job.csx", Script);
            var outcome = EcsProcess.Run(Folder.Path, "run", "job.csx", "--out", "whole");
            Assert.True(outcome.ExitCode == 0, outcome.Errors);
        }

        internal ScratchFolder Folder { get; } = new();

        public void Dispose() => Folder.Dispose();
    }
}
