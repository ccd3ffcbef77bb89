using EcsHybrid.Tests.Support;
using static EcsHybrid.Tests.Analysis.Samples;
using static EcsHybrid.Tests.Execution.Scripted;

namespace EcsHybrid.Tests.Execution;

public sealed class JobTests(JobTests.FourJobs four) : IClassFixture<JobTests.FourJobs>, IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("", null)]
    [InlineData("OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=4", "2 4 0")]
    [InlineData("OMPI_COMM_WORLD_RANK=0 OMPI_COMM_WORLD_SIZE=1", null)]
    [InlineData("PMI_RANK=1 PMI_SIZE=3 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1", "1 3 0")]
    [InlineData("SLURM_PROCID=3 SLURM_STEP_NUM_TASKS=8", "3 8 0")]
    [InlineData("SLURM_PROCID=0 SLURM_NTASKS=8", null)]
    [InlineData("SLURM_ARRAY_TASK_ID=4 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=4", "4 4 1")]
    [InlineData("SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_MIN=2 SLURM_ARRAY_TASK_MAX=2", "2 1 2")]
    [InlineData(
        "SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_MIN=0 SLURM_ARRAY_TASK_MAX=9 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=3",
        "7 30 0"
    )]
    [InlineData("PMI_ID=0 PMI_PORT=node:1", "0 1 0")]
    [InlineData("PMI_ID=5 PMI_PORT=node:1 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2", "5 6 0")]
    [InlineData("PMI_ID=5", null)]
    public void A_launcher_names_the_job(string environment, string? expected)
    {
        var job = Launched(environment);
        Assert.Equal(expected, job is null ? null : $"{job.Index} {job.Count} {job.First}");
    }

    [Theory]
    [InlineData("@ID=4 @MIN=1 @MAX=7 @STEP=3 @COUNT=3", 4, "1, 4, 7")]
    [InlineData("@ID=4 @MIN=0 @MAX=4 @STEP=2 @COUNT=3 PMI_RANK=1 PMI_SIZE=2", 9, "0-1, 4-5, 8-9")]
    [InlineData("@ID=5 @MIN=1 @MAX=6 @STEP=1 @COUNT=3", 5, "5")]
    public void An_array_has_only_the_jobs_of_its_steps(string environment, int index, string all)
    {
        var job = Launched(environment)!;
        Assert.Equal((index, all), (job.Index, Job.Ranges(job.All())));
    }

    [Fact]
    public void Ranks_of_an_unknown_number_are_refused_in_an_array() =>
        Refused(() => Launched("@ID=1 @MIN=0 @MAX=1 PMI_ID=0 PMI_PORT=node:1"), "-pmi-port");

    [Fact]
    public void A_merge_misses_only_the_jobs_that_an_array_with_a_step_has()
    {
        foreach (var task in new[] { 0, 6 })
        {
            var job = Launched($"@ID={task} @MIN=0 @MAX=6 @STEP=3");
            Play(Into(scratch["jobs"]) with { Job = job }, () => Booked().Generate(events: 1000));
        }

        Assert.Contains(Merge.Run([scratch["jobs"]], scratch["out"])[0].Warnings, warning =>
            warning.Contains("missing from this merge: 3.", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("4/4")]
    [InlineData("-1/4")]
    [InlineData("1")]
    [InlineData("1/2/3")]
    [InlineData("0/99999999999")]
    public void A_job_that_cannot_be_is_refused(string text) => Refused(() => Job.Parse(text), "0/4 to 3/4");

    [Fact]
    public void Four_merged_jobs_agree_with_one_long_run_at_half_the_error_of_one()
    {
        var merged = Merge.Run([four.Folder.Path], scratch.Path)[0];
        var jobs = Enumerable.Range(0, 4).Select(job => Result.Load(four.Folder[$"job-{job}"])[0]).ToArray();
        var lone = Booked();
        lone.Seed = 2;
        var reference = lone.Generate(events: 4 * FourJobs.Trials);

        Assert.Equal(4, jobs.Select(job => job.CrossSection).Distinct().Count());
        Close(jobs.Average(job => job.CrossSection.Picobarns), merged.CrossSection.Picobarns);
        Agree(reference.CrossSection, merged.CrossSection, 0.01);
        Agree(reference.Histogram("mass").Bins[5].CrossSection, merged.Histogram("mass").Bins[5].CrossSection, 0.02);
        Close(
            Math.Sqrt(jobs.Average(job => Math.Pow(job.CrossSection.InPicobarns.Error, 2))) / 2,
            merged.CrossSection.InPicobarns.Error,
            1e-3
        );
        Assert.Empty(merged.Warnings);
    }

    [Fact]
    public void Merged_event_files_hold_every_event_once_and_the_merged_cross_section()
    {
        var sigma = Merge.Run([four.Folder.Path], scratch.Path)[1].CrossSection.Picobarns;
        Assert.Equal(
            Enumerable.Range(1, 4 * FourJobs.Events).Select(i => (double)i),
            Lines(scratch["events.hepmc.gz"], "E ").Select(fields => Number(fields[1]))
        );
        Assert.Equal(
            4 * FourJobs.Events,
            Lines(scratch["events.hepmc.gz"], "A 0 replay_number").Select(fields => fields[3]).Distinct().Count()
        );
        Assert.Equal(sigma, Number(Lines(scratch["events.hepmc.gz"], "A 0 GenCrossSection")[^1][3]));
        var root = System.Xml.Linq.XDocument.Load(scratch["events.lhe"]).Root!;
        Assert.Equal(4 * FourJobs.Events, root.Elements("event").Count());
        Assert.Equal(sigma, (double)root.Descendants("xsecinfo").Single().Attribute("totxsec")!);
        Assert.True(File.Exists(scratch["report.html"]));
    }

    [Fact]
    public void A_merge_names_missing_jobs_and_can_be_merged_again()
    {
        var part = Merge.Run([four.Folder["job-1"], four.Folder["job-0"]], scratch["part"]);
        Assert.Contains("missing from this merge: 2-3.", Assert.Single(part[0].Warnings), StringComparison.Ordinal);
        var stepwise = Merge.Run([four.Folder["job-3"], scratch["part"], four.Folder["job-2"]], scratch["all"])[0];
        Assert.Equal(Merge.Run([four.Folder.Path], scratch["direct"])[0].CrossSection, stepwise.CrossSection);
        Assert.Empty(stepwise.Warnings);
    }

    [Fact]
    public void A_script_resumed_on_a_merge_sees_the_merged_results()
    {
        var merged = Merge.Run([four.Folder.Path], scratch.Path);
        var (first, second) = Play(Into(scratch.Path) with { Resume = true }, FourJobs.Script);
        Assert.Equal((merged[0].CrossSection, 4 * FourJobs.Events), (first.CrossSection, second.Sample!.Count));
    }

    [Fact]
    public void A_job_cannot_be_finished_with_the_random_numbers_of_another()
    {
        static Result First() => Booked().Generate(events: 1000);
        static Result Both() => (First(), Booked().Generate(events: 2000)).Item2;
        Play(Into(scratch.Path) with { Job = new(2, 4) }, First);
        var lone = Into(scratch["job-2"]) with { Resume = true };
        Refused(() => Play(lone, Both), "trials of job 2", "--job I/N");
        Assert.Equal(1000, Play(lone, First).Trials);

        Directory.Move(scratch["job-2"], scratch["job-3"]);
        Refused(() => Play(Into(scratch.Path) with { Job = new(3, 4), Resume = true }, First), "trials of job 2");
    }

    [Fact]
    public void A_merge_refuses_what_does_not_belong_together()
    {
        Play(Into(scratch["other"]) with { Job = new(1, 4), Seed = 9 }, () => Booked().Generate(events: 100));
        Play(Into(scratch["lone"]), () => 0);
        Refused(() => Merge.Run([four.Folder.Path, four.Folder["job-2"]], scratch["out"]), "Job 2 is in both");
        Refused(() => Merge.Run([four.Folder["job-0"], scratch["other"]], scratch["out"]), "Trials (60000 against 100)");
        Refused(() => Merge.Run([scratch["lone"]], scratch["out"]), "holds no run");
        Refused(() => Merge.Run([scratch["nowhere"]], scratch["out"]), "no folder");
        Refused(() => Merge.Run([four.Folder.Path], four.Folder["job-0"]), "folder of its own");
        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Theory]
    [InlineData(false, "the events that the cuts pass, from the cut 'hidden' on")]
    [InlineData(true, "what the histogram 'hidden' gives")]
    public void A_merge_refuses_a_lambda_that_differs_behind_the_scripts_back(bool inHistogram, string cause)
    {
        foreach (var (job, least) in new[] { (0, 20), (1, 20.5) })
        {
            Play(Into(scratch["jobs"]) with { Job = new(job, 2), Seed = job }, () =>
            {
                var run = WPair();
                if (inHistogram)
                    run.Histogram("hidden", Axis.Linear(10, 0, 100), e => e["u"].E - least);
                else
                    run.Cut("hidden", e => e["u"].E > least);
                return run.Generate(events: 1000);
            });
        }

        Refused(() => Merge.Run([scratch["jobs"]], scratch["out"]), cause);
    }

    [Fact]
    public void Runs_that_differ_only_in_their_seed_merge_and_number_their_events_anew()
    {
        Result Seeded(string folder, int seed, SessionOptions options) =>
            Play(options with { OutputFolder = scratch[folder] }, () =>
            {
                var run = Booked();
                run.Seed = seed;
                run.Cut(e => e["u"].E > 10);
                return run.GenerateEvents(900, "events.lhe", "events.hepmc.gz");
            });

        Result[] runs =
        [
            Seeded("a", 1, Into("") with { Seed = 7 }),
            Seeded("b", 10, Into("") with { Args = ["10"] }),
            Seeded("c", 8, Into("")),
        ];
        Merge.Run([scratch["b"], scratch["a"]], scratch["ab"]);
        var merged = Merge.Run([scratch["c"], scratch["ab"]], scratch["all"])[0];

        Close(runs.Sum(run => run.Trials * run.CrossSection.Picobarns) / merged.Trials, merged.CrossSection.Picobarns);
        Assert.Contains(new("Seeds", "7, 10, 8"), merged.Settings);
        var serials = Enumerable.Range(1, 2700).Select(i => (double)i);
        Assert.Equal(serials, Lines(scratch["all/events.hepmc.gz"], "E ").Select(fields => Number(fields[1])));
        Assert.Equal(serials, Lines(scratch["all/events.lhe"], "# event ").Select(fields => Number(fields[2])));
        Assert.Equal(2700, System.Xml.Linq.XDocument.Load(scratch["all/events.lhe"]).Root!.Elements("event").Count());
        Assert.Equal(
            merged.CrossSection.Picobarns,
            Number(Lines(scratch["all/events.hepmc.gz"], "A 0 GenCrossSection")[^1][3]));
        Refused(() => Merge.Run([scratch["all"], scratch["b"]], scratch["out"]), "has the seed 10 in both");
    }

    [Fact]
    public void Event_numbers_beyond_32_bits_are_refused()
    {
        using var session = Session.Open(Into(scratch.Path) with { Job = new(0, 1000) });
        Refused(() => WPair().GenerateEvents(3_000_000, "events.lhe"), "at most 2147483 events a job");
    }

    /// <summary>An @ stands for SLURM_ARRAY_TASK_.</summary>
    private static Job? Launched(string environment)
    {
        var variables = environment
            .Replace("@", "SLURM_ARRAY_TASK_", StringComparison.Ordinal)
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]);
        return Job.FromEnvironment(name => variables.GetValueOrDefault(name));
    }

    public sealed class FourJobs : IDisposable
    {
        public const int Trials = 60_000,
            Events = 600;

        public FourJobs()
        {
            for (var job = 0; job < 4; job++)
                Play(Into(Folder.Path) with { Job = new(job, 4) }, Script);
        }

        public static (Result, Result) Script() =>
            (Booked().Generate(events: Trials), Booked().GenerateEvents(Events, "events.lhe", "events.hepmc.gz"));

        internal ScratchFolder Folder { get; } = new();

        public void Dispose() => Folder.Dispose();
    }
}
