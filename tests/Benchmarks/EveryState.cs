using System.Diagnostics;

namespace EcsHybrid.Benchmarks;

/// <summary>
/// Each final state to 1 % at 190 GeV on two threads, with all charged particles beyond 10° and their pair masses above
/// 10 GeV.
/// </summary>
internal static class EveryState
{
    public static bool Print()
    {
        (string State, double Seconds)[] times =
        [
            .. FinalStates.All.Select(state => (state, Seconds(state))).OrderBy(run => run.Item2),
        ];
        var targets = new Targets();
        targets.AtMost($"Median of {times.Length} states to 1 %, s", times[times.Length / 2].Seconds, 20);
        targets.AtMost($"Slowest, {times[^1].State}, s", times[^1].Seconds, 20);
        Console.WriteLine($"{targets}\n");
        return targets.AllMet;
    }

    private static double Seconds(string state)
    {
        var clock = Stopwatch.StartNew();
        Run run = SetUps.Lep2(state, 190);
        run.Cut("wide and heavy", IsWideAndHeavy);
        Result result = SetUps.OnThreads(2, () => run.Generate(precision: 0.01));
        return result.CrossSection.RelativeError <= 0.01 ? clock.Elapsed.TotalSeconds : double.PositiveInfinity;
    }

    private static bool IsWideAndHeavy(Event e)
    {
        Momenta charged = e.Charged;
        for (int i = 0; i < charged.Count; i++)
        {
            if (Math.Abs(charged[i].CosTheta) > Math.Cos(Math.PI / 18))
                return false;
            for (int j = 0; j < i; j++)
            {
                if ((charged[i] + charged[j]).Mass < 10)
                    return false;
            }
        }

        return true;
    }
}
