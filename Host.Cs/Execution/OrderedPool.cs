using System.Runtime.ExceptionServices;

namespace EcsHybrid;

/// <summary>
/// Threads that make numbered pieces of work in parallel and hand them in by number. None waits for another unless it
/// is a whole window ahead. A failure counts when its piece's turn comes, so even errors do not depend on the threads.
/// </summary>
/// <typeparam name="TWorker">What each thread owns.</typeparam>
internal sealed class OrderedPool<TWorker>(int threads, Func<TWorker> newWorker)
    where TWorker : class
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    private readonly TWorker?[] workers = new TWorker?[threads];
    private readonly Queue<Action> tasks = new();

    public int Threads => threads;

    /// <summary>Leaves work for the next free thread. Only a <c>take</c> may call it.</summary>
    public void Post(Action task) => tasks.Enqueue(task);

    /// <summary>Returns once every piece that was begun is taken or dropped, and every posted task is done.</summary>
    /// <param name="first">The first piece.</param>
    /// <param name="end">The piece after the last.</param>
    /// <param name="window">How many pieces a thread may be ahead.</param>
    /// <param name="make">Runs in parallel.</param>
    /// <param name="take">Runs in order, one at a time. False drops all later pieces.</param>
    /// <param name="goOn">Runs on the caller's thread now and then, never during a take. False begins no more
    /// pieces.</param>
    public void Work<T>(
        long first,
        long end,
        int window,
        Func<TWorker, long, T> make,
        Func<T, bool> take,
        Func<bool> goOn)
    {
        var gate = new object();
        var made = new Dictionary<long, (T Piece, ExceptionDispatchInfo? Failure)>();
        (long begun, long taken, bool dropping) = (first, first, false);
        ExceptionDispatchInfo? failure = null;

        Thread[] running =
        [
            .. Enumerable
                .Range(0, (int)Math.Clamp(end - first, 0, threads))
                .Select(slot => new Thread(() => Serve(slot)) { IsBackground = true }),
        ];
        Look();
        Array.ForEach(running, thread => thread.Start());
        foreach (Thread thread in running)
        {
            while (!thread.Join(Tick))
                Look();
        }

        failure?.Throw();

        void Look()
        {
            lock (gate)
            {
                if (!dropping)
                    Fail(Attempt(() => end = goOn() ? end : begun));
                Monitor.PulseAll(gate);
            }
        }

        void Fail(ExceptionDispatchInfo? problem)
        {
            if (problem is null)
                return;
            lock (gate)
            {
                (failure, dropping) = (failure ?? problem, true);
                tasks.Clear();
                Monitor.PulseAll(gate);
            }
        }

        void Serve(int slot)
        {
            PoolThread.IsCurrent = true;
            while (Next(out Action? task, out long index))
            {
                if (task is not null)
                {
                    Fail(Attempt(task));
                    continue;
                }

                T piece = default!;
                ExceptionDispatchInfo? problem = Attempt(() => piece = make(workers[slot] ??= newWorker(), index));
                HandIn(index, piece, problem);
            }
        }

        bool Next(out Action? task, out long index)
        {
            lock (gate)
            {
                for (index = -1; !tasks.TryDequeue(out task); Monitor.Wait(gate))
                {
                    if (dropping || begun >= end)
                        return false;
                    if (begun - taken < (long)window * threads)
                    {
                        index = begun++;
                        break;
                    }
                }

                return true;
            }
        }

        void HandIn(long index, T piece, ExceptionDispatchInfo? problem)
        {
            lock (gate)
            {
                made[index] = (piece, problem);
                for (; !dropping && made.Remove(taken, out var next); taken++)
                    Fail(next.Failure ?? Attempt(() => dropping = !take(next.Piece)));
                Monitor.PulseAll(gate);
            }
        }
    }

    private static ExceptionDispatchInfo? Attempt(Action action)
    {
        try
        {
            action();
            return null;
        }
        catch (Exception problem)
        {
            return ExceptionDispatchInfo.Capture(problem);
        }
    }
}

internal static class PoolThread
{
    /// <summary>Whether this thread belongs to a pool, and so is inside a run.</summary>
    [field: ThreadStatic]
    public static bool IsCurrent { get; set; }
}
