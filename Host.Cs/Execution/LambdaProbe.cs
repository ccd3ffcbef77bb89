using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>
/// A fingerprint of what each of a script's lambdas does, on trials of the untrained channels that no seed changes. It
/// shows a lambda that differs between jobs through a file, an argument or the environment.
/// </summary>
internal sealed class LambdaProbe(PreparedRun prepared, EventCursor cursor) : ISink
{
    private const int Piece = 4096;

    /// <summary>The probe grows until this many trials pass, or it has so many pieces.</summary>
    private const int LeastPassed = 200,
        MostPieces = 512;

    private static readonly RandomStream Stream = new(0, 0, 3);

    private readonly Booking[] bookings = prepared.Bookings();
    private readonly double[] sums = new double[prepared.Plan.Lambdas().Length];
    private int passed;

    /// <summary>For each lambda, the sum of its answers, each times a random number of its trial.</summary>
    public static double[] Take(PreparedRun prepared, TrialPool pool)
    {
        double[] total = new double[prepared.Plan.Lambdas().Length];
        if (total.Length == 0)
            return total;
        Sampler sampler = pool.Generator.Untrained();
        int more = prepared.Cuts.Length + prepared.Selections.Length == 0 ? 2 : 16;
        for (int done = 0, passed = 0; passed < LeastPassed && done < MostPieces; more = done += more)
        {
            foreach (LambdaProbe probe in pool.Map(more, (i, worker, _) => Run(worker, done + i)))
            {
                Tally.AddTo(total, probe.sums);
                passed += probe.passed;
            }
        }

        return total;

        LambdaProbe Run(IWorker worker, long piece)
        {
            var probe = new LambdaProbe(prepared, pool.NewCursor());
            worker.Run(sampler, Stream, piece * Piece, Piece, probe);
            return probe;
        }
    }

    bool ISink.Accepts(Trial trial)
    {
        Event e = cursor.Open(trial);
        cursor.IsProbing = true;
        int filters = prepared.Cuts.Length + prepared.Selections.Length, next = 0;
        while (next < filters && Ask(next, e, trial) == 1)
            next++;

        // Histograms and means answer with more than a bit, so fewer events will do.
        if (next == filters && (++passed <= 32 || trial.Number % 16 == 0))
        {
            for (; next < bookings.Length; next++)
                Ask(next, e, trial);
        }

        cursor.Close();
        return false;
    }

    bool ISink.Record(Trial trial) => throw new InvalidOperationException("The probe accepts no trial.");

    void ISink.Keep(Trial trial) => throw new InvalidOperationException("The probe keeps no trial.");

    double ISink.Emphasis(Trial trial) => 1;

    private double Ask(int lambda, Event e, Trial trial)
    {
        try
        {
            double answer = bookings[lambda].Signature(e);

            // Values of both signs must not cancel, or rounding would decide the sum.
            sums[lambda] += (Math.Abs(answer) + 0.5 * answer) * (1 + trial.Uniform(Draw.Host, 0));
            return answer;
        }
        catch (Exception cause) when (cause is not OperationCanceledException)
        {
            // The run reports a failure if it meets such an event itself.
            return 0;
        }
    }
}
