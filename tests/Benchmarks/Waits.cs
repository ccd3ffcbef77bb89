using static System.FormattableString;

namespace EcsHybrid.Benchmarks;

/// <summary>How long each set-up of the survey takes to 1 % on one thread, in a process of its own.</summary>
internal static class Waits
{
    /// <summary>A longer wait counts as infinite.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static bool Print(int first, int count)
    {
        var seconds = new List<double>();
        foreach (int number in Enumerable.Range(first, count))
        {
            double[]? figures = Isolated.TryStart(Patience, true, "wait", Invariant($"{number}"));
            seconds.Add(figures?[0] ?? double.PositiveInfinity);
            Console.WriteLine(Invariant($"{number,3} {SurveySetUps.Of(number)}: {seconds[^1]:F1} s"));
        }

        Console.WriteLine(Invariant($"\nThe median is {seconds.Order().ElementAt(count / 2):F1} s."));
        var targets = new Targets();
        targets.AtMost("The slowest, CPU s", seconds.Max(), 60);
        targets.AtLeast("Under 10 s, %", 100.0 * seconds.Count(time => time < 10) / count, 95);
        Console.WriteLine(targets);
        return targets.AllMet;
    }

    public static double[] Generate(int number)
    {
        SurveySetUp setUp = SurveySetUps.Of(number);
        var run = new Run(setUp.State, setUp.Beams) { Quiet = true };
        run.Cut(setUp.Cut.Name, setUp.Cut.Passes);
        return [run.Generate(precision: 0.01).Trials];
    }
}
