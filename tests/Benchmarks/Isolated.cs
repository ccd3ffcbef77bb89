using System.Diagnostics;

namespace EcsHybrid.Benchmarks;

/// <summary>
/// Measurements in a process of their own, so that each pays for its own compilation and shows its own memory.
/// </summary>
internal static class Isolated
{
    public const string Command = "measure";

    public static double PeakMegabytes => Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;

    public static double[] Start(bool avx512, params string[] what) =>
        TryStart(Timeout.InfiniteTimeSpan, avx512, what)!;

    /// <summary>Null if it takes longer than this.</summary>
    public static double[]? TryStart(TimeSpan patience, bool avx512, params string[] what)
    {
        var start = new ProcessStartInfo(Environment.ProcessPath!, [Command, .. what])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        if (!avx512)
            start.Environment["DOTNET_EnableAVX512"] = "0";
        using Process child = Process.Start(start)!;
        Task<string> errors = child.StandardError.ReadToEndAsync();
        if (!child.WaitForExit(patience))
        {
            child.Kill();
            return null;
        }

        string output = child.StandardOutput.ReadToEnd();
        return child.ExitCode == 0
            ? [.. output.Split(' ').Select(double.Parse)]
            : throw new InvalidOperationException($"Measuring {string.Join(' ', what)} failed: {errors.Result}");
    }

    public static double[] Measure(string[] what) =>
        what switch
        {
            ["merit", string setUp, string threads, string precision] => Merit(
                setUp,
                int.Parse(threads, null),
                double.Parse(precision, null)
            ),
            ["events", string setUp, string count, string file] => Events(setUp, long.Parse(count, null), file),
            ["wait", string number] => Timed(1, () => Waits.Generate(int.Parse(number, null))),
            ["amplitude", string state] => Kernels.Amplitude(state),
            ["integral"] => [Kernels.GammaShift()],
            _ => throw new ArgumentException($"There is no measurement '{string.Join(' ', what)}'."),
        };

    /// <summary>CPU seconds, wall seconds, the relative error, the trials, and the peak memory in MB.</summary>
    private static double[] Merit(string setUp, int threads, double precision) => Timed(threads, () =>
        {
            Result result = SetUps.All[setUp]().Generate(precision);
            return [result.CrossSection.RelativeError, result.Trials];
        });

    /// <summary>CPU seconds, wall seconds, the overweight share, events a trial, and the peak memory in MB.</summary>
    private static double[] Events(string setUp, long count, string file)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("ecs-bench");
        try
        {
            return Timed(1, () =>
            {
                EventSample sample = SetUps
                    .All[setUp]()
                    .GenerateEvents(count, Path.Combine(folder.FullName, file))
                    .Sample!;
                return [sample.OverweightShare, sample.Efficiency];
            });
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static double[] Timed(int threads, Func<double[]> work)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        var clock = Stopwatch.StartNew();
        double[] figures = SetUps.OnThreads(threads, work);
        return
        [
            (Environment.CpuUsage.TotalTime - before).TotalSeconds,
            clock.Elapsed.TotalSeconds,
            .. figures,
            PeakMegabytes,
        ];
    }
}
