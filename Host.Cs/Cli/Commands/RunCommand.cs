using System.CommandLine;
using EcsHybrid.Cli.Scripting;

namespace EcsHybrid.Cli.Commands;

/// <summary><c>ecs run</c>: runs a script.</summary>
internal static class RunCommand
{
    /// <param name="scriptArgs">The words after <c>--</c>, which the parser never sees.</param>
    public static Command Create(string[] scriptArgs)
    {
        var script = new Argument<string>("SCRIPT")
        {
            Description = "A C# script. It is a program, and runs with your rights.",
        };
        script.Validators.Add(Usage.RefuseUnknownOptions);
        var output = new Option<string>("--out")
        {
            Description = "The folder for results. [default: out/<script name>]",
            HelpName = "DIR",
        };
        var threads = Usage.WholeNumber(
            "--threads",
            1,
            1024,
            "Threads to use. Results do not depend on it. [default: all cores]"
        );
        var seed = Usage.WholeNumber(
            "--seed",
            long.MinValue,
            long.MaxValue,
            "The seed of every run, in place of the script's."
        );
        var job = new Option<string>("--job")
        {
            Description = "Be job I of N, counted from 0. [default: from mpirun, srun or a Slurm array]",
            HelpName = "I/N",
        };
        var resume = new Option<bool>("--resume")
        {
            Description = "Go on from the checkpoint in the folder, if there is one.",
        };
        var maxTrials = Usage.WholeNumber(
            "--max-trials",
            1,
            Limits.Trials,
            "Cut every run short at N trials, to try a script out."
        );
        var yoda = Usage.YodaVersion();

        var command = new Command("run", "Run a C# script. Words after '--' reach it as Args.")
        {
            script,
            output,
            threads,
            seed,
            job,
            resume,
            maxTrials,
            yoda,
        };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(script);
            if (Path.GetExtension(path) == ".fsx")
                throw new EcsException($"ecs runs C# scripts. Run an F# script with 'dotnet fsi {path}'.");
            return ScriptRunner.Run(
                ScriptSource.Read(path),
                new SessionOptions
                {
                    OutputFolder = parsed.GetValue(output)
                        ?? Path.Combine("out", Path.GetFileNameWithoutExtension(path)),
                    Threads = (int?)parsed.GetValue(threads),
                    Seed = parsed.GetValue(seed),
                    Job = parsed.GetValue(job) is { } text ? Job.Parse(text) : Job.FromEnvironment(),
                    Resume = parsed.GetValue(resume),
                    MaxTrials = parsed.GetValue(maxTrials),
                    YodaVersion = (int?)parsed.GetValue(yoda),
                    ScriptPath = path,
                    Args = scriptArgs,
                }
            );
        });
        return command;
    }
}
